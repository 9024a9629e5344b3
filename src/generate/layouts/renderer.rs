//! Making the files of one snapshot, and telling which of them an edit has left as they were.

use std::any::Any;
use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::data::Inputs;
use super::files::{self, FileList, ThemeFile};
use super::lookup::Layouts;
use super::objects::{Cache, Context, Scope, Templates};
use super::plan::BuildPlan;
use crate::generate::content::{ForeignFile, ForeignRun, ForeignTemplates};
use crate::generate::engine::{Dependencies, Request, SiteRenderer};
use crate::generate::routes::{Route, Routes};
use crate::generate::theme::Theme;
use crate::generate::{feeds, search};
use crate::model::{Asset, FileId, Page, PageId};
use crate::site::Site;
use crate::source::Result;

pub struct LayoutRenderer {
    context: Context,
    assets: Arc<[Asset]>,
    /// The index is that of a language.
    postings: Vec<search::Holders>,
    /// What foreign templates publish. Their numbers follow those of the theme's files.
    foreign_files: Vec<ForeignFile>,
    /// All routes, if there are such files.
    routes: Option<Routes>,
    /// `None` if more has changed since the renderer before than the text of files.
    edits: Option<Edits>,
}

/// Both lists are sorted.
struct Edits {
    files: Vec<FileId>,
    /// The pages whose HTML may differ.
    pages: Vec<PageId>,
}

impl LayoutRenderer {
    pub fn new(
        request: &Request<'_>,
        theme: Theme,
        layouts: Layouts,
        templates: Box<dyn Templates>,
        foreign: Option<Box<dyn ForeignTemplates>>,
    ) -> Result<Self> {
        let Request { site, assets, .. } = *request;
        let inputs = Inputs::read(site, &layouts)?;
        let previous = request.previous.and_then(Self::of).filter(|previous| {
            let old = &previous.context;
            Arc::ptr_eq(old.site.structure(), site.structure())
                && old.plan.theme == theme
                && previous.assets == *assets
                && old.inputs == inputs
        });
        let edits = previous.map(|previous| previous.edits_in(site));
        let mut summaries;
        let plan;
        let list: Arc<FileList>;
        if let Some((previous, edits)) = previous.zip(edits.as_ref()) {
            plan = Arc::clone(&previous.context.plan);
            list = Arc::clone(&previous.context.list);
            summaries = previous.context.summaries.clone();
            for page in &edits.pages {
                summaries[page.0] = OnceLock::new();
            }
        } else {
            plan = Arc::new(BuildPlan::new(site, theme, layouts));
            list = Arc::new(files::list(site, &plan, assets));
            summaries = site.pages().map(|_| OnceLock::new()).collect();
        }
        let postings = plan.search.iter().map(|_| search::Holders::default()).collect();
        let context = Context {
            site: site.clone(),
            markdown: Arc::clone(&request.tools.renderer),
            cache: Cache::new(&plan.layouts),
            plan,
            list,
            templates,
            foreign,
            inputs,
            summaries,
        };
        let assets = Arc::clone(assets);
        let mut renderer =
            Self { context, assets, postings, foreign_files: Vec::new(), routes: None, edits };
        renderer.run_foreign_templates(previous)?;
        Ok(renderer)
    }

    fn run_foreign_templates(&mut self, previous: Option<&Self>) -> Result<()> {
        let Some(foreign) = &self.context.foreign else { return Ok(()) };
        let old = previous.and_then(|previous| previous.context.foreign.as_deref());
        let ForeignRun { pages, files } =
            foreign.run_ahead(old, &|page| self.context.render_text(page))?;
        for page in &pages {
            self.context.summaries[page.0] = OnceLock::new();
        }
        if !files.is_empty() {
            let added = files.iter().map(|file| file.path.as_str());
            self.routes = Some(self.context.list.routes_with(&self.context.site, added));
        }
        let old_paths = previous.iter().flat_map(|it| &it.foreign_files).map(|file| &file.path);
        if !old_paths.eq(files.iter().map(|file| &file.path)) {
            self.edits = None;
        }
        if let Some(edits) = &mut self.edits {
            edits.pages.extend(pages);
            edits.pages.sort_unstable();
            edits.pages.dedup();
        }
        self.foreign_files = files;
        Ok(())
    }

    fn foreign_file(&self, index: usize) -> Option<&ForeignFile> {
        self.foreign_files.get(index.checked_sub(self.context.list.files.len())?)
    }

    fn of(renderer: &dyn SiteRenderer) -> Option<&Self> {
        (renderer as &dyn Any).downcast_ref()
    }

    /// `next` must have the same structure.
    fn edits_in(&self, next: &Site) -> Edits {
        let files: Vec<FileId> = next.files().edited_since(self.context.site.files()).collect();
        let is_outdated = |(id, page): &(PageId, &Page)| {
            let summary = self.context.summaries[id.0].get();
            page.file.is_some_and(|file| files.binary_search(&file).is_ok())
                || summary.is_some_and(|summary| summary.borrowed.is_outdated_by(&files))
        };
        Edits { pages: next.pages().filter(is_outdated).map(|(id, _)| id).collect(), files }
    }

    fn theme_file(&self, file: ThemeFile, scope: Scope<'_>) -> Result<Vec<u8>> {
        let Context { site, plan, .. } = &self.context;
        let text = match file {
            ThemeFile::Styles => return Ok(plan.theme.assets.styles.bytes.clone()),
            ThemeFile::Scripts => return Ok(plan.theme.assets.scripts.bytes.clone()),
            ThemeFile::NotFound { id, layout } => scope.not_found(id, plan.layouts.get(layout))?,
            ThemeFile::Registry(layout) => scope.registry(plan.layouts.get(layout))?,
            ThemeFile::Feed(id) => feeds::feed(site, id, |page| &scope.summary(page).html),
            ThemeFile::Search { language, part } => {
                let words = |id| &self.context.summary(id).words;
                let index = plan.search[language].iter();
                index.map(|it| it.write(site, part, &self.postings[language], words)).collect()
            }
            ThemeFile::SidebarLists { language } => plan.navigator(site).lists_file(language),
            ThemeFile::Sections { language } => plan.navigator(site).sections_file(language),
        };
        Ok(text.into_bytes())
    }
}

impl SiteRenderer for LayoutRenderer {
    fn routes(&self) -> &Routes {
        self.routes.as_ref().unwrap_or(&self.context.list.routes)
    }

    fn page(&self, id: PageId, number: usize) -> Result<(Vec<u8>, Dependencies)> {
        let dependencies = RefCell::default();
        let scope = Scope::new(&self.context, &dependencies);
        let text = match self.context.plan.layout_of(id) {
            Some(layout) => scope.page(id, layout, number)?,
            None => String::new(),
        };
        Ok((text.into_bytes(), dependencies.into_inner()))
    }

    fn file(&self, index: usize) -> Result<(Vec<u8>, Dependencies)> {
        if let Some(file) = self.foreign_file(index) {
            return Ok(((file.read)()?, Dependencies::default()));
        }
        let dependencies = RefCell::default();
        let scope = Scope::new(&self.context, &dependencies);
        let bytes = self.theme_file(self.context.list.files[index], scope)?;
        Ok((bytes, dependencies.into_inner()))
    }

    fn is_unchanged(
        &self,
        route: Route,
        dependencies: &Dependencies,
        previous: &dyn SiteRenderer,
    ) -> bool {
        let (Some(edits), Some(previous)) = (&self.edits, Self::of(previous)) else { return false };
        if let Route::Engine(index) = route
            && let Some(file) = self.foreign_file(index)
        {
            return !file.is_new;
        }
        if let Route::Engine(index) = route
            && let ThemeFile::Search { part, .. } = self.context.list.files[index]
            && let search::Part::Words(shard) = part
        {
            return edits.pages.iter().all(|&id| {
                let old = previous.context.summary(id).words.in_shard(shard);
                old.eq(self.context.summary(id).words.in_shard(shard))
            });
        }
        !dependencies.borrowed.is_outdated_by(&edits.files)
            && dependencies.pages.iter().all(|page| edits.pages.binary_search(page).is_err())
    }

    fn prepare(&self, index: usize) {
        if let Some(&ThemeFile::Search { language, .. }) = self.context.list.files.get(index)
            && let Some(search) = &self.context.plan.search[language]
        {
            search.pages.par_iter().for_each(|&id| _ = self.context.summary(id));
        }
    }
}
