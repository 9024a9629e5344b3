//! A parsed template.

use std::ops::Range;

use tera::Value;

use super::filters::Filter;
use crate::source::SourceFile;

pub struct Template {
    pub file: SourceFile,
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub at: usize,
    pub statement: Statement,
}

pub enum Statement {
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
pub enum Expression {
    Literal(Value),
    Name(usize, String),
    Chain(Box<Expression>, Vec<(usize, Step)>),
    Compare(Box<[Expression; 2]>, Comparison),
    Test(Box<Expression>, Test),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
}

pub enum Step {
    Field(String),
    Index(Expression),
    Filter(Filter, Vec<Expression>),
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
}

#[derive(Clone, Copy)]
pub enum Test {
    Defined,
    None,
    Empty,
    String,
    Number,
    List,
    Map,
}
