//! Parsing what stands inside an action.

use super::super::lexer::{Kind, Token};
use super::super::namespace::Namespace;
use super::super::syntax::{Arguments, Expression, Field, Slot};
use super::super::{Result, TemplateError, Value};
use super::Parser;

/// The functions that report a finding and do not fail.
const REPORTING: [&str; 6] = ["errorf", "erroridf", "warnf", "warnidf", "ref", "relref"];

/// A word of a command. Whether it is given arguments is not yet known.
struct Operand<'a> {
    head: Head<'a>,
    fields: Vec<Field>,
    offset: usize,
}

enum Head<'a> {
    Function(&'a str),
    Value(Expression),
}

impl<'a> Parser<'a> {
    pub(super) fn declare(&mut self, name: &'a str) -> Slot {
        let scope = &mut self.scope;
        scope.variables.push(name);
        scope.facts.slots = scope.facts.slots.max(scope.variables.len());
        scope.variables.len() - 1
    }

    fn slot(&self, name: &str) -> Option<Slot> {
        self.scope.variables.iter().rposition(|it| *it == name)
    }

    pub(super) fn is_at_assignment(&self) -> bool {
        matches!((self.peek(0), self.peek(1)), (Kind::Variable(_), Kind::Declare | Kind::Assign))
    }

    pub(super) fn pipeline(&mut self) -> Result<Expression> {
        match *self.peek(0) {
            Kind::Variable(name) if self.is_at_assignment() => {
                self.next += 1;
                self.assignment(&[name])
            }
            _ => self.commands(),
        }
    }

    /// The pipeline of a `range`, which may have two variables.
    pub(super) fn range_pipeline(&mut self) -> Result<Expression> {
        match [0, 1, 2, 3].map(|ahead| self.peek(ahead)) {
            [
                &Kind::Variable(key),
                Kind::Comma,
                &Kind::Variable(item),
                Kind::Declare | Kind::Assign,
            ] => {
                self.next += 3;
                self.assignment(&[key, item])
            }
            _ => self.pipeline(),
        }
    }

    /// Parses a call of `templates.Defer`, if one comes next, and gives its argument.
    pub(super) fn defer_options(&mut self) -> Result<Option<Expression>> {
        let is_enclosed = matches!(self.peek(0), Kind::LeftParenthesis);
        let start = usize::from(is_enclosed);
        let words = (self.peek(start), self.peek(start + 1));
        if !matches!(words, (Kind::Word("templates"), Kind::Field("Defer"))) {
            return Ok(None);
        }
        self.next += start + 2;
        let options = self.arguments()?.pop().unwrap_or(Expression::Constant(Value::Nil));
        if is_enclosed {
            self.close_parenthesis()?;
        }
        Ok(Some(options))
    }

    /// Parses from the `:=` or `=` on.
    fn assignment(&mut self, names: &[&'a str]) -> Result<Expression> {
        let declares = matches!(self.peek(0), Kind::Declare);
        let offset = self.offset();
        self.next += 1;
        self.scope.seen.extend(names);
        let value = self.commands()?;
        let mut slots = Vec::new();
        for name in names {
            match if declares { Some(self.declare(name)) } else { self.slot(name) } {
                Some(slot) => slots.push(slot),
                None => return Ok(Expression::Mistake(undeclared(name), offset)),
            }
        }
        Ok(Expression::Assign(slots, Box::new(value)))
    }

    fn commands(&mut self) -> Result<Expression> {
        let depth = self.depth;
        let mut value = self.command(None)?;
        while matches!(self.peek(0), Kind::Pipe) {
            self.next += 1;
            if matches!(self.peek(0), Kind::Close | Kind::RightParenthesis | Kind::Word("return")) {
                break;
            }
            value = self.command(Some(Box::new(value)))?;
        }
        self.depth = depth;
        Ok(value)
    }

    fn command(&mut self, piped: Option<Box<Expression>>) -> Result<Expression> {
        self.descend()?;
        let is_nil = matches!(self.peek(0), Kind::Word("nil"));
        let is_returned = matches!(self.tokens[self.next - 1].kind, Kind::Word("return"));
        let first = self.operand()?;
        let arguments = Arguments { written: self.arguments()?, piped };
        if is_nil && !is_returned {
            return Ok(Expression::Mistake("`nil` can only be an argument".into(), first.offset));
        }
        self.apply(first, arguments)
    }

    fn arguments(&mut self) -> Result<Vec<Expression>> {
        let mut arguments = Vec::new();
        while !matches!(self.peek(0), Kind::Close | Kind::RightParenthesis | Kind::Pipe) {
            let operand = self.operand()?;
            arguments.push(self.apply(operand, Arguments::default())?);
        }
        Ok(arguments)
    }

    fn close_parenthesis(&mut self) -> Result<()> {
        if !matches!(self.peek(0), Kind::RightParenthesis) {
            return Err(self.error("`)` is needed here"));
        }
        self.next += 1;
        Ok(())
    }

    fn operand(&mut self) -> Result<Operand<'a>> {
        let Token { kind, offset, .. } = self.token(0).clone();
        let mut fields = Vec::new();
        let head = match kind {
            Kind::Word("nil") => Head::Value(Expression::Constant(Value::Nil)),
            Kind::Word(name) => Head::Function(name),
            Kind::Constant(value) => Head::Value(Expression::Constant(value)),
            Kind::Dot => Head::Value(Expression::Dot),
            Kind::Field(name) => {
                fields.push(self.field(name));
                Head::Value(Expression::Dot)
            }
            Kind::Variable(name) => Head::Value(self.variable(name)?),
            Kind::LeftParenthesis => {
                self.next += 1;
                let value = self.pipeline()?;
                self.close_parenthesis()?;
                self.next -= 1;
                Head::Value(value)
            }
            _ => return Err(self.error("a value is needed here")),
        };
        self.next += 1;
        while let &Token { kind: Kind::Field(name), follows_space: false, .. } = self.token(0) {
            fields.push(self.field(name));
            self.next += 1;
        }
        Ok(Operand { head, fields, offset })
    }

    fn field(&mut self, name: &str) -> Field {
        if !self.scope.facts.fields.contains(name) {
            self.scope.facts.fields.insert(name.into());
        }
        Field { name: name.into(), key: name.to_lowercase().into(), offset: self.offset() }
    }

    fn variable(&self, name: &str) -> Result<Expression> {
        match self.slot(name) {
            Some(slot) => Ok(Expression::Variable(slot)),
            None if self.scope.seen.contains(name) => {
                Ok(Expression::Mistake(undeclared(name), self.offset()))
            }
            None => Err(self.error(undeclared(name))),
        }
    }

    /// Gives the arguments to the operand's last field, or else to its function.
    fn apply(&mut self, operand: Operand, arguments: Arguments) -> Result<Expression> {
        let Operand { head, mut fields, offset } = operand;
        let mut receiver = match head {
            Head::Value(value) => value,
            Head::Function(word) => {
                let name = self.whole_name(word, &mut fields);
                if fields.is_empty() {
                    return self.call(&name, arguments, offset);
                }
                self.call(&name, Arguments::default(), offset)?
            }
        };
        let method = if arguments.is_empty() { None } else { fields.pop() };
        if !fields.is_empty() {
            receiver = Expression::Fields(Box::new(receiver), fields);
        }
        Ok(match method {
            Some(method) => Expression::Method(Box::new(receiver), method, arguments),
            None if arguments.is_empty() => receiver,
            None => {
                Expression::Mistake("this is given arguments but is no function".into(), offset)
            }
        })
    }

    /// Takes the first field into the name, if a function has that name.
    fn whole_name(&self, word: &str, fields: &mut Vec<Field>) -> String {
        if let Some(first) = fields.first() {
            let name = format!("{word}.{}", first.name);
            if (self.functions)(&name).is_some() {
                fields.remove(0);
                return name;
            }
        }
        word.to_owned()
    }

    fn call(&mut self, name: &str, mut arguments: Arguments, offset: usize) -> Result<Expression> {
        self.scope.facts.calls_inner |= matches!(name, "inner" | "templates.Inner");
        if matches!(name, "and" | "or") && !arguments.is_empty() {
            return Ok(Expression::ShortCircuit { stops_at: name == "or", arguments });
        }
        // What is piped into `try` has been evaluated by then, so that is a plain call.
        if name == "try" && arguments.piped.is_none() && arguments.written.len() == 1 {
            return Ok(Expression::Try(Box::new(arguments.written.remove(0))));
        }
        if let Some(function) = (self.functions)(name) {
            let last = name.rsplit('.').next().unwrap_or(name);
            let reports = REPORTING.iter().any(|it| it.eq_ignore_ascii_case(last));
            return Ok(Expression::Call {
                function,
                name: name.into(),
                arguments,
                offset,
                reports,
            });
        }
        if let Some(namespace) = Namespace::find(name) {
            return Ok(Expression::Constant(Value::object(namespace)));
        }
        Err(TemplateError::new(format!("there is no function `{name}`")).at(self.file, offset))
    }
}

fn undeclared(name: &str) -> String {
    format!("the variable `{name}` is not declared here")
}
