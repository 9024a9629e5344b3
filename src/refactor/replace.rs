//! Finding and replacing text in all of a site's pages.

use std::ops::Range;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};

use super::Plan;
use super::draft::Draft;
use crate::model::Document;
use crate::site::{Site, Target};
use crate::source::{Error, Result, Splice};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    pub find: String,
    /// With `is_regex`, `$1` or `${name}` stands for a group.
    pub replacement: String,
    pub is_regex: bool,
    pub ignores_case: bool,
    /// Leaves the targets of links alone, though not their text.
    pub spares_links: bool,
}

#[derive(Clone, Debug)]
pub struct Hit {
    pub path: String,
    pub splice: Splice,
    pub line: usize,
    /// The text around it on its line, cut short if that is long.
    pub context: Range<usize>,
}

impl Search {
    /// The first `limit` hits, in the order of the files and their text.
    pub fn hits(&self, site: &Site, limit: usize) -> Result<Vec<Hit>> {
        let pattern = self.pattern()?;
        let is_writable = |path: &str| {
            site.is_page_source(path)
                && site.page_at(path).is_none_or(|id| !site.page(id).read_only)
        };
        let mut hits = Vec::new();
        for batch in site.files().documents.chunks(512) {
            let pages = batch.par_iter().flatten().filter(|it| is_writable(&it.file.path));
            hits.par_extend(
                pages.flat_map_iter(|document| self.hits_in(document, &pattern, limit)),
            );
            if hits.len() >= limit {
                break;
            }
        }
        hits.truncate(limit);
        Ok(hits)
    }

    /// Links follow the headings and URLs that the replacement changes.
    pub fn plan(&self, site: &Site, hits: &[Hit]) -> Result<Plan> {
        let title = format!("Replace “{}” with “{}”", self.find, self.replacement);
        let mut draft = Draft::new(site, title);
        for hits in hits.chunk_by(|a, b| a.path == b.path) {
            let splices: Vec<Splice> = hits.iter().map(|hit| hit.splice.clone()).collect();
            draft.splice(&*site.read(&hits[0].path)?, &splices);
        }
        let edited: Vec<String> = draft.texts.keys().cloned().collect();
        draft.follow_links()?;
        let after = draft.preview();
        draft.plan.warnings.extend(edited.iter().filter_map(|path| damage(site, &after, path)));
        draft.finish()
    }

    fn pattern(&self) -> Result<Regex> {
        if self.find.is_empty() {
            return Err(Error::new("there is nothing to look for"));
        }
        let pattern = if self.is_regex { self.find.clone() } else { regex::escape(&self.find) };
        let mut builder = RegexBuilder::new(&pattern);
        builder.case_insensitive(self.ignores_case).multi_line(true).crlf(true);
        builder.build().map_err(|cause| {
            let cause = cause.to_string();
            let reason = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Error::new(format!("the regular expression is not valid: {reason}"))
        })
    }

    fn hits_in(&self, document: &Document, pattern: &Regex, limit: usize) -> Vec<Hit> {
        const REACH: usize = 60;
        let file = &document.file;
        let hit = |found: regex::Captures| {
            let (range, mut text) = (found.get_match().range(), String::new());
            match self.is_regex {
                true => found.expand(&self.replacement, &mut text),
                false => text.clone_from(&self.replacement),
            }
            let line = file.lines().line_at(range.start);
            let whole = file.lines().line_range(&file.text, line);
            let start =
                file.text.floor_char_boundary(range.start.saturating_sub(REACH).max(whole.start));
            let end =
                file.text.ceil_char_boundary((range.end + REACH).min(whole.end).max(range.end));
            Hit {
                path: file.path.clone(),
                splice: Splice::replace(range, text),
                line,
                context: start..end,
            }
        };
        let links = &document.body.links;
        let is_spared = |found: &regex::Captures| {
            let range = found.get_match().range();
            links.iter().any(|link| link.range.start < range.end && range.start < link.range.end)
        };
        let found = pattern.captures_iter(&file.text);
        found
            .filter(|found| !(self.spares_links && is_spared(found)))
            .take(limit)
            .map(hit)
            .collect()
    }
}

/// A hit can lie inside a link or the front matter.
fn damage(before: &Site, after: &Site, path: &str) -> Option<String> {
    let faults = |site: &Site| {
        let (page, document) = site.page_at(path).zip(site.document_at(path))?;
        let broken = document.body.links.iter().filter(|link| {
            let target = site.resolve(site.place(page), link).target;
            let anchor = target.page().zip(link.parts().fragment);
            target == Target::Missing || anchor.is_some_and(|(page, id)| !site.has_anchor(page, id))
        });
        Some((document.front_matter.error().is_some(), broken.count()))
    };
    match (faults(before)?, faults(after)?) {
        ((false, _), (true, _)) => Some(format!("{path}: the front matter will no longer parse")),
        ((_, old), (_, new)) if new > old => {
            Some(format!("{path}: the replacement breaks {} of its links", new - old))
        }
        _ => None,
    }
}
