//! A theme's templates, compiled: which one a page gets, and what each one needs.

mod filters;
mod tera_engine;
mod tera_limits;
mod tera_stack;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use tera::{Map, Value};

use self::tera_engine::TeraEngine;
use super::content::Renderer;
use super::foreign::{Helpers, VerneTemplates};
use super::theme::{Mentions, Theme};
use super::xml;
use crate::model::{Kind, PageId, TemplateLanguage};
use crate::site::Site;
use crate::source::{Error, Result, paths};

pub const NOT_FOUND: &str = "404.html";
pub const REGISTRIES: &str = "registries";
const SHORTCODES: &str = "shortcodes";

pub struct Templates {
    tera: TeraEngine,
    verne: VerneTemplates,
    is_verne_theme: bool,
    /// Those that can be rendered, as opposed to included, in the order of their names.
    layouts: Vec<Layout>,
}

/// A place in [`Templates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayoutId(usize);

pub struct Layout {
    pub id: LayoutId,
    pub name: String,
    /// Its own, and those of every template that it includes or extends.
    pub mentions: Mentions,
    /// Whether it is in Verne's language and not in Tera.
    is_verne: bool,
    /// The first of those templates that Verne's parser refuses.
    fault: Option<Error>,
}

impl Templates {
    pub fn compile(theme: &Theme, site: &Site, renderer: &Arc<Renderer>) -> Result<Self> {
        let files = &theme.templates.0;
        let mentions: BTreeMap<&str, Mentions> =
            files.iter().map(|(name, file)| (name.as_str(), Mentions::of(&file.text))).collect();
        let shortcodes = renderer.shortcodes().clone();
        let (owned, renderer) = (site.clone(), Arc::clone(renderer));
        let markdownify: filters::Markdownify =
            Arc::new(move |text: &str| renderer.markdownify(&owned, owned.home(0), text));
        let is_verne_theme = theme.language == TemplateLanguage::Verne;
        // Under a Tera theme, a Verne site's own templates may be in either language.
        let is_verne_site = site.config().conventions.template_language == TemplateLanguage::Verne;
        let mut verne_files = files.clone();
        verne_files.retain(|_, file| {
            is_verne_theme || (is_verne_site && file.path.starts_with("templates/"))
        });
        let base_url = site.config().base_url.clone();
        let helpers = Helpers { base_url, markdownify: Arc::clone(&markdownify), shortcodes };
        let verne = VerneTemplates::parse(&verne_files, helpers);
        let (mut in_tera, mut layouts) = (BTreeMap::new(), Vec::new());
        let uses = direct_uses(&mentions);
        for name in files.keys().filter(|name| is_layout(name)) {
            let (parts, mut all) = (parts_of(name, &uses), Mentions::default());
            parts.iter().for_each(|part| all.include(&mentions[part]));
            let is_verne = is_verne_theme || parts.iter().all(|part| verne.parses(part));
            let fault =
                if is_verne { parts.iter().find_map(|part| verne.fault(part)) } else { None };
            if !is_verne {
                in_tera.extend(parts.into_iter().map(|part| (part, &files[part])));
            }
            let id = LayoutId(layouts.len());
            layouts.push(Layout {
                id,
                name: name.clone(),
                mentions: all.settled(),
                is_verne,
                fault,
            });
        }
        Ok(Self {
            tera: TeraEngine::new(&in_tera, site, markdownify)?,
            verne,
            is_verne_theme,
            layouts,
        })
    }

    pub fn render(&self, layout: &Layout, variables: Vec<(&'static str, Value)>) -> Result<String> {
        let text = if layout.is_verne {
            let variables: Map = variables.into_iter().map(|(k, v)| (k.into(), v)).collect();
            self.verne.render(&layout.name, &variables)?
        } else {
            self.tera.render(&layout.name, variables)?
        };
        Ok(if xml::is_xml_file(&layout.name) { xml::mend(text) } else { text })
    }

    /// Fails on a Verne template that a build would use and that does not parse. Those in Tera
    /// are all parsed by [`Self::compile`].
    pub fn check_syntax(&self, site: &Site) -> Result<()> {
        if self.layouts.iter().all(|layout| layout.fault.is_none()) {
            return Ok(());
        }
        let published = site.pages().filter(|(_, page)| page.published);
        let of_pages = published.filter_map(|(id, _)| self.for_page(site, id));
        let standalone = self.layouts.iter().filter(|layout| {
            layout.name == NOT_FOUND || paths::inside(REGISTRIES, &layout.name).is_some()
        });
        let fault = of_pages.chain(standalone).find_map(|layout| layout.fault.clone());
        fault.map_or(Ok(()), Err)
    }

    /// Whether any template that can be rendered has this word in a tag.
    pub fn mention(&self, word: &str) -> bool {
        let has =
            |mentions: &Mentions| mentions.words.contains(word) || mentions.other.contains(word);
        self.layouts.iter().any(|layout| has(&layout.mentions))
    }

    pub fn layouts(&self) -> &[Layout] {
        &self.layouts
    }

    pub fn layout(&self, id: LayoutId) -> &Layout {
        &self.layouts[id.0]
    }

    pub fn named(&self, name: &str) -> Option<&Layout> {
        let found = self.layouts.binary_search_by(|layout| layout.name.as_str().cmp(name));
        found.ok().map(|index| &self.layouts[index])
    }

    pub fn for_shortcode(&self, name: &str) -> Option<&Layout> {
        self.named(&format!("{SHORTCODES}/{name}.html"))
    }

    /// `None` if the theme has no template for this kind of page.
    pub fn for_page(&self, site: &Site, id: PageId) -> Option<&Layout> {
        let page = site.page(id);
        let is_verne = self.is_verne_theme;
        let in_folder = |folder: &str, stem: &str| self.named(&format!("{folder}/{stem}.html"));
        let of_kind = |stem: &str| {
            let folders = std::iter::successors(Some(page.section.as_str()), |&folder| {
                (!is_verne).then(|| paths::parent(folder))
            });
            let folders = folders.take_while(|folder| !folder.is_empty());
            folders.chain(["_default"]).find_map(|folder| in_folder(folder, stem))
        };
        let chosen = || in_folder("_default", &site.keys(id).get("layout")?.text()?);
        let stems: &[&str] = match (page.kind, is_verne) {
            (Kind::Page, _) => &["single"],
            (Kind::Home | Kind::Section, _) => &["list", "single"],
            (Kind::Taxonomy, true) => &["terms"],
            (Kind::Term, true) => &["term"],
            (Kind::Taxonomy, false) => &["terms", "list", "single"],
            (Kind::Term, false) => &["term", "list", "single"],
        };
        let chosen = if is_verne && page.is_list() { None } else { chosen() };
        let home = || self.named("index.html").filter(|_| page.kind == Kind::Home);
        chosen.or_else(home).or_else(|| stems.iter().find_map(|stem| of_kind(stem)))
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

/// For each template, those that it may include, extend or call.
fn direct_uses<'a>(mentions: &BTreeMap<&'a str, Mentions>) -> BTreeMap<&'a str, Vec<&'a str>> {
    let mut by_component: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    let mut by_shortcode: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (&name, own) in mentions {
        for component in &own.components {
            by_component.entry(component).or_default().push(name);
        }
        if paths::parent(name) == SHORTCODES {
            by_shortcode.entry(paths::stem(name)).or_default().push(name);
        }
    }
    let mut uses = BTreeMap::new();
    for (&name, own) in mentions {
        let named = own.literals.iter().filter_map(|literal| mentions.get_key_value(&**literal));
        let mut used: Vec<&str> = named.map(|(name, _)| *name).collect();
        let calls_shortcodes = own.words.contains("shortcode");
        for word in &own.words {
            used.extend(by_component.get(&**word).into_iter().flatten());
            if calls_shortcodes {
                used.extend(by_shortcode.get(&**word).into_iter().flatten());
            }
        }
        uses.insert(name, used);
    }
    uses
}

/// `name`, and every template that it can reach.
fn parts_of<'a>(name: &'a str, uses: &BTreeMap<&'a str, Vec<&'a str>>) -> Vec<&'a str> {
    let mut parts = vec![name];
    let mut seen = BTreeSet::from([name]);
    let mut next = 0;
    while let Some(part) = parts.get(next) {
        for &used in &uses[part] {
            if seen.insert(used) {
                parts.push(used);
            }
        }
        next += 1;
    }
    parts
}
