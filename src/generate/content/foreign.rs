//! Running the shortcodes and render hooks that a site has for its own generator.

use std::any::Any;
use std::fmt::Write;
use std::sync::Arc;

use super::writer::Writer;
use crate::front_matter::FrontMatter;
use crate::markdown::{Attributes, Call, Fragment, NESTING_LIMIT};
use crate::model::{Document, PageId};
use crate::source::{Finding, Result, SourceFile};

/// A tag in a shortcode's output is only text, so these hide it from the scan for tags.
const HIDDEN_TAGS: [(&str, &str, &str); 2] =
    [("{{<", "DECKLEANGLETAG", "{{&lt;"), ("{{%", "DECKLEPERCENTTAG", "{{%")];

/// Templates in another language than the theme's. One that fails only warns, and the element is
/// then written as if there were no template.
pub trait ForeignTemplates: Any + Send + Sync {
    /// Only running the templates tells which files they publish. So this calls `render` for each
    /// page that may use one, unless the results of `previous` still hold for it.
    fn run_ahead(
        &self,
        previous: Option<&dyn ForeignTemplates>,
        render: &(dyn Fn(PageId) + Sync),
    ) -> Result<ForeignRun>;

    /// The result is `None` for a call that is left to the theme. `is_taken` tells the names of
    /// the shortcodes that count before these.
    fn shortcode(
        &self,
        place: Place<'_>,
        name: &str,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> Option<Arc<Outcome>>;

    /// Whether there may be a hook of this kind, such as `codeblock` with the variant `mermaid`.
    fn has_hook(&self, kind: &str, variant: &str) -> bool;

    /// `ordinal` counts the page's elements of this kind.
    fn hook(&self, place: Place<'_>, ordinal: usize, element: &Element<'_>) -> Arc<Outcome>;
}

#[derive(Default)]
pub struct ForeignRun {
    /// The pages whose templates have run anew, in order.
    pub pages: Vec<PageId>,
    /// What all pages publish, in the order of the paths.
    pub files: Vec<ForeignFile>,
}

pub struct ForeignFile {
    /// The path from the output folder.
    pub path: String,
    /// It may differ from that of the snapshot before.
    pub is_new: bool,
    pub read: Box<dyn Fn() -> Result<Vec<u8>> + Send + Sync>,
}

/// Where a call or an element starts. The file may be one that the page includes.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub page: PageId,
    pub file: &'a SourceFile,
    pub offset: usize,
}

#[derive(Default)]
pub struct Outcome {
    /// `None` if no template has run to its end.
    pub text: Option<String>,
    pub is_markdown: bool,
    /// The calls inside it that are left to the theme, each with the word that stands for it.
    pub inner_calls: Vec<(String, Call)>,
    pub findings: Vec<Finding>,
}

/// What a render hook is called for. Each `html` is the element's rendered content.
pub enum Element<'a> {
    Link {
        destination: &'a str,
        title: &'a str,
        html: &'a str,
        plain: &'a str,
    },
    Image {
        destination: &'a str,
        title: &'a str,
        html: &'a str,
        plain: &'a str,
        is_block: bool,
    },
    Heading {
        level: u8,
        anchor: &'a str,
        html: &'a str,
        plain: &'a str,
        attributes: &'a Attributes,
    },
    CodeBlock {
        language: &'a str,
        info: &'a str,
        code: &'a str,
    },
    Quote {
        alert: Option<Alert<'a>>,
        html: &'a str,
    },
    Table {
        head: &'a [Vec<Cell>],
        body: &'a [Vec<Cell>],
    },
    Formula {
        text: &'a str,
        is_block: bool,
    },
}

pub struct Alert<'a> {
    pub kind: &'a str,
    pub title: &'a str,
    pub sign: &'static str,
}

pub struct Cell {
    pub html: String,
    pub alignment: &'static str,
}

impl<'a> Element<'a> {
    /// The kind and the variant of its hook.
    pub fn hook_name(&self) -> (&'static str, &'a str) {
        match *self {
            Self::Link { .. } => ("link", ""),
            Self::Image { .. } => ("image", ""),
            Self::Heading { .. } => ("heading", ""),
            Self::CodeBlock { language, .. } => ("codeblock", language),
            Self::Quote { alert: Some(_), .. } => ("blockquote", "alert"),
            Self::Quote { alert: None, .. } => ("blockquote", "regular"),
            Self::Table { .. } => ("table", ""),
            Self::Formula { is_block: true, .. } => ("passthrough", "block"),
            Self::Formula { is_block: false, .. } => ("passthrough", "inline"),
        }
    }
}

impl<'a> Writer<'a> {
    /// The output of the site's foreign shortcode, if it has one that works. `as_text` is for a
    /// call in code or in an attribute.
    pub fn foreign_output(
        &mut self,
        fragment: &Fragment<'_>,
        call: &Call,
        as_text: bool,
    ) -> Option<String> {
        let Self { host, renderer, .. } = *self;
        let is_taken = |name: &str| renderer.shortcodes.has(name) || host.has_shortcode(name);
        let place = self.foreign_place(call.opening.start);
        let outcome = host.foreign()?.shortcode(place, &call.name, &is_taken)?;
        let mut text = self.accept(&outcome)?;
        if self.depth >= NESTING_LIMIT {
            return None;
        }
        self.depth += 1;
        if outcome.is_markdown && !as_text && !self.document().is_html() {
            text = self.output_as_html(fragment, call, text);
        }
        for (word, inner) in &outcome.inner_calls {
            let html = if as_text {
                self.shortcode_text(fragment, inner)
            } else {
                self.capture(|writer| writer.write_shortcode(fragment, inner))
            };
            text = text.replace(&format!("<p>{word}</p>"), &html).replace(word, &html);
        }
        self.depth -= 1;
        Some(text)
    }

    pub fn foreign_place(&self, offset: usize) -> Place<'a> {
        match self.foreign_call {
            Some(call) => call,
            None => Place { page: self.page, file: &self.document().file, offset },
        }
    }

    /// Takes note of what a foreign template has reported, and gives its output.
    pub fn accept(&mut self, outcome: &Outcome) -> Option<String> {
        self.rendered.findings.extend_from_slice(&outcome.findings);
        outcome.text.clone()
    }

    /// Renders the Markdown that a call has given as a part of the page.
    fn output_as_html(&mut self, fragment: &Fragment<'_>, call: &Call, text: String) -> String {
        let is_one_line = !text.trim().contains('\n');
        let document = self.output_as_document(fragment, call, text);
        let mut writer = Writer::new(self.renderer, self.site, self.page, &document, self.host);
        writer.depth = self.depth;
        writer.foreign_call = Some(self.foreign_place(call.opening.start));
        writer.ordinals = std::mem::take(&mut self.ordinals);
        writer.references = std::mem::take(&mut self.references);
        writer.write_document();
        let Writer { out, rendered, ordinals, references, notes, .. } = writer;
        self.ordinals = ordinals;
        self.references = references;
        self.notes.extend(notes);
        self.rendered.add(rendered);
        let html = if is_one_line { super::shortcodes::without_paragraph(&out) } else { &out };
        HIDDEN_TAGS.iter().fold(html.to_owned(), |html, (_, word, tag)| html.replace(word, tag))
    }

    /// The document has the page's link definitions, and the ids that links expect of its headings.
    fn output_as_document(&self, fragment: &Fragment<'_>, call: &Call, text: String) -> Document {
        let mut text =
            HIDDEN_TAGS.iter().fold(text, |text, (tag, word, _)| text.replace(tag, word));
        if text.contains(']') {
            let definitions = fragment.definitions();
            for (label, it) in definitions.filter(|(_, it)| !fragment.has_placeholder(&it.target)) {
                let title = it.title.replace('"', "\\\"");
                let _ = write!(text, "\n\n[{label}]: <{}> \"{title}\"", it.target);
            }
        }
        let page = self.document();
        let syntax = &self.site.config().syntax;
        let mut document =
            Document::parse(page.file.with_text(text), FrontMatter::default(), syntax);
        let inner = call.inner.clone().unwrap_or_default();
        let mut written: Vec<_> =
            page.body.headings.iter().filter(|it| inner.contains(&it.range.start)).collect();
        for heading in &mut document.body.headings {
            if let Some(index) = written.iter().position(|it| it.text == heading.text) {
                heading.id.clone_from(&written.remove(index).id);
            }
        }
        document
    }
}
