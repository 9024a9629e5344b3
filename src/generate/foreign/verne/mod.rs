//! Verne's template language: a small relative of Jinja with positional filter arguments.

mod evaluate;
mod expression;
mod filters;
mod parse;
mod render;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use tera::{Map, Value};

use super::base_path;
use crate::generate::content::Shortcodes;
use crate::model::BaseUrl;
use crate::source::{Error, Result, SourceFile, paths};

/// The templates of a Verne theme, by name.
pub struct VerneTemplates {
    /// As in Verne, a file that does not parse is an error only when it is used.
    templates: HashMap<String, Result<Template>>,
    helpers: Helpers,
}

/// What templates need from the generator.
pub struct Helpers {
    pub base_url: BaseUrl,
    pub markdownify: Arc<dyn Fn(&str) -> String + Send + Sync>,
    /// Those written in Rust, which come before files of the same name.
    pub shortcodes: Shortcodes,
}

impl VerneTemplates {
    /// `files` maps names such as `_default/single.html` to their sources.
    pub fn parse(files: &BTreeMap<String, SourceFile>, helpers: Helpers) -> Self {
        let parsed = files.iter().map(|(name, file)| (name.clone(), Template::parse(file.clone())));
        Self { templates: parsed.collect(), helpers }
    }

    pub fn render(&self, name: &str, variables: &Map) -> Result<String> {
        let missing = || Error::new(format!("there is no template {name}"));
        let text = render::render(self, self.get(name)?.ok_or_else(missing)?, variables)?;
        let is_html = paths::extension(name) == "html";
        Ok(if is_html { base_path::add(&self.helpers.base_url, text, |_, _| false) } else { text })
    }

    /// Whether there is a template of this name, and it is in Verne's language.
    pub fn parses(&self, name: &str) -> bool {
        matches!(self.get(name), Ok(Some(_)))
    }

    /// Why the template of this name does not parse.
    pub fn fault(&self, name: &str) -> Option<Error> {
        self.get(name).err()
    }

    fn get(&self, name: &str) -> Result<Option<&Template>> {
        let found = self.templates.get(name);
        let found = found.or_else(|| self.templates.get(&paths::follow("", name)?));
        found.map(|parsed| parsed.as_ref().map_err(Error::clone)).transpose()
    }
}

struct Template {
    file: SourceFile,
    nodes: Vec<Node>,
}

struct Node {
    at: usize,
    statement: Statement,
}

enum Statement {
    Text(Range<usize>),
    Print(Expression),
    /// The branch of `else` has no condition.
    If(Vec<(Option<Expression>, Vec<Node>)>),
    For {
        key: Option<String>,
        item: String,
        source: Expression,
        body: Vec<Node>,
    },
    With {
        name: String,
        value: Expression,
        body: Vec<Node>,
    },
    Include(String),
    Shortcode {
        name: String,
        arguments: Vec<(String, Expression)>,
        body: Vec<Node>,
    },
}

/// Runs of one operator are lists, so that only brackets make the tree deep.
enum Expression {
    Literal(Value),
    Name(usize, String),
    Chain(Box<Expression>, Vec<(usize, Step)>),
    Compare(Box<[Expression; 2]>, Comparison),
    Test(Box<Expression>, Test),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
}

enum Step {
    Field(String),
    Index(Expression),
    Filter(filters::Filter, Vec<Expression>),
}

#[derive(Clone, Copy)]
enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
}

#[derive(Clone, Copy)]
enum Test {
    Defined,
    None,
    Empty,
    String,
    Number,
    List,
    Map,
}
