//! Running statements.

use tera::{Map, Value};

use super::VerneTemplates;
use super::evaluate::{Binding, Evaluator, Scope, is_true};
use super::filters::push_escaped;
use super::syntax::{Expression, Node, Statement, Template};
use crate::generate::content::ShortcodeCall;
use crate::generate::templating::{Budget, values};
use crate::source::Result;

pub fn render(theme: &VerneTemplates, template: &Template, variables: &Map) -> Result<String> {
    let mut renderer = Renderer { theme, budget: Budget::default(), out: String::new() };
    renderer.block(template, 0, &template.nodes, &Scope::Context(variables))?;
    Ok(renderer.out)
}

struct Renderer<'a> {
    theme: &'a VerneTemplates,
    budget: Budget,
    out: String,
}

impl Renderer<'_> {
    /// `at` is the place of the statement that the nodes belong to.
    fn block(&mut self, file: &Template, at: usize, nodes: &[Node], scope: &Scope) -> Result<()> {
        self.budget.enter().map_err(|message| file.file.error(at, message))?;
        for node in nodes {
            self.node(file, node, scope)?;
            let allowed = self.budget.spend(1).and(Budget::allow_text(self.out.len()));
            allowed.map_err(|message| file.file.error(node.at, message))?;
        }
        self.budget.leave();
        Ok(())
    }

    fn node(&mut self, file: &Template, node: &Node, scope: &Scope) -> Result<()> {
        let evaluator = Evaluator { file: &file.file, helpers: &self.theme.helpers, scope };
        match &node.statement {
            Statement::Text(range) => self.out.push_str(&file.file.text[range.clone()]),
            Statement::Print(expression) => print(&mut self.out, &evaluator.value(expression)?),
            Statement::If(branches) => {
                for (condition, body) in branches {
                    let value = condition.as_ref().map(|test| evaluator.value(test)).transpose()?;
                    if value.is_none_or(|value| is_true(&value)) {
                        return self.block(file, node.at, body, scope);
                    }
                }
            }
            Statement::For { key, item, source, body } => {
                let rounds = rounds(&evaluator.value(source)?, key.is_some())
                    .map_err(|message| file.file.error(node.at, message))?;
                for (index, (key_value, value)) in rounds.iter().enumerate() {
                    let scope = scope.with("loop", Binding::Loop { index, length: rounds.len() });
                    let key = key.as_deref().unwrap_or_default();
                    let scope = scope.with(key, Binding::Value(key_value));
                    self.block(file, node.at, body, &scope.with(item, Binding::Value(value)))?;
                }
            }
            Statement::With { name, value, body } => {
                let value = evaluator.value(value)?;
                self.block(file, node.at, body, &scope.with(name, Binding::Value(&value)))?;
            }
            Statement::Include(name) => {
                let missing = || format!("there is no template {name} to include");
                self.include(file, node.at, name, scope, &missing)?;
            }
            Statement::Shortcode { name, arguments, body } => {
                let arguments = named_values(&evaluator, arguments)?;
                self.shortcode(file, node.at, name, (&arguments, body), scope)?;
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        file: &Template,
        at: usize,
        name: &str,
        scope: &Scope,
        missing: &dyn Fn() -> String,
    ) -> Result<()> {
        let template = self.theme.get(name)?.ok_or_else(|| file.file.error(at, missing()))?;
        self.budget.enter().map_err(|message| file.file.error(at, message))?;
        self.block(template, 0, &template.nodes, scope)?;
        self.budget.leave();
        Ok(())
    }

    fn shortcode(
        &mut self,
        file: &Template,
        at: usize,
        name: &str,
        (arguments, body): (&Value, &[Node]),
        scope: &Scope,
    ) -> Result<()> {
        let helpers = &self.theme.helpers;
        let start = self.out.len();
        self.block(file, at, body, scope)?;
        let source = without_indent(&self.out.split_off(start));
        let body =
            if source.trim().is_empty() { String::new() } else { (helpers.markdownify)(&source) };
        let body = body.trim_end();
        let named = arguments.as_map().into_iter().flatten();
        let texts: Vec<_> = named.map(|(key, value)| (key.as_str(), values::text(value))).collect();
        let texts = texts.iter().map(|(key, text)| (*key, &**text)).collect();
        if let Some(outcome) =
            helpers.shortcodes.call(&ShortcodeCall::new(name, texts, body, &source))
        {
            let failed = |error| file.file.error(at, format!("shortcode {name}: {error}"));
            self.out.push_str(&outcome.map_err(failed)?);
            return Ok(());
        }
        let path = format!("shortcodes/{name}.html");
        let body = Value::safe_string(body);
        let scope = scope.with("args", Binding::Value(arguments));
        let missing = || format!("there is no shortcode {name}; write templates/{path}");
        self.include(file, at, &path, &scope.with("body", Binding::Value(&body)), &missing)
    }
}

fn print(out: &mut String, value: &Value) {
    match value.as_array() {
        Some(items) => {
            for item in items {
                print(out, item);
            }
        }
        None if value.is_safe() => out.push_str(&values::text(value)),
        None => push_escaped(out, &values::text(value)),
    }
}

/// The key and the item of each round of a loop.
fn rounds(source: &Value, has_key: bool) -> Result<Vec<(Value, Value)>, String> {
    match (source.as_array(), source.as_map().map(values::sorted_entries)) {
        (Some(items), _) => Ok((0_i64..).map(Value::from).zip(items.iter().cloned()).collect()),
        (_, Some(entries)) if has_key => Ok(entries),
        (_, Some(entries)) => Ok(entries.into_iter().map(|(key, _)| (key.clone(), key)).collect()),
        _ if values::is_nothing(source) => Ok(Vec::new()),
        _ => Err(format!("`for` needs a list or a map, not {}", values::kind(source))),
    }
}

fn named_values(evaluator: &Evaluator, arguments: &[(String, Expression)]) -> Result<Value> {
    let fields = arguments.iter().map(|(name, value)| Ok((name.clone(), evaluator.value(value)?)));
    fields.collect::<Result<Vec<_>>>().map(values::object)
}

/// A body is indented with the markup around it, which Markdown would take for code.
fn without_indent(text: &str) -> String {
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent_of).min();
    let shared = shared.unwrap_or_default();
    text.split_inclusive('\n').map(|line| &line[shared.min(indent_of(line))..]).collect()
}
