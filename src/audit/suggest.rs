//! The edit that would fix a link.

use std::sync::OnceLock;

use super::links::is_served;
use super::path_index::{Guess, PathIndex, Suitability};
use crate::markdown::{Link, LinkForm};
use crate::model::{AssetId, PageId, clean_url};
use crate::site::{Basis, LinkSource, LinkStyle, Resolved, Site, Target};
use crate::source::{Splice, paths};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub splice: Splice,
    /// Nothing else can have been meant.
    pub is_certain: bool,
}

/// A site's targets under each kind of path, indexed when a link first needs them.
pub struct Suggester {
    urls: OnceLock<PathIndex>,
    files: OnceLock<PathIndex>,
    /// The pages of each language, by logical path.
    pages: Vec<OnceLock<PathIndex>>,
}

impl Suggester {
    pub fn new(site: &Site) -> Self {
        let pages = site.config().languages.iter().map(|_| OnceLock::new()).collect();
        Self { urls: OnceLock::new(), files: OnceLock::new(), pages }
    }

    /// The fix for a link that leads nowhere.
    pub fn fix(
        &self,
        site: &Site,
        source: &LinkSource<'_>,
        link: &Link,
        resolved: &Resolved,
    ) -> Option<Fix> {
        let page = source.base.page.unwrap_or_else(|| site.home(0));
        let broken = BrokenLink { suggester: self, site, source, link, resolved, page };
        let nearest = broken.nearest();
        let certain = nearest.filter(|guess| guess.is_certain).or_else(|| broken.misread());
        let guess = match certain {
            Some(guess) => guess,
            None if let Some(fix) = broken.missing_prefix() => return Some(fix),
            None => nearest
                .or_else(|| broken.nearest_from_file())
                .or_else(|| broken.nearest_from_top())?,
        };
        let text = &source.file.text;
        let target = broken.adapt(guess)?;
        let style = site.link_style_of(source.base, link, text);
        let written = link.parts().path;
        // A broken link does not tell where it meant to start, so the smaller change decides.
        let may_be_logical = (site.config().conventions.logical_links
            || link.form == LinkForm::Ref)
            && !written.starts_with(['.', '/']);
        let bare = may_be_logical.then(|| style.to_bare_logical());
        let paths = [style].into_iter().chain(bare);
        let paths = paths.filter_map(|style| site.format_link(source.base, target, &style));
        let path = paths.min_by_key(|path| strsim::levenshtein(path, written))?;
        Some(Fix {
            splice: Splice::replace(link.path_range(text), path),
            is_certain: guess.is_certain,
        })
    }

    fn urls(&self, site: &Site) -> &PathIndex {
        self.urls.get_or_init(|| {
            let pages = site.pages().filter(|&(id, _)| is_served(site, id));
            let assets = site.structure().assets.iter().enumerate();
            (pages.map(|(id, page)| (page.url.as_str(), Target::Page(id))))
                .chain(assets.map(|(id, asset)| (asset.url.as_str(), Target::Asset(AssetId(id)))))
                .collect()
        })
    }

    fn files(&self, site: &Site) -> &PathIndex {
        self.files.get_or_init(|| {
            let target = |(id, path)| {
                Some((
                    path,
                    site.page_of(id).map(Target::Page).or_else(|| site.target_at(path, 0))?,
                ))
            };
            site.files().iter().filter_map(target).collect()
        })
    }

    fn pages(&self, site: &Site, language: usize) -> Option<&PathIndex> {
        Some(self.pages.get(language)?.get_or_init(|| {
            let pages = site.pages().filter(|(_, page)| page.language == language);
            pages.map(|(id, page)| (page.logical_path.as_str(), Target::Page(id))).collect()
        }))
    }
}

struct BrokenLink<'a> {
    suggester: &'a Suggester,
    site: &'a Site,
    source: &'a LinkSource<'a>,
    link: &'a Link,
    resolved: &'a Resolved,
    /// The page that it starts from.
    page: PageId,
}

impl BrokenLink<'_> {
    fn suitability(&self, target: Target) -> Suitability {
        let Self { site, link, .. } = *self;
        let is_includable = || site.source_of(target).is_some_and(|it| it != self.source.base.path);
        let is_usable = match target {
            _ if link.form == LinkForm::Include => is_includable(),
            Target::Page(page) => !link.embed && is_served(site, page),
            Target::Asset(asset) => link.form != LinkForm::Ref && site.is_asset_published(asset),
            _ => false,
        };
        match target.page().map(|page| site.page(page).language) {
            _ if !is_usable => Suitability::Unusable,
            Some(language) if language == self.language() => Suitability::OwnLanguage,
            Some(0) => Suitability::DefaultLanguage,
            Some(_) => Suitability::OtherLanguage,
            None => Suitability::OwnLanguage,
        }
    }

    fn language(&self) -> usize {
        self.site.page(self.page).language
    }

    /// The nearest path of the kind that was looked for.
    fn nearest(&self) -> Option<Guess> {
        let index = match (self.link.form, self.resolved.basis) {
            (LinkForm::Include, _) | (_, Basis::File) => self.suggester.files(self.site),
            (_, Basis::Logical) => self.suggester.pages(self.site, self.language())?,
            _ => self.suggester.urls(self.site),
        };
        index.nearest(&self.resolved.sought, |target| self.suitability(target))
    }

    fn nearest_from_file(&self) -> Option<Guess> {
        let path = self.beside_file()?;
        let guess =
            self.suggester.files(self.site).nearest(&path, |target| self.suitability(target))?;
        Some(Guess { is_certain: false, ..guess })
    }

    /// A guess for a typo in a path such as `guide/setup` that was meant to start at the top.
    fn nearest_from_top(&self) -> Option<Guess> {
        let path = paths::percent_decode(self.link.parts().path);
        if self.beside_file().is_none() || path.starts_with('.') || !path.contains('/') {
            return None;
        }
        let pages = self.suggester.pages(self.site, self.language())?;
        let guess = pages.nearest(&format!("/{path}"), |target| self.suitability(target))?;
        Some(Guess { is_certain: false, ..guess })
    }

    /// A relative path, read from the linking file.
    fn beside_file(&self) -> Option<String> {
        let path = paths::percent_decode(self.link.parts().path);
        if path.starts_with('/') || self.resolved.basis == Basis::FullUrl {
            return None;
        }
        paths::follow(paths::parent(self.source.base.path), &path)
    }

    /// The path is right, but its author counted among the files where URLs count, or the reverse.
    fn misread(&self) -> Option<Guess> {
        let site = self.site;
        let path = paths::percent_decode(self.link.parts().path);
        let from_page =
            || clean_url(&[paths::parent(&site.page(self.page).url), "/", &path].concat());
        let (file, url) = match self.beside_file() {
            Some(file) => (file, from_page()),
            None if path.starts_with('/') => (path.to_string(), path.to_string()),
            None => return None,
        };
        let readings = [self.suggester.files(site).at(&file), self.suggester.urls(site).at(&url)];
        let mut targets = readings
            .into_iter()
            .flatten()
            .filter(|&it| self.suitability(it) > Suitability::Unusable);
        let target = targets.next()?;
        Some(Guess { target, is_certain: targets.all(|other| site.is_same_target(other, target)) })
    }

    /// What `guide/install/`, `www.example.org/a` or `me@example.org` lacks.
    fn missing_prefix(&self) -> Option<Fix> {
        let Self { site, link, .. } = *self;
        // Only a relative path can lack a prefix.
        self.beside_file()?;
        let path = link.parts().path;
        let (first, rest) = path.split_once('/').unwrap_or((path, ""));
        let from_top = site.resolve_path(self.source.base, &format!("/{path}"), link.form);
        let is_host = first.starts_with("www.")
            || matches!(
                paths::extension(first),
                "com" | "org" | "net" | "io" | "dev" | "edu" | "gov"
            );
        let start = match from_top.target {
            _ if first.starts_with('.') => return None,
            target
                if self.suitability(target) > Suitability::Unusable
                    && from_top.unportable.is_none() =>
            {
                "/"
            }
            _ if !is_host || matches!(link.form, LinkForm::Ref | LinkForm::Include) => return None,
            _ if first.contains('@') => "mailto:",
            _ => "https://",
        };
        // One name can be there by chance; a folder and a name in it hardly are.
        let is_certain = start == "/" && !rest.is_empty();
        Some(Fix { splice: Splice::insert(link.range.start, start), is_certain })
    }

    /// The guess as this link needs it: as a file to include, or in the page's language.
    fn adapt(&self, Guess { target, is_certain }: Guess) -> Option<Target> {
        let site = self.site;
        match target {
            _ if self.link.form == LinkForm::Include => {
                site.file_at(site.source_of(target)?).map(Target::File)
            }
            Target::Page(page) if Some(page) == self.source.base.page && !is_certain => None,
            // Such a site reads `/a/` as the page in the language of the link.
            Target::Page(page)
                if site.config().conventions.logical_links
                    && self.resolved.basis != Basis::FullUrl
                    && site.page(page).language == 0 =>
            {
                let mut translations = site.translations(page).iter().map(|&it| Target::Page(it));
                translations
                    .find(|&it| self.suitability(it) == Suitability::OwnLanguage)
                    .or(Some(target))
            }
            Target::Asset(_) => site.target_at(site.source_of(target)?, self.language()),
            _ => Some(target),
        }
    }
}

/// The fix for a link that arrives through a redirect, or only in Deckle's own build.
pub fn direct_link(
    site: &Site,
    source: &LinkSource<'_>,
    link: &Link,
    resolved: &Resolved,
) -> Option<Fix> {
    let base = source.base;
    let text = &source.file.text;
    let styles = [site.link_style_of(base, link, text), LinkStyle::rooted_url(link.form)];
    let [own, rooted] = styles.map(|style| site.format_link(base, resolved.target, &style));
    let prefix = paths::percent_encode(&site.config().written_base_url.path);
    let from_host = rooted.as_ref().map(|url| format!("{prefix}{url}"));
    let path = [own, rooted, from_host].into_iter().flatten().find(|path| {
        let again = site.resolve_path(base, path, link.form);
        again.unportable.is_none() && site.is_same_target(again.target, resolved.target)
    })?;
    Some(Fix { splice: Splice::replace(link.path_range(text), path), is_certain: true })
}

/// An id as it can stand in a link of any form. Letters outside ASCII stay readable.
pub fn format_fragment(id: &str) -> String {
    let encode = |c: char| match c {
        ' ' | '"' | '\'' | '%' | '(' | ')' | '<' | '>' | '\\' | '`' => {
            format!("%{:02X}", u32::from(c))
        }
        _ => c.to_string(),
    };
    id.chars().map(encode).collect()
}

/// The link's whole target once `splice` has changed a part of it.
pub fn fixed_target(text: &str, link: &Link, splice: &Splice) -> Option<String> {
    let outer = link.outer_fragment.as_deref();
    if outer.is_some_and(|(_, range)| *range == splice.range) {
        return Some(format!("{}#{}", link.target, splice.text));
    }
    let before = link.range.start..splice.range.start;
    let after = splice.range.end..link.range.end;
    let mut target = [text.get(before)?, &splice.text, text.get(after)?].concat();
    target.extend(outer.into_iter().flat_map(|(fragment, _)| ["#", fragment]));
    Some(target)
}
