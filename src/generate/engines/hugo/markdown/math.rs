//! `transform.ToMath`: LaTeX as MathML, in the elements that KaTeX puts around it.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use super::functions::option;
use super::goldmark::escape;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Map, Result, TemplateError, Value};
use crate::source::{Finding, Rule, Severity};

/// Commands of KaTeX that the converter lacks.
const MACROS: [(&str, &str); 3] =
    [("LaTeX", "\\text{LaTeX}"), ("TeX", "\\text{TeX}"), ("KaTeX", "\\text{KaTeX}")];

pub fn to_math(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let latex =
        arguments.first().ok_or_else(|| TemplateError::new("it needs a formula"))?.to_text()?;
    let none = Map::default();
    let options = arguments.get(1).and_then(Value::as_map).unwrap_or(&none);
    let is_block = option(options, "displayMode").is_some_and(Value::is_true);
    let wants_html =
        option(options, "output").and_then(Value::as_str).is_some_and(|it| it != "mathml");
    let display = if is_block { MathDisplay::Block } else { MathDisplay::Inline };
    let mut html =
        String::from("<span class=\"katex\"><math xmlns=\"http://www.w3.org/1998/Math/MathML\"");
    html.push_str(if is_block {
        " display=\"block\"><semantics><mrow>"
    } else {
        "><semantics><mrow>"
    });
    match converter(options)?.convert_with_local_state(&latex, display) {
        Ok(converted) => {
            let inner =
                converted.mathml.split_once('>').and_then(|it| it.1.strip_suffix("</math>"));
            html.push_str(inner.unwrap_or_default());
        }
        // KaTeX knows more of LaTeX, so this need not be a mistake, and it does not stop the build.
        Err(error) => {
            warn(scope, format!("a formula is shown as it was written: {}", error.error_message()));
            html.push_str("<mtext>");
            escape::html(&mut html, &latex);
            html.push_str("</mtext>");
        }
    }
    html.push_str("</mrow><annotation encoding=\"application/x-tex\">");
    escape::html(&mut html, &latex);
    html.push_str("</annotation></semantics></math></span>");
    if wants_html {
        warn(
            scope,
            "formulas are written as MathML, since Deckle does not make KaTeX's HTML".into(),
        );
        if is_block {
            html = format!("<span class=\"katex-display\">{html}</span>");
        }
    }
    Ok(Value::html(html))
}

fn converter(options: &Map) -> Result<LatexToMathML> {
    let mut macros: Vec<_> = MACROS.map(|(name, body)| (name.to_owned(), body.to_owned())).into();
    for (name, body) in
        option(options, "macros").and_then(Value::as_map).iter().flat_map(|it| &it.entries)
    {
        macros.push((name.trim_start_matches('\\').to_owned(), body.to_text()?.into_owned()));
    }
    let config =
        MathCoreConfig { macros, allow_unreliable_rendering: true, ..MathCoreConfig::default() };
    LatexToMathML::new(config).map_err(|_| TemplateError::unsupported("one of these LaTeX macros"))
}

fn warn(scope: &Scope, message: String) {
    let path = scope.state.pages.document(scope.page).map_or("", |document| &document.file.path);
    scope.report(Finding::about_file(Rule::Markup, path, message).with_severity(Severity::Warning));
}
