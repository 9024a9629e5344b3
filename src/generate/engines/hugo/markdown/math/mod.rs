//! `transform.ToMath`: LaTeX as MathML, in the elements that KaTeX puts around it.

mod katex;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use super::functions::option;
use super::goldmark::escape;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Map, Result, TemplateError, Value};
use crate::source::{Finding, Rule};

/// Commands of KaTeX that the converter lacks.
const MACROS: [(&str, &str); 8] = [
    ("LaTeX", r"\text{LaTeX}"),
    ("TeX", r"\text{TeX}"),
    ("KaTeX", r"\text{KaTeX}"),
    ("boxed", "{#1}"),
    ("dotsc", r"\ldots"),
    ("mbox", r"\text{#1}"),
    ("substack", r"\begin{subarray}{c}#1\end{subarray}"),
    ("textcolor", r"{\color{#1}#2}"),
];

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
    html.push_str(if is_block { " display=\"block\"><semantics>" } else { "><semantics>" });
    let converted = converter(options)?.convert_with_local_state(&latex, display);
    match converted.as_ref().ok().and_then(|it| katex::rewrite(&it.mathml, is_block)) {
        Some(mathml) => html.push_str(&mathml),
        // KaTeX knows more of LaTeX, so this need not be a mistake, and it does not stop the build.
        None => {
            let reason = converted.err().map_or("it is too deep".into(), |it| it.error_message());
            let message = format!("a formula is shown as it was written: {reason}");
            scope.report(Finding::about_file(
                Rule::Markup,
                scope.state.page_name(scope.page),
                message,
            ));
            html.push_str("<mtext>");
            escape::html(&mut html, &latex);
            html.push_str("</mtext>");
        }
    }
    html.push_str("<annotation encoding=\"application/x-tex\">");
    escape::html(&mut html, &latex);
    html.push_str("</annotation></semantics></math></span>");
    if wants_html {
        let message = "formulas are written as MathML, since Deckle does not make KaTeX's HTML";
        let path =
            scope.running().last().map(|layout| layout.file.path.clone()).unwrap_or_default();
        scope.report(Finding::about_file(Rule::Markup, &path, message));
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
