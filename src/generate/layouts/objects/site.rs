//! The variables that are the same on every page of a language.

use tera::Value;

use super::details::{published_file, taxonomy};
use super::page::{PageObject, Role};
use super::{Scope, blog, menus, sorted_object};
use crate::generate::layouts::lookup::Layout;
use crate::generate::templating::values::{field, map_of, object};
use crate::generate::{html, lists, urls};
use crate::model::{Kind, Language, PageId};
use crate::site::Site;

const ICONS: [&str; 6] = [
    "favicon.svg",
    "favicon.png",
    "favicon.ico",
    "images/favicon.svg",
    "images/favicon.png",
    "images/favicon.ico",
];

/// The site as one layout sees it, in one language.
pub struct SiteObject<'a> {
    scope: Scope<'a>,
    layout: &'a Layout,
    site: &'a Site,
    index: usize,
    language: &'a Language,
    home: PageId,
}

type SiteField = (&'static str, fn(&SiteObject<'_>) -> Value);

const FIELDS: &[SiteField] = &[
    ("title", |it| it.language.title.as_str().into()),
    ("description", |it| it.param(&["description", "tagline"]).unwrap_or_default().into()),
    ("base_url", |it| it.site.config().base_url.to_string().into()),
    ("home_url", |it| it.home_url()),
    ("language", |it| it.language.code.as_str().into()),
    ("language_code", |it| it.language.locale.as_str().into()),
    ("language_name", |it| it.language.name.as_str().into()),
    ("locale", |it| it.language.locale.replace('-', "_").into()),
    ("direction", |it| if it.language.right_to_left { "rtl" } else { "ltr" }.into()),
    ("generator", |_| concat!("Deckle ", env!("CARGO_PKG_VERSION")).into()),
    ("params", |it| map_of(&it.language.params)),
    ("data", |it| it.scope.context.inputs.data.clone()),
    ("rss_url", |it| it.file(&urls::feed(&it.site.page(it.home).url)).into()),
    ("logo", |it| it.param(&["logo", "logo.src"]).and_then(|logo| it.file(&logo)).into()),
    ("favicon", |it| it.favicon()),
    ("footer", |it| it.footer()),
    ("home", |it| it.scope.other_page(it.layout, it.home)),
    ("pages", |it| it.scope.other_pages(it.layout, &lists::newest_below(it.site, it.home))),
    ("summary", |it| menus::summary(it.site, it.index)),
    ("menus", |it| menus::by_name(it.site, it.index)),
    ("main_menu", |it| menus::main(it.site, it.index)),
    ("taxonomies", |it| it.taxonomies()),
    ("posts", |it| it.scope.other_pages(it.layout, &blog::posts(it.site))),
    ("recent_posts", |it| it.scope.other_pages(it.layout, &blog::recent_posts(it.site))),
    ("has_more_posts", |it| blog::has_more_posts(it.site).into()),
    ("tags_by_name", |it| blog::tags_by_name(it.site)),
    ("popular_tags", |it| blog::popular_tags(it.site)),
    ("popular_tags_overflow", |it| blog::popular_tags_overflow(it.site).into()),
    ("stats", |it| blog::stats(it.site, &|id| it.word_count(id))),
    ("heatmap", |it| blog::Heatmap::of(it.site).months()),
    ("heatmap_years", |it| blog::Heatmap::of(it.site).years()),
    ("footer_socials", |it| blog::socials(it.site)),
    // Verne asks a code host for these. Deckle calls none.
    ("projects", |_| Vec::<Value>::new().into()),
    ("projects_error", |_| "".into()),
];

/// The names of [`SiteObject::globals`], in order.
pub const GLOBALS: [&str; 5] = ["site", "config", "assets", "i18n", "now"];

impl<'a> SiteObject<'a> {
    pub fn new(scope: Scope<'a>, layout: &'a Layout, index: usize) -> Self {
        let site = &scope.context.site;
        let language = &site.config().languages[index];
        Self { scope, layout, site, index, language, home: site.home(index) }
    }

    pub fn globals(&self) -> [Value; GLOBALS.len()] {
        let context = self.scope.context;
        // The function `param` reads `params`, and an empty map would count as false.
        let is_used = |name| matches!(name, "title" | "params") || self.layout.usage.site.has(name);
        let fields = FIELDS.iter().filter(|(name, _)| is_used(*name));
        let words = context.plan.theme.words[self.index].iter();
        [
            sorted_object(fields.map(|(name, get)| (*name, get(self)))),
            map_of(&self.language.params),
            self.assets(),
            object(words.map(|(key, text)| (key.clone(), text.as_str().into()))),
            context.inputs.now.clone(),
        ]
    }

    fn param(&self, keys: &[&str]) -> Option<String> {
        keys.iter().find_map(|key| self.language.params.text_at(key))
    }

    fn file(&self, written: &str) -> Option<String> {
        published_file(self.scope, "/", written)
    }

    /// A site may hold its home page back, and still has to start somewhere.
    fn home_url(&self) -> Value {
        let pages = self.site.pages().map(|(_, page)| page);
        let mut all = std::iter::once(self.site.page(self.home)).chain(pages);
        let start = all.find(|page| page.published && page.language == self.index);
        self.site.config().base_url.rooted(start.map_or("/", |page| &page.url)).into()
    }

    fn favicon(&self) -> Value {
        let named = self.param(&["favicon"]);
        named.as_deref().into_iter().chain(ICONS).find_map(|name| self.file(name)).into()
    }

    /// `params.footer` or `copyright`, as Markdown in which `{Year}` is this year.
    fn footer(&self) -> Value {
        let context = self.scope.context;
        let config = self.site.config();
        let Some(written) =
            self.param(&["footer"]).or_else(|| config.settings.text_at("copyright"))
        else {
            return "".into();
        };
        let year = field(&context.inputs.now, "year").unwrap_or_else(Value::none);
        let text = written.replace("{Year}", &year.to_string());
        let html = context.markdown.markdownify(self.site, self.home, &text);
        let home = config.base_url.rooted(&self.site.page(self.home).url);
        Value::safe_string(&html::rebase(&html, "", &home))
    }

    fn taxonomies(&self) -> Value {
        let pages = self.site.pages();
        let lists = pages.filter(|(_, it)| it.kind == Kind::Taxonomy && it.language == self.index);
        object(lists.map(|(id, page)| {
            (page.section.clone(), taxonomy(self.site, id, page.children.iter().copied()))
        }))
    }

    fn word_count(&self, page: PageId) -> usize {
        PageObject::new(self.scope, self.layout, page, Role::Listed).summary().word_count
    }

    fn assets(&self) -> Value {
        let plan = &self.scope.context.plan;
        let address = |url: &str| Value::from(self.site.config().base_url.rooted(url));
        let assets = &plan.theme.assets;
        let search = plan.search[self.index].as_ref();
        object([
            ("css_url", address(&format!("/{}", assets.styles.path))),
            ("css_integrity", assets.styles.integrity.as_str().into()),
            ("js_url", address(&format!("/{}", assets.scripts.path))),
            ("js_integrity", assets.scripts.integrity.as_str().into()),
            ("search_url", search.map(|_| address(&urls::search(self.language))).into()),
            ("navigation_url", address(&urls::sidebar_lists(self.language))),
            ("sections_url", address(&urls::sections(self.language))),
        ])
    }
}
