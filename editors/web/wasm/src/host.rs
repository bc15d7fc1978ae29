//! Time and files, from the object `host` that the glue is given.

use janus_adapter::File;
use janus_engine::Limits;
use janus_io::TextFile;
use janus_server::Url;
use janus_syntax::limits::FILE_BYTES;
use std::time::Duration;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// A tab on a tablet has far less memory than a process on a laptop.
const MEMORY_DIVISOR: usize = 4;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = host)]
    fn now() -> f64;
    #[wasm_bindgen(js_namespace = host, catch)]
    fn locate(folder: Option<&str>, name: &str) -> Result<Located, JsValue>;
    #[wasm_bindgen(js_namespace = host, catch)]
    fn read(path: &str, limit: usize) -> Result<Vec<u8>, JsValue>;
    #[wasm_bindgen(js_namespace = host, js_name = closedFiles, catch)]
    fn closed_files(folders: Vec<String>, open: Vec<String>) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(js_namespace = host)]
    fn describe(error: JsValue) -> String;
    #[wasm_bindgen(js_namespace = host)]
    pub(crate) fn panicked(message: &str);

    type Located;
    #[wasm_bindgen(method, getter)]
    fn name(this: &Located) -> String;
    #[wasm_bindgen(method, getter)]
    fn path(this: &Located) -> String;
    #[wasm_bindgen(method, getter)]
    fn uri(this: &Located) -> String;
    #[wasm_bindgen(method, getter)]
    fn identity(this: &Located) -> String;
}

pub(crate) struct JavaScript;

impl janus_server::Host for JavaScript {
    fn now(&self) -> Duration {
        elapsed()
    }

    fn closed_files(&self, folders: &[Url], open: &[Url]) -> Box<dyn Iterator<Item = (Url, String)>> {
        let texts = |uris: &[Url]| uris.iter().map(Url::to_string).collect();
        let uris = closed_files(texts(folders), texts(open)).unwrap_or_default();
        Box::new(uris.into_iter().filter_map(|uri| with_text(&uri)))
    }
}

impl janus_adapter::Host for JavaScript {
    fn now(&self) -> Duration {
        elapsed()
    }

    fn locate(&self, folder: Option<&str>, name: &str) -> Result<File, String> {
        let file = locate(folder, name).map_err(describe)?;
        Ok(File { name: file.name(), path: file.path(), uri: file.uri(), identity: file.identity() })
    }

    fn read(&self, file: &File, limit: usize) -> Result<Vec<u8>, String> {
        read(&file.path, limit).map_err(describe)
    }

    fn limits(&self) -> Limits {
        Limits::reduced(MEMORY_DIVISOR)
    }
}

fn elapsed() -> Duration {
    Duration::try_from_secs_f64(now() / 1000.0).unwrap_or_default()
}

fn with_text(uri: &str) -> Option<(Url, String)> {
    let path = locate(None, uri).ok()?.path();
    let bytes = read(&path, FILE_BYTES).ok()?;
    Some((uri.parse().ok()?, TextFile::decode(&path, &bytes).ok()?.text))
}
