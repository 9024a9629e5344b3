//! Rendering the files of one job.

use std::sync::Arc;

use super::super::resources;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{self, Env, Object, Result, TemplateError, Value};
use super::super::trace::Trace;
use super::super::{objects, pages::Role, pages::Standalone, pipes, project::MediaType};
use super::jobs::{self, Job};
use super::urls;
use crate::source::{Finding, Rule, Severity};

pub struct Rendered {
    pub files: Vec<RenderedFile>,
    pub trace: Arc<Trace>,
}

pub struct RenderedFile {
    /// The path from the output folder.
    pub path: String,
    pub text: Arc<str>,
    /// The number, from 1, of the page of its list. A redirect has none.
    pub pager: Option<usize>,
}

/// The dot of a redirect's template: a page with the URL to go to.
struct Redirect {
    permalink: Value,
    page: Value,
}

pub fn render(state: &Arc<State>, job: Job) -> Result<Rendered> {
    let scope = Scope::new(state, job.page, job.format);
    let (files, trace) = scope.traced(|| files(&scope, job));
    Ok(Rendered { files: files.map_err(|error| name_page(&scope, error))?, trace: trace.into() })
}

/// Adds the page to an error in a template, which only has its own place.
pub fn name_page(scope: &Scope, mut error: TemplateError) -> TemplateError {
    let name = scope.state.page_name(scope.page);
    let inner = error.inner_mut();
    match &inner.path {
        Some(path) if path == name => {}
        None if scope.state.pages.get(scope.page).file.is_some() => {
            inner.path = Some(name.to_owned())
        }
        _ => inner.message = format!("{} (while rendering {name})", inner.message),
    }
    error
}

fn files(scope: &Scope, job: Job) -> Result<Vec<RenderedFile>> {
    let State { pages, project, .. } = &*scope.state;
    let target = project.target(pages, job.page, job.format, None);
    let mut files = Vec::new();
    let mut redirects = jobs::redirects(pages, project, job);
    resources::publish_added(scope)?;
    add_page(scope, target.file, &mut files)?;
    if let Some(count) = objects::pager_count(scope)
        && pages.role(job.page) == Role::Site
    {
        for number in 2..=count {
            // Each file gets a budget of its own, and shares the job's trace.
            let mut of_pager = Scope::new(&scope.state, job.page, job.format);
            of_pager.pager = number;
            let path = project.target(pages, job.page, job.format, Some(number)).file;
            let (result, trace) = of_pager.traced(|| add_page(&of_pager, path, &mut files));
            scope.note_use(&trace.into());
            result?;
        }
        if project.format(job.format).is_html
            && scope.settings().flag_at("pagination.disableAliases") != Some(true)
        {
            redirects.push(project.target(pages, job.page, job.format, Some(1)).file);
        }
    }
    for path in redirects {
        let Some(layout) = scope.state.layouts.alias(scope)? else { break };
        let page = scope.state.objects.page(job.page);
        let dot = Value::object(Redirect { permalink: target.permalink.as_str().into(), page });
        let mut text = layout.render(scope, &dot)?;
        if scope.settings().flag_at("relativeURLs") == Some(true) || scope.state.canonifies_urls {
            text = urls::rewrite(scope, &path, text);
        }
        let text = minified(scope, &project.format(job.format).media_type, text)?;
        files.push(RenderedFile { path, text: text.into(), pager: None });
    }
    Ok(files)
}

fn add_page(scope: &Scope, path: String, files: &mut Vec<RenderedFile>) -> Result<()> {
    let state = &scope.state;
    let role = state.pages.role(scope.page);
    let format = state.project.format(scope.format);
    let Some(layout) = state.layouts.page(scope)? else {
        if role == Role::Site {
            let kind = state.pages.kind(scope.page);
            let message = format!(
                "no layout makes `{}` for pages of the kind `{kind}`, so none is written; add one to layouts/",
                format.name
            );
            let settings = state.site.config().files.first().map_or("", |file| &file.path);
            scope.report(
                Finding::about_file(Rule::Template, settings, message)
                    .with_severity(Severity::Warning),
            );
        }
        return Ok(());
    };
    let dot = match role {
        Role::Standalone(Standalone::SitemapIndex) => objects::sitemap_index(scope),
        _ => state.objects.page(scope.page),
    };
    let mut text = String::new();
    layout.run(scope, &dot, &mut text)?;
    if !text.is_empty() {
        let text = minified(scope, &format.media_type, urls::rewrite(scope, &path, text))?;
        files.push(RenderedFile { path, text: text.into(), pager: Some(scope.pager) });
    }
    Ok(())
}

fn minified(scope: &Scope, media_type: &MediaType, text: String) -> Result<String> {
    let setting = scope.settings().get("minify");
    if setting.and_then(|it| it.get("minifyOutput").unwrap_or(it).flag()) != Some(true) {
        return Ok(text);
    }
    Ok(pipes::minify_output(scope, media_type, &text)?.unwrap_or(text))
}

impl Object for Redirect {
    fn type_name(&self) -> &'static str {
        "hugolib.aliasPage"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match name {
            "Permalink" => Ok(Some(self.permalink.clone())),
            _ => template::field(env, &self.page, name, arguments).map(Some),
        }
    }
}
