//! The edit that would mend a link.

use std::sync::OnceLock;

use super::links::is_served;
use super::places::{Guess, Places};
use crate::markdown::{Link, LinkForm};
use crate::model::{AssetId, clean_url};
use crate::site::{Basis, LinkSource, Resolved, Site, Spelling, Target};
use crate::source::{Splice, paths};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub splice: Splice,
    /// Nothing else can have been meant.
    pub is_certain: bool,
}

/// A site's targets under each kind of path, indexed when a link first needs them.
pub struct Suggester {
    urls: OnceLock<Places>,
    files: OnceLock<Places>,
    /// By logical path, for each language.
    pages: Vec<OnceLock<Places>>,
}

impl Suggester {
    pub fn new(site: &Site) -> Self {
        let pages = site.config().languages.iter().map(|_| OnceLock::new()).collect();
        Self { urls: OnceLock::new(), files: OnceLock::new(), pages }
    }

    /// For a link that leads nowhere.
    pub fn mend(
        &self,
        site: &Site,
        source: &LinkSource<'_>,
        link: &Link,
        resolved: &Resolved,
    ) -> Option<Fix> {
        let text = &source.file.text;
        if let Some(scheme) = forgotten_scheme(link) {
            return Some(Fix {
                splice: Splice::insert(link.range.start, scheme),
                is_certain: false,
            });
        }
        let guess = self.guess(site, source, link, resolved)?;
        // The index of files holds one copy of a file that each language publishes.
        let language = source.place.page.map_or(0, |page| site.page(page).language);
        let target = match guess.target {
            target if link.form == LinkForm::Include => {
                Target::File(site.file_at(site.source_of(target)?)?)
            }
            Target::Asset(_) => site.target_at(site.source_of(guess.target)?, language)?,
            target => target,
        };
        let path = site.spell(source.place, target, &site.spelling_of(source.place, link, text))?;
        Some(Fix {
            splice: Splice::replace(link.path_range(text), path),
            is_certain: guess.is_certain,
        })
    }

    fn guess(
        &self,
        site: &Site,
        source: &LinkSource<'_>,
        link: &Link,
        resolved: &Resolved,
    ) -> Option<Guess> {
        let fits = |target: Target| match target {
            _ if link.form == LinkForm::Include => true,
            Target::Page(page) => !link.embed && is_served(site, page),
            Target::Asset(asset) => link.form != LinkForm::Ref && site.is_asset_published(asset),
            _ => false,
        };
        let page = site.page(source.place.page.unwrap_or_else(|| site.home(0)));
        let (path, sought) = (paths::percent_decode(link.parts().path), &resolved.sought);
        let (urls, files) = (self.urls(site), || self.files(site));
        let beside = paths::follow(paths::parent(source.place.path), &path)
            .filter(|_| !path.starts_with('/'));
        let nearest = match resolved.basis {
            _ if link.form == LinkForm::Include => files().nearest(sought, fits),
            Basis::File => files().nearest(sought, fits),
            Basis::Logical => self.pages(site, page.language)?.nearest(sought, fits),
            _ => urls.nearest(sought, fits),
        };
        // The path may be right, and only read from another starting point than its author's.
        let readings = || match &beside {
            _ if resolved.basis == Basis::FullUrl => [None, None],
            Some(beside) => [
                files().at(beside),
                urls.at(&clean_url(&[paths::parent(&page.url), "/", &path].concat())),
            ],
            None => [files().at(&path), urls.at(&path)],
        };
        let misread = || {
            let mut targets = readings().into_iter().flatten().filter(|&target| fits(target));
            let target = targets.next()?;
            Some(Guess {
                target,
                is_certain: targets.all(|other| site.is_same_target(other, target)),
            })
        };
        let from_file = || {
            files()
                .nearest(beside.as_ref()?, fits)
                .map(|guess| Guess { is_certain: false, ..guess })
        };
        let guess = nearest
            .filter(|guess| guess.is_certain)
            .or_else(misread)
            .or(nearest)
            .or_else(from_file)?;
        let is_own_page = guess.target.page().is_some() && guess.target.page() == source.place.page;
        (guess.is_certain || !is_own_page).then_some(guess)
    }

    fn urls(&self, site: &Site) -> &Places {
        self.urls.get_or_init(|| {
            let pages = site.pages().filter(|&(id, _)| is_served(site, id));
            let assets = site.structure().assets.iter().enumerate();
            (pages.map(|(id, page)| (page.url.as_str(), Target::Page(id))))
                .chain(assets.map(|(id, asset)| (asset.url.as_str(), Target::Asset(AssetId(id)))))
                .collect()
        })
    }

    fn files(&self, site: &Site) -> &Places {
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

    fn pages(&self, site: &Site, language: usize) -> Option<&Places> {
        Some(self.pages.get(language)?.get_or_init(|| {
            let pages = site.pages().filter(|(_, page)| page.language == language);
            pages.map(|(id, page)| (page.logical_path.as_str(), Target::Page(id))).collect()
        }))
    }
}

/// For a link that arrives through a redirect, or only in Deckle's own build.
pub fn straighten(
    site: &Site,
    source: &LinkSource<'_>,
    link: &Link,
    resolved: &Resolved,
) -> Option<Fix> {
    let (place, text) = (source.place, &source.file.text);
    let spellings = [site.spelling_of(place, link, text), Spelling::rooted_url(link.form)];
    let [own, rooted] = spellings.map(|spelling| site.spell(place, resolved.target, &spelling));
    let base = paths::percent_encode(&site.config().written_base_url.path);
    let from_host = rooted.as_ref().map(|url| format!("{base}{url}"));
    let path = [own, rooted, from_host].into_iter().flatten().find(|path| {
        let again = site.resolve_path(place, path, link.form);
        again.unportable.is_none() && site.is_same_target(again.target, resolved.target)
    })?;
    Some(Fix { splice: Splice::replace(link.path_range(text), path), is_certain: true })
}

/// What an address such as `www.example.org/a` or `me@example.org` lacks.
fn forgotten_scheme(link: &Link) -> Option<&'static str> {
    let host = link.parts().path.split('/').next()?;
    let is_host = host.starts_with("www.")
        || matches!(paths::extension(host), "com" | "org" | "net" | "io" | "dev" | "edu" | "gov");
    let is_address = !matches!(link.form, LinkForm::Ref | LinkForm::Include);
    (is_host && is_address).then_some(if host.contains('@') { "mailto:" } else { "https://" })
}

/// An id as it can stand in a link of any form. Letters outside ASCII stay readable.
pub fn spell_fragment(id: &str) -> String {
    let spell = |c: char| match c {
        ' ' | '"' | '\'' | '%' | '(' | ')' | '<' | '>' | '\\' | '`' => {
            format!("%{:02X}", u32::from(c))
        }
        _ => c.to_string(),
    };
    id.chars().map(spell).collect()
}

/// The link's whole target once `splice` has changed a part of it.
pub fn mended_target(text: &str, link: &Link, splice: &Splice) -> Option<String> {
    let outer = link.outer_fragment.as_deref();
    if outer.is_some_and(|(_, range)| *range == splice.range) {
        return Some(format!("{}#{}", link.target, splice.text));
    }
    let (before, after) = (link.range.start..splice.range.start, splice.range.end..link.range.end);
    let mut target = [text.get(before)?, &splice.text, text.get(after)?].concat();
    target.extend(outer.into_iter().flat_map(|(fragment, _)| ["#", fragment]));
    Some(target)
}
