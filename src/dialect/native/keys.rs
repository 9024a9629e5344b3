//! What a page's front matter says of it.

use jiff::civil::Time;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::Native;
use crate::dialect::shared::{self, Schedule, date_token, expand_pattern};
use crate::model::{Document, Keys, Kind, LoadOptions, Page, Status};
use crate::source::{Finding, Severity, paths};

impl Native {
    /// The list page of a folder without an index. Verne has none, so there it is only a group
    /// in the tree.
    pub(super) fn fill_generated_section(&self, page: &mut Page, folder: &str) {
        shared::complete_title(page, folder, None, &self.config);
        page.published = self.rules.extended || folder.is_empty();
        page.status = if page.published { Status::Ready } else { Status::NeverRendered };
    }

    pub(super) fn read_metadata(
        &self,
        page: &mut Page,
        bare_path: &str,
        document: &Document,
        options: &LoadOptions,
        now: Timestamp,
    ) -> Vec<Finding> {
        let keys = Keys::of(&document.front_matter.root);
        let date_at = |names: &[&str]| {
            shared::first_date(keys, names.iter().copied(), &self.config.time_zone)
        };
        shared::read_common_keys(page, keys);
        page.date = shared::first_date(
            keys,
            self.date_keys.iter().map(String::as_str),
            &self.config.time_zone,
        );
        page.lastmod = date_at(&["lastmod"]).or_else(|| page.date.clone());
        let mut findings = shared::check_fields(document, &self.config.fields, Severity::Error);
        let root = &document.front_matter.root;
        let draft = ["draft", "params.draft"].iter().any(|key| root.flag_at(key) == Some(true));
        let mut schedule = Schedule { draft, from: None, until: None };
        if self.rules.extended {
            schedule.from = date_at(&["publishDate"]).or_else(|| page.date.as_ref().map(earliest));
            schedule.until = date_at(&["expiryDate"]);
            shared::complete_title(page, bare_path, Some(document), &self.config);
        }
        schedule.apply_misread_keys(keys, document, (&self.config.time_zone, now), &mut findings);
        if !self.rules.extended {
            // Verne's dates hold no page back.
            schedule = Schedule { from: None, until: None, ..schedule };
        }
        schedule.apply(page, options, now);
        if let Some(url) = self.chosen_url(page, bare_path, keys) {
            page.set_url(&url);
        }
        page.aliases = shared::aliases(keys, &page.url, "");
        let aliases = self.date_keys.iter().filter(|key| *key != "date");
        findings.extend(aliases.filter_map(|key| shared::check_date(document, key)));
        findings
    }

    /// The URL that `url`, `permalinks` or `slug` give the page.
    fn chosen_url(&self, page: &Page, bare_path: &str, keys: Keys<'_>) -> Option<String> {
        let may_choose = self.rules.extended && page.kind != Kind::Home;
        let own = |key| if may_choose { keys.own?.text_at(key) } else { None };
        if let Some(url) = own("url") {
            return Some(shared::folder_or_file(&url));
        }
        let folder = paths::parent(bare_path);
        let name = paths::file_name(bare_path);
        let slug = own("slug");
        let is_covered = |section: &str| {
            section == folder || (self.rules.extended && paths::inside(section, folder).is_some())
        };
        let patterns = self
            .permalinks
            .iter()
            .filter(|(section, _)| !section.is_empty() && is_covered(section));
        let pattern = match patterns.max_by_key(|(section, _)| section.len()) {
            Some((_, pattern)) if page.kind == Kind::Page => pattern,
            _ => return slug.map(|slug| format!("/{folder}/{slug}/")),
        };
        let url = expand_pattern(pattern, |token| match token {
            "slug" => Some(slug.as_deref().unwrap_or(name).to_owned()),
            "filename" | "contentbasename" => Some(name.to_owned()),
            "section" => Some(folder.to_owned()),
            _ => date_token(token, page.date.as_ref()),
        })?;
        Some(if pattern.ends_with(".html") { url } else { url + "/" })
    }
}

/// A bare day counts from when it starts anywhere. Otherwise a page that is dated today, east of
/// Greenwich, would be held back for hours.
fn earliest(date: &ZonedDateTime) -> ZonedDateTime {
    const FURTHEST_EAST: SignedDuration = SignedDuration::from_hours(14);
    if date.time() == Time::midnight() { date.saturating_sub(FURTHEST_EAST) } else { date.clone() }
}
