//! Escaping by context, as Go's `html/template` has it.
//!
//! Linking follows the template's own text through HTML, scripts and styles, and so knows what
//! each value stands in. Running only applies the [`Escaping`] that was chosen then.

mod context;
mod css;
mod html;
mod js;
mod markup;
mod text;
mod url;

use std::borrow::Cow;
use std::slice;

pub use context::Context;
use context::{Delimiter, Slash, State, UrlPart};
pub use html::html_function;
pub use text::{rewrite, strip_tags};
pub use url::query_function;

use super::{Env, Result, Safe, TemplateError, Value, format};

/// What is printed in place of a value that is not safe where it stands.
const REFUSED: &str = "ZgotmplZ";

/// How a value is printed. The three stages apply in their order.
#[derive(Clone, Copy)]
pub struct Escaping {
    /// The value starts a URL, so only harmless schemes pass.
    checks_scheme: bool,
    content: Option<Escaper>,
    /// What the surrounding attribute needs.
    attribute: Option<Escaper>,
}

#[derive(Clone, Copy, PartialEq)]
enum Escaper {
    Verbatim,
    Comment,
    Html,
    Rcdata,
    AttributeName,
    Quoted,
    Unquoted,
    Url,
    UrlQuery,
    Srcset,
    CssValue,
    CssString,
    JsValue,
    JsString,
    JsTemplate,
    JsRegexp,
    HtmlFunction,
    QueryFunction,
}

impl Escaping {
    /// Chooses the escaping of a value at `context`, and moves that past the value.
    pub fn choose(context: &mut Context) -> Result<Self> {
        *context = context.at_value();
        let mut checks_scheme = context.state == State::RefreshUrl;
        let content = match context.state {
            State::Verbatim | State::Unreachable => Some(Escaper::Verbatim),
            State::Text => Some(Escaper::Html),
            State::Rcdata => Some(Escaper::Rcdata),
            State::Tag | State::Name | State::AfterName | State::BeforeValue => {
                Some(Escaper::AttributeName)
            }
            State::Value | State::MetaContent | State::RefreshUrl => None,
            State::Url | State::CssString(_) | State::CssUrl(_) => {
                checks_scheme = context.url_part == UrlPart::Start;
                Some(url_escaper(context)?)
            }
            State::Srcset => Some(Escaper::Srcset),
            State::Css => Some(Escaper::CssValue),
            State::Js => {
                context.slash = Slash::Division;
                Some(Escaper::JsValue)
            }
            State::JsString(_) => Some(Escaper::JsString),
            State::JsTemplate => Some(Escaper::JsTemplate),
            State::JsRegexp => Some(Escaper::JsRegexp),
            State::Comment(_) => Some(Escaper::Comment),
        };
        let attribute = context.delimiter.map(|delimiter| match delimiter {
            Delimiter::Quote(_) => Escaper::Quoted,
            Delimiter::Space => Escaper::Unquoted,
        });
        Ok(Self { checks_scheme, content, attribute })
    }

    /// Lets `html` or `urlquery`, at the end of a pipeline, replace the stage that does the same.
    /// Gives whether `function` is now a stage.
    pub fn adopt(&mut self, function: &str) -> bool {
        let (replaced, escaper): (&[_], _) = match function {
            "html" => (&[Escaper::Html, Escaper::Rcdata, Escaper::Quoted], Escaper::HtmlFunction),
            "urlquery" => (&[Escaper::Url, Escaper::UrlQuery], Escaper::QueryFunction),
            _ => return false,
        };
        let stages = [&mut self.content, &mut self.attribute];
        let Some(stage) = stages.into_iter().flatten().find(|it| replaced.contains(it)) else {
            return false;
        };
        *stage = escaper;
        true
    }

    pub fn write(self, env: &dyn Env, value: &Value, out: &mut String) -> Result<()> {
        let (mut text, mut kind) = match (value, self.content) {
            (_, Some(Escaper::JsValue)) => (js::value(env, value)?, None),
            (Value::Text(text), _) => (Cow::Borrowed(&**text), None),
            (Value::Safe(kind, text), _) => (Cow::Borrowed(&**text), Some(*kind)),
            (Value::Object(object), _)
                if let Some(safe @ Value::Safe(..)) = object.underlying() =>
            {
                return self.write(env, &safe, out);
            }
            (Value::Nil, Some(Escaper::Verbatim)) => (format::NO_VALUE.into(), None),
            (Value::Nil, _) => ("".into(), None),
            _ => (format::print_all(slice::from_ref(value))?.into(), None),
        };
        if self.checks_scheme && kind.take() != Some(Safe::Url) && !url::has_safe_scheme(&text) {
            text = format!("#{REFUSED}").into();
        }
        match (self.content, self.attribute) {
            (Some(content), Some(attribute)) => {
                let mut inner = String::with_capacity(text.len());
                content.write(&text, kind, &mut inner);
                attribute.write(&inner, None, out);
            }
            (first, second) => first.or(second).unwrap_or(Escaper::Html).write(&text, kind, out),
        }
        Ok(())
    }
}

fn url_escaper(context: &Context) -> Result<Escaper> {
    match context.url_part {
        UrlPart::Query => Ok(Escaper::UrlQuery),
        UrlPart::Unknown => Err(TemplateError::new(
            "this value may be in the path or the query of a URL, so it cannot be escaped",
        )),
        _ if matches!(context.state, State::CssString(_)) => Ok(Escaper::CssString),
        _ => Ok(Escaper::Url),
    }
}

impl Escaper {
    fn write(self, text: &str, kind: Option<Safe>, out: &mut String) {
        let is_html = kind == Some(Safe::Html);
        match (self, kind) {
            (Self::Verbatim | Self::JsValue, _)
            | (Self::Html, Some(Safe::Html))
            | (Self::AttributeName, Some(Safe::HtmlAttr))
            | (Self::CssValue, Some(Safe::Css)) => out.push_str(text),
            (Self::Comment, _) => {}
            (Self::Quoted, Some(Safe::Html)) => html::text(&strip_tags(text), true, out),
            (Self::Unquoted, Some(Safe::Html)) if !text.is_empty() => {
                html::unquoted(&strip_tags(text), true, out);
            }
            (Self::Html | Self::Rcdata | Self::Quoted, _) => html::text(text, is_html, out),
            (Self::Unquoted, _) if text.is_empty() => out.push_str(REFUSED),
            (Self::Unquoted, _) => html::unquoted(text, false, out),
            (Self::AttributeName, _) => html::attribute_name(text, out),
            (Self::Url, _) | (Self::UrlQuery, Some(Safe::Url)) => url::normalise(text, out),
            (Self::UrlQuery, _) => url::component(text, out),
            (Self::Srcset, _) => url::srcset(text, kind == Some(Safe::Url), out),
            (Self::CssValue, _) => css::value(text, out),
            (Self::CssString, _) => css::string(text, out),
            (Self::JsString, _) => js::string(text, kind == Some(Safe::JsStr), out),
            (Self::JsTemplate, _) => js::template(text, out),
            (Self::JsRegexp, _) => js::regexp(text, out),
            (Self::HtmlFunction, _) => html_function(text, out),
            (Self::QueryFunction, _) => query_function(text, out),
        }
    }
}
