//! Computing the values of expressions.

use std::cmp::Ordering;

use tera::value::Key;
use tera::{Map, Value};

use super::Helpers;
use super::syntax::{Comparison, Expression, Step, Test};
use crate::generate::templating::{Outcome, values};
use crate::source::{Result, SourceFile};

pub struct Evaluator<'a> {
    pub file: &'a SourceFile,
    pub helpers: &'a Helpers,
    pub scope: &'a Scope<'a>,
}

pub enum Scope<'a> {
    Context(&'a Map),
    Bound { name: &'a str, binding: Binding<'a>, outer: &'a Scope<'a> },
}

pub enum Binding<'a> {
    Value(&'a Value),
    /// Few loops read `loop`, so it becomes a map only when they do.
    Loop {
        index: usize,
        length: usize,
    },
}

impl Evaluator<'_> {
    pub fn value(&self, expression: &Expression) -> Result<Value> {
        Ok(match expression {
            Expression::Literal(value) => value.clone(),
            Expression::Name(at, name) => self.scope.get(name).ok_or_else(|| {
                let error = self.file.error(*at, format!("there is no variable `{name}`"));
                error.with_help(format!("check the spelling, or test `{name} is defined` first"))
            })?,
            Expression::Chain(base, steps) => {
                let base = self.value(base)?;
                steps.iter().try_fold(base, |value, (at, step)| self.step(&value, *at, step))?
            }
            Expression::Compare(sides, comparison) => {
                compare(&self.value(&sides[0])?, &self.value(&sides[1])?, *comparison).into()
            }
            Expression::Test(subject, test) => self.test(subject, *test)?.into(),
            Expression::Not(inner) => (!is_true(&self.value(inner)?)).into(),
            Expression::All(operands) => (!self.any_is(false, operands)?).into(),
            Expression::Any(operands) => self.any_is(true, operands)?.into(),
        })
    }

    fn any_is(&self, wanted: bool, operands: &[Expression]) -> Result<bool> {
        for operand in operands {
            if is_true(&self.value(operand)?) == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn step(&self, value: &Value, at: usize, step: &Step) -> Result<Value> {
        let outcome = match step {
            Step::Field(name) => field(value, name),
            Step::Index(index) => element(value, &self.value(index)?),
            Step::Filter(filter, arguments) => {
                let arguments = arguments.iter().map(|argument| self.value(argument));
                filter.apply(value, &arguments.collect::<Result<Vec<_>>>()?, self.helpers)
            }
        };
        outcome.map_err(|message| self.file.error(at, message))
    }

    fn test(&self, subject: &Expression, test: Test) -> Result<bool> {
        let value = self.value(subject);
        Ok(match test {
            Test::Defined if matches!(subject, Expression::Name(..)) => value.is_ok(),
            Test::Defined => value.is_ok_and(|value| !values::is_nothing(&value)),
            Test::None => value.ok().is_none_or(|value| values::is_nothing(&value)),
            Test::Empty => is_empty(&value?),
            Test::String => value?.is_string(),
            Test::Number => value?.is_number(),
            Test::List => value?.is_array(),
            Test::Map => value?.is_map(),
        })
    }
}

impl<'a> Scope<'a> {
    pub fn with(&'a self, name: &'a str, binding: Binding<'a>) -> Self {
        Self::Bound { name, binding, outer: self }
    }

    fn get(&self, wanted: &str) -> Option<Value> {
        let mut scope = self;
        loop {
            match scope {
                Self::Context(context) => return context.get(&Key::Str(wanted)).cloned(),
                Self::Bound { name, binding, .. } if *name == wanted => {
                    return Some(binding.value());
                }
                Self::Bound { outer, .. } => scope = outer,
            }
        }
    }
}

impl Binding<'_> {
    fn value(&self) -> Value {
        match *self {
            Self::Value(value) => value.clone(),
            Self::Loop { index, length } => values::object([
                ("index", (index + 1).into()),
                ("index0", index.into()),
                ("reverse_index", (length - index).into()),
                ("reverse_index0", (length - index - 1).into()),
                ("first", (index == 0).into()),
                ("last", (index + 1 == length).into()),
                ("length", length.into()),
            ]),
        }
    }
}

/// The generator's dates are strings or none. Verne's are a type of their own, which travels here
/// as bytes because nothing else does.
fn field(value: &Value, name: &str) -> Outcome<Value> {
    if !value.is_map() && !values::is_nothing(value) {
        return Err(format!("{} has no field `{name}`", values::kind(value)));
    }
    let found = values::field(value, name).unwrap_or_else(Value::none);
    let is_page = || values::field(value, "relpermalink").is_some();
    Ok(match name {
        "date" | "lastmod" if is_page() => Value::bytes(&*values::text(&found)),
        "last_post_date" => Value::bytes(&*values::text(&found)),
        // Unlike other HTML, an empty table of contents is false.
        "toc" if found.as_str() == Some("") => "".into(),
        _ => found,
    })
}

fn element(value: &Value, index: &Value) -> Outcome<Value> {
    match (value.as_array(), index.as_str()) {
        (Some(items), _) if index.is_number() => {
            let item = index.as_u64().and_then(|index| items.get(usize::try_from(index).ok()?));
            Ok(item.cloned().unwrap_or_else(Value::none))
        }
        (_, Some(name)) if value.is_map() => field(value, name),
        _ => Err(format!("{} cannot index {}", values::kind(index), values::kind(value))),
    }
}

/// Dates and safe HTML are true even when there is nothing in them.
pub fn is_true(value: &Value) -> bool {
    value.is_truthy() || value.is_bytes() || (value.is_string() && value.is_safe())
}

pub fn is_empty(value: &Value) -> bool {
    let holds_items = value.is_string() || value.is_array() || value.is_map();
    values::is_nothing(value) || (holds_items && !value.is_truthy())
}

fn compare(left: &Value, right: &Value, comparison: Comparison) -> bool {
    match comparison {
        Comparison::Equal => equal(left, right),
        Comparison::Unequal => !equal(left, right),
        Comparison::Less => order(left, right).is_some_and(Ordering::is_lt),
        Comparison::AtMost => order(left, right).is_some_and(Ordering::is_le),
        Comparison::Greater => order(left, right).is_some_and(Ordering::is_gt),
        Comparison::AtLeast => order(left, right).is_some_and(Ordering::is_ge),
        Comparison::In => match (left.as_str(), right.as_str(), right.as_array()) {
            (Some(part), Some(whole), _) => whole.contains(part),
            (_, _, Some(items)) => items.iter().any(|item| equal(left, item)),
            _ => false,
        },
    }
}

/// Only single values are ever equal: not dates, lists or pages.
fn equal(left: &Value, right: &Value) -> bool {
    !(left.is_array() || left.is_map() || left.is_bytes()) && left == right
}

fn order(left: &Value, right: &Value) -> Option<Ordering> {
    let is_ordered = left.is_number() || left.is_string() || left.is_bytes();
    if is_ordered { left.partial_cmp(right) } else { None }
}
