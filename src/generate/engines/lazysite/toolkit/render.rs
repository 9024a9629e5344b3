//! Running statements.

use std::ops::Range;

use tera::value::Key;
use tera::{Map, Value};

use super::evaluate::{Evaluator, is_true};
use super::{Expression, FilterCall, Host, Node, Statement, Template, methods};
use crate::generate::templating::{Budget, values};
use crate::source::{Error, Result};

/// A part of the output that a tag printed, as opposed to the template's own text.
pub struct Printed {
    pub tag: Range<usize>,
    pub output: Range<usize>,
}

pub fn render(template: &Template, variables: Map, host: &dyn Host) -> Result<String> {
    render_parts(template, variables, host).map(|(text, _)| text)
}

/// Renders, and tells which parts of the output are values, so that later passes leave them alone.
pub fn render_parts(
    template: &Template,
    variables: Map,
    host: &dyn Host,
) -> Result<(String, Vec<Printed>)> {
    let mut renderer = Renderer {
        host,
        variables,
        budget: Budget::default(),
        out: String::new(),
        printed: Vec::new(),
    };
    renderer.block(template, 0, &template.nodes)?;
    Ok((renderer.out, renderer.printed))
}

struct Renderer<'a> {
    host: &'a dyn Host,
    variables: Map,
    budget: Budget,
    out: String,
    printed: Vec<Printed>,
}

#[derive(PartialEq)]
enum Flow {
    Onward,
    NextRound,
    LeaveLoop,
}

impl Renderer<'_> {
    /// `at` is the place of the statement that the nodes belong to.
    fn block(&mut self, file: &Template, at: usize, nodes: &[Node]) -> Result<Flow> {
        self.budget.enter().map_err(|message| file.file.error(at, message))?;
        let mut flow = Flow::Onward;
        for node in nodes {
            flow = self.node(file, node)?;
            let allowed = self.budget.spend(1).and(Budget::allow_text(self.out.len()));
            allowed.map_err(|message| file.file.error(node.range.start, message))?;
            if flow != Flow::Onward {
                break;
            }
        }
        self.budget.leave();
        Ok(flow)
    }

    fn node(&mut self, file: &Template, node: &Node) -> Result<Flow> {
        let at = node.range.start;
        match &node.statement {
            Statement::Text => self.out.push_str(&file.file.text[node.range.clone()]),
            Statement::Print(expression) => {
                let value = self.evaluator(file).value(expression)?;
                self.print(node, &value);
            }
            Statement::Include { name, arguments } => {
                let text = self.include(file, at, name, arguments)?;
                self.print(node, &text);
            }
            Statement::Filtered(body, filters) => {
                let text = self.filtered(file, at, body, filters)?;
                self.print(node, &text);
            }
            Statement::Set { path, value, only_if_false } => {
                if !(*only_if_false && self.get(path).is_some_and(|old| is_true(&old))) {
                    let value = self.evaluator(file).value(value)?;
                    self.set(file, at, path, value)?;
                }
            }
            Statement::Capture { path, body } => {
                let text = self.capture(file, at, body)?;
                self.set(file, at, path, text)?;
            }
            Statement::If(branches) => {
                for (condition, body) in branches {
                    let value = condition.as_ref().map(|test| self.evaluator(file).value(test));
                    if value.transpose()?.is_none_or(|value| is_true(&value)) {
                        return self.block(file, at, body);
                    }
                }
            }
            Statement::Foreach { name, source, body } => {
                self.repeat(file, at, name, source, body)?
            }
            Statement::UseJson => self.bind("JSON", methods::json_plugin()),
            Statement::Next => return Ok(Flow::NextRound),
            Statement::Last => return Ok(Flow::LeaveLoop),
        }
        Ok(Flow::Onward)
    }

    fn print(&mut self, node: &Node, value: &Value) {
        let start = self.out.len();
        self.out.push_str(&values::text(value));
        self.printed.push(Printed { tag: node.range.clone(), output: start..self.out.len() });
    }

    fn repeat(
        &mut self,
        file: &Template,
        at: usize,
        name: &str,
        source: &Expression,
        body: &[Node],
    ) -> Result<()> {
        let source = self.evaluator(file).value(source)?;
        let items = match source.as_array() {
            Some(items) => items.to_vec(),
            None if source.is_map() => methods::pairs(&source),
            None => Vec::from_iter(is_true(&source).then_some(source)),
        };
        let outer = self.variables.get(&Key::Str("loop")).cloned();
        for (index, item) in items.iter().enumerate() {
            self.bind("loop", loop_state(&items, index));
            self.bind(name, item.clone());
            if self.block(file, at, body)? == Flow::LeaveLoop {
                break;
            }
        }
        self.bind("loop", outer.into());
        Ok(())
    }

    fn include(
        &mut self,
        file: &Template,
        at: usize,
        name: &Expression,
        arguments: &[(String, Expression)],
    ) -> Result<Value> {
        let name = self.evaluator(file).value(name)?;
        let name = values::text(&name);
        let placed = |error: Error| match error.path {
            Some(_) => error,
            None => file.file.error(at, error.to_string()),
        };
        let missing = || file.file.error(at, format!("there is no file {name} to include"));
        let template = self.host.include(&name).map_err(placed)?.ok_or_else(missing)?;
        // What an included file assigns stays inside it.
        let mut inner = self.variables.clone();
        for (name, value) in arguments {
            inner.insert(name.clone().into(), self.evaluator(file).value(value)?);
        }
        let outer = std::mem::replace(&mut self.variables, inner);
        self.budget.enter().map_err(|message| file.file.error(at, message))?;
        let text = self.capture(&template, 0, &template.nodes)?;
        self.budget.leave();
        self.variables = outer;
        Ok(text)
    }

    fn filtered(
        &mut self,
        file: &Template,
        at: usize,
        body: &[Node],
        filters: &[FilterCall],
    ) -> Result<Value> {
        let subject = match body {
            [Node { statement: Statement::Print(value), .. }] => {
                self.evaluator(file).value(value)?
            }
            _ => self.capture(file, at, body)?,
        };
        filters.iter().try_fold(subject, |value, call| {
            let arguments = self.evaluator(file).values(&call.arguments)?;
            let outcome = call.filter.apply(&value, &arguments, self.host);
            self.evaluator(file).paid(call.at, outcome)
        })
    }

    /// What `nodes` print, kept out of the output.
    fn capture(&mut self, file: &Template, at: usize, nodes: &[Node]) -> Result<Value> {
        let start = self.out.len();
        let printed = self.printed.len();
        self.block(file, at, nodes)?;
        self.printed.truncate(printed);
        let text = self.out.split_off(start).into();
        self.evaluator(file).paid(at, Ok(text))
    }

    fn get(&self, path: &[String]) -> Option<Value> {
        let (name, fields) = path.split_first()?;
        let top = self.variables.get(&Key::Str(name)).cloned()?;
        fields.iter().try_fold(top, |owner, field| values::field(&owner, field))
    }

    fn set(&mut self, file: &Template, at: usize, path: &[String], mut value: Value) -> Result<()> {
        for (depth, field) in path.iter().enumerate().skip(1).rev() {
            let mut owner = self.get(&path[..depth]).and_then(Value::into_map).unwrap_or_default();
            owner.insert(field.clone().into(), value);
            value = self.evaluator(file).bounded(at, owner.into())?;
        }
        self.bind(path.first().map_or("", String::as_str), value);
        Ok(())
    }

    fn bind(&mut self, name: &str, value: Value) {
        self.variables.insert(name.to_owned().into(), value);
    }

    fn evaluator<'a>(&'a mut self, template: &'a Template) -> Evaluator<'a> {
        Evaluator { file: &template.file, variables: &self.variables, budget: &mut self.budget }
    }
}

fn loop_state(items: &[Value], index: usize) -> Value {
    let item = |index: Option<usize>| index.and_then(|index| items.get(index)).cloned().into();
    values::object([
        ("index", index.into()),
        ("count", (index + 1).into()),
        ("size", items.len().into()),
        ("first", u8::from(index == 0).into()),
        ("last", u8::from(index + 1 == items.len()).into()),
        ("prev", item(index.checked_sub(1))),
        ("next", item(Some(index + 1))),
    ])
}
