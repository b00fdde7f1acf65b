//! A case file, with a setting on its first line, is refused or reads back from its printed form.
#![no_main]

use sharpfront::case::{Case, Draft};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let first = String::from_utf8_lossy(bytes.split(|&byte| byte == b'\n').next().unwrap());
    let (key, value) = first.split_once('=').unwrap_or_default();
    for draft in [Draft::from_bytes(bytes), Draft::preset("rising").set(key, value)] {
        match draft.build() {
            Ok(case) => assert_eq!(Case::parse(&case.to_toml()), Ok(case)),
            Err(problem) => assert!(!problem.message.is_empty() && !problem.cure.is_empty()),
        }
    }
});
