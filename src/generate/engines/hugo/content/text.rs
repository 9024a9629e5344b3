//! The steps from a page's source to its HTML, each of which is taken once.
//!
//! A shortcode or hook that asks for what is still being made gets an empty value. So that no
//! such value is kept, each step gets the one before it outside its own memo.

use std::sync::Arc;

use super::calls::{HtmlCalls, Prepared, Runner};
use super::format::Format;
use super::parse::{Body, Parser, Source};
use super::placeholder::{self, Placeholder};
use super::snippets;
use super::stage::Stage;
use super::summary::Parts;
use super::words::{self, Words};
use crate::generate::engines::hugo::markdown::{self, Fragments, Input};
use crate::generate::engines::hugo::memo::Memo;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Result, Value};
use crate::model::{Document, PageId};

const SUMMARY_LENGTH: i64 = 70;

#[derive(Default)]
pub struct Memos {
    body: Memo<Body>,
    prepared: Memo<Prepared>,
    headings: Memo<Fragments>,
    table_of_contents: Memo<Arc<str>>,
    fragments: Memo<Value>,
    parts: Memo<Parts>,
    words: Memo<Words>,
    plain_words: Memo<Value>,
}

pub struct PageText<'a> {
    scope: &'a Scope,
    page: PageId,
    document: Option<&'a Document>,
    memos: Arc<Memos>,
}

impl<'a> PageText<'a> {
    pub fn new(scope: &'a Scope, page: PageId) -> Self {
        scope.note_read(page);
        let document = scope.state.pages.document(page).map(Arc::as_ref);
        Self { scope, page, document, memos: scope.state.contents.memos(scope, page) }
    }

    pub fn raw(&self) -> &'a str {
        self.document.map_or("", Document::text)
    }

    pub fn has_shortcode(&self, name: &str) -> Result<bool> {
        Ok(self.body()?.has_call(name)
            || self.scope.state.contents.has_borrowed_name(self.page, name))
    }

    pub fn parts(&self) -> Result<Parts> {
        Ok(self.finished_parts()?.cloned().unwrap_or_default())
    }

    pub fn words(&self) -> Result<Words> {
        Ok(self.finished_words()?.cloned().unwrap_or_default())
    }

    pub fn plain_words(&self) -> Result<Value> {
        let Some(words) = self.finished_words()? else { return Ok(Value::strings::<&str>([])) };
        let split = || Ok(Value::strings(words.plain.split_whitespace()));
        self.memos.plain_words.get(self.scope, split).cloned()
    }

    /// A shortcode may run before all headings are known, so it gets a placeholder.
    pub fn table_of_contents_or_placeholder(&self) -> Result<Value> {
        if self.is_in_own_shortcode() {
            return Ok(Value::html(Placeholder::TableOfContents.text()));
        }
        self.table_of_contents().map(Value::html)
    }

    pub fn fragments(&self) -> Result<Value> {
        let Some(headings) = self.headings()? else { return Ok(Value::Nil) };
        self.memos.fragments.get(self.scope, || Ok(headings.to_value(&str::to_owned))).cloned()
    }

    /// `.RenderShortcodes`. The calls run anew each time, for the page that includes them.
    pub fn with_shortcodes_rendered(&self) -> Result<Value> {
        let body = self.body()?;
        let scope = snippets::in_language_of(self.scope, self.page);
        let runner = Runner { scope: &scope, source: self.source() };
        let stage = Stage::current();
        let text = if let Some(outer) = stage.including {
            scope.state.contents.borrow_names(outer, body);
            scope.state.contents.note_format_matters(&scope, outer);
            runner.prepare(body, HtmlCalls::Postpone(self.page.0), false)?.text
        } else {
            let text = runner.prepare(body, HtmlCalls::Run, false)?.text;
            placeholder::expand(&scope, text, &|it| self.resolve(it))?
        };
        let text = if stage.is_markdown { markdown::mark_included(self.page, &text) } else { text };
        Ok(Value::html(text))
    }

    /// What a placeholder in this page's HTML stands for. It may be of an included page.
    pub fn resolve(&self, placeholder: Placeholder) -> Result<Option<String>> {
        match placeholder {
            Placeholder::TableOfContents => Ok(Some(self.table_of_contents()?.to_string())),
            Placeholder::Call { owner, ordinal } if owner < self.scope.state.pages.len() => {
                let text = PageText::new(self.scope, PageId(owner));
                let scope = snippets::in_language_of(self.scope, text.page);
                Runner { scope: &scope, source: text.source() }.run_postponed(text.body()?, ordinal)
            }
            Placeholder::Call { .. } | Placeholder::Left { .. } => Ok(None),
        }
    }

    fn is_in_own_shortcode(&self) -> bool {
        Stage::current().shortcode_of == Some(self.page)
    }

    fn source(&self) -> Source<'a> {
        match self.document {
            Some(document) => Source::of_file(self.page, &document.file),
            None => Source { page: self.page, text: "", file: None },
        }
    }

    /// Works out a step in the page's own scope, whichever page asks for it.
    fn step<'m, T>(
        &self,
        memo: &'m Memo<T>,
        work: impl FnOnce(&Scope) -> Result<T>,
    ) -> Result<Option<&'m T>> {
        memo.get_unless_circular(self.scope, || {
            Stage::fresh().run(|| work(&self.scope.for_page(self.page)))
        })
    }

    fn body(&self) -> Result<&Body> {
        self.memos.body.get(self.scope, || {
            let source = self.source();
            let range = source.text.len() - self.raw().len()..source.text.len();
            Parser::new(&self.scope.for_page(self.page), source, range)?.parse()
        })
    }

    fn prepared(&self) -> Result<Option<&Prepared>> {
        self.step(&self.memos.prepared, |scope| {
            let body = self.body()?;
            let runner = Runner { scope, source: self.source() };
            let is_markdown = Format::of_page(&scope.state.pages, self.page)? == Format::Markdown;
            let stage = Stage { including: Some(self.page), is_markdown, ..Stage::current() };
            stage.run(|| runner.prepare(body, HtmlCalls::Postpone(self.page.0), true))
        })
    }

    fn headings(&self) -> Result<Option<&Fragments>> {
        if Format::of_page(&self.scope.state.pages, self.page)? == Format::Html {
            return Ok(None);
        }
        let Some(prepared) = self.prepared()? else { return Ok(None) };
        self.step(&self.memos.headings, |scope| {
            prepared.as_input(self.page, |input| markdown::fragments(scope, input))
        })
    }

    /// As in Hugo, a call in a heading stays a placeholder here, unless a shortcode shows this.
    fn table_of_contents(&self) -> Result<Arc<str>> {
        let Some(headings) = self.headings()? else { return Ok(Arc::default()) };
        let html = self.step(&self.memos.table_of_contents, |scope| {
            Ok(headings.table_of_contents(scope, &str::to_owned).into())
        })?;
        Ok(html.cloned().unwrap_or_default())
    }

    fn finished_parts(&self) -> Result<Option<&Parts>> {
        if self.is_in_own_shortcode() {
            return Ok(None);
        }
        let Some(prepared) = self.prepared()? else { return Ok(None) };
        self.step(&self.memos.parts, |scope| PageText::new(scope, self.page).render(prepared))
    }

    fn finished_words(&self) -> Result<Option<&Words>> {
        let Some(parts) = self.finished_parts()? else { return Ok(None) };
        self.step(&self.memos.words, |scope| Ok(Words::new(&parts.content, self.is_cjk(scope))))
    }

    fn render(&self, prepared: &Prepared) -> Result<Parts> {
        let Self { scope, page, .. } = *self;
        let is_markdown = Format::of_page(&scope.state.pages, page)? == Format::Markdown;
        let html = if is_markdown {
            prepared.as_input(page, |input| markdown::render(scope, input))?
        } else {
            prepared.text.clone()
        };
        let html = placeholder::expand(scope, html, &|it| self.resolve(it))?;
        if self.body()?.has_divider()
            && let Some(parts) = Parts::at_divider(&html, is_markdown)
        {
            return Ok(parts);
        }
        if let Some(text) = scope.state.pages.keys(page).get("summary").and_then(|it| it.text())
            && !text.is_empty()
        {
            let summary = markdown::render(scope, Input { page, text: &text, locate: &|_| None })?;
            return Ok(Parts::with_summary(&html, snippets::without_paragraph(&summary)));
        }
        let length = scope.settings().get("summaryLength").and_then(|node| node.integer());
        let length = usize::try_from(length.unwrap_or(SUMMARY_LENGTH)).unwrap_or(0);
        Ok(Parts::automatic(&html, length, self.is_cjk(scope)))
    }

    fn is_cjk(&self, scope: &Scope) -> bool {
        scope.state.pages.keys(self.page).flag("isCJKLanguage").unwrap_or_else(|| {
            scope.settings().flag_at("hasCJKLanguage") == Some(true) && words::has_cjk(self.raw())
        })
    }
}
