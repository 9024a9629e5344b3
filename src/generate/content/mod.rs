//! A page's Markdown as HTML: links resolved, code highlighted, formulas and shortcodes run.

mod blocks;
mod callout;
mod code;
mod extras;
mod foreign;
pub mod highlight;
mod hooks;
mod inserts;
mod links;
mod shortcodes;
#[cfg(test)]
mod tests;
mod writer;

use std::path::PathBuf;
use std::sync::Arc;

pub use foreign::{Cell, Element, ForeignFile, ForeignRun, ForeignTemplates, Outcome, Place};
use math_core::{LatexToMathML, MathCoreConfig};
pub use shortcodes::{ShortcodeCall, Shortcodes};

use self::highlight::Highlighter;
use self::writer::Writer;
use crate::markdown::Insert;
use crate::model::{Document, FileId, PageId};
use crate::site::Site;
use crate::source::{Encoding, Finding, Result, SourceFile};

pub type Markdownify = Arc<dyn Fn(&str) -> String + Send + Sync>;

/// It holds the highlighting cache, so it lives across builds and their threads share it.
pub struct Renderer {
    highlighter: Highlighter,
    math: LatexToMathML,
    shortcodes: Shortcodes,
}

#[derive(Clone, Debug, Default)]
pub struct Rendered {
    pub html: String,
    /// The list of second-level headings; empty if there are none.
    pub toc: String,
    pub has_mermaid: bool,
    pub has_math: bool,
    pub borrowed: Borrowed,
    pub findings: Vec<Finding>,
}

impl Rendered {
    /// Takes over all but the HTML of a part that was written apart.
    fn add(&mut self, part: Self) {
        self.toc.push_str(&part.toc);
        self.has_mermaid |= part.has_mermaid;
        self.has_math |= part.has_math;
        self.borrowed.add(&part.borrowed);
        self.findings.extend(part.findings);
    }
}

/// The text of other files that went into a page's HTML, besides their front matter and URLs.
#[derive(Clone, Debug, Default)]
pub struct Borrowed {
    pub documents: Vec<FileId>,
    /// Some came from the disk or through a template, so only rendering again tells of a change.
    pub is_untracked: bool,
}

impl Borrowed {
    pub fn add(&mut self, other: &Self) {
        self.documents.extend(&other.documents);
        self.is_untracked |= other.is_untracked;
    }

    /// `edited` must be in order.
    pub fn is_outdated_by(&self, edited: &[FileId]) -> bool {
        self.is_untracked || self.documents.iter().any(|file| edited.binary_search(file).is_ok())
    }

    pub fn is_empty(&self) -> bool {
        !self.is_untracked && self.documents.is_empty()
    }
}

/// What the site's templates add to rendering.
pub trait Host {
    /// Runs the site's own shortcode of this name, if it has one.
    fn shortcode(&self, _call: &ShortcodeCall<'_>) -> Option<Result<String>> {
        None
    }

    /// Whether [`shortcode`](Self::shortcode) knows this name.
    fn has_shortcode(&self, _name: &str) -> bool {
        false
    }

    /// The shortcodes and render hooks that the site has for its own generator.
    fn foreign(&self) -> Option<&dyn ForeignTemplates> {
        None
    }

    /// The HTML of a template tag or a `:::` directive, where the host has its own.
    fn insert(&self, _file: &SourceFile, _insert: &Insert) -> Option<String> {
        None
    }

    /// Whether the site's styles know only bare HTML: no highlighting, anchor links or figures.
    fn is_plain(&self) -> bool {
        false
    }
}

impl Host for () {}

impl Renderer {
    /// Highlighted code is kept in `cache_folder` from one process to the next.
    pub fn new(cache_folder: Option<PathBuf>, shortcodes: Shortcodes) -> Self {
        Self { highlighter: Highlighter::new(cache_folder), math: math_converter(), shortcodes }
    }

    pub fn highlighter(&self) -> &Highlighter {
        &self.highlighter
    }

    pub fn shortcodes(&self) -> &Shortcodes {
        &self.shortcodes
    }

    /// Renders `document` as the text of `page`.
    pub fn render(
        &self,
        site: &Site,
        page: PageId,
        document: &Document,
        host: &dyn Host,
    ) -> Rendered {
        Writer::new(self, site, page, document, host).finish()
    }

    /// Renders a piece of Markdown from settings or a template, as if it stood on `page`.
    pub fn markdownify(&self, site: &Site, page: PageId, text: &str) -> String {
        let file = SourceFile::new(site.link_base(page).path, text, Encoding::Utf8);
        let document = Document::parse(file, Default::default(), &site.config().syntax);
        self.render(site, page, &document, &()).html
    }

    /// [`Self::markdownify`] for templates, whose links start from the home page.
    pub fn markdownify_for(renderer: &Arc<Self>, site: &Site) -> Markdownify {
        let renderer = Arc::clone(renderer);
        let site = site.clone();
        Arc::new(move |text| renderer.markdownify(&site, site.home(0), text))
    }

    pub fn save_cache(&self) {
        self.highlighter.save();
    }
}

/// Adds the two logos, which the converter lacks and every page about formulas uses.
fn math_converter() -> LatexToMathML {
    let macros = ["LaTeX", "TeX"].map(|name| (name.to_owned(), format!("\\text{{{name}}}"))).into();
    LatexToMathML::new(MathCoreConfig { macros, ..MathCoreConfig::default() }).unwrap_or_default()
}
