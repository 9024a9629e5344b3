//! A site's Go shortcodes and its own render hooks, for a theme in another language.

mod elements;
mod names;

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use self::names::Names;
use super::calls::Runner;
use super::parse::{Body, Call, Handler, Parser, Source};
use super::placeholder::{self, Placeholder};
use super::text::PageText;
use crate::dialect::hugo::Hugo;
use crate::generate::content::{
    Element, ForeignFile, ForeignRun, ForeignTemplates, Outcome, Place,
};
use crate::generate::engine::Tools;
use crate::generate::engines::hugo::build::reuse::{self, Edits};
use crate::generate::engines::hugo::build::workers;
use crate::generate::engines::hugo::memo::MemoMap;
use crate::generate::engines::hugo::resources;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::state::State;
use crate::generate::engines::hugo::template::{Result, TemplateError};
use crate::generate::engines::hugo::trace::{FileContent, Publishable, Trace};
use crate::markdown::{self, CallSite};
use crate::model::{Document, PageId};
use crate::site::Site;
use crate::source::{self, Error, Finding, Rule, Severity};

struct GoTemplates {
    site: Site,
    tools: Tools,
    names: Names,
    /// It is made when a page needs it, so that other sites pay nothing. The number is the
    /// [`reuse::disk_state`] at that time.
    state: OnceLock<Result<(Arc<State>, u64)>>,
    /// Each page has one. It may be that of the snapshot before.
    pages: Vec<OnceLock<Arc<PageRun>>>,
}

/// A page may be rendered several times, but a template that writes to a store must run once.
#[derive(Default)]
struct PageRun {
    /// The calls of the page's file and of those that it includes, by path.
    bodies: MemoMap<String, Arc<Body>>,
    outcomes: MemoMap<Key, Arc<Outcome>>,
    traces: Mutex<Vec<Arc<Trace>>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Call { path: String, offset: usize },
    Hook { kind: &'static str, ordinal: usize },
}

/// The result is `None` for a site of another kind.
pub fn foreign_templates(site: &Site, tools: &Tools) -> Option<Box<dyn ForeignTemplates>> {
    Some(Box::new(GoTemplates {
        names: Names::new(site, site.dialect::<Hugo>()?),
        site: site.clone(),
        tools: tools.clone(),
        state: OnceLock::new(),
        pages: site.pages().map(|_| OnceLock::new()).collect(),
    }))
}

impl PageRun {
    fn traces(&self) -> Vec<Arc<Trace>> {
        self.traces.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Stores start empty in each snapshot, so whatever uses one runs again.
    fn holds(&self, edits: &mut Edits<'_>) -> bool {
        reuse::reachable(self.traces().iter()).into_iter().all(|trace| {
            trace.store_reads.is_empty() && trace.store_writes.is_empty() && !edits.is_stale(trace)
        })
    }
}

impl GoTemplates {
    fn state(&self) -> Result<&(Arc<State>, u64)> {
        let state = self.state.get_or_init(|| {
            let state = State::new(&self.site, &self.tools)?;
            let disk_state = reuse::disk_state(&state);
            Ok((state, disk_state))
        });
        state.as_ref().map_err(TemplateError::clone)
    }

    fn page(&self, page: PageId) -> &PageRun {
        self.pages[page.0].get_or_init(Arc::default)
    }

    fn may_run_for(&self, page: PageId) -> bool {
        let Some(document) = self.site.document(page) else { return false };
        let runs = |call: &CallSite| self.names.runs(&call.name);
        let calls = |document: &&Document| document.body.calls.iter().any(runs);
        !self.names.hook_files.is_empty()
            || (!document.body.calls.is_empty()
                && self.site.documents_shown(page).iter().any(calls))
    }

    /// Takes over the results that still hold for `pages`.
    fn keep_from(&self, previous: &Self, pages: &[PageId]) {
        let Some(Ok((old, old_disk_state))) = previous.state.get() else { return };
        let Ok((state, disk_state)) = self.state() else { return };
        let Some(mut edits) = Edits::between(old, state) else { return };
        if disk_state != old_disk_state {
            return;
        }
        let edited: Vec<_> = self.site.files().edited_since(previous.site.files()).collect();
        let is_edited = |document: &&Document| {
            edited.iter().any(|&file| self.site.files().path(file) == document.file.path)
        };
        for &page in pages {
            if let Some(run) = previous.pages[page.0].get()
                && !self.site.documents_shown(page).iter().any(is_edited)
                && run.holds(&mut edits)
            {
                self.pages[page.0].get_or_init(|| Arc::clone(run));
            }
        }
    }

    /// `what` names the template for a warning.
    fn outcome(
        &self,
        place: Place<'_>,
        key: Key,
        what: &str,
        work: impl FnOnce(&Scope) -> Result<Outcome>,
    ) -> Arc<Outcome> {
        let fail = |error: TemplateError| {
            let error = Error { help: None, ..error.at(place.file, place.offset).into() };
            let finding = Finding::from_error(Rule::Template, &place.file.path, &error);
            Outcome { findings: vec![as_warning(finding, what)], ..Outcome::default() }
        };
        let page = self.page(place.page);
        let run = || {
            let (state, _) = self.state()?;
            let format = state.project.format_named("html");
            let format = format.ok_or_else(|| TemplateError::new("there is no HTML format"))?;
            let scope = Scope::new(state, place.page, format);
            page.outcomes.get(&scope, key, || {
                let (outcome, trace) = scope.traced(|| finish(&scope, work(&scope)?));
                let trace = Arc::new(trace);
                let mut outcome = outcome.unwrap_or_else(fail);
                for trace in reuse::reachable([&trace].into_iter()) {
                    if !trace.deferred.is_empty() {
                        outcome = fail(TemplateError::unsupported("`templates.Defer` here"));
                    }
                    for finding in trace.findings.iter().cloned() {
                        add_finding(&mut outcome, finding, what);
                    }
                }
                page.traces.lock().unwrap_or_else(PoisonError::into_inner).push(trace);
                Ok(Arc::new(outcome))
            })
        };
        run().unwrap_or_else(|error| Arc::new(fail(error)))
    }

    fn run_call(
        &self,
        scope: &Scope,
        place: Place<'_>,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> Result<Outcome> {
        let source = Source::of_file(place.page, place.file);
        let body = self.page(place.page).bodies.get(scope, place.file.path.clone(), || {
            let files = self.site.files();
            let document = files.find(&place.file.path).and_then(|file| files.document(file));
            let start = document.map_or(0, |document| document.front_matter.body_start);
            let is_left = |name: &str| is_taken(name) || !self.names.runs(name);
            let parser = Parser::new(scope, source, start..source.text.len())?;
            parser.leaving(&is_left).parse().map(Arc::new)
        })?;
        let Some((siblings, ordinal)) = find(&body, place.offset) else {
            return Ok(Outcome::default());
        };
        let call = &siblings.calls[ordinal];
        let text = Runner { scope, source }.run_postponed(siblings, ordinal)?.unwrap_or_default();
        let text =
            placeholder::expand(scope, text, &|it| PageText::new(scope, place.page).resolve(it))?;
        let mut inner_calls = Vec::new();
        collect_left(call, &mut inner_calls);
        let is_markdown = call.gives_markdown();
        Ok(Outcome { text: Some(text), is_markdown, inner_calls, ..Outcome::default() })
    }
}

impl ForeignTemplates for GoTemplates {
    fn run_ahead(
        &self,
        previous: Option<&dyn ForeignTemplates>,
        render: &(dyn Fn(PageId) + Sync),
    ) -> source::Result<ForeignRun> {
        let published = self.site.pages().filter(|(_, page)| page.published).map(|(id, _)| id);
        let all: Vec<PageId> = published.filter(|&page| self.may_run_for(page)).collect();
        if let Some(previous) = previous.and_then(|it| (it as &dyn Any).downcast_ref()) {
            self.keep_from(previous, &all);
        }
        let mut pages = all.clone();
        pages.retain(|page| self.pages[page.0].get().is_none());
        workers::map(&pages, |&page| {
            render(page);
            Ok(())
        })?;
        let mut files = Vec::new();
        for page in all {
            let is_new = pages.binary_search(&page).is_ok();
            for trace in reuse::reachable(self.page(page).traces().iter()) {
                files.extend(trace.published.iter().map(|file| foreign_file(file, is_new)));
            }
        }
        files.sort_by(|a, b| a.path.cmp(&b.path).then(b.is_new.cmp(&a.is_new)));
        files.dedup_by(|later, first| later.path == first.path);
        Ok(ForeignRun { pages, files })
    }

    fn shortcode(
        &self,
        place: Place<'_>,
        name: &str,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> Option<Arc<Outcome>> {
        if !self.names.runs(name) || is_taken(name) {
            return None;
        }
        let key = Key::Call { path: place.file.path.clone(), offset: place.offset };
        let what = format!("the shortcode `{name}`");
        Some(self.outcome(place, key, &what, |scope| self.run_call(scope, place, is_taken)))
    }

    fn has_hook(&self, kind: &str, variant: &str) -> bool {
        self.names.has_hook(kind, variant)
    }

    fn hook(&self, place: Place<'_>, ordinal: usize, element: &Element<'_>) -> Arc<Outcome> {
        let (kind, variant) = element.hook_name();
        let key = Key::Hook { kind, ordinal };
        self.outcome(place, key, &format!("the {kind} hook"), |scope| {
            let layout = scope.state.layouts.hook(scope, place.page, kind, variant)?;
            // A theme's hook needs that theme's styles and scripts.
            let layout = layout.filter(|it| self.names.hook_files.contains(&it.file.path));
            let text = layout.map(|it| elements::render(scope, &it, place, ordinal, element));
            Ok(Outcome { text: text.transpose()?, ..Outcome::default() })
        })
    }
}

/// No later step fills in what `resources.PostProcess` leaves, so that is done at once.
fn finish(scope: &Scope, mut outcome: Outcome) -> Result<Outcome> {
    if let Some(text) = &outcome.text
        && let Some(filled) = resources::post_process(scope, text)?
    {
        outcome.text = Some(filled);
    }
    Ok(outcome)
}

fn foreign_file(file: &Arc<dyn Publishable>, is_new: bool) -> ForeignFile {
    let path = file.path().to_owned();
    let file = Arc::clone(file);
    let read = move || match file.content()? {
        FileContent::Bytes(bytes) => Ok(bytes.to_vec()),
        FileContent::File(path) => {
            std::fs::read(&path).map_err(|cause| Error::io("read", &path, &cause))
        }
    };
    ForeignFile { path, is_new, read: Box::new(read) }
}

/// A template that reports an error has failed, though it has run to its end.
fn add_finding(outcome: &mut Outcome, finding: Finding, what: &str) {
    if finding.severity == Severity::Error {
        outcome.text = None;
        outcome.findings.push(as_warning(finding, what));
    } else {
        outcome.findings.push(finding);
    }
}

fn as_warning(finding: Finding, what: &str) -> Finding {
    let message = format!("the page is built without {what}: {}", finding.message);
    Finding { message, severity: Severity::Warning, ..finding }
}

/// The call that starts at `offset`, as the body that holds it and its index there.
fn find(body: &Body, offset: usize) -> Option<(&Body, usize)> {
    let index = body.calls.partition_point(|it| it.tag.opening.start <= offset).checked_sub(1)?;
    let call = &body.calls[index];
    if call.tag.opening.start == offset { Some((body, index)) } else { find(&call.inner, offset) }
}

fn collect_left(call: &Call, left: &mut Vec<(String, markdown::Call)>) {
    for inner in &call.inner.calls {
        if matches!(inner.handler, Handler::Left) {
            let placeholder = Placeholder::Left { offset: inner.tag.opening.start };
            left.push((placeholder.text(), inner.tag.clone()));
        } else {
            collect_left(inner, left);
        }
    }
}
