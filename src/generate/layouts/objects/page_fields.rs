//! Every field of a page's object.

use tera::Value;

use super::page::{PageObject, Role};
use super::{blog, details};
use crate::front_matter::Node;
use crate::generate::layouts::usage::Fields;
use crate::generate::navigation::ancestors;
use crate::generate::templating::values::{map_of, object};
use crate::generate::{date, html, lists, urls};
use crate::model::{Kind, PageId, Status};

pub struct PageField {
    pub name: &'static str,
    pub get: fn(&PageObject<'_>) -> Value,
    /// Only the page that is being rendered has it, since it leads on to other pages.
    pub is_own_only: bool,
}

const fn field(name: &'static str, get: fn(&PageObject<'_>) -> Value) -> PageField {
    PageField { name, get, is_own_only: false }
}

const fn own(name: &'static str, get: fn(&PageObject<'_>) -> Value) -> PageField {
    PageField { name, get, is_own_only: true }
}

static FIELDS: &[PageField] = &[
    // These follow from the front matter and the page's place.
    field("title", |it| it.page.title.as_str().into()),
    field("link_title", |it| it.page.label().into()),
    field("display_title", |it| {
        if it.page.kind == Kind::Home { "" } else { &it.page.title }.into()
    }),
    field("term", |it| if it.page.kind == Kind::Term { &it.page.title } else { "" }.into()),
    field("relpermalink", relpermalink),
    field("url", relpermalink),
    field("permalink", permalink),
    field("canonical_url", canonical_url),
    field("description", |it| key(it, "description")),
    field("subtitle", |it| key(it, "subtitle")),
    field("layout", |it| key(it, "layout")),
    field("date", |it| it.page.date.as_ref().map(date::rfc3339).into()),
    field("lastmod", |it| {
        it.page.lastmod.as_ref().or(it.page.date.as_ref()).map(date::rfc3339).into()
    }),
    field("weight", |it| it.page.weight.into()),
    field("section", |it| it.page.section.as_str().into()),
    field("kind", |it| it.page.kind.name().into()),
    field("is_home", |it| (it.page.kind == Kind::Home).into()),
    field("is_section", |it| (it.page.is_list() && it.page.kind != Kind::Home).into()),
    field("is_page", |it| (it.page.kind == Kind::Page).into()),
    field("is_draft", |it| (it.page.status == Status::Draft).into()),
    field("hidden", |it| it.page.hidden.into()),
    field("noindex", noindex),
    field("language", |it| it.site.language(it.id).code.as_str().into()),
    field("language_code", |it| it.site.language(it.id).locale.as_str().into()),
    field("has_rss", |it| feed_url(it).is_some().into()),
    field("rss_url", |it| feed_url(it).unwrap_or_default().into()),
    field("chapter_no", |it| it.plan.navigator(it.site).chapter_number(it.id).into()),
    field("page_count", |it| it.page.children.len().into()),
    field("pages", |it| it.pages()),
    field("params", |it| details::params(it.site, it.id)),
    field("tags", |it| details::tags(it.site, it.id)),
    field("taxonomies", |it| details::taxonomies(it.site, it.id)),
    field("languages", |it| details::languages(it.site, it.id)),
    field("author", |it| details::author(it.site, it.id).into()),
    field("edit_url", |it| details::edit_url(it.site, it.id).unwrap_or_default().into()),
    field("og_image", |it| details::og_image(it.scope, it.id).unwrap_or_default().into()),
    field("file", |it| details::file(it.page)),
    field("jsonld", |it| blog::linked_data(it.site, it.id)),
    field("og_type", |it| if blog::is_post(it.page) { "article" } else { "website" }.into()),
    field("breadcrumb_path", |it| blog::breadcrumb_path(it.page).into()),
    // These follow from the page's text.
    field("content", content),
    field("toc", |it| Value::safe_string(&it.content().toc)),
    field("plain", |it| html::plain_text(&it.content().html).into()),
    field("has_mermaid", |it| it.content().has_mermaid.into()),
    field("has_math", |it| it.content().has_math.into()),
    field("has_heading", |it| it.content().html.trim_start().starts_with("<h1").into()),
    field("summary", |it| Value::safe_string(&it.summary().html)),
    field("truncated", |it| it.summary().is_truncated.into()),
    field("word_count", |it| it.summary().word_count.into()),
    field("reading_time", |it| it.summary().reading_time().into()),
    field("meta_description", meta_description),
    // These lead to other pages.
    own("parent", |it| other_page(it, it.page.parent)),
    own("prev", |it| other_page(it, it.plan.navigator(it.site).neighbours(it.id)[0])),
    own("next", |it| other_page(it, it.plan.navigator(it.site).neighbours(it.id)[1])),
    own("prev_in_section", |it| in_section(it, 0)),
    own("next_in_section", |it| in_section(it, 1)),
    own("related", |it| it.scope.other_pages(it.layout, &it.plan.related(it.site, it.id))),
    own("translations", translations),
    own("ancestors", ancestors_from_home),
    own("sidebar", sidebar),
];

pub fn select(used: &Fields) -> Vec<&'static PageField> {
    // An empty map would count as false in `{% if page.next %}`.
    FIELDS.iter().filter(|field| field.name == "title" || used.has(field.name)).collect()
}

/// The 404 page has the fields of the home page that it borrows from, but for these.
pub fn of_not_found(it: &PageObject<'_>, field: &PageField) -> Value {
    let base = &it.site.config().base_url;
    let word =
        |key, default: &str| it.plan.theme.word(it.page.language, key).unwrap_or(default).into();
    let url = || urls::not_found(it.site.language(it.id));
    match field.name {
        "title" | "link_title" | "display_title" => word("not_found", "404 Page not found"),
        "description" | "meta_description" => word("not_found_help", "This page does not exist."),
        "kind" => "404".into(),
        "noindex" | "is_page" => true.into(),
        "is_home" | "has_rss" | "has_heading" => false.into(),
        "relpermalink" | "url" => base.rooted(&url()).into(),
        "permalink" | "canonical_url" => base.absolute(&url()).into(),
        "edit_url" | "rss_url" | "jsonld" => "".into(),
        "date" | "lastmod" | "prev" | "next" => Value::none(),
        "pages" | "translations" | "tags" | "taxonomies" => Vec::<Value>::new().into(),
        "params" => map_of(&Node::default()),
        _ => (field.get)(it),
    }
}

fn key(it: &PageObject<'_>, key: &str) -> Value {
    it.site.keys(it.id).text(key).unwrap_or_default().into()
}

fn relpermalink(it: &PageObject<'_>) -> Value {
    if !it.page.published {
        return "".into();
    }
    it.site.config().base_url.rooted(&it.page.url).into()
}

fn permalink(it: &PageObject<'_>) -> Value {
    if !it.page.published {
        return "".into();
    }
    it.site.config().base_url.absolute(&it.page.url).into()
}

fn canonical_url(it: &PageObject<'_>) -> Value {
    let number = match it.role {
        Role::Own { number, .. } => number,
        _ => 1,
    };
    it.site.config().base_url.absolute(&urls::numbered(&it.page.url, number)).into()
}

fn noindex(it: &PageObject<'_>) -> Value {
    let is_draft = it.page.status == Status::Draft;
    (is_draft || it.page.is_not_found() || lists::is_unindexed(it.site, it.id)).into()
}

fn feed_url(it: &PageObject<'_>) -> Option<String> {
    if !it.page.is_list() {
        return None;
    }
    let url = urls::feed(&it.page.url);
    it.scope.context.list.routes.has_url(&url).then(|| it.site.config().base_url.rooted(&url))
}

fn content(it: &PageObject<'_>) -> Value {
    if let Role::Own { content, .. } = it.role {
        return Value::safe_string(&content.html);
    }
    let own = it.site.config().base_url.rooted(&it.page.url);
    Value::safe_string(&html::rebase(&it.content().html, "", &own))
}

/// The description, else the first words of the text.
fn meta_description(it: &PageObject<'_>) -> Value {
    let uses_text = it.page.kind != Kind::Home && it.plan.theme.rules.describes_by_text;
    match it.site.keys(it.id).text("description") {
        None if uses_text => it.summary().description().into(),
        written => written.unwrap_or_default().into(),
    }
}

fn other_page(it: &PageObject<'_>, page: Option<PageId>) -> Value {
    page.map(|page| it.scope.other_page(it.layout, page)).into()
}

fn in_section(it: &PageObject<'_>, side: usize) -> Value {
    other_page(it, it.plan.navigator(it.site).neighbours_in_section(it.id)[side])
}

fn translations(it: &PageObject<'_>) -> Value {
    let mut pages = it.site.translations(it.id).to_vec();
    pages.retain(|&id| it.site.page(id).published);
    it.scope.other_pages(it.layout, &pages)
}

fn ancestors_from_home(it: &PageObject<'_>) -> Value {
    let mut above: Vec<_> = ancestors(it.site, it.id).collect();
    above.reverse();
    it.scope.other_pages(it.layout, &above)
}

fn sidebar(it: &PageObject<'_>) -> Value {
    let is_current = !matches!(it.role, Role::NotFound);
    let areas = it.plan.navigator(it.site).sidebar(it.id, is_current);
    object(
        ["header", "main", "footer"].into_iter().zip(areas.map(|html| Value::safe_string(&html))),
    )
}
