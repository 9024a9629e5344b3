//! The translation tables of `i18n/`, and the function that reads them.

use std::sync::Arc;

use foldhash::HashMap;

use super::super::layouts::Layout;
use super::super::memo::Memo;
use super::super::scope::Scope;
use super::super::template::{Env, Mode, Object, Result, TemplateError, Value};
use super::plurals::{self, Count, Form};
use super::{Component, MountedFile};
use crate::front_matter::{self, Format, FrontMatter, Node};
use crate::source::{SourceFile, paths};

/// With one of these keys, a map is a message rather than a group of messages.
const RESERVED: [&str; 6] = ["id", "description", "hash", "leftdelim", "rightdelim", "translation"];

/// The messages of one language.
#[derive(Default)]
pub struct Translations {
    messages: HashMap<String, Message>,
    /// The language whose plural rules apply.
    rules: String,
}

/// A text for each plural form, if it is written.
type Message = [Option<Text>; 6];

struct Text {
    text: Arc<str>,
    /// The file that it is written in, if it is a template.
    template_in: Option<String>,
    template: Memo<Layout>,
}

/// A whole number as a message's template sees it, which also has a `.Count`.
struct Number(i64);

pub fn translate(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let (id, argument) = match arguments {
        [id] => (id.to_text()?, &Value::Nil),
        [id, argument] => (id.to_text()?, argument),
        _ => return Err(TemplateError::new("it takes an id and at most one more argument")),
    };
    let count = count_of(env, argument)?;
    if let Some(text) = translations(scope, scope.language)?.find(&id, count) {
        return text.render(scope, argument);
    }
    if scope.settings().flag_at("enableMissingTranslationPlaceholders") == Some(true) {
        return Ok(format!("[i18n] {id}").into());
    }
    let fallback = translations(scope, 0)?.find(&id, count);
    fallback.map_or(Ok("".into()), |text| text.render(scope, argument))
}

fn count_of(env: &dyn Env, argument: &Value) -> Result<Option<Count>> {
    let number = match argument {
        Value::Map(map) => {
            let entry = map.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case("count"));
            entry.map(|(_, value)| value.clone())
        }
        Value::Object(object) => object.call(env, "Count", &[])?.or_else(|| object.underlying()),
        _ => Some(argument.clone()),
    };
    Ok(match number {
        Some(Value::Int(number)) => Count::parse(&number.to_string()),
        Some(Value::Float(number)) => Count::parse(&format!("{number:?}")),
        Some(Value::Text(text) | Value::Safe(_, text)) => Count::parse(&text),
        _ => None,
    })
}

fn translations(scope: &Scope, language: usize) -> Result<&Translations> {
    let project = &scope.state.project;
    project.translations[language].get(scope, || {
        let own = &scope.state.site.config().languages[language];
        let files = project.files(Component::I18n);
        let mut table = Translations::default();
        let names = [&own.locale, &own.code].map(|name| name.to_lowercase());
        let Some(name) = names.iter().find(|name| files.iter().any(|file| is_for(file, name)))
        else {
            return Ok(table);
        };
        let base = if name == "pt-pt" { name } else { name.split('-').next().unwrap_or(name) };
        table.rules = base.to_owned();
        let mut files: Vec<&MountedFile> = files.iter().filter(|it| is_for(it, name)).collect();
        files.sort_by_key(|file| std::cmp::Reverse(file.module));
        for file in files {
            table.add_file(&*project.read_text(file)?, &file.path)?;
        }
        Ok(table)
    })
}

fn is_for(file: &MountedFile, language: &str) -> bool {
    let stem = paths::stem(&file.path);
    let name = stem.rsplit('.').next().unwrap_or(stem).replace('_', "-");
    Format::of_file(&file.path).is_some()
        && name
            .trim_start_matches("art-x-")
            .eq_ignore_ascii_case(language.trim_start_matches("art-x-"))
}

impl Translations {
    fn find(&self, id: &str, count: Option<Count>) -> Option<&Text> {
        let message = self.messages.get(id)?;
        let form = count.map_or(Form::Other, |count| plurals::form(&self.rules, count));
        message[form as usize].as_ref().or(message[Form::Other as usize].as_ref())
    }

    /// A later file replaces the messages of an earlier one.
    fn add_file(&mut self, file: &SourceFile, name: &str) -> Result<()> {
        let format = Format::of_file(name).unwrap_or(Format::Toml);
        let read = FrontMatter::of_file(&file.text, format).or_lenient(&file.text);
        if let Some(error) = read.error() {
            return Err(file.error(error.range.start, &*error.message).into());
        }
        if read.root.is_map() {
            for entry in read.root.entries() {
                self.add(file, entry.key.clone(), &entry.node);
            }
            return Ok(());
        }
        for item in read.root.items() {
            if let Some(id) = item.text_at("id") {
                self.add(file, id, item);
            }
        }
        Ok(())
    }

    fn add(&mut self, file: &SourceFile, id: String, node: &Node) {
        let is_text = |key: &&str| {
            node.get(key).is_some_and(|it| matches!(it.value, front_matter::Value::Text(_)))
        };
        let is_message = RESERVED.iter().chain(&Form::NAMES).any(is_text);
        if node.is_map() && !is_message {
            for entry in node.entries() {
                self.add(file, format!("{id}.{}", entry.key), &entry.node);
            }
            return;
        }
        let node = node.get("translation").unwrap_or(node);
        let message = Form::NAMES.map(|form| {
            let written = if form == "other" && !node.is_map() { node } else { node.get(form)? };
            let text = written.text().filter(|text| !text.is_empty())?;
            Some(Text {
                template_in: text.contains("{{").then(|| file.path.clone()),
                text: (*text).into(),
                template: Memo::default(),
            })
        });
        self.messages.insert(id, message);
    }
}

impl Text {
    fn render(&self, scope: &Scope, argument: &Value) -> Result<Value> {
        let Some(path) = &self.template_in else { return Ok(Arc::clone(&self.text).into()) };
        let dot = match argument {
            Value::Int(number) if self.text.contains(".Count") => Value::object(Number(*number)),
            _ => argument.clone(),
        };
        let template = self.template.get(scope, || {
            let file = SourceFile::new(path, &*self.text, Default::default());
            scope.state.layouts.compile(&Arc::new(file), Mode::Text)
        });
        match template.and_then(|template| template.render(scope, &dot)) {
            Ok(text) => Ok(text.into()),
            // Hugo goes on with an empty text when a message's template fails.
            Err(error) if error.is_catchable() => Ok("".into()),
            Err(error) => Err(error),
        }
    }
}

impl Object for Number {
    fn type_name(&self) -> &'static str {
        "i18n.intCount"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok((name == "Count").then_some(Value::Int(self.0)))
    }

    fn text(&self) -> Option<String> {
        Some(self.0.to_string())
    }

    fn is_true(&self) -> bool {
        self.0 != 0
    }

    fn underlying(&self) -> Option<Value> {
        Some(Value::Int(self.0))
    }
}
