//! Running the steps of a template.

mod expression;

use std::borrow::{Borrow, Cow};
use std::mem;
use std::sync::Arc;

use super::budget::OUTPUT_LIMIT;
use super::escape::Escaping;
use super::program::{Arm, Program, Step, Unit};
use super::syntax::{Expression, Slot};
use super::{Budget, Deferred, Env, Result, TemplateError, Value, decorator};
use crate::source::SourceFile;

/// Room for the arguments of the calls that are under way, so that the stack seldom grows.
const ARGUMENT_ROOM: usize = 12;

/// Runs a unit of `program` with variables of its own. Gives the value of `return`.
pub fn run(
    env: &dyn Env,
    program: &Arc<Program>,
    unit: &Unit,
    dot: &Value,
    out: &mut String,
) -> Result<Option<Value>> {
    let stack = Vec::with_capacity(unit.tree.facts.slots + ARGUMENT_ROOM);
    let file = &unit.tree.file;
    let budget = env.budget();
    let mut evaluator = Evaluator { env, budget, program, file, stack, base: 0, out, result: None };
    evaluator.unit(unit, dot)?;
    Ok(evaluator.result)
}

struct Evaluator<'a> {
    env: &'a dyn Env,
    budget: &'a Budget,
    program: &'a Arc<Program>,
    file: &'a Arc<SourceFile>,
    /// The variables of each unit that is running, and above them the arguments of calls.
    stack: Vec<Value>,
    /// Where the variables of the innermost unit start.
    base: usize,
    out: &'a mut String,
    result: Option<Value>,
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

impl<'a> Evaluator<'a> {
    fn unit(&mut self, unit: &'a Unit, dot: &Value) -> Result<()> {
        let facts = &unit.tree.facts;
        let _nesting = self.budget.enter_template(facts.depth)?;
        self.budget.spend(facts.slots + unit.steps.len())?;
        let base = mem::replace(&mut self.base, self.stack.len());
        let file = mem::replace(&mut self.file, &unit.tree.file);
        self.stack.push(dot.clone());
        self.stack.resize(self.base + facts.slots, Value::Nil);
        self.steps(&unit.steps, dot)?;
        self.stack.truncate(self.base);
        self.base = base;
        self.file = file;
        self.check_output()
    }

    fn check_output(&self) -> Result<()> {
        if self.out.len() > OUTPUT_LIMIT {
            let message = format!("the template prints more than {} MiB", OUTPUT_LIMIT >> 20);
            return Err(TemplateError::limit(message));
        }
        Ok(())
    }

    fn steps(&mut self, steps: &'a [Step], dot: &Value) -> Result<Flow> {
        for step in steps {
            let flow = match step {
                Step::Text(text) => {
                    self.out.push_str(text);
                    continue;
                }
                Step::Print { value, escaping, offset } => {
                    let value = self.value(value, dot)?;
                    self.print(&value, *escaping, *offset)?
                }
                Step::Evaluate(value) => {
                    self.assign(value, dot)?;
                    continue;
                }
                Step::Choice { binds_dot, arms, otherwise } => {
                    self.choice(*binds_dot, arms, otherwise, dot)?
                }
                Step::Range { slots, arm, otherwise } => self.range(slots, arm, otherwise, dot)?,
                Step::Defer { options, block, offset } => {
                    self.defer(options, block, *offset, dot)?
                }
                Step::Template { unit, dot: value, offset } => {
                    self.template(*unit, value, *offset, dot)?
                }
                Step::Return(value) => {
                    self.result = value.as_ref().map(|it| self.evaluate(it, dot)).transpose()?;
                    Flow::Return
                }
                Step::Break => Flow::Break,
                Step::Continue => Flow::Continue,
            };
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn print(&mut self, value: &Value, escaping: Escaping, offset: usize) -> Result<Flow> {
        let written = escaping.write(self.env, value, self.out);
        written.and_then(|()| self.check_output()).map_err(|it| it.at(self.file, offset))?;
        Ok(Flow::Next)
    }

    fn choice(
        &mut self,
        binds_dot: bool,
        arms: &'a [Arm],
        otherwise: &'a [Step],
        dot: &Value,
    ) -> Result<Flow> {
        for arm in arms {
            let value = if let Some(decorated) = &arm.decorated {
                let offer = decorator::Offer::new(self.program, &decorated.block, dot);
                let value = self.evaluate(&arm.value, dot)?;
                if offer.is_taken() {
                    return self.print(&value, decorated.escaping, arm.offset);
                }
                Cow::Owned(value)
            } else {
                self.value(&arm.value, dot)?
            };
            if value.is_true() {
                return self.steps(&arm.body, if binds_dot { &value } else { dot });
            }
        }
        self.steps(otherwise, dot)
    }

    fn range(
        &mut self,
        slots: &[Slot],
        arm: &'a Arm,
        otherwise: &'a [Step],
        dot: &Value,
    ) -> Result<Flow> {
        let value = self.evaluate(&arm.value, dot)?;
        let underlying =
            if let Value::Object(object) = &value { object.underlying() } else { None };
        match underlying.as_ref().unwrap_or(&value) {
            Value::List(list) if !list.items.is_empty() => {
                self.iterate(slots, arm, list.items.iter().enumerate(), Value::from)
            }
            Value::Map(map) if !map.entries.is_empty() => {
                self.iterate(slots, arm, map.entries.iter(), |key| Arc::clone(key).into())
            }
            Value::Int(_) if slots.len() > 1 => {
                let error = TemplateError::new("a `range` over a number has only one variable");
                Err(error.at(self.file, arm.offset))
            }
            Value::Int(count) if *count > 0 => {
                self.iterate(slots, arm, (0..*count).map(|it| (it, Value::Int(it))), Value::Int)
            }
            Value::Nil | Value::List(_) | Value::Map(_) | Value::Int(_) => {
                self.steps(otherwise, dot)
            }
            _ => {
                let error = value.is_not("a list, a map or a whole number").within("range");
                Err(error.at(self.file, arm.offset))
            }
        }
    }

    fn iterate<K>(
        &mut self,
        slots: &[Slot],
        arm: &'a Arm,
        entries: impl Iterator<Item = (K, impl Borrow<Value>)>,
        key_value: impl Fn(K) -> Value,
    ) -> Result<Flow> {
        for (key, item) in entries {
            let spent = self.budget.spend(1 + arm.body.len()).and_then(|()| self.check_output());
            spent.map_err(|it| it.at(self.file, arm.offset))?;
            if let [slot, _] = slots {
                self.stack[self.base + slot] = key_value(key);
            }
            if let Some(slot) = slots.last() {
                self.stack[self.base + slot] = item.borrow().clone();
            }
            match self.steps(&arm.body, item.borrow())? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => break,
                Flow::Return => return Ok(Flow::Return),
            }
        }
        Ok(Flow::Next)
    }

    fn defer(
        &mut self,
        options: &Expression,
        block: &Unit,
        offset: usize,
        dot: &Value,
    ) -> Result<Flow> {
        let options = self.evaluate(options, dot)?;
        let block = Deferred { program: Arc::clone(self.program), block: block.clone(), offset };
        let placeholder = self.env.defer(&options, block);
        self.out.push_str(&placeholder.map_err(|it| it.at(self.file, offset))?);
        Ok(Flow::Next)
    }

    /// A bare `return` leaves only the template that is called. One with a value leaves them all.
    fn template(
        &mut self,
        unit: usize,
        value: &Expression,
        offset: usize,
        dot: &Value,
    ) -> Result<Flow> {
        let value = self.evaluate(value, dot)?;
        let file = self.file;
        self.unit(&self.program.units[unit], &value).map_err(|it| it.at(file, offset))?;
        Ok(if self.result.is_some() { Flow::Return } else { Flow::Next })
    }
}
