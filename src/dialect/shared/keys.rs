//! Front-matter keys that mean the same in every dialect that has them.

use std::borrow::Cow;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::misread::lookalike_keys;
use super::title_from_name;
use crate::front_matter::Node;
use crate::model::{
    Alias, Config, Document, Field, FieldKind, Keys, LoadOptions, Page, Status, clean_url,
    parse_date,
};
use crate::source::{Finding, Rule, Severity, paths};

pub fn read_common_keys(page: &mut Page, keys: Keys<'_>) {
    let text = |key| keys.get(key).and_then(Node::text).map(Cow::into_owned);
    page.title = text("title").unwrap_or_default();
    page.link_title = text("linkTitle").filter(|title| !title.is_empty());
    page.weight = keys.get("weight").and_then(Node::integer).unwrap_or(0);
    page.hidden = keys.flag("hidden") == Some(true);
}

/// Gives a page without a title that of its opening heading, or else one made from its name.
pub fn complete_title(
    page: &mut Page,
    bare_path: &str,
    document: Option<&Document>,
    config: &Config,
) {
    if !page.title.is_empty() {
        return;
    }
    let heading =
        document.and_then(|it| it.body.title()).filter(|heading| !heading.text.is_empty());
    page.title_in_body = heading.is_some();
    page.title = match heading {
        Some(heading) => heading.text.clone(),
        None if bare_path.is_empty() => config.title().to_owned(),
        None => title_from_name(paths::file_name(bare_path)),
    };
}

/// The first of the keys that holds a date.
pub fn first_date<'k>(
    keys: Keys<'_>,
    mut names: impl Iterator<Item = &'k str>,
    zone: &TimeZone,
) -> Option<ZonedDateTime> {
    names.find_map(|name| parse_date(&keys.get(name)?.text()?, zone).ok())
}

/// When a page may be published.
pub struct Schedule {
    pub draft: bool,
    pub from: Option<ZonedDateTime>,
    pub until: Option<ZonedDateTime>,
}

impl Schedule {
    /// Only this function decides whether a draft, future or expired page is published.
    pub fn apply(&self, page: &mut Page, options: &LoadOptions, now: Timestamp) {
        page.published_from = self.from.as_ref().map(ZonedDateTime::timestamp);
        page.published_until = self.until.as_ref().map(ZonedDateTime::timestamp);
        let holds = [
            (Status::Draft, self.draft, options.drafts),
            (Status::Future, page.published_from.is_some_and(|from| from > now), options.future),
            (
                Status::Expired,
                page.published_until.is_some_and(|until| until < now),
                options.expired,
            ),
        ];
        let held = holds.iter().find(|(_, applies, lifted)| *applies && !lifted);
        page.published = held.is_none();
        page.status =
            held.or(holds.iter().find(|hold| hold.1)).map_or(Status::Ready, |hold| hold.0);
    }
}

/// Ends a URL with `/` unless it names an HTML file.
pub fn folder_or_file(url: &str) -> String {
    let is_file = matches!(paths::extension(url), "html" | "htm");
    format!("{url}{}", if is_file { "" } else { "/" })
}

/// A relative alias starts at the folder that holds the page; any other at `prefix`.
pub fn aliases(keys: Keys<'_>, page_url: &str, prefix: &str) -> Vec<Alias> {
    let items = keys.own.map_or(&[][..], |own| own.items_at("aliases"));
    let aliases = items.iter().filter_map(|item| {
        let written =
            item.text().filter(|text| !text.trim().is_empty() && !text.contains("://"))?;
        let start = if written.starts_with('/') {
            prefix
        } else {
            paths::parent(page_url.trim_end_matches('/'))
        };
        let url =
            clean_url(&folder_or_file(&format!("{start}/{}", paths::percent_decode(&written))));
        Some(Alias { url, range: item.range.clone() })
    });
    aliases.collect()
}

/// Reports each known key whose value is impossible, and each that only looks like a known one.
/// A theme's keys only ever warn.
pub fn check_fields(document: &Document, fields: &[Field], severity: Severity) -> Vec<Finding> {
    let root = &document.front_matter.root;
    let params = root.entries_at("params").iter().map(|entry| (entry, true));
    let mut findings = lookalike_keys(document, fields);
    for (entry, is_param) in root.entries().iter().map(|entry| (entry, false)).chain(params) {
        for field in fields.iter().filter(|field| field.is_param || !is_param) {
            let node = match field.key.split_at_checked(entry.key.len()) {
                Some((first, rest)) if first.eq_ignore_ascii_case(&entry.key) => match rest {
                    "" => Some(&entry.node),
                    _ => rest.strip_prefix('.').and_then(|inner| entry.node.lookup(inner)),
                },
                _ => continue,
            };
            let finding = node.and_then(|node| check(document, &field.key, node, field.kind));
            let severity = if field.is_param { Severity::Warning } else { severity };
            findings.extend(finding.map(|finding| finding.with_severity(severity)));
        }
    }
    findings
}

pub fn check_date(document: &Document, key: &str) -> Option<Finding> {
    check(document, key, document.front_matter.root.get(key)?, FieldKind::Date)
}

fn check(document: &Document, key: &str, node: &Node, kind: FieldKind) -> Option<Finding> {
    let message = format!("`{key}` is not valid: {}", kind.violation(node)?);
    Some(document.file.finding(Rule::FrontMatter, node.range.clone(), message))
}
