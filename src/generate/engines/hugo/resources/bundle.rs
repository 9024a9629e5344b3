//! A page's resources: the files of its bundle, with what its front matter says of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::super::objects::page_id;
use super::super::pages::Role;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{List, Map, Result, TemplateError, Value, field};
use super::body::{Body, Content};
use super::lists::Pattern;
use super::order::{self, Item, Rank};
use super::resource::{Labels, Resource};
use super::{added, key, once};
use crate::dialect::hugo::Hugo;
use crate::front_matter::Node;
use crate::model::{Asset, AssetId, Page, PageId, logical_path};
use crate::site::Site;
use crate::source::paths;

/// The members of every bundle, by the logical path that its translations share.
pub struct Index(HashMap<String, Vec<Member>>);

struct Member {
    language: usize,
    /// The path inside the bundle.
    name: String,
    plain_name: String,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    File(AssetId),
    Page(PageId),
}

impl Index {
    fn new(state: &State) -> Self {
        let site = &state.site;
        let mut bundles: HashMap<String, Vec<Member>> = HashMap::default();
        let mut add = |owner: &Page, name: &str, source| {
            let plain_name = plain_name(name, &site.config().languages[owner.language].code);
            let member =
                Member { language: owner.language, name: name.to_owned(), plain_name, source };
            bundles.entry(owner.logical_path.clone()).or_default().push(member);
        };
        // The model names no owner for the files of a section that is not published.
        let held_back = site.pages().filter(|(_, page)| page.is_list() && !page.published);
        let held_back: HashMap<&str, PageId> =
            held_back.filter_map(|(id, _)| Some((paths::parent(site.path(id)?), id))).collect();
        for (index, asset) in site.structure().assets.iter().enumerate() {
            let path = site.files().path(asset.file);
            let mut folders = path.rmatch_indices('/').map(|(end, _)| &path[..end]);
            let owner = asset.owner.or_else(|| folders.find_map(|it| held_back.get(it).copied()));
            if let Some(owner) = owner.map(|id| site.page(id))
                && !is_switched_off(site, asset)
            {
                add(owner, name_in_bundle(asset, owner), Source::File(AssetId(index)));
            }
        }
        for id in state.pages.ids().skip(site.pages().len()) {
            if let Role::Resource(owner) = state.pages.role(id) {
                let owner = site.page(owner);
                let path = &state.pages.get(id).content_path;
                let name = paths::inside(paths::parent(&owner.content_path), path);
                add(owner, name.unwrap_or(path), Source::Page(id));
            }
        }
        Self(bundles)
    }

    /// A file of the page's own language wins over one of the same plain name in another, and pages
    /// are not shared between languages.
    fn members(&self, page: &Page) -> Vec<&Member> {
        let mut members: BTreeMap<&str, &Member> = BTreeMap::new();
        let rank = |member: &Member| (member.language != page.language, member.language);
        for member in self.0.get(&page.logical_path).into_iter().flatten() {
            if member.language == page.language || matches!(member.source, Source::File(_)) {
                let best = members.entry(&member.plain_name).or_insert(member);
                if rank(member) < rank(best) {
                    *best = member;
                }
            }
        }
        members.into_values().collect()
    }
}

/// Whether the file of a bundle is in a folder for a disabled language.
pub fn is_switched_off(site: &Site, asset: &Asset) -> bool {
    let path = site.files().path(asset.file);
    asset.owner.is_some()
        && site.dialect::<Hugo>().is_some_and(|hugo| hugo.is_in_disabled_folder(path))
}

/// What is left of the asset's URL below its page.
fn name_in_bundle<'a>(asset: &'a Asset, owner: &Page) -> &'a str {
    let path = asset.url.trim_start_matches('/');
    paths::inside(output_folder(owner), path).unwrap_or(paths::file_name(path))
}

/// Where a page's resources are published.
pub fn output_folder(page: &Page) -> &str {
    let url = page.url.strip_suffix("index.html").unwrap_or(&page.url);
    url.strip_suffix(".html").unwrap_or(url).trim_matches('/')
}

fn plain_name(name: &str, language: &str) -> String {
    let name = logical_path(name).split_off(1);
    let stem = paths::without_extension(&name);
    if paths::extension(stem).eq_ignore_ascii_case(language) {
        return [paths::without_extension(stem), &name[stem.len()..]].concat();
    }
    name
}

/// A page's `.Resources`.
pub fn of_page(scope: &Scope, page: PageId) -> Result<Value> {
    let state = &scope.state;
    state.resources.of_pages.get(scope, page, || {
        let mut items = items(scope, &members(state, page))?;
        for resource in added::resources(scope, page)? {
            items.push(Item::of_file(scope, resource)?);
        }
        order::sort(&mut items);
        let entries = state.pages.keys(page).get("resources").map_or(&[][..], Node::items);
        if !entries.is_empty() {
            describe(scope, &mut items, entries)?;
            order::sort(&mut items);
        }
        Ok(Value::list(List::RESOURCES, items.into_iter().map(|item| item.value)))
    })
}

fn members(state: &State, page: PageId) -> Vec<&Member> {
    if state.pages.role(page) != Role::Site {
        return Vec::new();
    }
    let index = state.resources.bundles.get_or_init(|| Index::new(state));
    let mut members = index.members(state.pages.get(page));
    if state.pages.keys(page).get("translationKey").is_some() {
        for &translation in state.site.translations(page) {
            for member in index.members(state.pages.get(translation)) {
                if members.iter().all(|known| known.plain_name != member.plain_name) {
                    members.push(member);
                }
            }
        }
    }
    members
}

fn items(scope: &Scope, members: &[&Member]) -> Result<Vec<Item>> {
    let objects = &scope.state.objects;
    let pages = members.iter().filter_map(|member| match member.source {
        Source::Page(id) => Some(objects.page(id)),
        Source::File(_) => None,
    });
    let mut ranks = HashMap::default();
    let pages = Value::list(List::PAGES, pages);
    if pages.is_true()
        && let Value::List(sorted) = field(scope, &pages, "ByWeight", &[])?
    {
        ranks.extend(sorted.items.iter().filter_map(page_id).zip(0..));
    }
    let item = |member: &&Member| match member.source {
        Source::File(id) => file_item(scope, member, id),
        Source::Page(id) => {
            let rank = Rank::Page(ranks.get(&id).copied().unwrap_or(0));
            Ok(Item { value: objects.page(id), resource_type: "page".to_owned(), rank })
        }
    };
    members.iter().map(item).collect()
}

fn file_item(scope: &Scope, member: &Member, id: AssetId) -> Result<Item> {
    let site = &scope.state.site;
    let asset = site.asset(id);
    let key = key(&("bundled", asset.file, &asset.url));
    let body = once(scope, key, || {
        let content = Content::of_site_file(scope, site.files().path(asset.file))?;
        let mut body = Body::new(scope, &asset.url, content);
        body.is_copied = !asset.on_demand && asset.owner.is_none_or(|it| site.is_published(it));
        Ok(body)
    })?;
    let labels =
        Labels { plain_name: member.plain_name.as_str().into(), ..Labels::new(&member.name) };
    Item::of_file(scope, Resource::labelled(key, Arc::new(labels), body))
}

/// Applies the entries of `resources` in the front matter. The first name and title that match
/// count, and the last value of each parameter.
fn describe(scope: &Scope, items: &mut [Item], entries: &[Node]) -> Result<()> {
    let mut rules = Vec::new();
    for entry in entries {
        let missing = || TemplateError::new("each entry of resources in front matter needs a src");
        let source = entry.text_at("src").ok_or_else(missing)?.to_lowercase();
        rules.push((Pattern::new(scope, &source)?, source, entry));
    }
    let mut counters: HashMap<(&str, &str), usize> = HashMap::default();
    for item in items {
        let Some(resource) = item.value.downcast::<Resource>() else { continue };
        let mut labels = Labels::clone(&resource.labels);
        let matching = || rules.iter().filter(|rule| rule.0.matches(&resource.labels.name));
        for (key, label) in [("name", &mut labels.name), ("title", &mut labels.title)] {
            let given =
                matching().find_map(|(_, source, entry)| Some((source, entry.text_at(key)?)));
            if let Some((source, text)) = given {
                let counter = counters.entry((key, source)).or_default();
                *counter += usize::from(text.contains(":counter"));
                *label = text.replace(":counter", &counter.to_string()).into();
            }
        }
        let params = matching().flat_map(|(_, _, entry)| entry.entries_at("params"));
        let params = params.map(|it| (it.key.to_lowercase(), Value::of_params(&it.node)));
        labels.params = Value::map(Map::PARAMS, params);
        item.rank = Rank::File(Arc::clone(&labels.name));
        item.value = Value::object(resource.relabelled(labels));
    }
    Ok(())
}
