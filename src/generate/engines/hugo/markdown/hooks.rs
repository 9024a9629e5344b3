//! Running a site's render hooks, and the context that each gets.

use std::cell::RefCell;
use std::sync::Arc;

use super::goldmark::{CodeBlock, HookCall, Hooks};
use super::includes::Includes;
use super::{Input, chroma, functions};
use crate::generate::engines::hugo::layouts::Layout;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Object, Result, TemplateError, Value};
use crate::model::PageId;
use crate::source::Position;

/// A hook's kind and variant, with what was found for them.
type Lookup = (&'static str, String, Option<Arc<Layout>>);

pub struct SiteHooks<'a> {
    scope: &'a Scope,
    input: Input<'a>,
    includes: Includes,
    first_ordinal: usize,
    lookups: RefCell<Vec<Lookup>>,
}

impl<'a> SiteHooks<'a> {
    pub fn new(
        scope: &'a Scope,
        input: Input<'a>,
        includes: Includes,
        first_ordinal: usize,
    ) -> Self {
        Self { scope, input, includes, first_ordinal, lookups: RefCell::default() }
    }

    fn find(&self, kind: &'static str, variant: &str) -> Result<Option<Arc<Layout>>> {
        if let Some(known) = self.lookups.borrow().iter().find(|it| it.0 == kind && it.1 == variant)
        {
            return Ok(known.2.clone());
        }
        let layout = self.scope.state.layouts.hook(self.scope, self.input.page, kind, variant)?;
        self.lookups.borrow_mut().push((kind, variant.to_owned(), layout.clone()));
        Ok(layout)
    }
}

impl Hooks for SiteHooks<'_> {
    fn has(&self, kind: &'static str, variant: &str) -> Result<bool> {
        Ok(self.find(kind, variant)?.is_some())
    }

    fn run(&self, call: HookCall<'_>) -> Result<String> {
        let Some(layout) = self.find(call.kind, call.variant)? else { return Ok(String::new()) };
        let (inner, offset) = self.includes.at(call.offset);
        let page = self.input.page;
        let context = HookContext {
            kind: call.kind,
            page,
            inner: inner.filter(|inner| inner.0 < self.scope.state.pages.len()).unwrap_or(page),
            offset: (self.input.locate)(offset),
            ordinal: self.first_ordinal + call.ordinal,
            attributes: call.attributes.for_hooks().to_value(),
            fields: call.fields,
            code: call.code,
        };
        layout.render(self.scope, &Value::object(context))
    }

    fn highlight(&self, block: &CodeBlock) -> Result<String> {
        let mut options =
            chroma::Options::for_block(&super::Settings::of(self.scope).highlight, block)?;
        if !options.code.is_empty() {
            options.code.push('\n');
        }
        Ok(functions::highlight_with(self.scope, &options, &block.attributes).html)
    }

    fn error(&self, offset: usize, message: &str) -> TemplateError {
        let error = TemplateError::new(message);
        let Some(document) = self.scope.state.pages.document(self.input.page) else { return error };
        error.at(&document.file, (self.input.locate)(self.includes.at(offset).1).unwrap_or(0))
    }
}

/// The dot of a render hook.
pub struct HookContext {
    kind: &'static str,
    page: PageId,
    inner: PageId,
    offset: Option<usize>,
    ordinal: usize,
    attributes: Value,
    fields: Vec<(&'static str, Value)>,
    pub code: Option<CodeBlock>,
}

impl Object for HookContext {
    fn type_name(&self) -> &'static str {
        match self.kind {
            "heading" => "goldmark.headingContext",
            "link" => "goldmark.linkContext",
            "image" => "goldmark.imageLinkContext",
            "blockquote" => "*blockquotes.blockquoteContext",
            "codeblock" => "*codeblocks.codeBlockContext",
            "table" => "*tables.tableContext",
            _ => "*passthrough.passthroughContext",
        }
    }

    fn call(&self, env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        Ok(Some(match (name, &self.code) {
            ("Page", _) => scope.state.objects.page(self.page),
            ("PageInner", _) => scope.state.objects.page(self.inner),
            ("Position", _) => position(scope, self.page, self.offset),
            ("Ordinal", _) => self.ordinal.into(),
            ("Attributes", _) => self.attributes.clone(),
            ("Type", Some(block)) => block.language.as_str().into(),
            ("Inner", Some(block)) => block.code.as_str().into(),
            ("Options", Some(block)) => block.options.to_value(),
            _ => return Ok(self.fields.iter().find(|it| it.0 == name).map(|it| it.1.clone())),
        }))
    }
}

/// The `.Position` of a hook or shortcode. `offset` counts in the page's file.
pub fn position(scope: &Scope, page: PageId, offset: Option<usize>) -> Value {
    let offset = offset.unwrap_or(0);
    let mut place =
        Place { file_name: String::new(), offset, position: Position { line: 1, column: 1 } };
    if let Some(document) = scope.state.pages.document(page) {
        let file = &document.file;
        place.file_name = scope.state.site.root().join(&file.path).to_string_lossy().into_owned();
        place.position = file.position(file.text.floor_char_boundary(offset));
    }
    Value::object(place)
}

struct Place {
    file_name: String,
    offset: usize,
    position: Position,
}

impl Object for Place {
    fn type_name(&self) -> &'static str {
        "text.Position"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Filename" => self.file_name.as_str().into(),
            "Offset" => self.offset.into(),
            "LineNumber" => self.position.line.into(),
            "ColumnNumber" => self.position.column.into(),
            "IsValid" => true.into(),
            "String" => self.text().into(),
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        let name = if self.file_name.is_empty() { "<stream>" } else { &self.file_name };
        Some(format!("\"{name}:{}:{}\"", self.position.line, self.position.column))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Filename", "Offset", "LineNumber", "ColumnNumber"]
    }
}
