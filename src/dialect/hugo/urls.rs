//! The URL that Hugo gives a page.

use std::borrow::Cow;

use foldhash::HashMap;
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup as Group};

use super::cascade::PageMatcher;
use crate::dialect::shared::{self, date_token, expand_pattern};
use crate::front_matter::Node;
use crate::model::{Alias, Keys, Kind, Language, Page};
use crate::source::paths;

pub struct Urls<'a> {
    settings: &'a Node,
    prefix: &'a str,
    /// The form of `permalinks` that is a list.
    rules: Vec<(PageMatcher, String)>,
    /// Each section by its logical path, with its slug and its title.
    sections: HashMap<String, [Option<String>; 2]>,
    style: PathStyle,
}

/// How a language's settings have text turned into a path.
pub struct PathStyle {
    keeps_case: bool,
    removes_accents: bool,
}

/// What a page is called.
pub struct Naming<'n> {
    /// Its path without `index`, language and extension.
    pub bare_path: &'n str,
    pub slug: Option<&'n str>,
}

impl<'a> Urls<'a> {
    pub fn read(settings: &'a Node, language: &'a Language) -> Self {
        let listed =
            settings.get("permalinks").filter(|node| !node.is_map()).map_or(&[][..], Node::items);
        Self {
            settings,
            prefix: &language.prefix,
            rules: listed
                .iter()
                .filter_map(|rule| {
                    Some((PageMatcher::of(rule, &language.code), rule.text_at("pattern")?))
                })
                .collect(),
            sections: HashMap::default(),
            style: PathStyle::read(settings),
        }
    }

    pub fn note_section(&mut self, page: &Page, keys: Keys<'_>) {
        if page.is_list() && page.kind != Kind::Home {
            let text =
                |key| keys.get(key)?.text().filter(|text| !text.is_empty()).map(String::from);
            self.sections
                .entry(page.logical_path.clone())
                .or_insert_with(|| [text("slug"), text("title")]);
        }
    }

    /// Sets the page's URL and aliases. Its title and date must be known.
    pub fn assign(&self, page: &mut Page, keys: Keys<'_>, naming: &Naming<'_>) {
        let is_ugly = has_ugly_urls(self.settings, page);
        let written = written_url(page, keys);
        let url = match written {
            Some(url) => {
                let url = self.expand(&url, page, naming).unwrap_or_else(|| url.into_owned());
                let is_folder = !url.contains('.');
                [
                    if url.starts_with('/') { "" } else { self.prefix },
                    "/",
                    &paths::percent_decode(&url),
                    if is_folder { "/" } else { "" },
                ]
                .concat()
            }
            None => {
                let path =
                    self.pattern(page).and_then(|pattern| self.expand(&pattern, page, naming));
                let path =
                    self.style.sanitize(&path.unwrap_or_else(|| self.mirrored(page, naming)));
                let ending = match (is_ugly, page.kind) {
                    (false, _) => "/",
                    (true, Kind::Page | Kind::Term) => ".html",
                    (true, _) => "/index.html",
                };
                [self.prefix, "/", path.trim_end_matches('/'), ending].concat()
            }
        };
        page.set_url(&url);
        page.aliases = shared::aliases(keys, &page.url, self.prefix);
        for alias in page
            .aliases
            .iter_mut()
            .filter(|alias| is_ugly && alias.url.len() > 1 && alias.url.ends_with('/'))
        {
            alias.url = format!("{}.html", alias.url.trim_end_matches('/'));
        }
        let is_default = self
            .settings
            .text_at("defaultContentLanguage")
            .as_deref()
            .unwrap_or("en")
            .eq_ignore_ascii_case(self.prefix.trim_start_matches('/'));
        if page.kind == Kind::Home && is_default {
            page.aliases.push(Alias { url: "/".into(), range: 0..0 });
        }
    }

    /// The page's path, with the slugs of its sections and its own.
    fn mirrored(&self, page: &Page, naming: &Naming<'_>) -> String {
        let ends = page
            .logical_path
            .match_indices('/')
            .skip(1)
            .map(|(at, _)| at)
            .chain([page.logical_path.len()]);
        let parts = naming.bare_path.split('/').zip(ends).map(|(name, end)| {
            let is_own_name = end == page.logical_path.len() && page.kind != Kind::Home;
            let own = if is_own_name { naming.slug } else { None };
            let slug = own.or_else(|| self.sections.get(&page.logical_path[..end])?[0].as_deref());
            slug.map_or_else(|| name.replace(' ', "-"), str::to_owned)
        });
        parts.collect::<Vec<_>>().join("/")
    }

    fn pattern(&self, page: &Page) -> Option<String> {
        if let Some((_, pattern)) =
            self.rules.iter().find(|(matcher, _)| page.kind != Kind::Home && matcher.matches(page))
        {
            return Some(pattern.clone());
        }
        let permalinks = self.settings.get("permalinks")?;
        let in_map = |map: &Node| {
            let entry = map
                .entries()
                .iter()
                .find(|entry| entry.key.trim_matches([' ', '/']).to_lowercase() == page.section)?;
            entry.node.text().map(String::from)
        };
        let by_kind = permalinks.get(page.kind.name()).and_then(in_map);
        match page.kind {
            Kind::Page | Kind::Term => by_kind.or_else(|| in_map(permalinks)),
            _ => by_kind,
        }
    }

    fn expand(&self, pattern: &str, page: &Page, naming: &Naming<'_>) -> Option<String> {
        let name = paths::file_name(naming.bare_path).replace(' ', "-");
        // Hugo reads a token's value as an address, in which these two marks mean something.
        let clean = |text: &str| self.style.sanitize(text).trim_end_matches('#').replace('+', " ");
        let title = || {
            clean(&if page.kind == Kind::Term {
                page.title.clone()
            } else {
                page.title.replace('/', "-")
            })
        };
        expand_pattern(pattern, |token| {
            let (token, slice) = token
                .split_once('[')
                .map_or((token, ":"), |(token, slice)| (token, slice.trim_end_matches(']')));
            Some(match token {
                "title" => title(),
                "slug" => naming.slug.map_or_else(title, clean),
                "filename" | "contentbasename" => clean(&name),
                "slugorfilename" | "slugorcontentbasename" => clean(naming.slug.unwrap_or(&name)),
                "section" => page.section.clone(),
                "sectionslug" => {
                    self.section_names(page, true).into_iter().next().unwrap_or_default()
                }
                "sections" | "sectionslugs" => {
                    sliced(&self.section_names(page, token == "sectionslugs"), slice)?.join("/")
                }
                _ => date_token(token, page.date.as_ref())?,
            })
        })
    }

    /// The sections that hold the page, or are it, from the top down.
    fn section_names(&self, page: &Page, as_slugs: bool) -> Vec<String> {
        let path = &page.logical_path;
        let ends = path.match_indices('/').skip(1).map(|(at, _)| at).chain([path.len()]);
        let sections: Vec<_> =
            ends.filter_map(|end| self.sections.get_key_value(&path[..end])).collect();
        if as_slugs {
            let slugs = sections.iter().map(|(path, names)| {
                names.iter().flatten().next().map_or(paths::file_name(path), String::as_str)
            });
            return slugs.map(|slug| self.style.sanitize(slug)).collect();
        }
        sections
            .last()
            .map(|(path, _)| path[1..].split('/').map(String::from).collect())
            .unwrap_or_default()
    }
}

impl PathStyle {
    pub fn read(settings: &Node) -> Self {
        Self {
            keeps_case: settings.flag_at("disablePathToLower") == Some(true),
            removes_accents: settings.flag_at("removePathAccents") == Some(true),
        }
    }

    /// Keeps what Hugo allows in a path, and joins words with one hyphen.
    fn sanitize(&self, text: &str) -> String {
        self.keep_allowed(&paths::percent_decode(text), false)
    }

    /// The same, but escapes such as `%20` stay as they are.
    pub fn sanitize_escaped(&self, text: &str) -> String {
        self.keep_allowed(text, true)
    }

    fn keep_allowed(&self, text: &str, keeps_escapes: bool) -> String {
        let categories = CodePointMapData::<GeneralCategory>::new();
        let mut text = text.to_owned();
        if self.removes_accents {
            let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize(&text);
            let bare = decomposed
                .chars()
                .filter(|&c| categories.get(c) != GeneralCategory::NonspacingMark);
            text = ComposingNormalizerBorrowed::new_nfc().normalize_iter(bare).collect();
        }
        let allowed = Group::Letter.union(Group::DecimalNumber).union(Group::Mark);
        let mut clean = String::with_capacity(text.len());
        let mut has_gap = false;
        let is_escape = |at: usize| match &text.as_bytes()[at..] {
            [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
            _ => false,
        };
        for (at, character) in text.char_indices() {
            if character.is_ascii_alphanumeric()
                || (keeps_escapes && is_escape(at))
                || "./\\_#+~-@".contains(character)
                || allowed.contains(categories.get(character))
            {
                if has_gap && character != '-' {
                    clean.push('-');
                }
                has_gap = false;
                clean.extend(if self.keeps_case {
                    Some(character)
                } else {
                    character.to_lowercase().next()
                });
            } else if character.is_whitespace() && !clean.is_empty() && !clean.ends_with('-') {
                has_gap = true;
            }
        }
        clean
    }
}

pub fn has_ugly_urls(settings: &Node, page: &Page) -> bool {
    let setting = settings.get("uglyURLs");
    setting.and_then(|all| all.get(&page.section).unwrap_or(all).flag()) == Some(true)
}

/// The page's `url`, if it counts.
pub fn written_url<'a>(page: &Page, keys: Keys<'a>) -> Option<Cow<'a, str>> {
    let url = keys.get("url")?.text()?;
    (!url.is_empty() && page.kind != Kind::Home && !url.contains("://")).then_some(url)
}

/// `[1]`, `[last]`, `[1:]`, `[:last]` and the like. What is out of range is empty.
fn sliced<'s>(names: &'s [String], slice: &str) -> Option<&'s [String]> {
    let bound = |text: &str, default: usize| match text.trim() {
        "" => Some(default),
        "last" => Some(names.len().saturating_sub(1)),
        number => number.parse().ok(),
    };
    let (from, to) = match slice.split_once(':') {
        Some((from, to)) => (bound(from, 0)?, bound(to, names.len())?),
        None => bound(slice, 0).map(|index: usize| (index, index.saturating_add(1)))?,
    };
    Some(names.get(from..to.min(names.len())).unwrap_or_default())
}
