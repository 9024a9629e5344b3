//! Running the shortcodes of a text.

use std::sync::{Arc, OnceLock};

use super::parse::{Body, Call, Handler, Piece, Source};
use super::placeholder::Placeholder;
use super::shortcode::Shortcode;
use super::stage::Stage;
use super::summary;
use crate::generate::content::ShortcodeCall;
use crate::generate::engines::hugo::layouts::Layout;
use crate::generate::engines::hugo::markdown::{self, Input};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result, TemplateError, Value};
use crate::model::PageId;

#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub scope: &'a Scope,
    pub source: Source<'a>,
}

/// What to do with the calls whose output is HTML.
#[derive(Clone, Copy)]
pub enum HtmlCalls {
    Run,
    /// Leave placeholders that have this owner.
    Postpone(usize),
}

/// A text in which calls have been replaced.
#[derive(Default)]
pub struct Prepared {
    pub text: String,
    origins: Vec<Origin>,
}

/// Where a stretch of the prepared text has come from.
struct Origin {
    start: usize,
    source: usize,
    is_copy: bool,
}

impl Prepared {
    /// Hands it to the Markdown renderer, with the way back to the page's file.
    pub fn as_input<T>(&self, page: PageId, work: impl FnOnce(Input<'_>) -> T) -> T {
        work(Input { page, text: &self.text, locate: &|offset| self.locate(offset) })
    }

    fn locate(&self, offset: usize) -> Option<usize> {
        let origin =
            self.origins[..self.origins.partition_point(|it| it.start <= offset)].last()?;
        Some(origin.source + if origin.is_copy { offset - origin.start } else { 0 })
    }
}

impl Runner<'_> {
    pub fn prepare(self, body: &Body, html_calls: HtmlCalls, divides: bool) -> Result<Prepared> {
        let mut text = String::new();
        let mut origins = Vec::new();
        for piece in &body.pieces {
            let start = text.len();
            match piece {
                Piece::Text(range) => {
                    origins.push(Origin { start, source: range.start, is_copy: true });
                    text.push_str(&self.source.text[range.clone()]);
                }
                Piece::Divider if divides => text.extend(["\n\n", summary::DIVIDER, "\n\n"]),
                Piece::Divider => {}
                &Piece::Call(ordinal) => {
                    let call = &body.calls[ordinal];
                    origins.push(Origin { start, source: call.tag.opening.start, is_copy: false });
                    text.push_str(&match html_calls {
                        HtmlCalls::Postpone(owner) if !call.gives_markdown() => {
                            Placeholder::Call { owner, ordinal }.text()
                        }
                        _ => self.run(call, ordinal, None)?,
                    });
                    self.scope.budget().check_size(text.len())?;
                }
            }
        }
        if self.source.file.is_none() {
            origins.clear();
        }
        Ok(Prepared { text, origins })
    }

    /// Runs the call that a placeholder stands for.
    pub fn run_postponed(self, body: &Body, ordinal: usize) -> Result<Option<String>> {
        let Some(call) = body.calls.get(ordinal) else { return Ok(None) };
        Stage::fresh().run(|| self.run(call, ordinal, None)).map(Some)
    }

    fn run(self, call: &Call, ordinal: usize, parent: Option<&Arc<Shortcode>>) -> Result<String> {
        let stage = Stage { shortcode_of: Some(self.source.page), ..Stage::current() };
        let output = stage.run(|| match &call.handler {
            Handler::Template(layout) => self.run_template(layout, call, ordinal, parent),
            Handler::Broken(error) => Err(error.clone()),
            Handler::Rust => self.run_rust(call),
            Handler::Left => Ok(Placeholder::Left { offset: call.tag.opening.start }.text()),
            Handler::Disabled => Ok(String::new()),
        });
        output.map_err(|error| self.explain(error, call))
    }

    fn run_template(
        self,
        layout: &Layout,
        call: &Call,
        ordinal: usize,
        parent: Option<&Arc<Shortcode>>,
    ) -> Result<String> {
        let indentation = &self.source.text[call.indentation.clone()];
        let shortcode = Arc::new(Shortcode {
            name: Arc::clone(&call.name),
            params: call.params.clone(),
            ordinal,
            page: self.source.page,
            offset: self.source.file.map(|_| call.tag.opening.start),
            parent: parent.cloned(),
            indentation: indentation.to_owned(),
            inner: OnceLock::new(),
            store: OnceLock::new(),
        });
        if call.inner.pieces.is_empty() {
            let output = layout.render(self.scope, &Value::Object(shortcode))?;
            return self.indent(output, indentation);
        }
        let mut inner = self.inner(call, Some(&shortcode))?;
        // The output of such a call is not read as Markdown, so its content is rendered now.
        if call.tag.markdown && (parent.is_some() || !call.gives_markdown()) {
            inner = self.render_inner(&inner, call)?;
        }
        shortcode.inner.get_or_init(|| inner.into());
        layout.render(self.scope, &Value::Object(shortcode))
    }

    fn run_rust(self, call: &Call) -> Result<String> {
        let body = self.render_inner(&self.inner(call, None)?, call)?;
        let source = call.tag.inner.clone().map_or("", |inner| &self.source.text[inner]);
        let arguments = call.tag.arguments.iter().map(|it| (it.name.as_deref(), it.value.as_str()));
        let request = ShortcodeCall::new(&call.name, arguments.collect(), &body, source);
        let output = self.scope.state.tools.renderer.shortcodes().call(&request);
        Ok(output.transpose()?.unwrap_or_default())
    }

    fn inner(self, call: &Call, parent: Option<&Arc<Shortcode>>) -> Result<String> {
        let mut inner = String::new();
        for piece in &call.inner.pieces {
            match piece {
                Piece::Text(range) => inner.push_str(&self.source.text[range.clone()]),
                &Piece::Call(ordinal) => {
                    inner.push_str(&self.run(&call.inner.calls[ordinal], ordinal, parent)?);
                    self.scope.budget().check_size(inner.len())?;
                }
                Piece::Divider => {}
            }
        }
        Ok(inner)
    }

    /// Content on one line is no paragraph.
    fn render_inner(self, text: &str, call: &Call) -> Result<String> {
        let locate = |_| self.source.file.map(|_| call.tag.opening.start);
        let html =
            markdown::render(self.scope, Input { page: self.source.page, text, locate: &locate })?;
        match html.strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>\n")) {
            Some(line) if !text.contains('\n') && !line.contains('\n') => Ok(line.to_owned()),
            _ => Ok(html),
        }
    }

    /// The first line stands behind the call's own indentation already.
    fn indent(self, output: String, indentation: &str) -> Result<String> {
        if indentation.is_empty() {
            return Ok(output);
        }
        let lines: Vec<&str> = output.split_inclusive('\n').collect();
        self.scope.budget().check_size(lines.len().saturating_mul(indentation.len()))?;
        Ok(lines.join(indentation))
    }

    /// An error in a template keeps its place, and names the innermost call that led to it.
    fn explain(self, mut error: TemplateError, call: &Call) -> TemplateError {
        let start = call.tag.opening.start;
        let inner = error.inner_mut();
        if let Some(file) = self.source.file
            && inner.help.is_none()
            && inner.path.as_ref().is_some_and(|path| *path != file.path)
        {
            let line = file.position(start).line;
            inner.help = Some(format!("see the call of `{}` at {}:{line}", call.name, file.path));
        }
        self.source.place(error, start)
    }
}
