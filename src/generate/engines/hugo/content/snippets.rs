//! Rendering a text that a template gives: `.RenderString` and `markdownify`.

use super::calls::{HtmlCalls, Runner};
use super::format::Format;
use super::parse::{Parser, Source};
use super::placeholder::{self, Placeholder};
use super::stage::Stage;
use super::text::PageText;
use crate::generate::engines::hugo::markdown::{self, Input};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result, TemplateError, Value, exactly};
use crate::model::PageId;

/// Hooks and shortcodes get the home page as their `.Page`.
pub fn markdownify(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    let scope = Scope::of(env)?;
    let html = render(scope, scope.state.site.home(scope.language), &text.to_text()?)?;
    Ok(Value::html(without_paragraph(&html)))
}

pub fn render_string(scope: &Scope, page: PageId, arguments: &[Value]) -> Result<Value> {
    let (options, text) = match arguments {
        [text] => (None, text),
        [Value::Map(options), text] => (Some(options), text),
        [options, _] => return Err(options.is_not("a map of options")),
        _ => return Err(TemplateError::new("it takes a text, after a map of options if any")),
    };
    let option = |name: &str| {
        let found = options?.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found?.1.as_str()
    };
    match option("markup") {
        None | Some("") => _ = Format::of_page(&scope.state.pages, page)?,
        Some(name) if Format::named(name)? == Format::Html => {
            return Err(TemplateError::new("HTML needs no rendering; use `safeHTML` instead"));
        }
        Some(_) => {}
    }
    let html = render(&in_language_of(scope, page), page, &text.to_text()?)?;
    let is_inline = option("display").is_none_or(|display| display == "inline");
    Ok(Value::html(if is_inline { without_paragraph(&html) } else { &html }))
}

/// The scope for work on behalf of `page` that is part of the file being rendered.
pub fn in_language_of(scope: &Scope, page: PageId) -> Scope {
    let mut scope = scope.clone();
    scope.language = scope.state.pages.get(page).language;
    scope
}

/// Takes the tags off HTML that has only one paragraph, if they are at its two ends.
pub fn without_paragraph(html: &str) -> &str {
    if html.matches("<p>").take(2).count() != 1 {
        return html;
    }
    let html = html.trim();
    html.strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>")).map_or(html, str::trim)
}

fn render(scope: &Scope, page: PageId, text: &str) -> Result<String> {
    if !has_call(text) {
        let input = Input { page, text, locate: &|_| None };
        return Stage::current().run(|| markdown::render(scope, input));
    }
    let source = Source { page, text, file: None };
    let body = Parser::new(scope, source, 0..text.len())?.parse()?;
    scope.state.contents.borrow_names(page, &body);
    let runner = Runner { scope, source };
    let stage = Stage { is_markdown: true, ..Stage::current() };
    // No two texts that are being rendered have the same depth.
    let own = scope.state.pages.len() + stage.depth;
    let prepared = stage.run(|| runner.prepare(&body, HtmlCalls::Postpone(own), false))?;
    Stage::current().run(|| {
        let html = prepared.as_input(page, |input| markdown::render(scope, input))?;
        placeholder::expand(scope, html, &|placeholder| match placeholder {
            Placeholder::Call { owner, ordinal } if owner == own => {
                runner.run_postponed(&body, ordinal)
            }
            // The page's own rendering fills this in, once its headings are known.
            Placeholder::TableOfContents if Stage::current().including.is_some() => Ok(None),
            _ => PageText::new(scope, page).resolve(placeholder),
        })
    })
}

/// A text whose only tags are escaped is left as it is.
fn has_call(text: &str) -> bool {
    memchr::memchr_iter(b'{', text.as_bytes()).any(|start| {
        matches!(text.as_bytes()[start..], [_, b'{', b'<' | b'%', next, ..] if next != b'/')
    })
}
