//! The site's menus as template values.

use tera::Value;

use crate::generate::templating::values::{list, object};
use crate::model::{Kind, Menu, MenuKind, NavEntry};
use crate::site::Site;

/// How many sections and pages stand in for a main menu that the site does not have.
const DEFAULT_MENU_LENGTH: usize = 6;

/// The navigation without the named menus.
pub fn summary(site: &Site, language: usize) -> Value {
    let menus = site.tree(language).filter(|menu| menu.kind != MenuKind::Named);
    list(menus.flat_map(|menu| entries(site, &menu.entries)))
}

pub fn by_name(site: &Site, language: usize) -> Value {
    object(
        named(site, language).map(|menu| (menu.name.clone(), list(entries(site, &menu.entries)))),
    )
}

/// The links of the menu `main`, with each group's in its place. A site without one gets the top
/// of its navigation, less the dated pages.
pub fn main(site: &Site, language: usize) -> Value {
    let has_link =
        |entry: &&NavEntry| site.is_entry_shown(entry) && site.entry_link(entry).is_some();
    let mut links: Vec<&NavEntry> = Vec::new();
    if let Some(menu) = named(site, language).find(|menu| menu.name == "main") {
        for entry in &menu.entries {
            if has_link(&entry) {
                links.push(entry);
            } else {
                links.extend(entry.children.iter().filter(has_link));
            }
        }
    } else {
        let is_landmark = |entry: &&NavEntry| {
            let page = entry.page.map(|id| site.page(id));
            page.is_none_or(|it| it.kind != Kind::Home && (it.is_list() || it.date.is_none()))
        };
        let top = site.tree(language).flat_map(|menu| &menu.entries);
        links.extend(top.filter(has_link).filter(is_landmark).take(DEFAULT_MENU_LENGTH));
    }
    list(links.into_iter().map(|link| entry(site, link, &[])))
}

fn named(site: &Site, language: usize) -> impl Iterator<Item = &Menu> {
    let menus = site.structure().menus.iter();
    menus.filter(move |menu| menu.kind == MenuKind::Named && menu.language == language)
}

fn entries<'a>(site: &'a Site, entries: &'a [NavEntry]) -> impl Iterator<Item = Value> {
    let shown = entries.iter().filter(|entry| site.is_entry_shown(entry));
    shown.map(|item| entry(site, item, &item.children))
}

fn entry(site: &Site, entry: &NavEntry, children: &[NavEntry]) -> Value {
    object([
        ("title", entry.title.as_str().into()),
        ("url", site.entry_link(entry).unwrap_or_default().into()),
        ("is_header", entry.is_header.into()),
        ("chapter_no", entry.number.as_str().into()),
        ("pre", Value::safe_string(&entry.before)),
        ("post", Value::safe_string(&entry.after)),
        ("children", entries(site, children).collect::<Vec<_>>().into()),
    ])
}
