//! The values of options, read as tolerantly as those of a case file.

use sharpfront::case::parse_number;

/// A key, and its value as it was typed.
pub type Setting = (String, String);

const MAX_THREADS: u64 = 1024;

pub fn setting(text: &str) -> Result<Setting, String> {
    match text.split_once('=') {
        Some((key, value)) if !key.trim().is_empty() => Ok((key.trim().into(), value.into())),
        _ => Err("write key=value with no spaces, as in laplace=1200".into()),
    }
}

pub fn seconds(text: &str) -> Result<f64, String> {
    let number = parse_number("", text).map_err(|problem| problem.to_string())?;
    if number >= 0.0 { Ok(number) } else { Err("it must not be negative".into()) }
}

pub fn count(text: &str) -> Result<u64, String> {
    let number = seconds(text)?;
    if number.fract() == 0.0 { Ok(number as u64) } else { Err("it must be a whole number".into()) }
}

pub fn threads(text: &str) -> Result<usize, String> {
    match count(text)? {
        threads @ 1..=MAX_THREADS => Ok(threads as usize),
        _ => Err(format!("use from 1 to {MAX_THREADS} threads")),
    }
}
