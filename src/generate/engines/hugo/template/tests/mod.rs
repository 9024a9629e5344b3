//! The language on its own, with a few functions that stand in for Hugo's.

mod bounds;
mod recorded;

use std::sync::Arc;

use jiff::tz::TimeZone;

use super::*;
use crate::source::{Encoding, SourceFile};

const HELPERS: FunctionTable = &[
    ("slice", |_, items| Ok(Value::list(List::ANY, items.iter().cloned()))),
    ("dict", |_, items| {
        let entry = |pair: &[Value]| (format::print(&pair[0]), pair[1].clone());
        Ok(Value::map(Map::ANY, items.chunks(2).map(entry)))
    }),
    ("add", |_, terms| Ok(Value::Int(terms[0].to_int()? + terms[1].to_int()?))),
    ("div", |_, terms| {
        let quotient = terms[0].to_int()?.checked_div(terms[1].to_int()?);
        quotient.map(Value::Int).ok_or_else(|| TemplateError::new("the divisor is zero"))
    }),
    ("int", |_, values| values[0].to_int().map(Value::Int)),
    ("float", |_, values| values[0].to_float().map(Value::Float)),
    ("string", |_, values| Ok(values[0].to_text()?.as_ref().into())),
    ("strings.ToUpper", |_, values| Ok(values[0].to_text()?.to_uppercase().into())),
    ("safeHTML", |_, values| safe(Safe::Html, values)),
    ("safeHTMLAttr", |_, values| safe(Safe::HtmlAttr, values)),
    ("safeCSS", |_, values| safe(Safe::Css, values)),
    ("safeJS", |_, values| safe(Safe::Js, values)),
    ("safeJSStr", |_, values| safe(Safe::JsStr, values)),
    ("safeURL", |_, values| safe(Safe::Url, values)),
    ("partial", |env, values| {
        let name = values[0].to_text()?;
        let (_, text) = PARTIALS.iter().find(|it| it.0 == name).unwrap();
        let mut out = String::new();
        let result = compile(text, Mode::Html)?.execute(env, &values[1], &mut out)?;
        Ok(result.unwrap_or_else(|| Value::html(out)))
    }),
];

const PARTIALS: &[(&str, &str)] = &[
    ("wrap", "<b>{{ inner . }}</b>"),
    ("wrapret", r#"{{ return printf "%T|%v" (inner 1) (inner 2) }}"#),
    ("wrapnone", "{{ if false }}{{ inner . }}{{ end }}w"),
    ("via", r#"[{{ partial "wrap" 5 }}]"#),
    ("plain", "p{{ . }}"),
    ("endless", r#"{{ partial "endless" . }}"#),
];

fn safe(kind: Safe, values: &[Value]) -> Result<Value> {
    Ok(Value::Safe(kind, values[0].to_text()?.into()))
}

fn function(name: &str) -> Option<Function> {
    FUNCTIONS.iter().chain(HELPERS).find(|it| it.0 == name).map(|it| it.1)
}

struct Bare {
    budget: Budget,
    locale: Locale,
}

impl Bare {
    fn new() -> Self {
        let now = jiff::Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC);
        let locale =
            Locale { tag: "en".into(), time_zone: TimeZone::UTC, title_case: "ap".into(), now };
        Self { budget: Budget::default(), locale }
    }
}

impl Env for Bare {
    fn function(&self, name: &str) -> Option<Function> {
        function(name)
    }

    fn method(&self, _receiver: &Value, _name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(None)
    }

    fn budget(&self) -> &Budget {
        &self.budget
    }

    fn locale(&self) -> &Locale {
        &self.locale
    }

    fn defer(&self, options: &Value, block: Deferred) -> Result<String> {
        let mut out = String::new();
        block.execute(self, &field(self, options, "data", &[])?, &mut out)?;
        Ok(format!("later({out})"))
    }
}

fn parsed(text: &str) -> Result<Parsed> {
    parse(&Arc::new(SourceFile::new("test.html", text, Encoding::default())), function)
}

fn compile(text: &str, mode: Mode) -> Result<Template> {
    let Parsed { body, defines, .. } = parsed(text)?;
    Template::link(
        &body,
        &|name| defines.iter().find(|it| it.0 == name).map(|it| it.1.clone()),
        mode,
    )
}

/// What a partial of this text gives, with an empty map for its dot.
fn render_in(env: &Bare, text: &str, mode: Mode) -> Result<String> {
    let dot = Value::map::<&str>(Map::ANY, []);
    let mut out = String::new();
    let result = compile(text, mode)?.execute(env, &dot, &mut out)?;
    Ok(result.map_or(out, |value| format::print(&value)))
}

fn render(text: &str) -> Result<String> {
    render_in(&Bare::new(), text, Mode::Html)
}

#[test]
fn plain_text_is_not_escaped_and_shows_nil() {
    let text = "<a <!-- {{ `<` }} -->{{ .a.b }}{{ if 0 }}{{ template `absent` }}{{ end }}";
    assert_eq!(render_in(&Bare::new(), text, Mode::Text).unwrap(), "<a <!-- < --><no value>");
}

#[test]
fn a_deferred_block_has_its_data_for_dot_and_dollar() {
    let text = r#"{{ with (templates.Defer (dict "data" "<")) }}{{ . }}{{ $ }}{{ end }}"#;
    assert_eq!(render(text).unwrap(), "later(&lt;&lt;)");
}

#[test]
fn errors_have_their_line_and_name_their_cause() {
    for (text, message) in [
        ("a\n{{ if 0 }}{{ nope 1 }}{{ end }}", "there is no function `nope`"),
        ("a\n{{ div 1 0 }}", "`div`: the divisor is zero"),
        ("a\n{{ (slice).Size }}", "[]interface {} has no field or method `.Size`"),
        ("a\n{{ if 1 }}\n\n", "this block has no `end`"),
        ("a\n{{ $x }}", "the variable `$x` is not declared here"),
        ("a\n{{ strings.Nope }}", "Deckle does not support the function `strings.Nope`"),
    ] {
        let error = render(text).unwrap_err();
        assert_eq!(error.inner().message, message);
        assert_eq!(error.inner().position.unwrap().line, 2, "{text}");
    }
}

#[test]
fn try_does_not_catch_what_deckle_lacks() {
    assert!(render("{{ try (strings.Nope 1) }}").is_err());
}

#[test]
fn a_file_tells_what_it_defines_and_reads() {
    let file =
        parsed("{{/* a */}}\n{{ define `a` }} {{ end }}{{ block `b` . }}b{{ end }}").unwrap();
    assert!(file.starts_with_define);
    let defines: Vec<_> = file.defines.iter().map(|it| (&*it.0, it.1.is_empty())).collect();
    assert_eq!(defines, [("a", true), ("b", false)]);
    assert!(!parsed("a{{ define `a` }}{{ end }}").unwrap().starts_with_define);
    let template = compile("{{ block `a` . }}{{ $.Inner }}{{ end }}", Mode::Html).unwrap();
    assert!(template.reads_field("Inner") && !template.reads_field("Page"));
}
