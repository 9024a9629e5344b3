//! The fields of a page that take some looking up.

use tera::Value;

use super::Scope;
use crate::front_matter::Node;
use crate::generate::navigation::ancestors;
use crate::generate::templating::values::{list, map_of, object};
use crate::model::{Kind, Page, PageId, clean_url};
use crate::site::Site;
use crate::source::paths;

pub fn tags(site: &Site, id: PageId) -> Value {
    list(site.keys(id).param("tags").into_iter().flat_map(Node::items).filter_map(Node::text))
}

pub fn file(page: &Page) -> Value {
    let path = page.content_path.as_str();
    object([("path", path.into()), ("basename", paths::stem(path).into())])
}

/// The full address of the first picture that the page or the site names and that exists.
pub fn og_image(scope: Scope<'_>, id: PageId) -> Option<String> {
    let site = &scope.context.site;
    let of_page = ["ogImage", "images", "image"].map(|key| site.keys(id).param(key));
    let of_site = ["ogImage", "images"].map(|key| site.language(id).params.get(key));
    let written = of_page.into_iter().chain(of_site).flatten();
    let mut images = written.filter_map(|node| node.items().first()?.text());
    let url = images.find_map(|image| published_file(scope, &site.page(id).url, &image))?;
    let origin = if url.starts_with('/') { &*site.config().base_url.origin } else { "" };
    Some([origin, &url].concat())
}

/// The front matter over what cascades to it, with the keys under `params` at the top as well.
pub fn params(site: &Site, id: PageId) -> Value {
    let keys = site.keys(id);
    if let (Some(own), []) = (keys.own, keys.inherited)
        && own.get("params").is_none()
    {
        return map_of(own);
    }
    let mut all = Node::default();
    for layer in keys.layers().rev().flat_map(|layer| [Some(layer), layer.get("params")]) {
        if let Some(layer) = layer.filter(|layer| layer.is_map()) {
            all.merge(layer);
        }
    }
    map_of(&all)
}

/// The address of an image that a setting names, unless it would be a dead link.
pub fn published_file(scope: Scope<'_>, page_url: &str, written: &str) -> Option<String> {
    if paths::scheme(written).is_some() {
        return Some(written.to_owned());
    }
    let path = paths::percent_decode(written.split(['?', '#']).next()?);
    let beside = (!path.starts_with('/')).then(|| format!("{}/{path}", paths::parent(page_url)));
    let mut urls = beside.into_iter().chain([path.into_owned()]).map(|url| clean_url(&url));
    let url = urls.find(|url| !url.ends_with('/') && scope.context.list.routes.has_url(url))?;
    Some(scope.context.site.config().base_url.rooted(&url))
}

/// A taxonomy with some of its terms.
pub fn taxonomy(site: &Site, id: PageId, terms: impl Iterator<Item = PageId>) -> Value {
    let describe = |id| {
        let page = site.page(id);
        let base = &site.config().base_url;
        [
            ("title", page.label().into()),
            ("relpermalink", base.rooted(&page.url).into()),
            ("permalink", base.absolute(&page.url).into()),
            ("page_count", page.children.len().into()),
        ]
    };
    let terms = list(terms.map(|term| object(describe(term))));
    object(
        describe(id)
            .into_iter()
            .chain([("name", site.page(id).section.as_str().into()), ("terms", terms)]),
    )
}

pub fn taxonomies(site: &Site, id: PageId) -> Value {
    let mut terms = site.terms(id).to_vec();
    terms.retain(|&term| site.page(term).published && site.page(term).kind == Kind::Term);
    let section = |&term: &PageId| &site.page(term).section;
    terms.sort_by_key(section);
    list(terms.chunk_by(|a, b| section(a) == section(b)).map(|terms| {
        let mut above = ancestors(site, terms[0]);
        let list = above.find(|&id| site.page(id).kind == Kind::Taxonomy);
        taxonomy(site, list.unwrap_or(terms[0]), terms.iter().copied())
    }))
}

/// Each of the site's languages, leading to the page's translation or else to the home page.
pub fn languages(site: &Site, id: PageId) -> Value {
    let page = site.page(id);
    list(site.config().languages.iter().enumerate().filter_map(|(index, language)| {
        let versions = site.translations(id).iter().copied().chain([id, site.home(index)]);
        let mut versions = versions.map(|id| site.page(id));
        let target = versions.find(|other| other.language == index && other.published)?;
        Some(object([
            ("code", language.locale.as_str().into()),
            ("name", language.name.as_str().into()),
            ("url", site.config().base_url.rooted(&target.url).into()),
            ("is_current", (index == page.language).into()),
        ]))
    }))
}

/// One name or several, each written bare or as a map with a `name`.
pub fn author(site: &Site, id: PageId) -> String {
    let written = site.keys(id).param("authors").or_else(|| site.param(id, "author"));
    let names = written.into_iter().flat_map(Node::items);
    names.filter_map(|item| item.get("name").unwrap_or(item).text()).collect::<Vec<_>>().join(", ")
}

pub fn edit_url(site: &Site, id: PageId) -> Option<String> {
    site.edit_url(id).or_else(|| {
        // A generated page has no source to edit.
        site.path(id)?;
        let start = site.param(id, "GithubEdit")?.text()?;
        Some([start, paths::percent_encode(&site.page(id).content_path)].concat())
    })
}
