//! How pages relate to each other: duplicates, children and translations.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::front_matter::Node;
use crate::model::{Files, Kind, Page, PageId, Status, Structure};
use crate::source::Rule;

/// Hugo takes one of two files for the same page, and passes over the other.
pub fn drop_duplicate(structure: &mut Structure, files: &Files, winner: PageId, loser: PageId) {
    structure[loser].published = false;
    structure[loser].listed = false;
    structure[loser].status = Status::NeverRendered;
    let documents = [winner, loser].map(|id| files.document(structure[id].file?));
    let [Some(first), Some(second)] = documents else { return };
    for (document, other) in [(first, second), (second, first)] {
        let url = &structure[winner].url;
        let message = format!(
            "{url} is also claimed by {}, and Hugo publishes only {}; rename one",
            other.file.path, first.file.path
        );
        structure
            .findings
            .push(document.file.finding(Rule::DuplicateUrl, 0..0, message).with_target(url));
    }
}

/// `members` pairs each term with a page that has it.
pub fn list_children(structure: &mut Structure, members: Vec<(PageId, PageId)>) {
    let is_listed = |page: &Page| page.published && page.listed;
    for id in structure.page_ids() {
        let page = &structure[id];
        if let Some(parent) = page.parent
            && is_listed(page)
            && page.kind != Kind::Taxonomy
        {
            structure[parent].children.push(id);
        }
    }
    for (term, page) in members {
        if structure[term].published && !structure.relations[page.0].terms.contains(&term) {
            structure.relations[page.0].terms.push(term);
            if is_listed(&structure[page]) {
                structure[term].children.push(page);
            }
        }
    }
}

/// Pages at one logical path, or with one `translationKey`, translate each other.
pub fn link_translations(structure: &mut Structure, files: &Files) {
    let Structure { pages, relations, .. } = structure;
    if pages.iter().all(|page| page.language == 0) {
        return;
    }
    let mut by_key: HashMap<Cow<'_, str>, Vec<(usize, PageId)>> = HashMap::default();
    let mut by_path: HashMap<&str, Vec<(usize, PageId)>> = HashMap::default();
    for (index, page) in pages.iter().enumerate().filter(|(_, page)| page.exists()) {
        let member = (page.language, PageId(index));
        by_path.entry(&page.logical_path).or_default().push(member);
        let written = page.keys(files).get("translationKey").and_then(Node::text);
        if let Some(key) = written.filter(|key| !key.is_empty()) {
            by_key.entry(key).or_default().push(member);
        }
    }
    // A page with a key goes by that alone, though a page without one still finds it by its path.
    for mut group in by_path.into_values().chain(by_key.into_values()) {
        group.sort_unstable();
        for &(language, id) in &group {
            let others = group.iter().filter(|(other, _)| *other != language);
            relations[id.0].translations = others.map(|&(_, other)| other).collect();
        }
    }
}
