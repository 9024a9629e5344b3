//! One entry of a menu, and the methods of a list of them.

use std::cmp::Ordering;

use super::super::project;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{Env, List, Map, Object, Result, Safe, Value};
use super::page_list::compare_names;
use super::{limited, page, params, reversed};
use crate::front_matter::Node;
use crate::model::PageId;

pub const MENU: &str = "navigation.Menu";

#[derive(Clone, Default)]
pub struct MenuEntry {
    pub menu: String,
    pub identifier: String,
    pub parent: String,
    pub name: String,
    pub title: String,
    pub pre: String,
    pub post: String,
    /// The URL counts only without a page.
    pub url: String,
    pub page_ref: String,
    pub page: Option<PageId>,
    pub weight: i64,
    pub params: Option<Value>,
    pub children: Option<Value>,
}

impl MenuEntry {
    pub fn read(menu: &str, node: &Node) -> Self {
        let text = |key| node.text_at(key).unwrap_or_default();
        Self {
            menu: menu.to_owned(),
            identifier: text("identifier"),
            parent: text("parent"),
            name: text("name"),
            title: text("title"),
            pre: text("pre"),
            post: text("post"),
            url: text("url"),
            page_ref: text("pageRef"),
            weight: node.get("weight").and_then(Node::integer).unwrap_or(0),
            params: node.get("params").map(read_params),
            ..Self::default()
        }
    }

    /// The page fills in what the entry leaves out.
    pub fn set_page(&mut self, state: &State, id: PageId) {
        self.page = Some(id);
        if self.name.is_empty() {
            self.name = page::link_title(state, id).into_owned();
        }
        if self.title.is_empty() {
            self.title = page::title(state, id).into_owned();
        }
        if self.weight == 0 {
            self.weight = state.pages.get(id).weight;
        }
    }

    /// The name by which its children know it.
    pub fn key(&self) -> &str {
        if self.identifier.is_empty() { &self.name } else { &self.identifier }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        entries_in(self.children.as_ref())
    }

    pub fn url(&self, scope: &Scope) -> Result<Value> {
        match self.page {
            Some(id) => Ok(project::page_method(scope, id, "RelPermalink", &[])?.into()),
            None => Ok(self.url.as_str().into()),
        }
    }

    /// By weight with zero last, then by name.
    pub fn compare(&self, other: &Self) -> Ordering {
        ((self.weight == 0, self.weight).cmp(&(other.weight == 0, other.weight)))
            .then_with(|| compare_names(&self.name, &other.name))
            .then_with(|| self.identifier.cmp(&other.identifier))
    }
}

/// A list of maps, as `[[menus.main.params]]` makes, counts as one map.
fn read_params(node: &Node) -> Value {
    let entries = node.items().iter().flat_map(Node::entries);
    Value::map(Map::PARAMS, entries.map(|it| (it.key.to_lowercase(), Value::of_params(&it.node))))
}

pub fn entries_in(menu: Option<&Value>) -> impl Iterator<Item = &MenuEntry> {
    let items = menu.and_then(Value::as_list).into_iter().flat_map(|list| &list.items);
    items.filter_map(Value::downcast)
}

impl Object for MenuEntry {
    fn type_name(&self) -> &'static str {
        "*navigation.MenuEntry"
    }

    fn call(&self, env: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        Ok(Some(match name {
            "URL" => self.url(scope)?,
            "Name" => self.name.as_str().into(),
            "Title" => self.title.as_str().into(),
            "Identifier" => self.identifier.as_str().into(),
            "KeyName" => self.key().into(),
            "Menu" => self.menu.as_str().into(),
            "Parent" => self.parent.as_str().into(),
            "PageRef" => self.page_ref.as_str().into(),
            "ConfiguredURL" => self.url.as_str().into(),
            "Pre" => Value::Safe(Safe::Html, self.pre.as_str().into()),
            "Post" => Value::Safe(Safe::Html, self.post.as_str().into()),
            "Weight" => self.weight.into(),
            "Page" => self.page.map(|id| scope.state.objects.page(id)).into(),
            "Params" => self.params.clone().unwrap_or_else(params::empty),
            "HasChildren" => self.children.is_some().into(),
            "Children" => self.children.clone().unwrap_or_else(|| Value::list(MENU, [])),
            _ => return Ok(None),
        }))
    }

    /// Themes hash this for ids and cache keys, so it differs between entries.
    fn text(&self) -> Option<String> {
        let Self { menu, identifier, parent, name, url, page_ref, .. } = self;
        Some(format!("{{{identifier} {parent} {name} {url} {page_ref} {menu}}}"))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(MENU)
    }

    fn fields(&self) -> &'static [&'static str] {
        &[
            "Identifier",
            "Parent",
            "Name",
            "Pre",
            "Post",
            "URL",
            "PageRef",
            "Weight",
            "Title",
            "Params",
            "Menu",
            "ConfiguredURL",
            "Page",
            "Children",
        ]
    }
}

/// Calls a method of a menu.
pub fn menu_method(menu: &List, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let sorted = |compare: fn(&MenuEntry, &MenuEntry) -> Ordering| {
        let entries = menu.items.iter().filter_map(|item| Some((item.downcast()?, item)));
        let mut entries: Vec<(&MenuEntry, &Value)> = entries.collect();
        entries.sort_by(|a, b| compare(a.0, b.0));
        Value::list(MENU, entries.into_iter().map(|(_, item)| item.clone()))
    };
    Ok(Some(match name {
        "ByWeight" | "Sort" => sorted(MenuEntry::compare),
        "ByName" => sorted(|a, b| compare_names(&a.name, &b.name)),
        "Reverse" => reversed(menu),
        "Limit" => limited(menu, arguments)?,
        _ => return Ok(None),
    }))
}
