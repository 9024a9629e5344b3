//! The `page` object, and the objects of pages in lists.

use std::cell::OnceCell;

use tera::Value;

use super::data::map_of;
use super::{Depth, Scope, Shared, fields};
use crate::front_matter::Node;
use crate::generate::content::Rendered;
use crate::generate::digest::Digest;
use crate::generate::foreign::values::{list, object};
use crate::generate::foreign::{blog, date};
use crate::generate::navigation::ancestors;
use crate::generate::plan::is_unindexed;
use crate::generate::templates::Layout;
use crate::generate::theme::Names;
use crate::generate::{html, routes};
use crate::model::{Kind, Page, PageId, Status, TemplateLanguage};
use crate::site::Site;

/// A page whose object is being made.
pub struct Subject<'a> {
    pub layout: &'a Layout,
    pub id: PageId,
    scope: Scope<'a>,
    site: &'a Site,
    page: &'a Page,
    role: Role<'a>,
    content: OnceCell<Rendered>,
    digest: OnceCell<Digest>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// The page that is being written.
    Own { content: &'a Rendered, number: usize },
    /// The page whose text calls a shortcode, and so is not rendered yet.
    Calling,
    /// The 404 page, which borrows its language and sidebar from a home page.
    NotFound,
    /// A page that another one names. It has no links to further pages but its `pages`.
    Listed,
    /// A page that a listed term lists. It has no `pages`, which could lead back to the term.
    Tagged,
}

impl Scope<'_> {
    pub fn card(self, layout: &Layout, id: PageId) -> Value {
        let names = &layout.mentions.other;
        let make = |scope: Scope<'_>| Subject::new(scope, layout, id, Role::Listed).value(names);
        // Keeping whole texts would keep the whole site in memory.
        let is_large = names.contains("content") || names.contains("plain");
        if is_large { make(self) } else { self.shared(Shared::Card(id), layout.id, make) }
    }

    pub fn cards(self, layout: &Layout, pages: &[PageId]) -> Value {
        list(pages.iter().map(|&id| self.card(layout, id)))
    }
}

impl<'a> Subject<'a> {
    pub fn new(scope: Scope<'a>, layout: &'a Layout, id: PageId, role: Role<'a>) -> Self {
        let site = &scope.publication.site;
        let (content, digest) = Default::default();
        Self { layout, id, scope, site, page: site.page(id), role, content, digest }
    }

    pub fn value(&self, names: &Names) -> Value {
        fields(names, |name| {
            let stand_in =
                || matches!(self.role, Role::NotFound).then(|| self.not_found_field(name))?;
            let links = || {
                (!matches!(self.role, Role::Listed | Role::Tagged))
                    .then(|| self.link_field(name))?
            };
            (stand_in().or_else(|| self.plain_field(name)))
                .or_else(|| self.text_field(name))
                .or_else(links)
                .or_else(|| blog::page_field(self.site, self.id, name))
        })
    }

    fn not_found_field(&self, name: &str) -> Option<Value> {
        let (base, theme) =
            (&self.site.config().base_url, &self.scope.publication.plan.inputs.theme);
        let url = format!("{}/404.html", self.site.language(self.id).prefix);
        Some(match name {
            "title" | "link_title" | "display_title" => {
                theme.word(self.page.language, "not_found").unwrap_or("404 Page not found").into()
            }
            "kind" => "404".into(),
            "noindex" | "is_page" => true.into(),
            "description" | "meta_description" => theme
                .word(self.page.language, "not_found_help")
                .unwrap_or("This page does not exist.")
                .into(),
            "is_home" | "has_rss" | "has_heading" => false.into(),
            "relpermalink" | "url" => base.rooted(&url).into(),
            "permalink" | "canonical_url" => base.absolute(&url).into(),
            "edit_url" | "rss_url" | "jsonld" => "".into(),
            "date" | "lastmod" | "prev" | "next" => Value::none(),
            "pages" | "translations" | "tags" | "taxonomies" => Vec::<Value>::new().into(),
            "params" => map_of(&Node::default()),
            _ => return None,
        })
    }

    /// Fields that follow from the front matter and the page's place.
    fn plain_field(&self, name: &str) -> Option<Value> {
        let (site, page, id) = (self.site, self.page, self.id);
        let (base, plan) = (&site.config().base_url, &self.scope.publication.plan);
        let key = |key| site.keys(id).text(key).unwrap_or_default().into();
        let feed = || {
            Some(routes::feed_url(&page.url))
                .filter(|url| page.is_list() && plan.routes.has_url(url))
        };
        Some(match name {
            "title" => page.title.as_str().into(),
            "link_title" => page.label().into(),
            "display_title" => if page.kind == Kind::Home { "" } else { &page.title }.into(),
            "term" => if page.kind == Kind::Term { &page.title } else { "" }.into(),
            "relpermalink" | "url" if page.published => base.rooted(&page.url).into(),
            "permalink" if page.published => base.absolute(&page.url).into(),
            "relpermalink" | "url" | "permalink" => "".into(),
            "canonical_url" => match self.role {
                Role::Own { number, .. } => {
                    base.absolute(&routes::numbered_url(&page.url, number)).into()
                }
                _ => base.absolute(&page.url).into(),
            },
            "description" => key("description"),
            "subtitle" => key("subtitle"),
            "layout" => key("layout"),
            "date" => page.date.as_ref().map(date::rfc3339).into(),
            "lastmod" => page.lastmod.as_ref().or(page.date.as_ref()).map(date::rfc3339).into(),
            "weight" => page.weight.into(),
            "section" => page.section.as_str().into(),
            "kind" => page.kind.name().into(),
            "is_home" => (page.kind == Kind::Home).into(),
            "is_section" => (page.is_list() && page.kind != Kind::Home).into(),
            "is_page" => (page.kind == Kind::Page).into(),
            "is_draft" => (page.status == Status::Draft).into(),
            "hidden" => page.hidden.into(),
            "noindex" => {
                (page.status == Status::Draft || page.is_not_found() || is_unindexed(site, id))
                    .into()
            }
            "language" => site.language(id).code.as_str().into(),
            "language_code" => site.language(id).locale.as_str().into(),
            "has_rss" => feed().is_some().into(),
            "rss_url" => feed().map(|url| base.rooted(&url)).unwrap_or_default().into(),
            "chapter_no" => plan.navigator(site).chapter_number(id).into(),
            "page_count" => page.children.len().into(),
            "pages" => self.pages(),
            _ => return super::details::field(self.scope, id, name),
        })
    }

    fn pages(&self) -> Value {
        let (site, layout, children) = (self.site, self.layout, &self.page.children);
        let is_verne = self.scope.publication.plan.inputs.theme.language == TemplateLanguage::Verne;
        let role = if self.page.kind == Kind::Term { Role::Tagged } else { Role::Listed };
        let cards = |scope: Scope<'_>, role| {
            let shown = children
                .iter()
                .filter(|&&child| !is_verne || site.page(child).kind != Kind::Section);
            list(shown.map(|&child| {
                Subject::new(scope, layout, child, role).value(&layout.mentions.other)
            }))
        };
        match self.role {
            Role::Listed if !children.is_empty() => {
                self.scope.shared(Shared::Children(self.id), layout.id, |scope| cards(scope, role))
            }
            Role::Listed | Role::Tagged => Vec::<Value>::new().into(),
            _ => cards(self.scope, role),
        }
    }

    /// Fields that follow from the page's text.
    fn text_field(&self, name: &str) -> Option<Value> {
        Some(match name {
            "content" => match self.role {
                Role::Own { content, .. } => Value::safe_string(&content.html),
                _ => {
                    let own = self.site.config().base_url.rooted(&self.page.url);
                    Value::safe_string(&html::rebase(&self.content().html, "", &own))
                }
            },
            "toc" => Value::safe_string(&self.content().toc),
            "plain" => html::plain_text(&self.content().html).into(),
            "has_mermaid" => self.content().has_mermaid.into(),
            "has_math" => self.content().has_math.into(),
            "has_heading" => self.content().html.trim_start().starts_with("<h1").into(),
            "summary" => Value::safe_string(&self.digest().summary),
            "truncated" => self.digest().truncated.into(),
            "word_count" => self.digest().word_count.into(),
            "reading_time" => self.digest().reading_time().into(),
            "meta_description" => self.meta_description().into(),
            _ => return None,
        })
    }

    fn content(&self) -> &Rendered {
        match self.role {
            Role::Own { content, .. } => content,
            Role::Calling | Role::NotFound => self.content.get_or_init(Rendered::default),
            Role::Listed | Role::Tagged => self.content.get_or_init(|| self.scope.content(self.id)),
        }
    }

    pub fn digest(&self) -> &Digest {
        let publication = self.scope.publication;
        match (self.role, self.scope.depth) {
            (Role::Calling | Role::NotFound, _) => self.digest.get_or_init(Digest::default),
            (_, Depth::Layout) => {
                self.scope.note(self.id);
                publication.digest(self.id)
            }
            // The kept digest may be the very one that is waiting for this shortcode.
            _ => self.digest.get_or_init(|| Digest::new(publication, self.id, self.content())),
        }
    }

    /// The description, else the first words of the text.
    fn meta_description(&self) -> String {
        let written = self.site.keys(self.id).text("description");
        let theme = &self.scope.publication.plan.inputs.theme;
        if written.is_some()
            || self.page.kind == Kind::Home
            || theme.language == TemplateLanguage::Verne
        {
            return written.unwrap_or_default();
        }
        self.digest().description().to_owned()
    }

    /// Fields that lead to other pages.
    fn link_field(&self, name: &str) -> Option<Value> {
        let (site, id, plan) = (self.site, self.id, &self.scope.publication.plan);
        let navigator = plan.navigator(site);
        let card =
            |page: Option<PageId>| page.map(|page| self.scope.card(self.layout, page)).into();
        let cards = |pages: Vec<PageId>| self.scope.cards(self.layout, &pages);
        Some(match name {
            "parent" => card(self.page.parent),
            "prev" => card(navigator.neighbours(id)[0]),
            "next" => card(navigator.neighbours(id)[1]),
            "prev_in_section" => card(navigator.neighbours_in_section(id)[0]),
            "next_in_section" => card(navigator.neighbours_in_section(id)[1]),
            "related" => cards(plan.related(site, id)),
            "translations" => cards(
                site.translations(id)
                    .iter()
                    .copied()
                    .filter(|&id| site.page(id).published)
                    .collect(),
            ),
            "ancestors" => {
                let mut above: Vec<_> = ancestors(site, id).collect();
                above.reverse();
                cards(above)
            }
            "sidebar" => {
                let areas = navigator.sidebar(id, !matches!(self.role, Role::NotFound));
                object(
                    ["header", "main", "footer"]
                        .into_iter()
                        .zip(areas.map(|html| Value::safe_string(&html))),
                )
            }
            _ => return None,
        })
    }
}
