//! `errorf`, `warnf` and their forms that a site can switch off.

use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Result, TemplateError, Value, format};
use crate::front_matter::Node;
use crate::source::{Rule, Severity};

pub const FUNCTIONS: FunctionTable = &[
    ("errorf", errorf),
    ("fmt.Errorf", errorf),
    ("warnf", warnf),
    ("fmt.Warnf", warnf),
    ("erroridf", erroridf),
    ("fmt.Erroridf", erroridf),
    ("warnidf", warnidf),
    ("fmt.Warnidf", warnidf),
];

fn errorf(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    report(Scope::of(env)?, Severity::Error, arguments, "")
}

fn warnf(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    report(Scope::of(env)?, Severity::Warning, arguments, "")
}

fn erroridf(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    report_unless_ignored(Scope::of(env)?, Severity::Error, arguments)
}

fn warnidf(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    report_unless_ignored(Scope::of(env)?, Severity::Warning, arguments)
}

fn report_unless_ignored(scope: &Scope, severity: Severity, arguments: &[Value]) -> Result<Value> {
    let (id, rest) = arguments.split_first().ok_or_else(|| TemplateError::new("it needs an id"))?;
    let id = id.to_text()?;
    let ignored =
        ["ignoreLogs", "ignoreErrors"].into_iter().flat_map(|key| scope.settings().items_at(key));
    if ignored.filter_map(Node::text).any(|ignored| ignored.eq_ignore_ascii_case(&id)) {
        return Ok("".into());
    }
    report(scope, severity, rest, &format!("; `ignoreLogs = ['{id}']` in the settings hides this"))
}

fn report(scope: &Scope, severity: Severity, arguments: &[Value], help: &str) -> Result<Value> {
    let (pattern, values) =
        arguments.split_first().ok_or_else(|| TemplateError::new("it needs a message"))?;
    let message = format::printf(&pattern.to_text()?, values)?;
    scope.report(
        scope.finding(Rule::Template, [message.trim(), help].concat()).with_severity(severity),
    );
    Ok("".into())
}
