//! Values and errors on their way to and from JavaScript.

use crate::Error;
use crate::case::Problem;
use js_sys::{Object, Reflect};
use serde::{Serialize, de::DeserializeOwned};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// An error as the worker passes it on: `ErrorDetails` in `www/api/error.ts`.
#[derive(Serialize)]
pub struct Failure {
    kind: &'static str,
    message: String,
    key: Option<String>,
    line: Option<usize>,
    suggestion: Option<String>,
}

pub type Outcome<T = JsValue> = Result<T, Failure>;

impl Failure {
    fn new(kind: &'static str, message: String) -> Self {
        Self { kind, message, key: None, line: None, suggestion: None }
    }

    pub fn input(message: impl Into<String>) -> Self {
        Self::new("input", message.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Diverged(_) => "diverged",
            Error::Contact(_) => "contact",
            _ => "input",
        };
        Self::new(kind, error.to_string())
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        let failure = Self::input(problem.to_string());
        let key = Some(problem.key).filter(|key| !key.is_empty());
        Self { key, line: problem.line, suggestion: problem.suggestion, ..failure }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        to_js(&failure)
    }
}

pub fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::new().serialize_maps_as_objects(true)).unwrap_throw()
}

/// Reads an argument. `name` is what a message calls it.
pub fn from_js<T: DeserializeOwned>(name: &str, value: JsValue) -> Outcome<T> {
    serde_wasm_bindgen::from_value(value).map_err(|error| {
        let cause = error.to_string();
        Failure::input(format!("Cannot read {name}: {}.", cause.trim_start_matches("Error: ")))
    })
}

/// An object of values that are JavaScript's already, such as typed arrays.
pub fn object<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        Reflect::set(&object, &name.into(), &value).unwrap_throw();
    }
    object.into()
}
