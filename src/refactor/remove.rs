//! Deleting a page, a folder or an asset.

use rayon::prelude::*;

use super::builder::PlanBuilder;
use super::translations::with_all_languages;
use super::{Plan, name_parts};
use crate::markdown::Certainty;
use crate::model::{Kind, Page, PageId};
use crate::site::{Site, SourceKind};
use crate::source::{Error, ErrorKind, Position, Result, paths};

/// What to do about the links to what is deleted.
#[derive(Clone, Copy)]
pub enum Removal {
    RefuseIfLinked,
    BreakLinks,
    /// With `redirect`, the old URL redirects to that page as well.
    PointAt {
        page: PageId,
        redirect: bool,
    },
}

/// A link from outside to what is at or under a path.
pub struct InboundLink {
    pub path: String,
    pub position: Position,
}

pub fn remove(site: &Site, path: &str, removal: Removal) -> Result<Plan> {
    let view = with_all_languages(site);
    let removal = match removal {
        Removal::PointAt { page, redirect } => {
            let Page { language, logical_path, .. } = site.page(page);
            let page = view.structure().lookup.get(*language, logical_path).unwrap_or(page);
            Removal::PointAt { page, redirect }
        }
        other => other,
    };
    let site = &*view;
    let path = &extent(site, path);
    let refusal = |message: &str| Error::of(ErrorKind::Refused, message).in_file(path);
    let config = site.config();
    let mut needed = config.folders.sources().chain(config.files.iter().map(|file| &*file.path));
    if site.root().join(path).symlink_metadata().is_err() {
        return Err(Error::of(ErrorKind::NotFound, "there is no such file or folder")
            .in_file(path)
            .with_help("check the path"));
    } else if needed.any(|needed| paths::inside(path, needed).is_some()) {
        return Err(refusal("the site's settings depend on this").with_help("remove it by hand"));
    }
    let pages = pages_in(site, path);
    let mut builder = PlanBuilder::new(site, format!("Delete {path}"));
    builder.remove(path);
    match removal {
        Removal::RefuseIfLinked => refuse_if_linked(site, path)?,
        Removal::BreakLinks => {}
        Removal::PointAt { page, .. } if pages.contains(&page) => {
            return Err(refusal("links cannot be pointed at a page that is deleted"));
        }
        Removal::PointAt { page, .. } => {
            for &id in &pages {
                // Readers stay in their language where the other page is translated.
                let own = site.counterpart(page, site.page(id).language);
                let is_left =
                    |own: &PageId| site.is_published(*own) && pages.binary_search(own).is_err();
                let successor = site.page(own.filter(is_left).unwrap_or(page));
                builder.successors.insert(id, (successor.language, successor.logical_path.clone()));
            }
        }
    }
    builder.drop_entries_of(&pages)?;
    let followed = builder.follow_links()?;
    builder.warn_of_visibility(&followed.site);
    builder.warn_of_shared_files(path);
    match removal {
        Removal::PointAt { redirect: true, .. } => builder.add_redirects(&followed)?,
        _ => builder.plan.urls.clear(),
    }
    builder.finish()
}

/// Navigation entries do not count, since they go with their page.
pub fn inbound_links(site: &Site, path: &str) -> Vec<InboundLink> {
    let site = &*with_all_languages(site);
    let path = &extent(site, path);
    let pages = pages_in(site, path);
    let is_inside = |other: &str| paths::inside(path, other).is_some();
    let sources = site.link_sources();
    let outside = sources.par_iter().filter(|source| !is_inside(&source.file.path));
    let links = outside.flat_map_iter(|source| {
        let is_entry =
            source.kind == SourceKind::Navigation && site.page_at(&source.file.path).is_none();
        let read = source.links.iter().filter(move |link| link.certainty != Certainty::Unused);
        let pages = &pages;
        let inbound = read.filter(move |link| {
            let target = site.resolve(source.base, link).target;
            match target.page() {
                Some(page) => !is_entry && pages.binary_search(&page).is_ok(),
                None => site.source_of(target).is_some_and(is_inside),
            }
        });
        inbound.map(|link| InboundLink {
            path: source.file.path.clone(),
            position: source.file.position(link.range.start),
        })
    });
    links.collect()
}

fn refuse_if_linked(site: &Site, path: &str) -> Result<()> {
    const SHOWN: usize = 5;
    let links = inbound_links(site, path);
    let locations = links.iter().take(SHOWN).map(|it| format!("{}:{}", it.path, it.position.line));
    let mut locations = locations.collect::<Vec<_>>().join(", ");
    match links.len() {
        0 => return Ok(()),
        1..=SHOWN => {}
        count => locations += &format!(" and {} more", count - SHOWN),
    }
    let help = "point the links at another page with --redirect-to, or break them with --force";
    Err(Error::of(ErrorKind::Refused, format!("it is linked from {locations}"))
        .in_file(path)
        .with_help(help))
}

/// A bundle's files go with its page, unless a translation lies among them.
fn extent(site: &Site, path: &str) -> String {
    let Some(id) = site.page_at(path) else { return path.to_owned() };
    let page = site.page(id);
    let folder = paths::parent(path);
    // In a plain folder, what lies beside an index file need not belong to it.
    if !page.is_bundle || page.kind != Kind::Page || site.config().conventions.links_from_file {
        return path.to_owned();
    }
    // A translation that cannot be read is no page, and must not go either.
    let index = paths::join(folder, name_parts(site, paths::file_name(path))[0]) + ".";
    let has_other_page = site.files().under(folder).any(|(file, other)| {
        let is_index = other.starts_with(&index) && site.is_page_source(other);
        other != path && (is_index || site.page_of(file).is_some())
    });
    if has_other_page { path } else { folder }.to_owned()
}

impl PlanBuilder<'_> {
    /// Hugo publishes a bundle's files that name no language with the default language's page.
    fn warn_of_shared_files(&mut self, path: &str) {
        let site = self.site;
        let Some(page) = site.page_at(path).filter(|&id| site.page(id).language == 0) else {
            return;
        };
        let Some(&other) = site.translations(page).first() else { return };
        if site.page(page).kind != Kind::Page {
            return;
        }
        for asset in site.structure().assets.iter().filter(|asset| asset.owner == Some(page)) {
            let file = site.files().path(asset.file);
            if self.path_after(file).is_some() && name_parts(site, file)[1].is_empty() {
                let code = &site.language(other).code;
                self.plan.warnings.push(format!(
                    "{file}: this is published with the deleted page; to keep it for the \
                     translation, put .{code} before its extension"
                ));
            }
        }
    }
}

/// The pages at or under `path`, in the order of their ids.
fn pages_in(site: &Site, path: &str) -> Vec<PageId> {
    let path_of = |id| site.path(id).map(str::to_owned).or_else(|| super::whole_of(site, id));
    let ids = site.structure().page_ids();
    ids.filter(|&id| path_of(id).is_some_and(|own| paths::inside(path, &own).is_some())).collect()
}
