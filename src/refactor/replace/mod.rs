//! Finding and replacing text in all of a site's pages.

mod values;

use std::ops::Range;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};

use super::Plan;
use super::builder::PlanBuilder;
use super::translations::with_all_languages;
use crate::markdown::Link;
use crate::model::Document;
use crate::site::{Site, Target};
use crate::source::{Error, ErrorKind, Result, Splice, describe_regex_error};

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
        let site = &*with_all_languages(site);
        let mut builder = PlanBuilder::new(site, title);
        for hits in hits.chunk_by(|a, b| a.path == b.path) {
            let path = &hits[0].path;
            if !builder.may_write(path) {
                continue;
            }
            let mut splices: Vec<Splice> = hits.iter().map(|hit| hit.splice.clone()).collect();
            if let Some(document) = site.document_at(path) {
                splices = values::with_values_kept_whole(site, document, splices);
            }
            builder.splice(&*site.read(path)?, &splices);
        }
        let edited: Vec<String> = builder.texts.keys().cloned().collect();
        builder.follow_links()?;
        let after = builder.preview();
        for path in &edited {
            builder.warn_of_damage(&after, path);
        }
        builder.warn_of_visibility(&after);
        builder.warn_of_unread_pages();
        builder.finish()
    }

    fn pattern(&self) -> Result<Regex> {
        if self.find.is_empty() {
            return Err(Error::of(ErrorKind::Refused, "there is nothing to look for"));
        }
        let pattern = if self.is_regex { self.find.clone() } else { regex::escape(&self.find) };
        let mut builder = RegexBuilder::new(&pattern);
        builder.case_insensitive(self.ignores_case).multi_line(true).crlf(true);
        builder.build().map_err(|cause| {
            let reason = describe_regex_error(&pattern, &cause);
            Error::of(ErrorKind::Refused, format!("the regular expression is not valid: {reason}"))
        })
    }

    fn hits_in(&self, document: &Document, pattern: &Regex, limit: usize) -> Vec<Hit> {
        const REACH: usize = 60;
        let file = &document.file;
        let hit = |found: regex::Captures| {
            let range = found.get_match().range();
            let mut text = String::new();
            if self.is_regex {
                found.expand(&self.replacement, &mut text)
            } else {
                text.clone_from(&self.replacement)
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

impl PlanBuilder<'_> {
    /// A hit can lie inside a link or the front matter.
    fn warn_of_damage(&mut self, after: &Site, path: &str) {
        let (Some(old), Some(new)) = (self.site.document_at(path), after.document_at(path)) else {
            return;
        };
        if old.front_matter.error().is_none() && new.front_matter.error().is_some() {
            self.plan.warnings.push(format!("{path}: the front matter will no longer parse"));
            return;
        }
        let known = broken_links(self.site, old);
        let mut broken = broken_links(after, new);
        if broken.len() <= known.len() {
            return;
        }
        let known: foldhash::HashSet<&str> = known.iter().map(|link| &*link.target).collect();
        let key = |link: &Link| (path.to_owned(), link.parts().path.to_owned());
        broken.retain(|it| {
            !known.contains(&*it.target) && !self.plan.broken_links.contains(&key(it))
        });
        if broken.is_empty() {
            return;
        }
        let mut names = Vec::new();
        for link in &broken {
            names.push(format!(
                "{} on line {}",
                link.target,
                new.file.position(link.range.start).line
            ));
            self.plan.broken_links.insert(key(link));
        }
        let count = names.len();
        let names = names.join(", ");
        self.plan
            .warnings
            .push(format!("{path}: the replacement breaks {count} of its links: {names}"));
    }
}

fn broken_links<'d>(site: &Site, document: &'d Document) -> Vec<&'d Link> {
    let Some(page) = site.page_at(&document.file.path) else { return Vec::new() };
    let broken = document.body.links.iter().filter(|link| {
        let target = site.resolve(site.link_base(page), link).target;
        let anchor = target.page().zip(link.parts().fragment);
        target == Target::Missing || anchor.is_some_and(|(page, id)| !site.has_anchor(page, id))
    });
    broken.collect()
}
