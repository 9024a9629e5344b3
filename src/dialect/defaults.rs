//! What a [`Dialect`](super::Dialect) does unless it says otherwise.

use super::shared::{self, FolderRules, Navigation, Order, Sorter};
use super::{ConnectInput, DiscoveredPages};
use crate::model::{Config, Files, Keys, NavEntry, Page, Structure};
use crate::source::{Finding, Severity, paths};

/// A file's path from the content folder. A file that was read as settings is not content.
pub fn content_path<'p>(config: &Config, path: &'p str) -> Option<&'p str> {
    if config.files.iter().any(|file| file.path == path) {
        return None;
    }
    paths::inside(config.folders.content.first()?, path)
}

pub fn discover(config: &Config, files: &Files) -> DiscoveredPages {
    FolderRules::of(config).discover(files, |path| content_path(config, path))
}

/// Every page is published, and the keys in `config.fields` are checked.
pub fn read_metadata(
    config: &Config,
    files: &Files,
    page: &mut Page,
    bare_path: &str,
) -> Vec<Finding> {
    let document = page.file.and_then(|file| files.document(file));
    let mut findings = Vec::new();
    if let Some(document) = document {
        shared::read_common_keys(page, Keys::of(&document.front_matter.root));
        findings = shared::check_fields(document, &config.fields, Severity::Warning);
    }
    shared::complete_title(page, bare_path, document.map(|document| &**document), config);
    page.published = true;
    page.listed = true;
    findings
}

pub fn connect(
    config: &Config,
    structure: &mut Structure,
    input: ConnectInput<'_>,
    summary: Option<Vec<NavEntry>>,
) {
    let ConnectInput { files, page_table, last, .. } = input;
    let order = Order::WeightThenPath;
    let sorter = &Sorter::new(&config.languages[0].locale);
    FolderRules::of(config).list_children(structure);
    sorter.rank(structure, order, last);
    shared::add_static_files(structure, files, &config.folders.statics);
    shared::add_resources(structure, &page_table.resources);
    if let Some(entries) = summary {
        shared::add_summary(structure, "summary", entries);
    } else {
        let navigation =
            Navigation { config, files, language: 0, order, sorter, is_relearn: false };
        navigation.add(structure, Vec::new());
    }
}
