//! The variables that are the same on every page of a language.

use tera::Value;

use super::data::map_of;
use super::details::{published_file, taxonomy};
use super::page::{Role, Subject};
use super::{Scope, fields};
use crate::generate::foreign::blog;
use crate::generate::foreign::values::{field, list, object};
use crate::generate::html;
use crate::generate::plan::newest_below;
use crate::generate::routes::{self, LanguageFiles};
use crate::generate::templates::Layout;
use crate::model::{Kind, Menu, MenuKind, NavEntry};
use crate::site::Site;

const ICONS: [&str; 6] = [
    "favicon.svg",
    "favicon.png",
    "favicon.ico",
    "images/favicon.svg",
    "images/favicon.png",
    "images/favicon.ico",
];
/// How many sections and pages stand in for a main menu that the site does not have.
const MADE_UP_MENU_LENGTH: usize = 6;

impl Scope<'_> {
    pub(super) fn global(self, layout: &Layout, language: usize, name: &str) -> Value {
        let inputs = &self.publication.plan.inputs;
        match name {
            "site" => {
                let mut names = layout.mentions.site.clone();
                names.extend(["title".into(), "params".into()]);
                fields(&names, |name| self.site_field(layout, language, name))
            }
            "config" => map_of(&self.publication.site.config().languages[language].params),
            "assets" => self.assets(language),
            "i18n" => object(
                inputs.theme.words[language]
                    .iter()
                    .map(|(key, text)| (key.clone(), text.as_str().into())),
            ),
            _ => inputs.now.clone(),
        }
    }

    fn site_field(self, layout: &Layout, index: usize, name: &str) -> Option<Value> {
        let (site, plan) = (&self.publication.site, &self.publication.plan);
        let (base, language, home) =
            (&site.config().base_url, &site.config().languages[index], site.home(index));
        let param = |keys: &[&str]| keys.iter().find_map(|key| language.params.text_at(key));
        let file = |written: &str| published_file(self, "/", written);
        Some(match name {
            "title" => language.title.as_str().into(),
            "description" => param(&["description", "tagline"]).unwrap_or_default().into(),
            "base_url" => base.to_string().into(),
            "home_url" => {
                // A site may hold its home page back, and still has to start somewhere.
                let mut all =
                    std::iter::once(site.page(home)).chain(site.pages().map(|(_, page)| page));
                let start = all.find(|page| page.published && page.language == index);
                base.rooted(start.map_or("/", |page| &page.url)).into()
            }
            "language" => language.code.as_str().into(),
            "language_code" => language.locale.as_str().into(),
            "language_name" => language.name.as_str().into(),
            "locale" => language.locale.replace('-', "_").into(),
            "direction" => if language.right_to_left { "rtl" } else { "ltr" }.into(),
            "generator" => concat!("Deckle ", env!("CARGO_PKG_VERSION")).into(),
            "params" => map_of(&language.params),
            "data" => plan.inputs.data.clone(),
            "rss_url" => file(&routes::feed_url(&site.page(home).url)).into(),
            "logo" => param(&["logo", "logo.src"]).and_then(|logo| file(&logo)).into(),
            "favicon" => {
                param(&["favicon"]).iter().map(|s| &**s).chain(ICONS).find_map(file).into()
            }
            "footer" => self.footer(index),
            "home" => self.card(layout, home),
            "pages" => self.cards(layout, &newest_below(site, home)),
            "summary" => list(
                site.tree(index)
                    .filter(|menu| menu.kind != MenuKind::Named)
                    .flat_map(|menu| entries(site, &menu.entries)),
            ),
            "menus" => object(
                named_menus(site, index)
                    .map(|menu| (menu.name.clone(), list(entries(site, &menu.entries)))),
            ),
            "main_menu" => main_menu(site, index),
            "taxonomies" => {
                let lists = site
                    .pages()
                    .filter(|(_, page)| page.kind == Kind::Taxonomy && page.language == index);
                object(lists.map(|(id, page)| {
                    (page.section.clone(), taxonomy(site, id, page.children.iter().copied()))
                }))
            }
            _ => {
                let words = |id| Subject::new(self, layout, id, Role::Listed).digest().word_count;
                return blog::site_field(site, name, &|id| self.card(layout, id), &words);
            }
        })
    }

    /// `params.footer` or `copyright`, as Markdown in which `{Year}` is this year.
    fn footer(self, language: usize) -> Value {
        let (site, config) = (&self.publication.site, self.publication.site.config());
        let written = config.languages[language].params.text_at("footer");
        let Some(written) = written.or_else(|| config.settings.text_at("copyright")) else {
            return "".into();
        };
        let year = field(&self.publication.plan.inputs.now, "year").unwrap_or_else(Value::none);
        let (text, home) = (written.replace("{Year}", &year.to_string()), site.home(language));
        let html = self.publication.tools.renderer.markdownify(site, home, &text);
        Value::safe_string(&html::rebase(&html, "", &config.base_url.rooted(&site.page(home).url)))
    }

    fn assets(self, language: usize) -> Value {
        let (site, plan) = (&self.publication.site, &self.publication.plan);
        let address = |url: &str| Value::from(site.config().base_url.rooted(url));
        let (assets, files) = (&plan.inputs.theme.assets, LanguageFiles::of(site, language));
        object([
            ("css_url", address(&format!("/{}", assets.styles.path))),
            ("css_integrity", assets.styles.integrity.as_str().into()),
            ("js_url", address(&format!("/{}", assets.scripts.path))),
            ("js_integrity", assets.scripts.integrity.as_str().into()),
            ("search_url", plan.search[language].as_ref().map(|_| address(&files.search)).into()),
            ("navigation_url", address(&files.lists)),
            ("sections_url", address(&files.sections)),
        ])
    }
}

fn named_menus(site: &Site, language: usize) -> impl Iterator<Item = &Menu> {
    site.structure()
        .menus
        .iter()
        .filter(move |menu| menu.kind == MenuKind::Named && menu.language == language)
}

fn entries<'a>(site: &'a Site, entries: &'a [NavEntry]) -> impl Iterator<Item = Value> {
    entries.iter().filter(|entry| site.is_entry_shown(entry)).map(|item| entry(site, item, true))
}

fn entry(site: &Site, entry: &NavEntry, with_children: bool) -> Value {
    let children = if with_children { &entry.children[..] } else { &[] };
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

/// The links of the menu `main`, with each group's in its place. A site without one gets the top
/// of its navigation, less the dated pages.
fn main_menu(site: &Site, language: usize) -> Value {
    let has_link =
        |entry: &&NavEntry| site.is_entry_shown(entry) && site.entry_link(entry).is_some();
    let links: Vec<&NavEntry> =
        match named_menus(site, language).find(|menu| menu.name == "main") {
            Some(menu) => (menu.entries.iter())
                .flat_map(|entry| {
                    if has_link(&entry) { std::slice::from_ref(entry) } else { &entry.children }
                })
                .filter(has_link)
                .collect(),
            None => {
                let is_landmark = |entry: &&NavEntry| {
                    let page = entry.page.map(|id| site.page(id));
                    page.is_none_or(|page| {
                        page.kind != Kind::Home && (page.is_list() || page.date.is_none())
                    })
                };
                let top = site.tree(language).flat_map(|menu| &menu.entries);
                top.filter(has_link).filter(is_landmark).take(MADE_UP_MENU_LENGTH).collect()
            }
        };
    list(links.into_iter().map(|link| entry(site, link, false)))
}
