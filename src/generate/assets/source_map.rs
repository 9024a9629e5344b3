//! Source maps that list the sources and map no positions, so a browser shows the output.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::json;

use super::Compiled;

pub fn of(compiled: &Compiled, file_name: &str, has_contents: bool) -> String {
    let sources = compiled.sources.iter();
    let mut map = json!({
        "version": 3,
        "file": file_name,
        "sources": sources.clone().map(|file| &file.path).collect::<Vec<_>>(),
        "names": [],
        "mappings": "",
    });
    if has_contents {
        map["sourcesContent"] = sources.map(|file| file.text.as_str()).collect();
    }
    map.to_string()
}

pub fn data_url(map: &str) -> String {
    format!("data:application/json;base64,{}", BASE64_STANDARD.encode(map))
}
