//! A page, and the methods that tell of the page itself.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::super::pages::{Pages, Role};
use super::super::scope::{Scope, StoreOwner};
use super::super::state::State;
use super::super::template::{Env, List, Object, Result, TemplateError, Value, exactly, field};
use super::super::{content, project, resources};
use super::collections::CollectionCache;
use super::dates::{self, Which};
use super::terms::Terms;
use super::{
    file, groups, languages, menus, page_id, pagination, params, refs, relatives, site, sitemap,
    taxonomies,
};
use crate::front_matter::Node;
use crate::model::{Kind, PageId};
use crate::source::paths;

const JSON_FIELDS: &[&str] = &[
    "Date",
    "Lastmod",
    "PublishDate",
    "ExpiryDate",
    "BundleType",
    "Description",
    "Draft",
    "IsHome",
    "Keywords",
    "Kind",
    "Layout",
    "LinkTitle",
    "IsBranch",
    "IsPage",
    "Path",
    "Slug",
    "IsSection",
    "Section",
    "Sitemap",
    "Type",
    "Weight",
    "ResourceType",
    "MediaType",
    "Permalink",
    "RelPermalink",
    "Name",
    "Title",
    "Params",
];

pub struct PageObject {
    pub id: PageId,
    /// What it prints as: its file, or else its logical path.
    label: Arc<str>,
    found_by: Option<FoundBy>,
}

/// What a page remembers of the list that it came from.
pub enum FoundBy {
    /// The headings that matched in `Related`.
    Headings(Value),
    /// Its weight in a term, or a term's place in front matter. `ByWeight` goes by this first.
    Rank(i64),
}

#[derive(Default)]
pub struct PageCache {
    pub params: OnceLock<Value>,
    pub file: OnceLock<Value>,
    pub data: OnceLock<Value>,
    pub ancestors: OnceLock<Value>,
    pub dates: [OnceLock<Value>; 4],
    pub collections: CollectionCache,
    /// A term's weighted pages, and the same as plain pages.
    pub weighted: OnceLock<Value>,
    pub unweighted: OnceLock<Value>,
    /// `where` asks every page for these, on every page.
    title: OnceLock<Value>,
    link_title: OnceLock<Value>,
    kind: OnceLock<Value>,
    page_type: OnceLock<Value>,
    section: OnceLock<Value>,
}

impl PageObject {
    pub fn new(pages: &Pages, id: PageId) -> Self {
        let page = pages.get(id);
        let label = match page.file {
            Some(file) => {
                pages.site.root().join(pages.site.files().path(file)).to_string_lossy().into()
            }
            None => page.logical_path.as_str().into(),
        };
        Self { id, label, found_by: None }
    }

    /// A further object for the page, which equals the usual one.
    pub fn found_by(state: &State, id: PageId, found_by: FoundBy) -> Value {
        let usual = state.objects.pages[id.0].downcast::<Self>();
        let label = usual.map(|page| Arc::clone(&page.label)).unwrap_or_default();
        Value::object(Self { id, label, found_by: Some(found_by) })
    }

    /// Its id says all about it.
    pub fn is_plain(&self) -> bool {
        self.found_by.is_none()
    }

    pub fn rank(&self) -> Option<i64> {
        if let Some(FoundBy::Rank(rank)) = self.found_by { Some(rank) } else { None }
    }
}

impl Object for PageObject {
    fn type_name(&self) -> &'static str {
        "*hugolib.pageState"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match name {
            "String" => Ok(Some(Arc::clone(&self.label).into())),
            "HeadingsFiltered" if let Some(FoundBy::Headings(headings)) = &self.found_by => {
                Ok(Some(headings.clone()))
            }
            _ => method(Scope::of(env)?, self.id, name, arguments),
        }
    }

    fn text(&self) -> Option<String> {
        Some(self.label.to_string())
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(identity(self.id))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(List::PAGES)
    }

    fn fields(&self) -> &'static [&'static str] {
        JSON_FIELDS
    }
}

pub const HEADINGS: &str = "tableofcontents.Headings";

pub fn identity(id: PageId) -> (&'static str, u64) {
    ("page", id.0 as u64)
}

pub fn method(scope: &Scope, id: PageId, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let state = &*scope.state;
    if let Some(value) = metadata(state, id, name).or_else(|| relatives::get(state, id, name)) {
        let [] = exactly(arguments)?;
        return Ok(Some(value));
    }
    if let Some(value) = project::page_method(scope, id, name, arguments)? {
        return Ok(Some(value));
    }
    if let Some(value) = call(scope, id, name, arguments)? {
        return Ok(Some(value));
    }
    if let Some(value) = content::page_method(scope, id, name, arguments)? {
        return Ok(Some(value));
    }
    removed(scope, id, name, arguments)
}

pub fn title(state: &State, id: PageId) -> Cow<'_, str> {
    let written = state.pages.keys(id).get("title").and_then(params::text_of);
    written.filter(|title| !title.is_empty()).unwrap_or(Cow::Borrowed(&state.pages.get(id).title))
}

pub fn link_title(state: &State, id: PageId) -> Cow<'_, str> {
    let written = state.pages.keys(id).get("linkTitle").and_then(params::text_of);
    written.filter(|title| !title.is_empty()).unwrap_or_else(|| title(state, id))
}

/// What follows from the page's path and front matter.
pub fn metadata(state: &State, id: PageId, name: &str) -> Option<Value> {
    let page = state.pages.get(id);
    let text = |key| state.pages.keys(id).get(key).and_then(params::text_of).unwrap_or_default();
    let cache = &state.objects.page_caches[id.0];
    Some(match name {
        "Params" => params::of_page(state, id).clone(),
        "Site" => state.objects.site(page.language),
        "Page" => state.objects.page(id),
        "Title" => cache.title.get_or_init(|| (*title(state, id)).into()).clone(),
        "LinkTitle" => cache.link_title.get_or_init(|| (*link_title(state, id)).into()).clone(),
        "Name" => (*self::name(state, id)).into(),
        "Description" => (*text("description")).into(),
        "Kind" => cache.kind.get_or_init(|| state.pages.kind(id).into()).clone(),
        "Type" => cache.page_type.get_or_init(|| (*page_type(state, id)).into()).clone(),
        "Layout" => (*text("layout")).into(),
        "Slug" => match text("slug").trim_matches('-') {
            "" => file::slug_in_name(state, id).unwrap_or_default().into(),
            slug => slug.into(),
        },
        "Section" => cache.section.get_or_init(|| page.section.as_str().into()).clone(),
        "Path" => page.logical_path.as_str().into(),
        "Weight" => page.weight.into(),
        "Draft" | "IsDraft" => params::is_draft(state, id).into(),
        "IsHome" => (page.kind == Kind::Home).into(),
        "IsSection" => (page.kind == Kind::Section).into(),
        "IsNode" | "IsBranch" => page.is_list().into(),
        "IsPage" => (state.pages.kind(id) == "page").into(),
        "BundleType" if page.is_list() => "branch".into(),
        "BundleType" if page.is_bundle || file::adapter(state, id).is_some() => "leaf".into(),
        "BundleType" => "".into(),
        "ResourceType" => "page".into(),
        "File" => file::of_page(state, id).clone(),
        "Data" => taxonomies::data(state, id),
        "Lang" => state.site.config().languages[page.language].code.as_str().into(),
        "Language" => languages::language(state, page.language),
        "Keywords" => {
            let written = state.pages.keys(id).get("keywords");
            written.map_or_else(|| Value::list(List::STRINGS, []), params::words)
        }
        "Aliases" => Value::strings(page.aliases.iter().map(|it| it.url.trim_end_matches('/'))),
        "Sitemap" => sitemap::of_page(state, id),
        _ => dates::get(state, id, Which::named(name)?),
    })
}

/// The methods that take arguments or need the scope.
fn call(scope: &Scope, id: PageId, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let state = &*scope.state;
    let argument = || exactly(arguments).map(|[only]: &[Value; 1]| only);
    Ok(Some(match name {
        "Store" | "Scratch" => scope.store(StoreOwner::Page(id)),
        "Param" => params::page_param(state, id, &argument()?.to_text()?),
        "Resources" => resources::of_page(scope, id)?,
        "Eq" => (page_id(argument()?) == Some(id)).into(),
        "IsAncestor" | "IsDescendant" | "InSection" => {
            let other = page_id(argument()?);
            other.is_some_and(|other| relatives::are_related(state, id, name, other)).into()
        }
        "GetPage" => refs::page_get_page(state, id, &argument()?.to_text()?),
        "Ref" | "RelRef" => refs::reference(scope, id, argument()?, name == "RelRef")?,
        "GetTerms" => taxonomies::terms_of(state, id, &argument()?.to_text()?),
        "Rotate" => relatives::rotate(state, id, &argument()?.to_text()?)?,
        "Paginator" => pagination::paginate(scope, id, None, arguments)?,
        "Paginate" => {
            let (pages, size) = arguments
                .split_first()
                .ok_or_else(|| TemplateError::new("it needs the pages to paginate"))?;
            pagination::paginate(scope, id, Some(pages), size)?
        }
        "IsMenuCurrent" | "HasMenuCurrent" | "Menus" => {
            menus::page_method(scope, id, name, arguments)?
        }
        "Render" => render(scope, id, &argument()?.to_text()?)?,
        "Sites" => super::sites(scope),
        "Group" => groups::group(scope, arguments)?,
        _ => return Ok(None),
    }))
}

/// The methods that Hugo no longer has.
fn removed(scope: &Scope, id: PageId, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let state = &*scope.state;
    match name {
        "URL" => method(scope, id, "RelPermalink", arguments),
        "NextPage" => method(scope, id, "Next", arguments),
        "PrevPage" => method(scope, id, "Prev", arguments),
        "RSSLink" => Ok(Some(rss_link(state, id))),
        "GetParam" => {
            let [key] = exactly(arguments)?;
            Ok(Some(params::own_param(state, id, &key.to_text()?)))
        }
        "Hugo" | "Author" | "Authors" | "LanguagePrefix" => {
            site::method(scope, state.pages.get(id).language, name, arguments)
        }
        "Dir"
        | "UniqueID"
        | "Ext"
        | "Extension"
        | "BaseFileName"
        | "TranslationBaseName"
        | "ContentBaseName"
        | "LogicalName"
        | "Filename" => match file::of_page(state, id) {
            Value::Nil => Ok(Some("".into())),
            file => field(scope, file, name, arguments).map(Some),
        },
        _ => Ok(None),
    }
}

/// The address of the page's feed, or nothing.
pub fn rss_link(state: &State, id: PageId) -> Value {
    let formats = state.project.formats_of(&state.pages, id);
    let rss = state.project.format_named("rss").filter(|rss| formats.contains(rss));
    let target = rss.map(|rss| state.project.target(&state.pages, id, rss, None));
    target.map(|target| target.permalink).unwrap_or_default().into()
}

fn page_type(state: &State, id: PageId) -> Cow<'_, str> {
    let written = state.pages.keys(id).get("type").and_then(Node::text);
    let section = state.pages.get(id).section.as_str();
    let unwritten = if section.is_empty() { "page" } else { section };
    written.filter(|name| !name.is_empty()).unwrap_or(unwritten.into())
}

pub fn name(state: &State, id: PageId) -> Cow<'_, str> {
    let page = state.pages.get(id);
    if let Role::Resource(owner) = state.pages.role(id) {
        let inner = paths::inside(&state.pages.get(owner).logical_path, &page.logical_path);
        return inner.unwrap_or(paths::file_name(&page.logical_path)).into();
    }
    if page.kind != Kind::Term {
        return title(state, id);
    }
    let path = match Terms::of(state).get(id) {
        Some(term) if page.file.is_none() => &term.first_spelling,
        _ if page.file.is_some() => paths::parent(&page.content_path),
        _ => &page.logical_path,
    };
    paths::file_name(path).into()
}

fn render(scope: &Scope, id: PageId, view: &str) -> Result<Value> {
    let layout = scope.state.layouts.view(scope, id, view)?.ok_or_else(|| {
        TemplateError::new(format!("there is no template `{view}` for this page in `layouts/`"))
    })?;
    Ok(Value::html(layout.render(scope, &scope.state.objects.page(id))?))
}
