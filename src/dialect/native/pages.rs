//! From files to pages, sections and assets.

use foldhash::{HashMap, HashMapExt, HashSet};
use jiff::civil::Time;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};
use rayon::prelude::*;

use super::Native;
use crate::dialect::shared::{self, Schedule, date_token, expand_pattern, title_from_name};
use crate::model::{
    Asset, Document, FileId, Files, Keys, Kind, LoadOptions, Page, PageId, Status, Structure,
    logical_path,
};
use crate::source::{Finding, Severity, paths};

impl Native {
    /// The path from the content folder, for a file that is content.
    pub(super) fn content_path<'p>(&self, path: &'p str) -> Option<&'p str> {
        let folders = &self.config.folders;
        let inner = paths::inside(folders.content.first()?, path)?;
        if inner.len() < path.len() {
            return Some(inner);
        }
        // The content folder is the site's root, so it holds the site's machinery too.
        let top = path.split('/').next()?;
        let has_settings = self.file.is_some();
        let is_machinery = matches!(top, "templates" | "themes" | "deckle.yaml" | "deckle.yml")
            || (has_settings
                && folders.statics.iter().chain(&folders.other).any(|folder| folder == top))
            || self.config.files.iter().any(|file| file.path == path);
        (!is_machinery).then_some(path)
    }

    pub(super) fn add_pages(
        &self,
        structure: &mut Structure,
        files: &Files,
        options: &LoadOptions,
    ) {
        let sources: Vec<(FileId, &str, &Document)> = (files.iter())
            .filter_map(|(id, path)| Some((id, self.content_path(path)?, &**files.document(id)?)))
            .filter(|(_, path, _)| paths::is_markdown(path))
            .collect();
        let indexes = self.folder_indexes(sources.iter().map(|(_, path, _)| *path));
        let sections = section_folders(sources.iter().map(|(_, path, _)| *path), &indexes);
        let now = Timestamp::now();
        let read = sources.par_iter().map(|&(file, path, document)| {
            let is_index = indexes.get(paths::parent(path)) == Some(&path);
            // A second index file claims the folder's URL too, and the audit says so.
            let is_rival = self.rules.extended && matches!(paths::stem(path), "index" | "_index");
            let place = if is_index || is_rival {
                paths::parent(path)
            } else {
                paths::without_extension(path)
            };
            let is_section = is_index && (sections.contains(place) || paths::stem(path) != "index");
            let mut page = self.placed(place, if is_section { Kind::Section } else { Kind::Page });
            (page.file, page.content_path, page.is_bundle) =
                (Some(file), path.to_owned(), is_index);
            let findings = self.describe(&mut page, place, document, options, now);
            (place, page, findings)
        });
        let mut places: HashMap<&str, PageId> = HashMap::with_capacity(sources.len());
        let mut order: Vec<&str> = Vec::new();
        structure.pages.reserve(sources.len() + sources.len() / 8);
        for (place, page, findings) in read.collect::<Vec<_>>() {
            places.entry(place).or_insert(structure.add_page(page));
            order.push(place);
            structure.findings.extend(findings);
        }
        let mut bare: Vec<&str> =
            sections.into_iter().filter(|folder| !places.contains_key(folder)).collect();
        bare.sort_unstable();
        for folder in bare {
            places.insert(folder, structure.add_page(self.bare_section(folder)));
            order.push(folder);
        }
        for (id, place) in structure.page_ids().zip(order).filter(|(_, place)| !place.is_empty()) {
            structure[id].parent = places.get(paths::parent(place)).copied();
        }
        self.list_children(structure);
    }

    /// The file that is each folder's own page.
    fn folder_indexes<'p>(
        &self,
        paths: impl Iterator<Item = &'p str>,
    ) -> HashMap<&'p str, &'p str> {
        let names = self.config.conventions.index_names;
        // Where a README is the folder's page, a real index file still comes before it.
        let rank = |path: &str| {
            let stem = paths::stem(path);
            names
                .iter()
                .any(|name| name.eq_ignore_ascii_case(stem))
                .then(|| (!stem.ends_with("index"), stem != "_index"))
        };
        let mut indexes: HashMap<&str, &str> = HashMap::default();
        for path in paths.filter(|path| rank(path).is_some()) {
            let best = indexes.entry(paths::parent(path)).or_insert(path);
            if rank(path) < rank(best) {
                *best = path;
            }
        }
        indexes
    }

    fn placed(&self, place: &str, kind: Kind) -> Page {
        let kind = if place.is_empty() { Kind::Home } else { kind };
        let folder = if kind == Kind::Page { paths::parent(place) } else { place };
        let section =
            if self.rules.extended { folder.split('/').next().unwrap_or_default() } else { folder };
        let mut page = Page {
            kind,
            logical_path: logical_path(place),
            section: section.to_owned(),
            listed: true,
            ..Page::default()
        };
        page.set_url(&["/", place, "/"].concat());
        page
    }

    /// The list page of a folder without an index. Verne has none, so there it is only a group
    /// in the tree.
    fn bare_section(&self, folder: &str) -> Page {
        let published = self.rules.extended || folder.is_empty();
        let title = if folder.is_empty() {
            self.config.title().to_owned()
        } else {
            title_from_name(paths::file_name(folder))
        };
        let status = if published { Status::Ready } else { Status::NeverRendered };
        Page { title, published, status, ..self.placed(folder, Kind::Section) }
    }

    fn describe(
        &self,
        page: &mut Page,
        place: &str,
        document: &Document,
        options: &LoadOptions,
        now: Timestamp,
    ) -> Vec<Finding> {
        let keys = Keys { own: Some(&document.front_matter.root), inherited: &[] };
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
        let mut schedule =
            Schedule { draft: keys.flag("draft") == Some(true), from: None, until: None };
        if self.rules.extended {
            schedule.from = date_at(&["publishDate"]).or_else(|| page.date.as_ref().map(earliest));
            schedule.until = date_at(&["expiryDate"]);
            self.complete_title(page, place, document);
        }
        schedule.apply(page, options, now);
        if let Some(url) = self.chosen_url(page, place, keys) {
            page.set_url(&url);
        }
        page.aliases = shared::aliases(keys, &page.url, "");
        let mut findings = shared::check_fields(document, &self.config.fields, Severity::Error);
        let aliases = self.date_keys.iter().filter(|key| *key != "date");
        findings.extend(aliases.filter_map(|key| shared::check_date(document, key)));
        findings
    }

    fn complete_title(&self, page: &mut Page, place: &str, document: &Document) {
        if !page.title.is_empty() {
            return;
        }
        let heading = document.body.title().filter(|heading| !heading.text.is_empty());
        page.title_in_body = heading.is_some();
        page.title = match heading {
            Some(heading) => heading.text.clone(),
            None if place.is_empty() => self.config.title().to_owned(),
            None => title_from_name(paths::file_name(place)),
        };
    }

    /// The URL that `url`, `permalinks` or `slug` give the page.
    fn chosen_url(&self, page: &Page, place: &str, keys: Keys<'_>) -> Option<String> {
        let own =
            |key| keys.own?.text_at(key).filter(|_| self.rules.extended && page.kind != Kind::Home);
        if let Some(url) = own("url") {
            return Some(shared::folder_or_file(&url));
        }
        let (folder, name, slug) = (paths::parent(place), paths::file_name(place), own("slug"));
        let is_covered = |section: &str| {
            section == folder || (self.rules.extended && paths::inside(section, folder).is_some())
        };
        let patterns = self
            .permalinks
            .iter()
            .filter(|(section, _)| !section.is_empty() && is_covered(section));
        let Some((_, pattern)) =
            patterns.max_by_key(|(section, _)| section.len()).filter(|_| page.kind == Kind::Page)
        else {
            return slug.map(|slug| format!("/{folder}/{slug}/"));
        };
        let url = expand_pattern(pattern, |token| match token {
            "slug" => Some(slug.as_deref().unwrap_or(name).to_owned()),
            "filename" | "contentbasename" => Some(name.to_owned()),
            "section" => Some(folder.to_owned()),
            _ => date_token(token, page.date.as_ref()),
        })?;
        Some(if pattern.ends_with(".html") { url } else { url + "/" })
    }

    fn list_children(&self, structure: &mut Structure) {
        // A made-up section is there for its pages, so it must not give away a folder of drafts.
        let mut needed = HashSet::default();
        for page in structure.pages.iter().filter(|page| page.published && page.file.is_some()) {
            let mut above = page.parent;
            while let Some(id) = above.filter(|id| needed.insert(*id)) {
                above = structure[id].parent;
            }
        }
        for id in structure.page_ids() {
            let page = &mut structure[id];
            if page.file.is_none() && page.kind == Kind::Section && !needed.contains(&id) {
                (page.published, page.status) = (false, Status::NeverRendered);
            }
            let is_listed = page.published && (self.rules.extended || page.kind == Kind::Page);
            if let Some(parent) = page.parent.filter(|_| is_listed && !page.is_not_found()) {
                structure[parent].children.push(id);
            }
        }
    }

    pub(super) fn add_assets(&self, structure: &mut Structure, files: &Files) {
        shared::add_static_files(structure, files, &self.config.folders.statics);
        if !self.rules.extended {
            return;
        }
        let bundles = structure
            .page_ids()
            .filter(|&id| structure[id].is_bundle && structure[id].kind == Kind::Page);
        let bundles: HashMap<String, PageId> =
            bundles.map(|id| (paths::parent(&structure[id].content_path).to_owned(), id)).collect();
        for (file, path) in files.iter() {
            let Some(path) = self.content_path(path).filter(|path| !paths::is_markdown(path))
            else {
                continue;
            };
            let bundle = path
                .rmatch_indices('/')
                .find_map(|(at, _)| Some((*bundles.get(&path[..at])?, &path[at..])));
            // A bundle's files follow its page to wherever a slug or pattern puts it.
            let url = match bundle {
                Some((page, inner)) => [paths::parent(&structure[page].url), inner].concat(),
                None => format!("/{path}"),
            };
            structure.assets.push(Asset {
                file,
                url,
                owner: bundle.map(|(page, _)| page),
                on_demand: false,
            });
        }
    }
}

/// A bare day counts from when it starts anywhere. Otherwise a page that is dated today, east of
/// Greenwich, would be held back for hours.
fn earliest(date: &ZonedDateTime) -> ZonedDateTime {
    const FURTHEST_EAST: SignedDuration = SignedDuration::from_hours(14);
    if date.time() == Time::midnight() { date.saturating_sub(FURTHEST_EAST) } else { date.clone() }
}

/// The folders that hold pages besides their own index, and the top.
fn section_folders<'p>(
    paths: impl Iterator<Item = &'p str>,
    indexes: &HashMap<&str, &str>,
) -> HashSet<&'p str> {
    let mut sections = HashSet::from_iter([""]);
    for path in paths {
        let mut folder = paths::parent(path);
        if indexes.get(folder) == Some(&path) {
            folder = paths::parent(folder);
        }
        while sections.insert(folder) {
            folder = paths::parent(folder);
        }
    }
    sections
}
