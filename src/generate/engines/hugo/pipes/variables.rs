//! The `vars` option, which a style sheet imports as `hugo:vars`.

use crate::generate::engines::hugo::template::{Env, Object, Result, Value, exactly};

/// The result of `css.Quoted` or `css.Unquoted`.
struct CssString {
    text: String,
    is_quoted: bool,
}

impl Object for CssString {
    fn type_name(&self) -> &'static str {
        if self.is_quoted { "css.QuotedString" } else { "css.UnquotedString" }
    }

    fn call(&self, _env: &dyn Env, _name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(None)
    }

    fn text(&self) -> Option<String> {
        Some(self.text.clone())
    }

    fn is_true(&self) -> bool {
        !self.text.is_empty()
    }

    fn underlying(&self) -> Option<Value> {
        Some(self.text.as_str().into())
    }
}

pub fn quoted(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    Ok(Value::object(CssString { text: text.to_text()?.into_owned(), is_quoted: true }))
}

pub fn unquoted(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    Ok(Value::object(CssString { text: text.to_text()?.into_owned(), is_quoted: false }))
}

pub fn sass_modules(variables: &Value) -> Result<Vec<(String, String)>> {
    modules("hugo:vars", variables, &|name, value| {
        let text = value.to_text()?;
        let written = match (value, value.downcast::<CssString>()) {
            (_, Some(string)) if string.is_quoted => quote(&text),
            (Value::Int(_) | Value::Float(_) | Value::Bool(_), _) => text.into_owned(),
            (_, None) if is_typed(&text) => text.into_owned(),
            _ => format!("unquote({})", quote(&text)),
        };
        Ok(format!("${}: {written};\n", name.trim_start_matches('$')))
    })
}

pub fn css_modules(variables: &Value) -> Result<Vec<(String, String)>> {
    let declarations = modules("hugo:vars", variables, &|name, value| {
        let text = value.to_text()?;
        let is_quoted = value.downcast::<CssString>().is_some_and(|string| string.is_quoted);
        let written = if is_quoted { quote(&text) } else { text.into_owned() };
        Ok(format!("  --{}: {written};\n", name.trim_start_matches("--")))
    })?;
    Ok(declarations.into_iter().map(|(name, text)| (name, format!(":root {{\n{text}}}"))).collect())
}

/// A map inside the map is a module of its own.
fn modules(
    name: &str,
    variables: &Value,
    declare: &dyn Fn(&str, &Value) -> Result<String>,
) -> Result<Vec<(String, String)>> {
    let mut all = vec![(name.to_owned(), String::new())];
    for (key, value) in variables.as_map().into_iter().flat_map(|map| &map.entries) {
        if value.as_map().is_some() {
            all.extend(modules(&format!("{name}/{}", key.to_lowercase()), value, declare)?);
        } else {
            all[0].1.push_str(&declare(key, value)?);
        }
    }
    Ok(all)
}

/// Whether it is a colour in digits, a call or a number with a unit.
fn is_typed(text: &str) -> bool {
    let is_colour = text.strip_prefix('#').is_some_and(|digits| {
        matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|it| it.is_ascii_hexdigit())
    });
    let after_name = text.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '-');
    let is_call = after_name.len() < text.len() && after_name.starts_with('(');
    let unit = text.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    let is_dimension = text.starts_with(|it: char| it.is_ascii_digit())
        && !unit.is_empty()
        && unit.bytes().all(|it| it.is_ascii_alphabetic() || it == b'%');
    is_colour || is_call || is_dimension
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\a "))
}
