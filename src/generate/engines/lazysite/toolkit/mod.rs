//! The part of Template Toolkit that lazysite's documentation and layouts use.
//!
//! Only files and page bodies are ever parsed. A value is never read as template code.

mod evaluate;
mod expression;
mod filters;
mod methods;
mod parse;
mod render;
mod tags;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use tera::Value;

pub use render::{Printed, render, render_parts};

use crate::source::{Result, SourceFile};

pub struct Template {
    file: SourceFile,
    nodes: Vec<Node>,
}

/// What a template needs from the site around it.
pub trait Host {
    /// The file that `INCLUDE name` means, if there is one.
    fn include(&self, name: &str) -> Result<Option<Arc<Template>>>;

    fn markdown(&self, text: &str) -> String;
}

struct Node {
    /// The text itself, or the tag that holds the statement.
    range: Range<usize>,
    statement: Statement,
}

enum Statement {
    Text,
    Print(Expression),
    /// The path is a name, or the fields below one.
    Set {
        path: Vec<String>,
        value: Expression,
        only_if_false: bool,
    },
    /// `name = BLOCK`.
    Capture {
        path: Vec<String>,
        body: Vec<Node>,
    },
    /// The branch of `ELSE` has no condition.
    If(Vec<(Option<Expression>, Vec<Node>)>),
    Foreach {
        name: String,
        source: Expression,
        body: Vec<Node>,
    },
    Include {
        name: Expression,
        arguments: Vec<(String, Expression)>,
    },
    Filtered(Vec<Node>, Vec<FilterCall>),
    UseJson,
    Next,
    Last,
}

struct FilterCall {
    at: usize,
    filter: filters::Filter,
    arguments: Vec<Expression>,
}

/// Runs of operators are lists, so that only brackets make the tree deep.
enum Expression {
    Literal(Value),
    List(usize, Vec<Expression>),
    Hash(usize, Vec<(String, Expression)>),
    /// A name, then its fields, items and methods.
    Variable(Vec<Segment>),
    Not(Box<Expression>),
    Operations(Box<Expression>, Vec<(usize, Operator, Expression)>),
    /// `condition ? this : that`.
    Choice(Box<[Expression; 3]>),
}

struct Segment {
    at: usize,
    key: Expression,
    arguments: Option<Vec<Expression>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Join,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
}
