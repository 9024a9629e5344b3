//! Rendering a whole site with its Go templates.
//!
//! Only running the templates tells which files there are, since they paginate lists and publish
//! resources. So the pages are rendered first and kept in memory, and the routes follow from them.

mod deferred;
pub mod jobs;
mod render;
pub mod reuse;
#[cfg(test)]
mod tests;
mod urls;
pub mod workers;

use std::any::Any;
use std::sync::Arc;

use foldhash::HashMap;

use self::deferred::Outputs;
use self::jobs::Job;
use self::render::Rendered;
use self::reuse::Edits;
use super::pages::Role;
use super::resources::is_switched_off;
use super::scope::Scope;
use super::state::State;
use super::trace::{FileContent, Publishable, Trace};
use crate::generate::engine::{Dependencies, Request, SiteRenderer};
use crate::generate::routes::{Route, Routes};
use crate::model::{Asset, PageId, output_path};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Finding, Position, Progress, Result, Rule, Severity};

pub struct HugoRenderer {
    state: Arc<State>,
    disk_state: u64,
    /// Each job has one, in the order of [`jobs::list`].
    rendered: Vec<Arc<Rendered>>,
    routes: Routes,
    files: Vec<OutputFile>,
    /// Each page's file in its main format, by the page and its number in a paginated list.
    pages: HashMap<(PageId, usize), usize>,
    findings: Vec<Finding>,
    /// The renderer that this one took over from has the same files at the same places.
    has_same_routes: bool,
}

enum OutputFile {
    Text(Arc<str>),
    Resource(Arc<dyn Publishable>),
    /// A file that the site's model publishes, of a snapshot that only this renderer has.
    Copy(std::path::PathBuf),
}

impl HugoRenderer {
    /// `site` is that of the request, with the pages of its content adapters.
    pub fn new(site: &Site, request: &Request<'_>) -> Result<Self> {
        let previous = request.previous.and_then(|it| (it as &dyn Any).downcast_ref::<Self>());
        let mut state = State::new(site, request.tools)?;
        let disk_state = reuse::disk_state(&state);
        let jobs = jobs::list(&state.pages, &state.project);
        let mut rendered = None;
        if let Some(previous) = previous.filter(|it| it.disk_state == disk_state)
            && let Some(edits) = Edits::between(&previous.state, &state)
        {
            rendered = render_again(&state, &jobs, previous, edits, request.progress)?;
            if rendered.is_none() {
                state = State::new(site, request.tools)?;
            }
        }
        let rendered = match rendered {
            Some(rendered) => rendered,
            None => render_all(&state, &jobs, request.progress)?,
        };
        let mut renderer = Self {
            state,
            disk_state,
            rendered,
            routes: Routes::builder(site).finish(),
            files: Vec::new(),
            pages: HashMap::default(),
            findings: Vec::new(),
            has_same_routes: false,
        };
        renderer.collect_files(&jobs, request)?;
        renderer.has_same_routes = previous.is_some_and(|it| it.routes.all == renderer.routes.all);
        Ok(renderer)
    }

    /// Of two files with one path, a page wins over a resource, a redirect and a copy, in that order.
    fn collect_files(&mut self, jobs: &[Job], request: &Request<'_>) -> Result<()> {
        let state = Arc::clone(&self.state);
        let rendered = self.rendered.clone();
        let mut roots: Vec<Arc<Trace>> =
            rendered.iter().map(|job| Arc::clone(&job.trace)).collect();
        let (outputs, of_deferred) = Outputs::run(&state, &reuse::reachable(roots.iter()))?;
        roots.extend(of_deferred);
        let files: Vec<_> = jobs
            .iter()
            .zip(&rendered)
            .flat_map(|(job, it)| it.files.iter().map(move |file| (job, file)))
            .collect();
        let filled = workers::map(&files, |(job, file)| {
            let scope = Scope::new(&state, job.page, job.format);
            let (text, trace) = scope.traced(|| outputs.fill(&scope, &file.path, &file.text));
            Ok((text?, (!trace.is_empty()).then(|| Arc::new(trace))))
        })?;
        let is_adapted = !Arc::ptr_eq(state.site.structure(), request.site.structure());
        let mut routes = Routes::builder(request.site);
        let mut redirects = Vec::new();
        let mut language = None;
        // The later of two files stays. Hugo writes each language's redirects, and then its pages.
        for ((job, file), (text, trace)) in files.into_iter().zip(filled).rev() {
            if language.replace(job.round.0) != Some(job.round.0) {
                for (path, route) in redirects.drain(..) {
                    routes.add(path, route);
                }
            }
            roots.extend(trace);
            let route = self.add(OutputFile::Text(text));
            let Some(number) = file.pager else {
                redirects.push((&file.path, route));
                continue;
            };
            let is_main = state.pages.role(job.page) == Role::Site
                && state.project.formats_of(&state.pages, job.page).first() == Some(&job.format);
            let in_request =
                if is_adapted { same_page(&state, job.page, request.site) } else { Some(job.page) };
            match in_request {
                Some(id) if is_main => {
                    self.pages.insert((id, number), self.files.len() - 1);
                    routes.add(&file.path, Route::Page { id, number });
                }
                _ => routes.add(&file.path, route),
            }
        }
        let traces = reuse::reachable(roots.iter());
        let mut published: Vec<_> = traces.iter().flat_map(|trace| &trace.published).collect();
        published.sort_by(|a, b| a.path().cmp(b.path()));
        published.dedup_by(|a, b| a.path() == b.path());
        for resource in published {
            routes.add(resource.path(), self.add(OutputFile::Resource(Arc::clone(resource))));
        }
        for (path, route) in redirects {
            routes.add(path, route);
        }
        for asset in copied_assets(&state.site) {
            let route = if is_adapted {
                self.add(OutputFile::Copy(
                    state.site.root().join(state.site.files().path(asset.file)),
                ))
            } else {
                Route::Copy(asset.file)
            };
            routes.add(output_path(&asset.url), route);
        }
        self.routes = routes.finish();
        self.findings = findings(&traces)?;
        Ok(())
    }

    fn add(&mut self, file: OutputFile) -> Route {
        self.files.push(file);
        Route::Engine(self.files.len() - 1)
    }

    fn output_file(&self, route: Route) -> Option<&OutputFile> {
        match route {
            Route::Page { id, number } => self.files.get(*self.pages.get(&(id, number))?),
            Route::Engine(index) => self.files.get(index),
            _ => None,
        }
    }

    fn bytes(&self, route: Route) -> Result<(Vec<u8>, Dependencies)> {
        let read = |path| std::fs::read(&path).map_err(|cause| Error::io("read", &path, &cause));
        let bytes =
            match self.output_file(route).ok_or_else(|| Error::new("there is no such file"))? {
                OutputFile::Text(text) => text.as_bytes().to_vec(),
                OutputFile::Copy(path) => read(path.clone())?,
                OutputFile::Resource(resource) => match resource.content()? {
                    FileContent::Bytes(bytes) => bytes.to_vec(),
                    FileContent::File(path) => read(path)?,
                },
            };
        Ok((bytes, Dependencies::default()))
    }
}

impl SiteRenderer for HugoRenderer {
    fn routes(&self) -> &Routes {
        &self.routes
    }

    fn page(&self, id: PageId, number: usize) -> Result<(Vec<u8>, Dependencies)> {
        self.bytes(Route::Page { id, number })
    }

    fn file(&self, index: usize) -> Result<(Vec<u8>, Dependencies)> {
        self.bytes(Route::Engine(index))
    }

    fn is_unchanged(&self, route: Route, _: &Dependencies, previous: &dyn SiteRenderer) -> bool {
        let Some(previous) = (previous as &dyn Any).downcast_ref::<Self>() else { return false };
        self.has_same_routes
            && match (self.output_file(route), previous.output_file(route)) {
                (Some(OutputFile::Text(new)), Some(OutputFile::Text(old))) => Arc::ptr_eq(new, old),
                (Some(OutputFile::Resource(new)), Some(OutputFile::Resource(old))) => {
                    Arc::ptr_eq(new, old)
                }
                (None, None) => {
                    Arc::ptr_eq(self.state.site.structure(), previous.state.site.structure())
                }
                _ => false,
            }
    }

    fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

/// The files that are published whether or not a template asks for them. Of several with one URL,
/// the first counts.
fn copied_assets(site: &Site) -> impl Iterator<Item = &Asset> {
    let assets = site.structure().assets.iter().enumerate();
    let is_copied = |&(index, asset): &(usize, &Asset)| {
        !asset.on_demand
            && site.is_asset_published(crate::model::AssetId(index))
            && !is_switched_off(site, asset)
    };
    assets.filter(is_copied).map(|(_, asset)| asset)
}

/// The page of `other` that is the same as one of the adapted site.
fn same_page(state: &State, id: PageId, other: &Site) -> Option<PageId> {
    let page = state.pages.get(id);
    other.structure().lookup.get(page.language, &page.logical_path)
}

fn render_all(state: &Arc<State>, jobs: &[Job], progress: &Progress) -> Result<Vec<Arc<Rendered>>> {
    progress.begin("Rendering", jobs.len());
    let mut rendered = Vec::with_capacity(jobs.len());
    for round in jobs.chunk_by(|a, b| a.round == b.round) {
        // The first page goes alone, so that it is always the one whose `partialCached` results
        // and stored values the others get.
        for part in [&round[..1], &round[1..]] {
            rendered.extend(workers::map(part, |&job| {
                progress.advance();
                Ok(Arc::new(render::render(state, job)?))
            })?);
        }
    }
    Ok(rendered)
}

/// Runs only the jobs that `edits` concern. The result is `None` if that turns out not to be enough.
fn render_again(
    state: &Arc<State>,
    jobs: &[Job],
    previous: &HugoRenderer,
    mut edits: Edits<'_>,
    progress: &Progress,
) -> Result<Option<Vec<Arc<Rendered>>>> {
    let last = &previous.rendered;
    let stale = edits.stale_jobs(last);
    state.partials.keep_from(&previous.state.partials, |trace| edits.holds(trace));
    let indices: Vec<usize> = (0..jobs.len()).filter(|&index| stale[index]).collect();
    let stale_jobs: Vec<Job> = indices.iter().map(|&index| jobs[index]).collect();
    let mut rendered = last.clone();
    for (index, job) in indices.into_iter().zip(render_all(state, &stale_jobs, progress)?) {
        rendered[index] = job;
    }
    Ok(edits.kept_jobs_hold(last, &rendered, &stale).then_some(rendered))
}

/// What the templates have reported, once each. An error that one raised stops the build.
fn findings(traces: &[&Arc<Trace>]) -> Result<Vec<Finding>> {
    let mut findings: Vec<Finding> =
        traces.iter().flat_map(|trace| &trace.findings).cloned().collect();
    findings.sort_by(|a, b| {
        (&a.path, a.line, a.column, &a.message).cmp(&(&b.path, b.line, b.column, &b.message))
    });
    findings.dedup();
    match findings.iter().find(|it| it.rule == Rule::Template && it.severity == Severity::Error) {
        Some(first) => {
            let position = Position { line: first.line, column: first.column };
            Err(Error::of(ErrorKind::InvalidInput, &first.message)
                .in_file(&first.path)
                .at(position))
        }
        None => Ok(findings),
    }
}
