//! A template that is ready to run.

use std::sync::Arc;

use super::super::scope::Scope;
use super::super::template::{Definition, Mode, Parsed, Result, Template, Value};
use super::catalogue::{Catalogue, TemplateFile};
use crate::source::SourceFile;

pub struct Layout {
    /// Its path among the layouts.
    pub name: Arc<str>,
    pub file: Arc<SourceFile>,
    /// The base template whose blocks it fills.
    pub base: Option<Arc<Layout>>,
    /// It reads `.Inner` or `.InnerDeindent`, so as a shortcode it needs a closing tag.
    pub reads_inner: bool,
    /// It is one of Deckle's equivalents of Hugo's embedded templates.
    pub is_embedded: bool,
    pub mode: Mode,
    template: Arc<Template>,
}

impl Layout {
    pub(super) fn of_text(
        catalogue: &Catalogue,
        file: &Arc<SourceFile>,
        parsed: &Parsed,
        mode: Mode,
    ) -> Result<Self> {
        Self::link(catalogue, file, &parsed.body, &[parsed], mode)
    }

    pub(super) fn of_file(catalogue: &Catalogue, file: &TemplateFile) -> Result<Self> {
        let (source, parsed) = file.parsed.as_ref().map_err(Clone::clone)?;
        let entry = file.inline.as_ref().unwrap_or(&parsed.body);
        Ok(Self::link(catalogue, source, entry, &[parsed], file.mode())?.named(file))
    }

    pub(super) fn over_base(
        catalogue: &Catalogue,
        file: &TemplateFile,
        base: &TemplateFile,
    ) -> Result<Self> {
        let (source, parsed) = file.parsed.as_ref().map_err(Clone::clone)?;
        let (base_source, of_base) = base.parsed.as_ref().map_err(Clone::clone)?;
        let layout = Self::link(catalogue, source, &of_base.body, &[parsed, of_base], file.mode())?;
        let template = Arc::clone(&layout.template);
        let base = Self {
            file: Arc::clone(base_source),
            name: Arc::clone(&base.path),
            base: None,
            template,
            ..layout
        };
        Ok(Self { base: Some(base.into()), ..layout.named(file) })
    }

    /// The definitions of the files in `own` come first, in that order.
    fn link(
        catalogue: &Catalogue,
        file: &Arc<SourceFile>,
        entry: &Definition,
        own: &[&Parsed],
        mode: Mode,
    ) -> Result<Self> {
        let find = |name: &str| {
            let defines = own.iter().flat_map(|parsed| parsed.defines.iter().rev());
            let mut named = defines.filter(|(known, _)| known == name).map(|(_, it)| it);
            // As in Go, an empty definition replaces no other.
            let filled = named.clone().find(|definition| !definition.is_empty());
            filled
                .cloned()
                .or_else(|| catalogue.shared_definition(name))
                .or_else(|| named.next().cloned())
        };
        let template = Template::link(entry, &find, mode)?;
        Ok(Self {
            name: file.path.as_str().into(),
            file: Arc::clone(file),
            base: None,
            reads_inner: template.reads_field("Inner") || template.reads_field("InnerDeindent"),
            is_embedded: false,
            mode,
            template: template.into(),
        })
    }

    fn named(self, file: &TemplateFile) -> Self {
        Self { name: Arc::clone(&file.path), is_embedded: file.is_embedded, ..self }
    }

    /// Whether it calls `inner`, so that its output depends on its caller.
    pub fn is_decorator(&self) -> bool {
        self.template.is_decorator()
    }

    pub fn render(&self, scope: &Scope, dot: &Value) -> Result<String> {
        let mut out = String::new();
        self.execute(scope, dot, &mut out)?;
        Ok(out)
    }

    /// Runs it as a page's layout or a partial, which `templates.Current` knows of.
    pub fn run(
        self: &Arc<Self>,
        scope: &Scope,
        dot: &Value,
        out: &mut String,
    ) -> Result<Option<Value>> {
        scope.running().push(Arc::clone(self));
        let result = self.execute(scope, dot, out);
        scope.running().pop();
        result
    }

    /// What it gives as a partial: the value of its `return`, or else its output.
    pub fn call(self: &Arc<Self>, scope: &Scope, dot: &Value) -> Result<Value> {
        let mut out = String::new();
        Ok(match (self.run(scope, dot, &mut out)?, self.mode) {
            (Some(returned), _) => returned,
            (None, Mode::Html) => Value::html(out),
            (None, Mode::Text) => out.into(),
        })
    }

    fn execute(&self, scope: &Scope, dot: &Value, out: &mut String) -> Result<Option<Value>> {
        self.template.execute(scope, dot, out)
    }
}
