//! The studies of `sharpfront reproduce`, for the Reproduce page, which runs their cases itself.

use super::convert::{Failure, Outcome, from_js, to_js};
use crate::study::{self, Detail, Record, Study};
use wasm_bindgen::prelude::*;

fn all(full: bool) -> Vec<Study> {
    study::all(if full { Detail::Full } else { Detail::Coarse })
}

/// Every study with its runs, on coarse grids or on the paper's.
#[wasm_bindgen]
pub fn studies(full: bool) -> JsValue {
    to_js(&all(full))
}

/// The figures, table and verdicts of a study, from what its runs have given so far.
#[wasm_bindgen]
pub fn report(full: bool, name: &str, records: JsValue) -> Outcome {
    let records: Vec<Record> = from_js("the records", records)?;
    let study = all(full).into_iter().find(|study| study.name == name);
    let study = study.ok_or_else(|| Failure::input(format!("Unknown study `{name}`.")))?;
    Ok(to_js(&study.report(&records)))
}
