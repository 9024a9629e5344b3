//! Computing the values of expressions, with Perl's conversions between text and numbers.

use tera::value::Key;
use tera::{Map, Value};

use super::{Expression, Operator, Segment, methods};
use crate::generate::templating::values::{self, text};
use crate::generate::templating::{Budget, Outcome};
use crate::source::{Result, SourceFile};

/// How deep lists and hashes that a template builds may nest. JSON is held to the same.
const VALUE_DEPTH_LIMIT: usize = 128;

pub struct Evaluator<'a> {
    pub file: &'a SourceFile,
    pub variables: &'a Map,
    pub budget: &'a mut Budget,
}

impl Evaluator<'_> {
    pub fn value(&mut self, expression: &Expression) -> Result<Value> {
        match expression {
            Expression::Literal(value) => Ok(value.clone()),
            Expression::List(at, items) => {
                let list = self.values(items)?.into();
                self.bounded(*at, list)
            }
            Expression::Hash(at, pairs) => {
                let fields = pairs.iter().map(|(key, value)| Ok((key.clone(), self.value(value)?)));
                let hash = values::object(fields.collect::<Result<Vec<_>>>()?);
                self.bounded(*at, hash)
            }
            Expression::Variable(segments) => self.variable(segments),
            Expression::Not(inner) => Ok(flag(!is_true(&self.value(inner)?))),
            Expression::Choice(parts) => {
                let holds = is_true(&self.value(&parts[0])?);
                self.value(&parts[if holds { 1 } else { 2 }])
            }
            Expression::Operations(first, rest) => {
                let mut result = self.value(first)?;
                for (at, operator, operand) in rest {
                    result = match operator {
                        Operator::Or if is_true(&result) => break,
                        Operator::And if !is_true(&result) => break,
                        _ => {
                            let outcome = operate(&result, *operator, self.value(operand)?);
                            self.paid(*at, outcome)?
                        }
                    };
                }
                Ok(result)
            }
        }
    }

    pub fn values(&mut self, expressions: &[Expression]) -> Result<Vec<Value>> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn variable(&mut self, segments: &[Segment]) -> Result<Value> {
        let mut current = None;
        for Segment { at, key, arguments } in segments {
            let key = self.value(key)?;
            let arguments = arguments.as_deref().map(|list| self.values(list)).transpose()?;
            current = Some(match (current, &arguments) {
                (Some(owner), _) => {
                    self.paid(*at, methods::member(&owner, &text(&key), arguments.as_deref()))?
                }
                (None, None) => self.variables.get(&Key::Str(&text(&key))).cloned().into(),
                (None, Some(_)) => {
                    return Err(self.file.error(*at, format!("there is no function `{key}`")));
                }
            });
        }
        Ok(current.into())
    }

    /// Counts the making of a long text as work, so that a loop cannot copy one without end.
    pub fn paid(&mut self, at: usize, outcome: Outcome<Value>) -> Result<Value> {
        let paid = outcome.and_then(|value| {
            let length = value.as_str().map_or(0, str::len);
            Budget::allow_text(length).and(self.budget.spend(length >> 10)).map(|()| value)
        });
        paid.map_err(|message| self.file.error(at, message))
    }

    /// A loop could wrap a value in itself until merely dropping it overflows the stack.
    pub fn bounded(&mut self, at: usize, value: Value) -> Result<Value> {
        let mut pending = vec![(&value, 0)];
        let mut length = 0;
        while let Some((inner, depth)) = pending.pop() {
            length += inner.as_str().map_or(0, str::len);
            let allowed = self.budget.spend(1).and(Budget::allow_text(length));
            allowed.map_err(|message| self.file.error(at, message))?;
            if depth > VALUE_DEPTH_LIMIT {
                let message = format!("lists and hashes nest more than {VALUE_DEPTH_LIMIT} deep");
                return Err(self.file.error(at, message));
            }
            let fields = inner.as_map().into_iter().flat_map(Map::values);
            let children = inner.as_array().unwrap_or_default().iter().chain(fields);
            pending.extend(children.map(|child| (child, depth + 1)));
        }
        Ok(value)
    }
}

/// An empty list or hash is true, and the text `0` is false.
pub fn is_true(value: &Value) -> bool {
    value.is_array() || value.is_map() || (value.is_truthy() && value.as_str() != Some("0"))
}

/// A truth value as Perl prints it.
pub fn flag(holds: bool) -> Value {
    if holds { 1.into() } else { "".into() }
}

/// The number that a text starts with, else zero.
pub fn number(value: &Value) -> f64 {
    let known = value.as_f64().or(value.as_bool().map(f64::from));
    known.unwrap_or_else(|| {
        let written = text(value);
        let written = written.trim_start();
        let length = written.bytes().take(32).take_while(|b| b"+-.0123456789".contains(b)).count();
        (1..=length).rev().find_map(|end| written[..end].parse().ok()).unwrap_or_default()
    })
}

fn operate(left: &Value, operator: Operator, right: Value) -> Outcome<Value> {
    let result = match (operator, (number(left), number(&right))) {
        (Operator::Or | Operator::And, _) => return Ok(right),
        (Operator::Join, _) => return Ok([text(left), text(&right)].concat().into()),
        (Operator::Equal, _) => return Ok(flag(text(left) == text(&right))),
        (Operator::Unequal, _) => return Ok(flag(text(left) != text(&right))),
        (Operator::Less, (a, b)) => return Ok(flag(a < b)),
        (Operator::AtMost, (a, b)) => return Ok(flag(a <= b)),
        (Operator::Greater, (a, b)) => return Ok(flag(a > b)),
        (Operator::AtLeast, (a, b)) => return Ok(flag(a >= b)),
        (Operator::Add, (a, b)) => a + b,
        (Operator::Subtract, (a, b)) => a - b,
        (Operator::Multiply, (a, b)) => a * b,
        (Operator::Divide, (a, b)) => a / b,
        (Operator::Quotient, (a, b)) => (a / b).trunc(),
        (Operator::Remainder, (a, b)) => a.trunc().rem_euclid(b.trunc()),
    };
    if !result.is_finite() {
        return Err("this divides by zero, or gives too large a number".to_owned());
    }
    let is_whole = result.fract() == 0.0 && result.abs() < 1e15;
    Ok(if is_whole { (result as i64).into() } else { result.into() })
}
