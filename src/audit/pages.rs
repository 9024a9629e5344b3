//! The rules about what a page lacks: a title, or a shortcode that it uses.

use std::collections::BTreeMap;

use super::context::Context;
use super::names::Names;
use crate::model::{Kind, Status};
use crate::site::Site;
use crate::source::{Finding, Rule};

pub fn missing_titles(site: &Site) -> impl Iterator<Item = Finding> {
    site.pages().filter_map(|(id, page)| {
        let document = site.document(id)?;
        // A title that the dialect made up from the file's name is none.
        let is_written = page.title_in_body || site.keys(id).get("title").is_some();
        // Leaving the title out is one of Relearn's ways to hide a page.
        let needs_none = !matches!(page.kind, Kind::Page | Kind::Section)
            || (page.hidden && page.title.is_empty())
            || page.status == Status::NeverRendered
            || page.read_only
            || document.front_matter.error().is_some();
        let message = "the page has no title; add `title` to its front matter";
        if needs_none || (is_written && !page.title.is_empty()) {
            return None;
        }
        Some(Finding::about_file(Rule::MissingTitle, &document.file.path, message))
    })
}

/// One finding for each name, at its first use.
pub fn unknown_shortcodes(site: &Site, context: &Context) -> Vec<Finding> {
    let templates = &context.templates;
    let mut unknown = BTreeMap::new();
    for document in site.files().documents.iter().flatten() {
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
        let is_foreign = templates.shortcode(name).is_some();
        let reason =
            if is_foreign { "is a Go template, which Deckle does not run" } else { "is unknown" };
        let uses = if count > 1 { format!(" ({count} uses)") } else { String::new() };
        let message =
            format!("the shortcode `{name}` {reason}{uses}; add templates/shortcodes/{name}.html");
        let nearest = if is_foreign { None } else { known.nearest(name) };
        let finding =
            file.finding(Rule::UnknownShortcode, range.clone(), message).with_target(name);
        Finding { suggestion: nearest.map(|nearest| nearest.name.to_owned()), ..finding }
    });
    findings.collect()
}
