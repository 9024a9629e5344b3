//! A site's menus, from its settings and its pages, and where a page stands in them.
//!
//! The model's menus are those of the sidebar, which lack `params`, `identifier` and `title`.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{Result, TemplateError, Value, exactly};
use super::menu_entry::{MENU, MenuEntry, entries_in};
use super::tree::{Tree, Visibility};
use super::{call_function, languages, refs, relatives};
use crate::front_matter::Node;
use crate::model::{Kind, PageId, clean_url};
use crate::source::paths;

const DEEPEST: usize = 100;

pub struct Menus {
    all: Value,
    /// The entries that each page's own front matter makes.
    of_page: HashMap<PageId, Vec<MenuEntry>>,
}

/// The entries of one menu by their keys, before they are nested.
type Flat = BTreeMap<String, MenuEntry>;

/// `.Site.Menus`.
pub fn of_site(scope: &Scope, language: usize) -> Result<Value> {
    Ok(menus(scope, language)?.all.clone())
}

/// `.Menus`, `.IsMenuCurrent` or `.HasMenuCurrent`.
pub fn page_method(scope: &Scope, id: PageId, name: &str, arguments: &[Value]) -> Result<Value> {
    let menus = menus(scope, scope.state.pages.get(id).language)?;
    let mut own = menus.of_page.get(&id).into_iter().flatten();
    if name == "Menus" {
        let entries = own.map(|entry| (entry.menu.as_str(), Value::object(entry.clone())));
        return Ok(Value::map("navigation.PageMenus", entries));
    }
    let [menu, entry] = exactly(arguments)?;
    let menu = menu.to_text()?;
    let entry = entry.downcast::<MenuEntry>().ok_or_else(|| entry.is_not("a menu entry"))?;
    let current = Current { scope, page: id, own: own.find(|entry| entry.menu == menu) };
    if name == "HasMenuCurrent" {
        return Ok(current.is_below(entry)?.into());
    }
    let in_menu = || has_page(menus.all.as_map().and_then(|all| all.get(&menu)), id);
    Ok((current.is_own(entry)? || (entry.page == Some(id) && in_menu())).into())
}

/// A page, with the entry that its front matter gives it in one menu.
struct Current<'a> {
    scope: &'a Scope,
    page: PageId,
    own: Option<&'a MenuEntry>,
}

impl Current<'_> {
    /// Entries are told apart by their identifier, or else their URL, or else their name.
    fn is_own(&self, entry: &MenuEntry) -> Result<bool> {
        let Some(own) = self.own.filter(|own| own.parent == entry.parent) else { return Ok(false) };
        let identity = |entry: &MenuEntry| -> Result<String> {
            if !entry.identifier.is_empty() {
                return Ok(entry.identifier.clone());
            }
            let url = entry.url(self.scope)?;
            Ok(url.as_str().filter(|url| !url.is_empty()).unwrap_or(&entry.name).to_owned())
        };
        Ok(identity(own)? == identity(entry)?)
    }

    fn is_below(&self, entry: &MenuEntry) -> Result<bool> {
        let state = &*self.scope.state;
        if let Some(section) = entry.page
            && state.pages.get(section).kind == Kind::Section
            && relatives::is_ancestor(state, section, self.page)
        {
            return Ok(true);
        }
        for child in entry.children() {
            if child.page == Some(self.page) || self.is_own(child)? || self.is_below(child)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn has_page(menu: Option<&Value>, id: PageId) -> bool {
    entries_in(menu).any(|entry| entry.page == Some(id) || has_page(entry.children.as_ref(), id))
}

fn menus(scope: &Scope, language: usize) -> Result<&Menus> {
    scope.state.objects.site_caches[language].menus.get(scope, || assemble(scope, language))
}

fn assemble(scope: &Scope, language: usize) -> Result<Menus> {
    let state = &*scope.state;
    let mut flat = from_settings(scope, language)?;
    let section_menu = state.project.settings(language).text_at("sectionPagesMenu");
    let mut pages: Vec<_> = state.site.pages().collect();
    pages.retain(|(id, page)| {
        page.language == language && Tree::of(state).has(*id, Visibility::Global)
    });
    pages.sort_unstable_by(|a, b| a.1.logical_path.cmp(&b.1.logical_path));
    if let Some(menu) = section_menu {
        for &(id, page) in pages.iter().filter(|(_, page)| page.kind == Kind::Section) {
            let mut entry = MenuEntry { identifier: page.section.clone(), ..MenuEntry::default() };
            entry.set_page(state, id);
            flat.entry(menu.clone()).or_default().entry(page.section.clone()).or_insert(entry);
        }
    }
    let mut of_page: HashMap<PageId, Vec<MenuEntry>> = HashMap::default();
    for (id, _) in pages {
        for entry in from_front_matter(state, id) {
            let menu = flat.entry(entry.menu.clone()).or_default();
            menu.entry(entry.key().to_owned()).or_insert_with(|| entry.clone());
            of_page.entry(id).or_default().push(entry);
        }
    }
    let nested = flat.into_iter().map(|(name, entries)| Ok((name, nest(entries)?)));
    let all = Value::map("navigation.Menus", nested.collect::<Result<Vec<_>>>()?);
    Ok(Menus { all, of_page })
}

fn from_settings(scope: &Scope, language: usize) -> Result<BTreeMap<String, Flat>> {
    let state = &*scope.state;
    let settings = state.project.settings(language);
    let mut flat: BTreeMap<String, Flat> = BTreeMap::new();
    // A language that has any menu of its own takes none of the site's.
    let own = languages::definition(state, language).and_then(|own| own.get("menus"));
    for menu in own.or(settings.get("menus")).map_or(&[][..], Node::entries) {
        let name = menu.key.to_lowercase();
        let mut entries = Flat::new();
        for node in menu.node.items().iter().filter(|node| node.is_map()) {
            let mut entry = MenuEntry::read(&name, node);
            if !entry.page_ref.is_empty()
                && let Ok(id) = refs::find_anywhere(state, None, language, &entry.page_ref)
            {
                entry.set_page(state, id);
            } else {
                entry.url = published_url(scope, settings, &entry.url)?;
            }
            entries.insert(entry.key().to_owned(), entry);
        }
        if !entries.is_empty() {
            flat.insert(name, entries);
        }
    }
    Ok(flat)
}

/// A URL from the site's root is spelt as a page's would be, and gets the base URL's path.
fn published_url(scope: &Scope, settings: &Node, written: &str) -> Result<String> {
    if !written.starts_with('/') {
        return Ok(written.to_owned());
    }
    let url = call_function(scope, "urlize", &[written.into()])?.to_text()?.into_owned();
    if settings.flag_at("canonifyURLs") == Some(true) {
        return Ok(url);
    }
    let base = paths::percent_encode(&scope.state.project.base_url.path);
    Ok(format!("{base}{}", clean_url(&url)))
}

/// `menus` is a name, a list of names, or a map from names to entries.
fn from_front_matter(state: &State, id: PageId) -> Vec<MenuEntry> {
    let keys = state.pages.keys(id);
    let Some(written) = keys.param("menus").or_else(|| keys.param("menu")) else {
        return Vec::new();
    };
    let mut entries: Vec<MenuEntry> = if written.is_map() {
        written
            .entries()
            .iter()
            .map(|it| MenuEntry::read(&it.key.to_lowercase(), &it.node))
            .collect()
    } else {
        let names = written.items().iter().filter_map(Node::text);
        names.map(|name| MenuEntry { menu: name.into_owned(), ..MenuEntry::default() }).collect()
    };
    for entry in &mut entries {
        entry.set_page(state, id);
    }
    entries
}

/// A parent that no entry defines is made up, with only a name.
fn nest(mut flat: Flat) -> Result<Value> {
    let parents: Vec<String> = flat.values().map(|entry| entry.parent.clone()).collect();
    for name in parents.into_iter().filter(|name| !name.is_empty()) {
        flat.entry(name.clone()).or_insert_with(|| MenuEntry { name, ..MenuEntry::default() });
    }
    let mut by_parent: HashMap<String, Vec<MenuEntry>> = HashMap::default();
    for entry in flat.into_values() {
        by_parent.entry(entry.parent.clone()).or_default().push(entry);
    }
    Ok(take_children(&mut by_parent, "", 0)?.unwrap_or_else(|| Value::list(MENU, [])))
}

fn take_children(
    by_parent: &mut HashMap<String, Vec<MenuEntry>>,
    key: &str,
    depth: usize,
) -> Result<Option<Value>> {
    let Some(mut entries) = by_parent.remove(key) else { return Ok(None) };
    if depth > DEEPEST {
        return Err(TemplateError::limit(format!("a menu has more than {DEEPEST} levels")));
    }
    entries.sort_by(MenuEntry::compare);
    for entry in &mut entries {
        entry.children = take_children(by_parent, entry.key(), depth + 1)?;
    }
    Ok(Some(Value::list(MENU, entries.into_iter().map(Value::object))))
}
