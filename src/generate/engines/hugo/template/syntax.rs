//! A template as it is parsed. Every offset is a byte of its file.

use std::sync::Arc;

use foldhash::HashSet;

use super::{Function, Value};
use crate::source::SourceFile;

/// The index of a variable among those of one definition. `$` has the first.
pub type Slot = usize;

pub struct Tree {
    pub file: Arc<SourceFile>,
    pub nodes: Vec<Node>,
    pub facts: Facts,
}

/// What is known of a definition without running it.
#[derive(Default)]
pub struct Facts {
    pub slots: usize,
    /// How deeply its blocks and expressions nest.
    pub depth: usize,
    pub fields: HashSet<Box<str>>,
    /// It calls `inner`, which makes a partial a decorator.
    pub calls_inner: bool,
}

pub enum Node {
    Text(Box<str>, usize),
    Print(Arc<Expression>, usize),
    /// A declaration or an assignment, which prints nothing.
    Evaluate(Arc<Expression>),
    /// An `if` or `with`, with a branch for it and for each `else if` or `else with`.
    Choice {
        binds_dot: bool,
        branches: Vec<Branch>,
        otherwise: Vec<Node>,
    },
    Range {
        slots: Vec<Slot>,
        branch: Branch,
        otherwise: Vec<Node>,
    },
    /// A `with` whose value is a call of `templates.Defer`. The branch has the options.
    Defer(Branch),
    Template {
        name: Arc<str>,
        dot: Arc<Expression>,
        offset: usize,
    },
    Return(Option<Arc<Expression>>),
    Break,
    Continue,
}

pub struct Branch {
    pub value: Arc<Expression>,
    pub body: Vec<Node>,
    pub offset: usize,
}

#[derive(Clone)]
pub enum Expression {
    Constant(Value),
    Dot,
    Variable(Slot),
    Assign(Vec<Slot>, Box<Expression>),
    /// A chain of fields, none of which has arguments.
    Fields(Box<Expression>, Vec<Field>),
    Method(Box<Expression>, Field, Arguments),
    /// A call that `reports` makes findings, which need its place.
    Call {
        function: Function,
        name: Box<str>,
        arguments: Arguments,
        offset: usize,
        reports: bool,
    },
    /// `or` stops at the first true argument, and `and` at the first false one.
    ShortCircuit {
        stops_at: bool,
        arguments: Arguments,
    },
    Try(Box<Expression>),
    /// A mistake that Hugo reports only if it is reached.
    Mistake(String, usize),
}

#[derive(Clone)]
pub struct Field {
    pub name: Box<str>,
    /// The name in lower case, by which parameters are found.
    pub key: Box<str>,
    pub offset: usize,
}

#[derive(Clone, Default)]
pub struct Arguments {
    pub written: Vec<Expression>,
    /// What comes before the `|`. It is evaluated first and passed last.
    pub piped: Option<Box<Expression>>,
}

impl Arguments {
    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.piped.is_none()
    }

    /// The argument, if there is just one.
    pub fn single(&self) -> Option<&Expression> {
        match (&self.written[..], &self.piped) {
            ([single], None) => Some(single),
            ([], Some(single)) => Some(single),
            _ => None,
        }
    }
}

impl Expression {
    pub fn calls_partial(&self) -> bool {
        match self {
            Self::Assign(_, value) => value.calls_partial(),
            Self::Call { name, arguments, .. } if arguments.piped.is_none() => matches!(
                &**name,
                "partial" | "partialCached" | "partials.Include" | "partials.IncludeCached"
            ),
            _ => false,
        }
    }
}
