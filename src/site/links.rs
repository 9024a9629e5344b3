//! Every link of a site, wherever it is written.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::{LinkBase, Site, Target};
use crate::markdown::Link;
use crate::model::{Asset, AssetId, FileId, PageId};
use crate::source::{Finding, Rule, SourceFile};

/// Links that share a file and a starting point.
#[derive(Clone, Copy)]
pub struct LinkSource<'a> {
    pub kind: SourceKind,
    /// The file in which the links' ranges count.
    pub file: &'a SourceFile,
    pub base: LinkBase<'a>,
    pub links: &'a [Link],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    /// The text of the page that the base names.
    Page,
    /// Markdown that is no page itself: a part of a bundle, or a file to include.
    Partial,
    Template,
    /// One entry of the summary or a menu.
    Navigation,
}

impl Site {
    /// Each link appears once, though a menu may serve several languages.
    pub fn link_sources(&self) -> Vec<LinkSource<'_>> {
        let mut sources = Vec::with_capacity(self.files.paths.len());
        let mut seen: HashSet<(&str, usize)> = HashSet::default();
        for menu in &self.structure.menus {
            for written in menu.walk().filter_map(|(_, entry)| entry.link.as_deref()) {
                if let Some(file) = self.text(&written.path)
                    && seen.insert((&written.path, written.link.range.start))
                {
                    let base = LinkBase {
                        path: &file.path,
                        page: written.from.or(Some(self.home(menu.language))),
                    };
                    sources.push(LinkSource {
                        kind: SourceKind::Navigation,
                        file,
                        base,
                        links: std::slice::from_ref(&written.link),
                    });
                }
            }
        }
        let owners: HashMap<FileId, PageId> = self.structure.partials.iter().copied().collect();
        for (id, path) in self.files.iter() {
            let Some(document) = self.files.document(id) else { continue };
            let (kind, page) = match self.page_of(id) {
                Some(page) => (SourceKind::Page, Some(page)),
                None if self.is_template(path) => (SourceKind::Template, None),
                None => (SourceKind::Partial, owners.get(&id).copied()),
            };
            // A layout's links can be the navigation as well.
            let is_new = |link: &Link| {
                kind != SourceKind::Template || !seen.contains(&(path, link.range.start))
            };
            let runs = document.body.links.split(|link| !is_new(link));
            sources.extend(runs.map(|links| LinkSource {
                kind,
                file: &document.file,
                base: LinkBase { path, page },
                links,
            }));
        }
        sources
    }

    /// The files and folders that could not be read, so that any links in them are not known.
    pub fn unread(&self) -> impl Iterator<Item = &Finding> {
        self.unreadable.iter().filter(|finding| finding.rule == Rule::UnreadableFile)
    }

    /// Whether both have the same structure, and the same links in each file.
    pub fn links_like(&self, other: &Self) -> bool {
        fn links(site: &Site, file: FileId) -> impl Iterator<Item = impl PartialEq> {
            let links = site.files.document(file).into_iter().flat_map(|it| &it.body.links);
            links.map(|link| {
                let language = link.language.as_ref().map(|argument| &argument.value);
                (&link.target, link.form, link.certainty, language)
            })
        }
        Arc::ptr_eq(&self.structure, &other.structure)
            && self
                .files
                .edited_since(&other.files)
                .all(|file| links(self, file).eq(links(other, file)))
    }

    /// Whether a build copies the asset, given that something links to it.
    pub fn is_asset_published(&self, id: AssetId) -> bool {
        let asset = self.asset(id);
        let is_held_back = |page: PageId| {
            !self.page(page).published
                && self.page(page).status != crate::model::Status::NeverRendered
        };
        !asset.owner.is_some_and(is_held_back)
    }

    /// The files that a build copies, one for each URL.
    pub fn published_assets(&self) -> Vec<&Asset> {
        let assets = &self.structure.assets;
        let mut wanted: HashSet<Target> = HashSet::default();
        if assets.iter().any(|asset| asset.on_demand) {
            let is_shown = |source: &LinkSource<'_>| {
                source.base.page.is_none_or(|page| self.page(page).published)
            };
            let targets =
                self.link_sources().into_par_iter().filter(is_shown).flat_map_iter(|source| {
                    source.links.iter().map(move |link| self.resolve(source.base, link).target)
                });
            wanted.par_extend(targets.filter(|target| matches!(target, Target::Asset(_))));
        }
        let is_copied = |&(index, asset): &(usize, &Asset)| {
            let target = Target::Asset(AssetId(index));
            self.is_asset_published(AssetId(index))
                && (!asset.on_demand || wanted.contains(&target))
                && self.index.at_url(&asset.url) == Some(target)
        };
        assets.iter().enumerate().filter(is_copied).map(|(_, asset)| asset).collect()
    }
}
