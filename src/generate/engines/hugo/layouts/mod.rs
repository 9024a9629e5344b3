//! Finding and running the templates of a site and its themes.

use std::sync::Arc;

use super::project::Project;
use super::scope::Scope;
use super::template::{Mode, Result, Value};
use crate::model::PageId;
use crate::source::SourceFile;

pub struct Layouts(());

/// A template that is ready to run.
pub struct Layout {
    /// It reads `.Inner` or `.InnerDeindent`, so as a shortcode it needs a closing tag.
    pub reads_inner: bool,
    /// It is one of Deckle's equivalents of Hugo's embedded templates.
    pub is_embedded: bool,
    pub mode: Mode,
}

impl Layout {
    pub fn render(&self, _scope: &Scope, _dot: &Value) -> Result<String> {
        todo!()
    }
}

impl Layouts {
    pub fn new(_project: &Project) -> Result<Self> {
        todo!()
    }

    /// The shortcode for this page in `scope.format`.
    pub fn shortcode(
        &self,
        _scope: &Scope,
        _page: PageId,
        _name: &str,
    ) -> Result<Option<Arc<Layout>>> {
        todo!()
    }

    /// A render hook, such as `codeblock` with the variant `mermaid`, or the one without a variant.
    /// The embedded ones count where the site's settings ask for them.
    pub fn hook(
        &self,
        _scope: &Scope,
        _page: PageId,
        _kind: &str,
        _variant: &str,
    ) -> Result<Option<Arc<Layout>>> {
        todo!()
    }

    /// Whether some shortcode or hook is for `scope.format` alone, so that text rendered for it
    /// can differ from that of other formats.
    pub fn has_variants(&self, _scope: &Scope) -> bool {
        todo!()
    }

    /// The template of `.Render "name"`.
    pub fn view(&self, _scope: &Scope, _page: PageId, _name: &str) -> Result<Option<Arc<Layout>>> {
        todo!()
    }

    /// Makes a template of other text, such as a resource, a translation or an inline shortcode.
    pub fn compile(&self, _file: &Arc<SourceFile>, _mode: Mode) -> Result<Layout> {
        todo!()
    }
}
