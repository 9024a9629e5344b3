//! Deleting a page, a folder or an asset.

use rayon::prelude::*;

use super::Plan;
use super::draft::Draft;
use crate::markdown::Certainty;
use crate::model::{Kind, PageId};
use crate::site::{Site, SourceKind};
use crate::source::{Error, Position, Result, paths};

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
    let path = &extent(site, path);
    let refusal = |message: &str| Error::new(message).in_file(path);
    let config = site.config();
    let mut needed = config.folders.sources().chain(config.files.iter().map(|file| &*file.path));
    if site.root().join(path).symlink_metadata().is_err() {
        return Err(refusal("there is no such file or folder").with_help("check the path"));
    } else if needed.any(|needed| paths::inside(path, needed).is_some()) {
        return Err(refusal("the site's settings depend on this").with_help("remove it by hand"));
    }
    let pages = pages_in(site, path);
    let mut draft = Draft::new(site, format!("Delete {path}"));
    draft.remove(path);
    match removal {
        Removal::RefuseIfLinked => refuse_if_linked(site, path)?,
        Removal::BreakLinks => {}
        Removal::PointAt { page, .. } if pages.contains(&page) => {
            return Err(refusal("links cannot be pointed at a page that is deleted"));
        }
        Removal::PointAt { page, .. } => {
            let heir = (site.page(page).language, site.page(page).logical_path.clone());
            draft.successors.extend(pages.iter().map(|&id| (id, heir.clone())));
        }
    }
    draft.drop_entries_of(&pages)?;
    let followed = draft.follow_links()?;
    match removal {
        Removal::PointAt { redirect: true, .. } => draft.add_redirects(&followed)?,
        _ => draft.plan.urls.clear(),
    }
    draft.finish()
}

/// Navigation entries do not count, since they go with their page.
pub fn inbound_links(site: &Site, path: &str) -> Vec<InboundLink> {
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
            let target = site.resolve(source.place, link).target;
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
    let places = links.iter().take(SHOWN).map(|it| format!("{}:{}", it.path, it.position.line));
    let mut places = places.collect::<Vec<_>>().join(", ");
    match links.len() {
        0 => return Ok(()),
        1..=SHOWN => {}
        count => places += &format!(" and {} more", count - SHOWN),
    }
    let help = "point the links at another page with --redirect-to, or break them with --force";
    Err(Error::new(format!("it is linked from {places}")).in_file(path).with_help(help))
}

/// A bundle's files go with its page, unless a translation still needs them.
fn extent(site: &Site, path: &str) -> String {
    let page = site.page_at(path).map(|id| site.page(id));
    let folder = paths::parent(path);
    let is_bundle = page.is_some_and(|page| page.is_bundle && page.kind == Kind::Page);
    let pages = || site.files().under(folder).filter_map(|(file, _)| site.page_of(file));
    // In a plain folder, what lies beside an index file need not belong to it.
    let owns_folder =
        is_bundle && !site.config().conventions.links_from_file && pages().count() == 1;
    if owns_folder { folder } else { path }.to_owned()
}

/// In the order of their ids.
fn pages_in(site: &Site, path: &str) -> Vec<PageId> {
    let place = |id| site.path(id).map(str::to_owned).or_else(|| super::whole_of(site, id));
    let ids = site.structure().page_ids();
    ids.filter(|&id| place(id).is_some_and(|own| paths::inside(path, &own).is_some())).collect()
}
