//! Which pages go into site-wide lists, feeds and the sitemap.

use std::cmp::Reverse;

use crate::model::{Kind, PageId};
use crate::site::Site;

/// Newest first: the regular pages at any depth in a section, or the children of any other list.
pub fn newest_below(site: &Site, id: PageId) -> Vec<PageId> {
    let list = site.page(id);
    let mut found: Vec<PageId> = match list.kind {
        Kind::Home => {
            let all =
                site.pages().filter(|(_, page)| page.language == list.language && !page.is_list());
            all.map(|(id, _)| id).collect()
        }
        Kind::Section => {
            let mut found = Vec::new();
            let mut sections = vec![list];
            while let Some(section) = sections.pop() {
                let children = section.children.iter().map(|&child| (child, site.page(child)));
                found
                    .extend(children.clone().filter(|(_, page)| !page.is_list()).map(|(id, _)| id));
                sections.extend(
                    children.map(|(_, page)| page).filter(|page| page.kind == Kind::Section),
                );
            }
            found
        }
        _ => list.children.clone(),
    };
    found.retain(|&id| is_advertised(site, id));
    found.sort_by_cached_key(|&id| {
        Reverse(site.page(id).date.as_ref().map(|date| date.timestamp()))
    });
    found
}

/// Whether a page belongs in site-wide lists, feeds and the sitemap.
pub fn is_advertised(site: &Site, id: PageId) -> bool {
    let page = site.page(id);
    page.published && page.listed && !page.is_not_found() && !is_unindexed(site, id)
}

/// Whether search engines are asked to pass a page by.
pub fn is_unindexed(site: &Site, id: PageId) -> bool {
    site.page(id).hidden && site.language(id).params.flag_at("disableSeoHiddenPages") == Some(true)
}
