//! Making a file smaller without changing what it means.
//!
//! Markup loses what Hugo's minifier takes from it. Style sheets and scripts lose only spaces and
//! comments.

pub mod css;
mod html;
pub mod js;
mod json;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod xml;
mod xml_tokens;

use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;
pub use text::decode as decode_references;
use xxhash_rust::xxh3::xxh3_128;

/// So many of the scripts and styles inside pages are remembered.
const CACHE_LIMIT: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Css,
    Js,
    Json,
    Svg,
    Xml,
    Html,
}

impl Language {
    pub fn of(media_type: &str) -> Option<Self> {
        match media_type.split_once('/')? {
            ("text", "css") => Some(Self::Css),
            ("text", "html") => Some(Self::Html),
            ("image", "svg+xml") => Some(Self::Svg),
            ("text" | "application", sub_type) => {
                match sub_type.rsplit('+').next()?.trim_start_matches("x-") {
                    "javascript" | "ecmascript" => Some(Self::Js),
                    "json" => Some(Self::Json),
                    "xml" => Some(Self::Xml),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Settings {
    /// The languages that are left as they are, even inside another.
    pub disabled: Vec<Language>,
    pub html: HtmlSettings,
    pub json_keeps_numbers: bool,
    pub svg_keeps_comments: bool,
    /// The prefixes whose elements and attributes stay, besides `xlink`.
    pub svg_namespaces: Vec<String>,
    pub xml_keeps_spaces: bool,
}

pub struct HtmlSettings {
    pub keeps_comments: bool,
    /// These are conditional comments and server-side includes.
    pub keeps_special_comments: bool,
    pub keeps_default_values: bool,
    pub keeps_document_tags: bool,
    pub keeps_end_tags: bool,
    pub keeps_quotes: bool,
    pub keeps_spaces: bool,
}

impl Default for HtmlSettings {
    fn default() -> Self {
        Self {
            keeps_comments: false,
            keeps_special_comments: true,
            keeps_default_values: true,
            keeps_document_tags: true,
            keeps_end_tags: true,
            keeps_quotes: false,
            keeps_spaces: false,
        }
    }
}

pub struct Minifier {
    settings: Settings,
    repeated: RwLock<HashMap<(Language, u128), Option<String>>>,
}

impl Minifier {
    pub fn new(settings: Settings) -> Self {
        Self { settings, repeated: RwLock::default() }
    }

    /// The result is `None` if the language is disabled or the text does not parse.
    pub fn minify(&self, language: Language, text: &str) -> Option<String> {
        match language {
            _ if !self.is_enabled(language) => None,
            Language::Css => Some(css::minify(text)),
            Language::Js => js::minify(text),
            Language::Json => json::minify(text, self.settings.json_keeps_numbers),
            Language::Svg => Some(svg::minify(self, text, false)),
            Language::Xml => Some(xml::minify(text, self.settings.xml_keeps_spaces)),
            Language::Html => Some(html::minify(self, text, 0)),
        }
    }

    fn is_enabled(&self, language: Language) -> bool {
        !self.settings.disabled.contains(&language)
    }

    /// Minifies what is likely to stand in every page.
    fn minify_repeated(&self, language: Language, text: &str) -> Option<String> {
        let key = (language, xxh3_128(text.as_bytes()));
        if let Some(known) = self.repeated.read().unwrap_or_else(PoisonError::into_inner).get(&key)
        {
            return known.clone();
        }
        let minified = self.minify(language, text);
        let mut repeated = self.repeated.write().unwrap_or_else(PoisonError::into_inner);
        if repeated.len() == CACHE_LIMIT {
            repeated.clear();
        }
        repeated.insert(key, minified.clone());
        minified
    }
}
