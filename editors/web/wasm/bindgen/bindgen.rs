//! Usage: janus-bindgen MODULE FOLDER. Writes `janus.wasm` and `glue.js` into the folder.
//!
//! It stands in for the `wasm-bindgen` command, which takes several times as long to compile.

use std::error::Error;
use std::path::Path;
use std::{env, fs};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: janus-bindgen MODULE FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).no_modules(true)?.remove_name_section(true).remove_producers_section(true);
    let mut output = bindgen.generate_output()?;

    // The glue keeps its instance in a variable. Inside a function, each call has its own, and its own `host`.
    let glue = format!("export function createGlue(host) {{\n{}\nreturn wasm_bindgen;\n}}\n", output.js());
    let folder = Path::new(folder);
    fs::write(folder.join("glue.js"), glue)?;
    fs::write(folder.join("janus.wasm"), output.wasm_mut().emit_wasm())?;
    Ok(())
}
