//! Writes the JavaScript bindings of a WebAssembly build: `bindgen INPUT.wasm FOLDER`.
//!
//! The `wasm-bindgen` command does the same, but brings a web server and TLS to compile.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder] = &arguments[..] else {
        return Err("usage: bindgen INPUT.wasm FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(input).out_name("solver").web(true)?.omit_default_module_path(true);
    Ok(bindgen.generate(folder)?)
}
