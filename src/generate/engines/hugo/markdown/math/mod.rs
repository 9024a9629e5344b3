//! `transform.ToMath`: LaTeX as KaTeX renders it.

mod bounds;
mod chemistry;
mod markup;
mod units;

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, LazyLock, OnceLock, mpsc};

use katex::macro_expander::MacroMap;
use katex::macros::{MacroDefinition, MacroExpansionResult};
use katex::types::{ParseErrorKind, Token};
use katex::{
    KatexContext, OutputFormat, ParseError, Settings, StrictMode, StrictReturn, StrictSetting,
};

use super::functions::option;
use super::goldmark::escape;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Map, Result, TemplateError, Value};
use crate::source::{Finding, Rule};

static CONTEXT: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);

/// A byte of LaTeX takes about as long as this many steps of a template.
const STEPS_PER_BYTE: usize = 200;

pub fn to_math(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let report = |message: String| {
        scope.report(Finding::about_file(Rule::Markup, scope.state.page_name(scope.page), message));
    };
    let latex =
        arguments.first().ok_or_else(|| TemplateError::new("it needs a formula"))?.to_text()?;
    let none = Map::default();
    let options = arguments.get(1).and_then(Value::as_map).unwrap_or(&none);
    let (warn, warnings) = mpsc::channel();
    let mut settings = settings(options, warn)?;
    let macros = macros(options)?;
    let Some(size) = bounds::expanded_size(&latex, &macros) else {
        let message = "this formula is too large, or its macros expand without end";
        if settings.throw_on_error {
            return Err(TemplateError::new(message));
        }
        report(message.to_owned());
        return Ok(as_written(&latex));
    };
    env.budget().spend(size * STEPS_PER_BYTE)?;

    let unknown = Arc::new(OnceLock::new());
    let defined = settings.macros.get_mut();
    define_commands(defined, &unknown);
    defined.extend(macros.into_iter().map(|(name, body)| (name, MacroDefinition::String(body))));
    let render = || katex::render_to_string(&CONTEXT, &latex, &settings);
    let rendered = panic::catch_unwind(AssertUnwindSafe(render))
        .map_err(|_| TemplateError::new("Deckle's KaTeX failed on this formula"))?;
    for warning in warnings.try_iter() {
        report(warning);
    }
    // Hugo knows more of mhchem, so this need not be a mistake, and it does not stop the build.
    if let Some(text) = unknown.get() {
        report(format!("a formula is shown as it was written: Deckle cannot read `{text}`"));
        return Ok(as_written(&latex));
    }
    let html = rendered.map_err(|error| TemplateError::new(error.to_string()))?;
    Ok(Value::html(markup::mend(&html)))
}

fn as_written(latex: &str) -> Value {
    let mut html = String::from("<span class=\"katex-error\">");
    escape::html(&mut html, latex);
    Value::html(html + "</span>")
}

fn settings(options: &Map, warn: mpsc::Sender<String>) -> Result<Settings> {
    let text = |name| option(options, name).and_then(Value::as_str);
    let output = match text("output") {
        None | Some("mathml") => OutputFormat::Mathml,
        Some("html") => OutputFormat::Html,
        Some(_) => OutputFormat::HtmlAndMathml,
    };
    let strict = match text("strict") {
        None | Some("error") => StrictSetting::Mode(StrictMode::Error),
        Some("ignore") => StrictSetting::Mode(StrictMode::Ignore),
        // The library's own mode for this writes to the terminal.
        Some("warn") => StrictSetting::Function(Arc::new(move |code, message, _| {
            warn.send(format!("a formula is not strict LaTeX: {message} [{code}]")).ok();
            Some(StrictReturn::Mode(StrictMode::Ignore))
        })),
        Some(_) => return Err(TemplateError::new("strict must be error, ignore or warn")),
    };
    let thickness = option(options, "minRuleThickness").map_or(Ok(0.04), Value::to_float)?;
    Ok(Settings {
        output,
        strict,
        display_mode: option(options, "displayMode").is_some_and(Value::is_true),
        leqno: option(options, "leqno").is_some_and(Value::is_true),
        fleqn: option(options, "fleqn").is_some_and(Value::is_true),
        throw_on_error: option(options, "throwOnError").is_none_or(Value::is_true),
        error_color: text("errorColor").unwrap_or("#cc0000").to_owned(),
        min_rule_thickness: thickness.max(0.0),
        ..Settings::default()
    })
}

fn macros(options: &Map) -> Result<Vec<(String, String)>> {
    let mut macros = Vec::new();
    for (name, body) in
        option(options, "macros").and_then(Value::as_map).iter().flat_map(|it| &it.entries)
    {
        macros.push((name.to_string(), body.to_text()?.into_owned()));
    }
    Ok(macros)
}

/// Adds mhchem's commands, which put what they cannot read in `unknown`, and silences the commands
/// that write to the terminal.
fn define_commands(macros: &mut MacroMap, unknown: &Arc<OnceLock<String>>) {
    type Translate = fn(&str) -> Option<String>;
    let commands: [(&str, Translate); 5] = [
        (r"\ce", chemistry::to_latex),
        (r"\pu", units::to_latex),
        (r"\message", |_| Some(String::new())),
        (r"\errmessage", |_| Some(String::new())),
        (r"\show", |_| Some(String::new())),
    ];
    for (name, translate) in commands {
        let unknown = Arc::clone(unknown);
        let definition = MacroDefinition::Function(Arc::new(move |context| {
            let text = source_text(&context.consume_arg(None)?.tokens);
            translate(&text).map(MacroExpansionResult::String).ok_or_else(|| {
                unknown.get_or_init(|| format!("{name}{{{text}}}"));
                ParseError::new(ParseErrorKind::MacroDefinitionMismatch)
            })
        }));
        macros.insert(name.to_owned(), definition);
    }
}

/// The text of an argument, whose tokens come last first and lack the spaces after commands.
fn source_text(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens.iter().rev() {
        text.push_str(&token.text);
        let after = token.loc.as_ref().and_then(|it| it.input.get(it.start + token.text.len()..));
        if token.text.starts_with('\\') && after.is_some_and(|it| it.starts_with([' ', '\n'])) {
            text.push(' ');
        }
    }
    text
}

/// Splits `text`, which starts with `open`, into what the pair holds and what follows it.
fn enclosed(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(open)?;
    let mut depth = 0;
    let mut characters = inside.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == close && depth == 0 {
            return Some((&inside[..at], &inside[at + 1..]));
        } else if character == close {
            depth -= 1;
        } else if character == open {
            depth += 1;
        }
    }
    None
}

/// Splits `text` after the characters at its start that `belongs` accepts.
fn leading(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|it| !belongs(it)).unwrap_or(text.len()))
}

/// Splits a command such as `\alpha` or `\,` from the start of `text`.
fn command(text: &str) -> Option<(&str, &str)> {
    let name = text.strip_prefix('\\')?;
    let letters = leading(name, |it| it.is_ascii_alphabetic()).0.len();
    Some(text.split_at(1 + letters.max(name.chars().next()?.len_utf8())))
}
