//! A theme's layouts: which one a page gets, and which templates each one is made of.

use std::collections::{BTreeMap, BTreeSet};

use super::usage::Usage;
use crate::generate::templating::tags::Token::{Sign, Word};
use crate::generate::templating::tags::{self, Tag};
use crate::generate::theme::{Theme, ThemeRules};
use crate::generate::urls::NOT_FOUND;
use crate::model::{Kind, PageId};
use crate::site::Site;
use crate::source::paths;

pub const REGISTRIES: &str = "registries";
const SHORTCODES: &str = "shortcodes";

/// The templates that can be rendered, as opposed to included, in the order of their names.
pub struct Layouts {
    all: Vec<Layout>,
    rules: ThemeRules,
}

/// An index into [`Layouts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayoutId(pub usize);

pub struct Layout {
    pub id: LayoutId,
    pub name: String,
    /// Its own name, and that of every template which it includes, extends or calls.
    pub parts: Vec<String>,
    pub(super) usage: Usage,
}

type Scanned<'a> = BTreeMap<&'a str, Vec<Tag<'a>>>;

impl Layouts {
    pub(super) fn new(theme: &Theme) -> Self {
        let files = theme.templates.0.iter();
        let scanned: Scanned =
            files.map(|(name, file)| (&**name, tags::scan(&file.text))).collect();
        let uses = direct_uses(&scanned);
        let mut all = Vec::new();
        for name in scanned.keys().filter(|name| is_layout(name)) {
            let parts = reachable(name, &uses);
            let usage = Usage::of(&Vec::from_iter(parts.iter().flat_map(|part| &scanned[part])));
            #[cfg(test)]
            let usage = match theme.settings.flag_at("computeEveryField") {
                Some(true) => usage.with_every_page_field(),
                _ => usage,
            };
            let parts = parts.into_iter().map(str::to_owned).collect();
            all.push(Layout { id: LayoutId(all.len()), name: (*name).to_owned(), parts, usage });
        }
        Self { all, rules: theme.rules }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Layout> {
        self.all.iter()
    }

    pub(super) fn any(&self, is_used: impl Fn(&Usage) -> bool) -> bool {
        self.all.iter().any(|layout| is_used(&layout.usage))
    }

    pub(super) fn get(&self, id: LayoutId) -> &Layout {
        &self.all[id.0]
    }

    pub(super) fn named(&self, name: &str) -> Option<&Layout> {
        let found = self.all.binary_search_by(|layout| layout.name.as_str().cmp(name));
        found.ok().map(|index| &self.all[index])
    }

    pub(super) fn for_shortcode(&self, name: &str) -> Option<&Layout> {
        self.named(&format!("{SHORTCODES}/{name}.html"))
    }

    /// The layouts that a build of `site` renders as whole files.
    pub(super) fn in_use<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = &'a Layout> {
        let published = site.pages().filter(|(_, page)| page.published);
        let standalone = self.all.iter().filter(|layout| {
            layout.name == NOT_FOUND || paths::inside(REGISTRIES, &layout.name).is_some()
        });
        published.filter_map(|(id, _)| self.for_page(site, id)).chain(standalone)
    }

    /// `None` if the theme has no template for this kind of page.
    pub(super) fn for_page(&self, site: &Site, id: PageId) -> Option<&Layout> {
        let page = site.page(id);
        if (self.rules.lists_choose_layouts || !page.is_list())
            && let Some(stem) = site.keys(id).get("layout").and_then(|node| node.text())
            && let Some(chosen) = self.named(&format!("_default/{stem}.html"))
        {
            return Some(chosen);
        }
        if page.kind == Kind::Home
            && let Some(home) = self.named("index.html")
        {
            return Some(home);
        }
        let stems: &[&str] = match page.kind {
            Kind::Page => &["single"],
            Kind::Home | Kind::Section => &["list", "single"],
            Kind::Taxonomy if self.rules.terms_fall_back => &["terms", "list", "single"],
            Kind::Term if self.rules.terms_fall_back => &["term", "list", "single"],
            Kind::Taxonomy => &["terms"],
            Kind::Term => &["term"],
        };
        stems.iter().find_map(|stem| self.for_section(&page.section, stem))
    }

    fn for_section(&self, section: &str, stem: &str) -> Option<&Layout> {
        let mut folder = section;
        while !folder.is_empty() {
            if let Some(layout) = self.named(&format!("{folder}/{stem}.html")) {
                return Some(layout);
            }
            folder = if self.rules.sections_inherit_layouts { paths::parent(folder) } else { "" };
        }
        self.named(&format!("_default/{stem}.html"))
    }
}

fn is_layout(name: &str) -> bool {
    let is_in = |folder| paths::inside(folder, name).is_some();
    let is_of_section = matches!(paths::stem(name), "single" | "list" | "terms" | "term");
    let is_named =
        matches!(name, "index.html" | NOT_FOUND) || (is_of_section && !is_in("partials"));
    is_in(REGISTRIES)
        || (name.ends_with(".html") && (is_named || is_in("_default") || is_in(SHORTCODES)))
}

/// For each template, those that it includes, extends or calls. Both languages take only literal
/// names for these.
fn direct_uses<'a>(scanned: &Scanned<'a>) -> BTreeMap<&'a str, Vec<&'a str>> {
    let known = |name: &str| scanned.get_key_value(name).map(|(name, _)| *name);
    let mut by_component: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (&name, tags) in scanned {
        for tag in tags {
            if let [Word("component"), Word(component), ..] = tag.tokens[..] {
                by_component.entry(component).or_default().push(name);
            }
        }
    }
    let mut uses = BTreeMap::new();
    for (&name, tags) in scanned {
        let mut used = Vec::new();
        for included in tags.iter().filter_map(Tag::included) {
            used.extend(known(&included).or_else(|| known(&paths::follow("", &included)?)));
        }
        for pair in tags.iter().flat_map(|tag| tag.tokens.windows(2)) {
            match *pair {
                [Word("shortcode"), Word(name)] => {
                    used.extend(known(&format!("{SHORTCODES}/{name}.html")));
                }
                [Sign("<"), Word(name)] => {
                    used.extend(by_component.get(name).into_iter().flatten())
                }
                _ => {}
            }
        }
        uses.insert(name, used);
    }
    uses
}

fn reachable<'a>(name: &'a str, uses: &BTreeMap<&'a str, Vec<&'a str>>) -> Vec<&'a str> {
    let mut parts = vec![name];
    let mut seen = BTreeSet::from([name]);
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        for &used in &uses[part] {
            if seen.insert(used) {
                parts.push(used);
            }
        }
        next += 1;
    }
    parts
}
