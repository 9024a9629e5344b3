//! The URLs of the files that go with pages: feeds, further pages of a list, and the like.

use crate::model::Language;

pub const NOT_FOUND: &str = "404.html";

pub fn feed(list: &str) -> String {
    folder_of(list) + "index.xml"
}

/// `number` counts from 1 through a paginated list.
pub fn numbered(list: &str, number: usize) -> String {
    if number == 1 { list.to_owned() } else { format!("{}page/{number}/", folder_of(list)) }
}

pub fn not_found(language: &Language) -> String {
    format!("{}/{NOT_FOUND}", language.prefix)
}

/// The folder of the search index.
pub fn search(language: &Language) -> String {
    format!("/search-index/{}/", language.code)
}

/// The rows of the sidebar's closed branches.
pub fn sidebar_lists(language: &Language) -> String {
    format!("/js/navigation.{}.json", language.code)
}

/// The pages of each section, for printing one.
pub fn sections(language: &Language) -> String {
    format!("/js/sections.{}.json", language.code)
}

/// Where the files that belong to the list at `url` go.
fn folder_of(url: &str) -> String {
    match url.strip_suffix("index.html").unwrap_or(url) {
        folder if folder.ends_with('/') => folder.to_owned(),
        file => format!("{}/", file.strip_suffix(".html").unwrap_or(file)),
    }
}
