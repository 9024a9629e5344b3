//! One snapshot of a site, ready to give any of its files.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::content::{Renderer, Shortcodes};
use super::digest::Digest;
use super::foreign::{Lazysite, llms};
use super::objects::{Reads, Scope, SharedValues};
use super::plan::{Inputs, Plan};
use super::routes::{self, Output};
use super::templates::Templates;
use super::theme::Theme;
use super::{feeds, search};
use crate::model::{FileId, Page, PageId};
use crate::site::Site;
use crate::source::Result;

/// What outlives any one snapshot.
#[derive(Clone)]
pub struct Tools {
    pub renderer: Arc<Renderer>,
    /// The site's cache folder.
    pub cache: Option<PathBuf>,
    /// Remote content comes from the cache only.
    pub offline: bool,
}

impl Tools {
    pub fn new(cache: Option<PathBuf>, shortcodes: Shortcodes) -> Self {
        let renderer = Arc::new(Renderer::new(cache.clone(), shortcodes));
        Self { renderer, cache, offline: false }
    }
}

pub struct Publication {
    pub site: Site,
    pub plan: Arc<Plan>,
    pub templates: Templates,
    /// Makes the pages in place of `templates`, for a site with a lazysite layout.
    pub lazysite: Option<Lazysite>,
    pub tools: Tools,
    pub shared: SharedValues,
    digests: Vec<OnceLock<Arc<Digest>>>,
    /// For each language.
    holders: Vec<search::Holders>,
    /// `None` if more has changed since the publication before than the text of files.
    changed: Option<Changed>,
}

/// Both are in order.
struct Changed {
    files: Vec<FileId>,
    /// Those whose HTML may differ.
    pages: Vec<PageId>,
}

#[derive(Clone, Debug)]
pub enum Body {
    Bytes(Vec<u8>),
    /// A file of the site, as it is.
    File(PathBuf),
}

impl Publication {
    /// Takes over from `previous` whatever still holds.
    pub fn new(site: &Site, tools: &Tools, previous: Option<&Self>) -> Result<Self> {
        let theme = Theme::load(site)?;
        let templates = Templates::compile(&theme, site, &tools.renderer)?;
        let assets = match previous.filter(|previous| site.links_like(&previous.site)) {
            Some(previous) => Arc::clone(&previous.plan.inputs.assets),
            None => site.published_assets().into_iter().cloned().collect(),
        };
        let inputs = Inputs::new(site, theme, assets, &templates)?;
        let lazysite = Lazysite::load(site, tools)?;
        // What a lazysite page reads, remote content included, is not tracked.
        let previous = previous
            .filter(|previous| lazysite.is_none() && previous.plan.inputs.are_like(&inputs));
        let (plan, changed, digests) = match previous {
            Some(previous) => {
                let changed = previous.changed_in(site);
                let mut digests = previous.digests.clone();
                changed.pages.iter().for_each(|page| digests[page.0] = OnceLock::new());
                (Arc::clone(&previous.plan), Some(changed), digests)
            }
            None => {
                let digests = site.pages().map(|_| OnceLock::new()).collect();
                (Arc::new(Plan::new(site, inputs, &templates, lazysite.as_ref())?), None, digests)
            }
        };
        let (site, tools, shared) = (site.clone(), tools.clone(), SharedValues::default());
        let holders = plan.search.iter().map(|_| search::Holders::default()).collect();
        Ok(Self { site, plan, templates, lazysite, tools, shared, digests, holders, changed })
    }

    /// `next` must have the same structure.
    fn changed_in(&self, next: &Site) -> Changed {
        let files: Vec<FileId> = next.files().edited_since(self.site.files()).collect();
        let is_outdated = |(id, page): &(PageId, &Page)| {
            page.file.is_some_and(|file| files.binary_search(&file).is_ok())
                || self.digests[id.0].get().is_some_and(|it| it.borrowed.is_outdated_by(&files))
        };
        Changed { pages: next.pages().filter(is_outdated).map(|(id, _)| id).collect(), files }
    }

    /// `make` is called if the page has not been rendered yet.
    pub fn digest_or(&self, id: PageId, make: impl FnOnce() -> Digest) -> &Digest {
        self.digests[id.0].get_or_init(|| Arc::new(make()))
    }

    pub fn digest(&self, id: PageId) -> &Digest {
        self.digest_or(id, || {
            Digest::new(self, id, &Scope::new(self, &RefCell::default()).content(id))
        })
    }

    /// Whether a file that was made for `previous` from `reads` would come out the same now.
    pub fn still_holds(&self, output: Output, reads: &Reads, previous: &Self) -> bool {
        let Some(changed) = &self.changed else { return false };
        if let Output::Search { part: search::Part::Words(shard), .. } = output {
            return changed.pages.iter().all(|&id| {
                let [old, new] = [previous, self].map(|side| side.digest(id).words.in_shard(shard));
                old.eq(new)
            });
        }
        !reads.borrowed.is_outdated_by(&changed.files)
            && reads.pages.iter().all(|page| changed.pages.binary_search(page).is_err())
    }

    /// Makes one file, and notes whose text went into it.
    pub fn make(&self, output: Output) -> Result<(Body, Reads)> {
        let reads = RefCell::default();
        let body = self.body(output, Scope::new(self, &reads))?;
        Ok((body, reads.into_inner()))
    }

    fn body(&self, output: Output, scope: Scope<'_>) -> Result<Body> {
        let (site, plan) = (&self.site, &*self.plan);
        let (assets, routes) = (&plan.inputs.theme.assets, &plan.routes);
        let text = match output {
            Output::Copy(file) => return Ok(Body::File(site.root().join(site.files().path(file)))),
            Output::Styles => return Ok(Body::Bytes(assets.styles.bytes.clone())),
            Output::Scripts => return Ok(Body::Bytes(assets.scripts.bytes.clone())),
            Output::Page { id, layout, number } => scope.page(id, layout, number)?,
            Output::NotFound { id, layout } => scope.not_found(id, layout)?,
            Output::Registry(layout) => scope.registry(layout)?,
            Output::LazysitePage(id) => {
                let made = self.lazysite.as_ref().map(|lazysite| lazysite.page(id)).transpose()?;
                let (text, findings) = made.unwrap_or_default();
                scope.report(findings);
                text
            }
            Output::LazysiteFile(index) => {
                self.lazysite.iter().map(|lazysite| &*lazysite.files[index].1).collect()
            }
            Output::Redirect(id) => feeds::redirect(site, id),
            Output::Feed(id) => feeds::feed(site, id, |page| {
                scope.note(page);
                &self.digest(page).summary
            }),
            Output::Sitemap(part) => feeds::sitemap(site, &routes.mapped, part),
            Output::Robots => feeds::robots(site, routes.has_url("/sitemap.xml")),
            Output::LlmsIndex => llms::index(site, routes::has_markdown_copies(site)),
            Output::LlmsFull => {
                scope.note_everything();
                llms::full(site)
            }
            Output::Markdown(id) => {
                scope.note(id);
                llms::copy(site, id).unwrap_or_default()
            }
            Output::Search { language, part } => (plan.search[language].iter())
                .map(|index| {
                    index.write(site, part, &self.holders[language], |id| &self.digest(id).words)
                })
                .collect(),
            Output::SidebarLists { language } => plan.navigator(site).lists_file(language),
            Output::Sections { language } => plan.navigator(site).sections_file(language),
        };
        Ok(Body::Bytes(text.into_bytes()))
    }
}
