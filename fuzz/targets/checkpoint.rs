//! A checkpoint is refused, or gives a simulation that can be asked for a step.
//!
//! Blind changes to a real file would fail its checksum, or fall in its fields. So the input is
//! tried as a file, then as a payload, and then as a list of changes to the tree of a real one.
#![no_main]

use ciborium::Value;
use sharpfront::Simulation;
use sharpfront::case::Draft;
use sharpfront::output::checkpoint;
use std::sync::LazyLock;

static TREES: LazyLock<[Value; 4]> = LazyLock::new(|| {
    let variants =
        [("levels", "2"), ("solver", "coupled"), ("method", "classic"), ("method", "balanced")];
    variants.map(|(key, value)| {
        let draft = Draft::preset("translating").set("resolution", "3").set("density_ratio", "9");
        let mut simulation = Simulation::new(&draft.set(key, value).build().unwrap()).unwrap();
        simulation.step().unwrap();
        ciborium::from_reader(&checkpoint::save(&simulation)[20..]).unwrap()
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = checkpoint::load(bytes);
    try_payload(bytes);

    let mut input = bytes.iter().copied().peekable();
    let Some(tree) = input.next().map(|first| &TREES[usize::from(first) % 4]) else { return };
    let mut tree = tree.clone();
    for _ in 0..4 {
        if input.peek().is_some() {
            change(&mut tree, &mut || input.next().unwrap_or(0));
        }
    }
    let mut payload = Vec::new();
    ciborium::into_writer(&tree, &mut payload).unwrap();
    try_payload(&payload);
});

fn try_payload(payload: &[u8]) {
    let length = (payload.len() as u64).to_le_bytes();
    let mut file = [b"\x89SFRONT\n\x01\0\0\0", &length[..], payload].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    if let Ok(mut simulation) = checkpoint::load(&file) {
        let _ = simulation.step();
        simulation.diagnostics();
    }
}

/// Walks down to one value and changes it.
fn change(value: &mut Value, next: &mut impl FnMut() -> u8) {
    let choice = usize::from(next());
    let mut word = || u64::from_le_bytes(std::array::from_fn(|_| next()));
    match value {
        _ if choice == 255 => *value = Value::Null,
        Value::Array(items) if !items.is_empty() => match (choice, items.len()) {
            (254, _) => drop(items.pop()),
            (253, _) => items.push(items[0].clone()),
            (_, count) => change(&mut items[choice % count], next),
        },
        Value::Map(entries) if !entries.is_empty() => {
            let index = choice % entries.len();
            if choice < 240 {
                change(&mut entries[index].1, next)
            } else {
                drop(entries.remove(index))
            }
        }
        Value::Bytes(bytes) if choice < 240 && bytes.len() >= 8 => {
            let at = bytes.len() / 8 * choice / 240 * 8;
            bytes[at..at + 8].copy_from_slice(&word().to_le_bytes());
        }
        Value::Bytes(bytes) => bytes.truncate(bytes.len().saturating_sub(choice % 16)),
        Value::Integer(_) => *value = (word() as i64 >> (choice / 2 % 64)).into(),
        Value::Float(number) if choice < 128 => {
            *number = (*number + 0.01) * (choice as f64 / 16.0 - 2.0)
        }
        Value::Float(number) => *number = f64::from_bits(word()),
        Value::Bool(flag) => *flag = !*flag,
        _ => {
            *value = ["Slip", "Periodic", "Outlet", "sharp", "coupled", "normal"][choice % 6].into()
        }
    }
}
