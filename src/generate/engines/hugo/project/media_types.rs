//! The media types that Hugo knows, and those that a site adds.

use std::sync::Arc;

use super::super::template::{Env, Map, Object, Result, Value, exactly};
use super::Project;
use crate::front_matter::Node;

/// Each type with its suffixes, the main one first.
const BUILT_IN: &[(&str, &str)] = &[
    ("application/json", "json"),
    ("application/manifest+json", "webmanifest"),
    ("application/octet-stream", ""),
    ("application/pdf", "pdf"),
    ("application/rss+xml", "xml rss"),
    ("application/source-map", "map"),
    ("application/toml", "toml"),
    ("application/wasm", "wasm"),
    ("application/xml", "xml"),
    ("application/yaml", "yaml yml"),
    ("font/otf", "otf"),
    ("font/ttf", "ttf"),
    ("font/woff", "woff"),
    ("font/woff2", "woff2"),
    ("image/avif", "avif"),
    ("image/bmp", "bmp"),
    ("image/gif", "gif"),
    ("image/heic", "heic"),
    ("image/heif", "heif"),
    ("image/jpeg", "jpg jpeg jpe jif jfif"),
    ("image/png", "png"),
    ("image/svg+xml", "svg"),
    ("image/tiff", "tif tiff"),
    ("image/webp", "webp"),
    ("text/asciidoc", "adoc asciidoc ad"),
    ("text/calendar", "ics"),
    ("text/css", "css"),
    ("text/csv", "csv"),
    ("text/html", "html htm"),
    ("text/javascript", "js jsm mjs"),
    ("text/jsx", "jsx"),
    ("text/markdown", "md mdown markdown"),
    ("text/org", "org"),
    ("text/pandoc", "pandoc pdc"),
    ("text/plain", "txt"),
    ("text/rst", "rst"),
    ("text/tsx", "tsx"),
    ("text/typescript", "ts"),
    ("text/x-gotmpl", "gotmpl"),
    ("text/x-sass", "sass"),
    ("text/x-scss", "scss"),
    ("video/3gpp", "3gpp 3gp"),
    ("video/mp4", "mp4"),
    ("video/mpeg", "mpg mpeg"),
    ("video/ogg", "ogv"),
    ("video/webm", "webm"),
    ("video/x-msvideo", "avi"),
];

#[derive(Clone, Debug)]
pub struct MediaType {
    /// The whole type, such as `application/rss+xml`.
    pub name: String,
    pub main_type: String,
    pub sub_type: String,
    pub suffixes: Vec<String>,
    pub delimiter: String,
}

impl MediaType {
    pub fn new(name: &str, suffixes: Vec<String>) -> Self {
        let (main_type, rest) = name.split_once('/').unwrap_or((name, ""));
        Self {
            name: name.to_owned(),
            main_type: main_type.to_owned(),
            sub_type: rest.split(['+', ';']).next().unwrap_or_default().to_owned(),
            suffixes,
            delimiter: ".".to_owned(),
        }
    }

    /// The main suffix, which is empty if it has none.
    pub fn suffix(&self) -> &str {
        self.suffixes.first().map_or("", String::as_str)
    }

    /// What the name of such a file ends in, such as `.html`.
    pub fn extension(&self) -> String {
        if self.suffixes.is_empty() {
            String::new()
        } else {
            [&self.delimiter, self.suffix()].concat()
        }
    }

    fn is_text(&self) -> bool {
        self.main_type == "text"
            || matches!(
                &*self.sub_type,
                "javascript" | "json" | "rss" | "xml" | "svg" | "toml" | "yaml" | "yml"
            )
    }
}

/// All types in the order of their names.
pub fn read(languages: &[Node]) -> Vec<Arc<MediaType>> {
    let built_in = BUILT_IN.iter().map(|(name, suffixes)| {
        MediaType::new(name, suffixes.split_whitespace().map(String::from).collect())
    });
    let mut types: Vec<MediaType> = built_in.collect();
    for entry in languages.iter().rev().flat_map(|settings| settings.entries_at("mediaTypes")) {
        let name = entry.key.to_lowercase();
        let suffixes = entry.node.items_at("suffixes").iter().filter_map(Node::text);
        let mut new = MediaType::new(&name, suffixes.map(|it| it.to_lowercase()).collect());
        if let Some(delimiter) = entry.node.text_at("delimiter") {
            new.delimiter = delimiter;
        } else if new.suffixes.is_empty() {
            new.delimiter.clear();
        }
        types.retain(|old| old.name != name);
        types.push(new);
    }
    types.sort_by(|a, b| a.name.cmp(&b.name));
    types.into_iter().map(Arc::new).collect()
}

/// A type is also found without the part after its `+`.
pub fn named<'a>(types: &'a [Arc<MediaType>], name: &str) -> Option<&'a Arc<MediaType>> {
    let name = name.split(';').next().unwrap_or_default().trim();
    let is_short = |it: &&Arc<MediaType>| {
        it.name.split_once('+').is_some_and(|(short, _)| short.eq_ignore_ascii_case(name))
    };
    types
        .iter()
        .find(|it| it.name.eq_ignore_ascii_case(name))
        .or_else(|| types.iter().find(is_short))
}

impl Project {
    pub fn media_types(&self) -> &[Arc<MediaType>] {
        &self.formats.media_types
    }

    pub fn media_type_of_suffix(&self, suffix: &str) -> Option<&Arc<MediaType>> {
        // Feeds have this suffix too, and their type comes first by its name.
        if suffix.eq_ignore_ascii_case("xml") {
            return self.media_type_named("application/xml");
        }
        let has_suffix = |it: &&Arc<MediaType>| {
            it.suffixes.iter().any(|known| known.eq_ignore_ascii_case(suffix))
        };
        self.media_types().iter().find(has_suffix)
    }

    pub fn media_type_named(&self, name: &str) -> Option<&Arc<MediaType>> {
        named(self.media_types(), name)
    }
}

pub fn media_type_value(media_type: &Arc<MediaType>) -> Value {
    Value::Object(Arc::clone(media_type) as Arc<dyn Object>)
}

impl Object for MediaType {
    fn type_name(&self) -> &'static str {
        "media.Type"
    }

    fn call(&self, _env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Type" | "String" | "type" | "string" => self.name.as_str().into(),
            "MainType" | "mainType" => self.main_type.as_str().into(),
            "SubType" | "subType" => self.sub_type.as_str().into(),
            "Delimiter" | "delimiter" => self.delimiter.as_str().into(),
            "Suffixes" | "suffixes" => Value::strings(self.suffixes.iter().map(String::as_str)),
            "SuffixesCSV" => self.suffixes.join(",").into(),
            "Suffix" => self.suffix().into(),
            "FirstSuffix" => Value::map(
                Map::ANY,
                [("Suffix", self.suffix().into()), ("FullSuffix", self.extension().into())],
            ),
            "HasSuffix" => {
                let [suffix] = exactly(arguments)?;
                self.suffixes.contains(&suffix.to_text()?.into_owned()).into()
            }
            "IsText" => self.is_text().into(),
            "IsHTML" => (self.sub_type == "html").into(),
            "IsMarkdown" => (self.sub_type == "markdown").into(),
            "IsZero" => self.sub_type.is_empty().into(),
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn is_true(&self) -> bool {
        !self.sub_type.is_empty()
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(("media.Type", xxhash_rust::xxh3::xxh3_64(self.name.as_bytes())))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["mainType", "subType", "delimiter", "type", "string", "suffixes"]
    }
}
