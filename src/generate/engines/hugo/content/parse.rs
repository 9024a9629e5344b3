//! Pairing the tags of shortcodes. Whether a tag needs a closer depends on its template.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use regex::Regex;

use super::arguments;
use super::tokens::{self, Opening, Token};
use crate::front_matter::Node;
use crate::generate::engines::hugo::layouts::Layout;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Mode, Result, TemplateError, Value};
use crate::markdown;
use crate::model::PageId;
use crate::source::{Encoding, SourceFile};

const NESTING_LIMIT: usize = 100;

/// A text that may call shortcodes.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub page: PageId,
    pub text: &'a str,
    /// The file whose whole text this is. What a template has put together has none.
    pub file: Option<&'a SourceFile>,
}

/// A page's text, or what lies between the tags of a pair.
#[derive(Default)]
pub struct Body {
    pub pieces: Vec<Piece>,
    /// The index of a call is its `.Ordinal`.
    pub calls: Vec<Call>,
}

pub enum Piece {
    Text(Range<usize>),
    Call(usize),
    Divider,
}

pub struct Call {
    pub name: Arc<str>,
    pub tag: markdown::Call,
    pub params: Value,
    pub handler: Handler,
    pub indentation: Range<usize>,
    pub inner: Body,
}

#[derive(Clone)]
pub enum Handler {
    Template(Arc<Layout>),
    /// The template does not parse, which need not stop the text's other calls.
    Broken(TemplateError),
    /// One that a program has registered through the library.
    Rust,
    /// An inline shortcode in a site that does not enable them.
    Disabled,
    /// One that is left to a theme in another language.
    Left,
}

impl<'a> Source<'a> {
    pub fn of_file(page: PageId, file: &'a SourceFile) -> Self {
        Self { page, text: &file.text, file: Some(file) }
    }

    pub fn error(self, offset: usize, message: String) -> TemplateError {
        self.place(TemplateError::new(message), offset)
    }

    pub fn place(self, error: TemplateError, offset: usize) -> TemplateError {
        match self.file {
            Some(file) => error.at(file, offset),
            None => error,
        }
    }
}

impl Body {
    pub fn has_divider(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Divider))
    }

    pub fn has_call(&self, name: &str) -> bool {
        self.calls.iter().any(|call| *call.name == *name || call.inner.has_call(name))
    }

    /// The names of the calls at any depth.
    pub fn names(&self) -> Vec<Arc<str>> {
        let mut names = Vec::new();
        for call in &self.calls {
            names.push(Arc::clone(&call.name));
            names.extend(call.inner.names());
        }
        names
    }
}

impl Call {
    /// Whether its output becomes part of the Markdown around it.
    pub fn gives_markdown(&self) -> bool {
        match &self.handler {
            Handler::Template(layout) => self.tag.markdown && !is_version_one(layout),
            Handler::Broken(_) | Handler::Rust | Handler::Left => false,
            Handler::Disabled => self.tag.markdown,
        }
    }
}

/// A template can ask for the rules of old versions, under which only `.Inner` is Markdown.
fn is_version_one(layout: &Layout) -> bool {
    static SETTING: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"\$_hugo_config\s*:=\s*[`"][^}]*(?i:version)\\?"\s*:\s*"?1\b"#).ok()
    });
    let text = &layout.file.text;
    text.contains("$_hugo_config") && SETTING.as_ref().is_some_and(|it| it.is_match(text))
}

pub fn enables_inline_shortcodes(settings: &Node) -> bool {
    let keys = ["security.enableInlineShortcodes", "enableInlineShortcodes"];
    keys.iter().any(|key| settings.flag_at(key) == Some(true))
}

pub struct Parser<'a> {
    scope: &'a Scope,
    source: Source<'a>,
    tokens: std::vec::IntoIter<Token>,
    /// The shortcodes that have been looked up, and the inline ones that the text has defined.
    handlers: HashMap<String, Handler>,
    is_left: &'a dyn Fn(&str) -> bool,
}

impl<'a> Parser<'a> {
    pub fn new(scope: &'a Scope, source: Source<'a>, range: Range<usize>) -> Result<Self> {
        let tokens = tokens::read(source, range, source.file.is_some())?.into_iter();
        Ok(Self { scope, source, tokens, handlers: HashMap::default(), is_left: &|_| false })
    }

    /// Leaves the calls of some names to a theme in another language.
    pub fn leaving(self, is_left: &'a dyn Fn(&str) -> bool) -> Self {
        Self { is_left, ..self }
    }

    pub fn parse(mut self) -> Result<Body> {
        let (body, closer) = self.body(0)?;
        let Some(closer) = closer else { return Ok(body) };
        let name = &closer.name;
        let message = if body.has_call(name) {
            format!("no `{name}` is open here; only one that reads .Inner takes a closing tag")
        } else {
            format!("this closes `{name}`, which is not open; remove it")
        };
        Err(self.source.error(closer.opening.start, message))
    }

    /// Reads up to a closing tag, which it gives too, or to the end.
    fn body(&mut self, depth: usize) -> Result<(Body, Option<markdown::Call>)> {
        let mut body = Body::default();
        while let Some(token) = self.tokens.next() {
            match token {
                Token::Text(range) => body.pieces.push(Piece::Text(range)),
                Token::Divider if depth == 0 => body.pieces.push(Piece::Divider),
                Token::Divider => {}
                Token::Closing(tag) => return Ok((body, Some(tag))),
                Token::Opening(opening) => {
                    let start = opening.tag.opening.start;
                    let call = self.call(opening, depth);
                    body.pieces.push(Piece::Call(body.calls.len()));
                    body.calls.push(call.map_err(|error| self.source.place(error, start))?);
                }
            }
        }
        Ok((body, None))
    }

    fn call(&mut self, opening: Opening, depth: usize) -> Result<Call> {
        let Opening { mut tag, closes_itself, has_closer, indentation } = opening;
        let mut inner = Body::default();
        let handler = if tag.name.ends_with(".inline") {
            if !closes_itself {
                inner = self.inner(&mut tag, depth)?;
            }
            self.inline(&tag, &inner)?
        } else {
            let handler = self.handler(&tag.name)?;
            let is_pair = match &handler {
                Handler::Template(layout) => layout.reads_inner && !closes_itself,
                _ => has_closer,
            };
            if is_pair {
                inner = self.inner(&mut tag, depth)?;
            }
            handler
        };
        let params = match handler {
            Handler::Template(_) => arguments::params(self.source, &tag)?,
            _ => Value::Nil,
        };
        Ok(Call { name: tag.name.as_str().into(), tag, params, handler, indentation, inner })
    }

    fn inner(&mut self, tag: &mut markdown::Call, depth: usize) -> Result<Body> {
        if depth >= NESTING_LIMIT {
            return Err(TemplateError::limit("shortcodes lie too deep in each other here"));
        }
        let (body, closer) = self.body(depth + 1)?;
        // Hugo takes the closing tag of any shortcode that the text has called.
        let is_known = |name: &str| name == tag.name || self.handlers.contains_key(name);
        match closer {
            Some(closer) if is_known(&closer.name) => {
                tag.inner = Some(tag.opening.end..closer.opening.start);
                Ok(body)
            }
            _ => Err(TemplateError::new(format!(
                "the shortcode `{}` is not closed; add its closing tag, or end this one with /",
                tag.name
            ))),
        }
    }

    fn handler(&mut self, name: &str) -> Result<Handler> {
        if let Some(handler) = self.handlers.get(name) {
            return Ok(handler.clone());
        }
        let state = &self.scope.state;
        let handler = if (self.is_left)(name) {
            Handler::Left
        } else if state.tools.renderer.shortcodes().has(name) {
            Handler::Rust
        } else {
            let found = state.layouts.shortcode(self.scope, self.source.page, name).transpose();
            let found = found.ok_or_else(|| {
                TemplateError::new(format!(
                    "the shortcode `{name}` is unknown; add layouts/_shortcodes/{name}.html"
                ))
            })?;
            found.map_or_else(Handler::Broken, Handler::Template)
        };
        self.handlers.insert(name.to_owned(), handler.clone());
        Ok(handler)
    }

    /// A pair defines an inline shortcode, and a tag that closes itself calls it again.
    fn inline(&mut self, tag: &markdown::Call, inner: &Body) -> Result<Handler> {
        if !enables_inline_shortcodes(self.scope.settings()) {
            return Ok(Handler::Disabled);
        }
        let name = &tag.name;
        let Some(range) = tag.inner.clone() else {
            let message = format!("the inline shortcode `{name}` is not defined before this");
            return self.handlers.get(name).cloned().ok_or_else(|| TemplateError::new(message));
        };
        if !inner.calls.is_empty() {
            return Err(TemplateError::new("an inline shortcode cannot hold another shortcode"));
        }
        // A comment stands for the lines above, so that an error gives the line in the page.
        let lines = self.source.file.map_or(0, |file| file.position(range.start).line - 1);
        let text = ["{{/*", &"\n".repeat(lines), "*/}}", &self.source.text[range]].concat();
        let path = self.source.file.map_or(name, |file| &file.path);
        let file = Arc::new(SourceFile::new(path, text, Encoding::Utf8));
        let layout = self.scope.state.layouts.compile(&file, Mode::Text)?;
        let handler = Handler::Template(Arc::new(layout));
        self.handlers.insert(name.clone(), handler.clone());
        Ok(handler)
    }
}
