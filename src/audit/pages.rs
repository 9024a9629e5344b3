//! The rules about what a page lacks: a title, or a shortcode that it uses.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::context::Context;
use super::names::Names;
use crate::model::{FileId, Kind, PageId, Status};
use crate::site::Site;
use crate::source::{Finding, Rule};

/// The few pages and files that these rules have to look at. Finding them anew would read every
/// document after each key.
pub struct Candidates {
    untitled: Vec<PageId>,
    /// The files that call a shortcode or have a finding of their own, in order.
    pub files: Vec<FileId>,
}

impl Candidates {
    /// `last` is an earlier snapshot with its candidates.
    pub fn new(site: &Site, last: Option<(&Site, &Self)>) -> Self {
        let files = site.files();
        let last = last.filter(|(old, _)| Arc::ptr_eq(&old.files().paths, &files.paths));
        let is_untitled = |id: &PageId| match last {
            Some((old, known)) if is_same_page(old, site, *id) => {
                known.untitled.binary_search(id).is_ok()
            }
            _ => lacks_title(site, *id),
        };
        let mut candidates: Vec<FileId> = match last {
            Some((old, known)) => {
                files.edited_since(old.files()).chain(known.files.clone()).collect()
            }
            None => files.iter().map(|(id, _)| id).collect(),
        };
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&id| {
            files.document(id).is_some_and(|it| !it.body.calls.is_empty() || it.has_findings())
        });
        let untitled = site.structure().page_ids().filter(is_untitled).collect();
        Self { untitled, files: candidates }
    }
}

/// An edit of a page's front matter, or of what cascades to it, makes a new page.
fn is_same_page(old: &Site, new: &Site, id: PageId) -> bool {
    let page = &new.structure().pages[id.0];
    old.structure().pages.get(id.0).is_some_and(|old| Arc::ptr_eq(old, page))
}

fn lacks_title(site: &Site, id: PageId) -> bool {
    let page = site.page(id);
    let Some(document) = site.document(id) else { return false };
    // A title that the dialect made up from the file's name is none.
    let is_written = page.title_in_body || site.keys(id).get("title").is_some();
    // Leaving the title out is one of Relearn's ways to hide a page.
    let needs_none = !matches!(page.kind, Kind::Page | Kind::Section)
        || (page.hidden && page.title.is_empty())
        || page.status == Status::NeverRendered
        || page.read_only
        || document.front_matter.error().is_some();
    !needs_none && (!is_written || page.title.is_empty())
}

pub fn missing_titles(site: &Site, candidates: &Candidates) -> impl Iterator<Item = Finding> {
    let message = "the page has no title; add `title` to its front matter";
    let paths = candidates.untitled.iter().filter_map(|&id| site.path(id));
    paths.map(move |path| Finding::about_file(Rule::MissingTitle, path, message))
}

/// One finding for each name, at its first use.
pub fn unknown_shortcodes(site: &Site, context: &Context, files: &[FileId]) -> Vec<Finding> {
    let templates = &context.templates;
    let mut unknown = BTreeMap::new();
    for document in files.iter().filter_map(|&file| site.files().document(file)) {
        for call in &document.body.calls {
            if templates.knows_shortcode(&call.name)
                || context.settings.excludes(&document.file.path)
            {
                continue;
            }
            unknown.entry(call.name.as_str()).or_insert((&document.file, &call.range, 0)).2 += 1;
        }
    }
    let known: Names = templates.known_shortcodes().collect();
    let findings = unknown.into_iter().map(|(name, (file, range, count))| {
        let uses = if count > 1 { format!(" ({count} uses)") } else { String::new() };
        let message = format!(
            "the shortcode `{name}` is unknown{uses}; add templates/shortcodes/{name}.html"
        );
        let nearest = known.nearest(name);
        let finding =
            file.finding(Rule::UnknownShortcode, range.clone(), message).with_target(name);
        Finding { suggestion: nearest.map(|nearest| nearest.name.to_owned()), ..finding }
    });
    findings.collect()
}
