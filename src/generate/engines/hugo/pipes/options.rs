//! The options that may stand before the resource in a call.

use crate::generate::engines::hugo::resources::Source;
use crate::generate::engines::hugo::template::{Map, Result, TemplateError, Value};
use crate::source::paths;

/// A map whose keys are found in any case.
pub struct Options(pub Value);

impl Options {
    /// The options and the resource. Text in place of the options is the target path.
    pub fn split(arguments: &[Value]) -> Result<(Self, &Value)> {
        let (options, resource) = match arguments {
            [resource] => (Self(Value::Nil), resource),
            [options @ (Value::Nil | Value::Map(_)), resource] => (Self(options.clone()), resource),
            [path, resource] if path.as_str().is_some() => {
                (Self(Value::map(Map::ANY, [("targetPath", path.clone())])), resource)
            }
            [options, _] => return Err(options.is_not("a map of options")),
            _ => return Err(TemplateError::new("it takes a resource, with any options before it")),
        };
        if !options.get("importContext").is_nil() {
            return Err(TemplateError::unsupported("the option importContext"));
        }
        Ok((options, resource))
    }

    pub fn get(&self, key: &str) -> &Value {
        let mut entries = self.0.as_map().into_iter().flat_map(|map| &map.entries);
        entries.find(|(name, _)| name.eq_ignore_ascii_case(key)).map_or(&Value::Nil, |(_, it)| it)
    }

    pub fn text(&self, key: &str) -> Result<String> {
        Ok(self.get(key).to_text()?.into_owned())
    }

    pub fn flag(&self, key: &str) -> bool {
        let value = self.get(key);
        value.is_true() && !matches!(value.as_str(), Some("false" | "False" | "FALSE" | "0"))
    }

    /// A single text counts as a list of one.
    pub fn texts(&self, key: &str) -> Result<Vec<String>> {
        let items = match self.get(key) {
            Value::Nil => &[],
            Value::List(list) => &list.items[..],
            single => std::slice::from_ref(single),
        };
        items.iter().map(|item| Ok(item.to_text()?.into_owned())).collect()
    }

    pub fn pairs(&self, key: &str) -> Result<Vec<(String, String)>> {
        let entries = self.get(key).as_map().into_iter().flat_map(|map| &map.entries);
        entries.map(|(name, value)| Ok((name.to_string(), value.to_text()?.into_owned()))).collect()
    }

    /// The first of the choices is the default.
    pub fn choice(&self, key: &str, choices: &[&'static str]) -> Result<&'static str> {
        let given = self.text(key)?;
        let chosen = choices.iter().find(|it| given.is_empty() || it.eq_ignore_ascii_case(&given));
        chosen.copied().ok_or_else(|| {
            TemplateError::new(format!("{key} is one of {}, not {given}", choices.join(", ")))
        })
    }

    /// `targetPath`, or else the source's path with another extension.
    pub fn target_path(&self, source: &Source, extension: &str) -> Result<String> {
        let named = self.text("targetPath")?;
        if named.is_empty() {
            return Ok(format!("{}.{extension}", paths::without_extension(&source.path)));
        }
        paths::follow("", &named)
            .ok_or_else(|| TemplateError::new(format!("{named} lies outside the output folder")))
    }
}
