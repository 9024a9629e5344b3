//! A template as it is run: its text is final, and each value has its escaping.

use std::sync::Arc;

use super::escape::Escaping;
use super::syntax::{Expression, Slot, Tree};

/// The first unit is the entry. A definition has a unit for each context that it is called in.
pub struct Program {
    pub units: Vec<Unit>,
    pub is_html: bool,
    pub calls_inner: bool,
}

#[derive(Clone)]
pub struct Unit {
    pub tree: Arc<Tree>,
    pub steps: Arc<[Step]>,
}

pub enum Step {
    Text(String),
    Print { value: Arc<Expression>, escaping: Escaping, offset: usize },
    Evaluate(Arc<Expression>),
    Choice { binds_dot: bool, arms: Vec<Arm>, otherwise: Vec<Step> },
    Range { slots: Vec<Slot>, arm: Arm, otherwise: Vec<Step> },
    Defer { options: Arc<Expression>, block: Unit, offset: usize },
    Template { unit: usize, dot: Arc<Expression>, offset: usize },
    Return(Option<Arc<Expression>>),
    Break,
    Continue,
}

pub struct Arm {
    pub value: Arc<Expression>,
    pub body: Arc<[Step]>,
    /// In a `with partial`, the body as the partial runs it if that is a decorator.
    pub decorated: Option<Box<Decorated>>,
    pub offset: usize,
}

pub struct Decorated {
    pub block: Unit,
    /// The escaping of what the decorator gives.
    pub escaping: Escaping,
}
