//! Working out the value of an expression.

use std::borrow::Cow;

use super::super::attempt::Attempt;
use super::super::field::{field, has_only_entries};
use super::super::syntax::{Arguments, Expression, Field};
use super::super::{Result, TemplateError, Value};
use super::Evaluator;

/// Making this many bytes of text counts as one step.
const BYTES_PER_STEP: usize = 256;

impl Evaluator<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression, dot: &Value) -> Result<Value> {
        match expression {
            Expression::Constant(value) => Ok(value.clone()),
            Expression::Dot => Ok(dot.clone()),
            Expression::Variable(slot) => Ok(self.stack[self.base + slot].clone()),
            Expression::Assign(slots, value) => {
                let value = self.evaluate(value, dot)?;
                for slot in slots {
                    self.stack[self.base + slot] = value.clone();
                }
                Ok(value)
            }
            Expression::Fields(receiver, fields) => match &**receiver {
                Expression::Dot => self.follow(dot, fields),
                Expression::Variable(slot) => self.follow(&self.stack[self.base + slot], fields),
                _ => {
                    let receiver = self.evaluate(receiver, dot)?;
                    self.follow(&receiver, fields)
                }
            },
            Expression::Method(receiver, method, arguments) => {
                self.method(receiver, method, arguments, dot)
            }
            Expression::Call { function, name, arguments, offset, reports } => {
                let piped = self.piped(arguments, dot)?;
                let start = self.push(&arguments.written, piped, dot)?;
                if *reports {
                    self.env.note_call(self.file, *offset);
                }
                let result = function(self.env, &self.stack[start..]);
                self.stack.truncate(start);
                self.account(result).map_err(|it| it.within(name).at(self.file, *offset))
            }
            Expression::ShortCircuit { stops_at, arguments } => {
                self.short_circuit(*stops_at, arguments, dot)
            }
            Expression::Try(value) => {
                let height = self.stack.len();
                let result = self.evaluate(value, dot);
                self.stack.truncate(height);
                Attempt::of(result)
            }
            Expression::Mistake(message, offset) => {
                Err(TemplateError::new(message).at(self.file, *offset))
            }
        }
    }

    /// Evaluates without a clone where the value is at hand, since clones contend among threads.
    pub(super) fn value<'v>(
        &mut self,
        expression: &'v Expression,
        dot: &'v Value,
    ) -> Result<Cow<'v, Value>> {
        match expression {
            Expression::Constant(value) => Ok(Cow::Borrowed(value)),
            Expression::Dot => Ok(Cow::Borrowed(dot)),
            _ => self.evaluate(expression, dot).map(Cow::Owned),
        }
    }

    /// Evaluates an action that prints nothing.
    pub(super) fn assign(&mut self, expression: &Expression, dot: &Value) -> Result<()> {
        if let Expression::Assign(slots, value) = expression
            && let [slot] = slots[..]
        {
            let value = self.evaluate(value, dot)?;
            self.stack[self.base + slot] = value;
            return Ok(());
        }
        self.evaluate(expression, dot).map(drop)
    }

    /// Counts a call against the budget.
    fn account(&self, result: Result<Value>) -> Result<Value> {
        let value = result?;
        self.budget.spend(1 + value.as_str().map_or(0, |text| text.len() / BYTES_PER_STEP))?;
        Ok(value)
    }

    fn piped(&mut self, arguments: &Arguments, dot: &Value) -> Result<Option<Value>> {
        arguments.piped.as_ref().map(|piped| self.evaluate(piped, dot)).transpose()
    }

    /// Puts the arguments of a call on the stack, and gives where they start.
    fn push(&mut self, written: &[Expression], piped: Option<Value>, dot: &Value) -> Result<usize> {
        let start = self.stack.len();
        for argument in written {
            let value = self.evaluate(argument, dot)?;
            self.stack.push(value);
        }
        if let Some(value) = piped {
            self.stack.push(value);
        }
        Ok(start)
    }

    /// Follows a chain of fields. The maps along it are only borrowed, since threads share them.
    fn follow(&self, receiver: &Value, fields: &[Field]) -> Result<Value> {
        let mut owned;
        let mut current = receiver;
        for (index, next) in fields.iter().enumerate() {
            if let Value::Map(map) = current
                && has_only_entries(map, &next.name)
            {
                let key = if map.is_params() { &next.key } else { &next.name };
                let Some(entry) = map.entries.get(&**key) else { return Ok(Value::Nil) };
                current = entry;
                continue;
            }
            let result = self.account(field(self.env, current, &next.name, &[]));
            owned = result.map_err(|it| it.at(self.file, next.offset))?;
            if index + 1 == fields.len() {
                return Ok(owned);
            }
            current = &owned;
        }
        Ok(current.clone())
    }

    fn method(
        &mut self,
        receiver: &Expression,
        method: &Field,
        arguments: &Arguments,
        dot: &Value,
    ) -> Result<Value> {
        let piped = self.piped(arguments, dot)?;
        let receiver = self.value(receiver, dot)?;
        if receiver.is_nil() {
            return Ok(Value::Nil);
        }
        let start = self.push(&arguments.written, piped, dot)?;
        if matches!(&*method.name, "Ref" | "RelRef") {
            self.env.note_call(self.file, method.offset);
        }
        let result = field(self.env, &receiver, &method.name, &self.stack[start..]);
        self.stack.truncate(start);
        self.account(result).map_err(|it| it.at(self.file, method.offset))
    }

    fn short_circuit(
        &mut self,
        stops_at: bool,
        arguments: &Arguments,
        dot: &Value,
    ) -> Result<Value> {
        let piped = self.piped(arguments, dot)?;
        let mut value = Value::Nil;
        for argument in &arguments.written {
            value = self.evaluate(argument, dot)?;
            if value.is_true() == stops_at {
                return Ok(value);
            }
        }
        Ok(piped.unwrap_or(value))
    }
}
