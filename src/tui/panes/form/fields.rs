//! The rows of the form, and how each reads and writes its value.

use crate::front_matter::{self, Node, Step, Value};
use crate::model::{Config, Field, FieldKind};
use crate::source::Result;

/// These are offered on every page, first and in this order, before the site's first taxonomy.
const DEFAULT_KEYS: [&str; 3] = ["title", "date", "draft"];

/// Maps nested deeper than this are edited as text.
const DEPTH: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct FormField {
    pub steps: Vec<Step>,
    /// The keys with dots between them.
    pub label: String,
    /// This is `None` where neither the site nor the value says what it is.
    pub kind: Option<FieldKind>,
    pub help: &'static str,
}

impl FormField {
    pub fn new(config: &Config, root: &Node, steps: Vec<Step>) -> Self {
        let keys = steps
            .iter()
            .filter_map(|step| if let Step::Key(key) = step { Some(&**key) } else { None });
        let label = keys.collect::<Vec<_>>().join(".");
        let known = config.fields.iter().find(|field| is_named(field, &label));
        let is_nested = |item: &Node| matches!(item.value, Value::List(_) | Value::Map(_));
        let by_value = || match &root.follow(&steps)?.value {
            Value::Bool(_) => Some(FieldKind::Flag),
            Value::Integer(_) | Value::Float(..) => Some(FieldKind::Number),
            Value::List(items) if items.iter().any(is_nested) => None,
            Value::List(_) => Some(FieldKind::List),
            Value::Text(_) => Some(FieldKind::Text),
            Value::Null | Value::Map(_) => None,
        };
        let kind = known.map(|field| field.kind).or_else(by_value);
        Self { kind, help: known.map_or("", |field| field.help), label, steps }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.kind, Some(FieldKind::List | FieldKind::Terms))
    }

    /// Whether it is changed by typing, rather than ticked or chosen.
    pub fn is_typed(&self) -> bool {
        !matches!(self.kind, Some(FieldKind::Flag | FieldKind::Choice(_)))
    }

    /// The value on one line. Returns `None` if it does not fit on one, and must be edited as text.
    pub fn text(&self, root: &Node) -> Option<String> {
        let Some(node) = root.follow(&self.steps).filter(|node| node.value != Value::Null) else {
            return Some(String::new());
        };
        let line = |node: &Node| {
            let text = node.text()?.trim_end_matches('\n').to_owned();
            (!text.contains(['\n', '\r'])).then_some(text)
        };
        if !self.is_list() {
            return line(node);
        }
        let items = node.items().iter().map(|item| line(item).filter(|text| !text.contains(',')));
        Some(items.collect::<Option<Vec<_>>>()?.join(", "))
    }

    /// Half-typed values are written too, as text, so that no key press is held only by the form.
    pub fn write(&self, editor: &mut front_matter::Editor, typed: &str) -> Result<()> {
        let is_literal = typed.trim().parse::<f64>().is_ok_and(f64::is_finite)
            || matches!(typed, "true" | "false");
        match self.kind {
            _ if self.is_list() => {
                let old = editor
                    .root()
                    .follow(&self.steps)
                    .map(|node| node.items().to_vec())
                    .unwrap_or_default();
                // A year among the tags stays the number that it was.
                let item = |text: &str| {
                    let same = old.iter().find(|item| item.text().as_deref() == Some(text));
                    same.map_or_else(|| text.into(), |item| item.value.clone())
                };
                let items = typed.split(',').map(str::trim).filter(|text| !text.is_empty());
                editor.set(&self.steps, &Value::list(items.map(item)))
            }
            Some(FieldKind::Text) => editor.set(&self.steps, &typed.into()),
            _ if typed.trim().is_empty() => editor.unset(&self.steps),
            Some(FieldKind::Number | FieldKind::Flag) | None if is_literal => {
                editor.set_typed(&self.steps, typed)
            }
            _ => editor.set(&self.steps, &typed.into()),
        }
    }
}

/// The default keys, whether they are set or not, then the others as they are written.
pub fn list(config: &Config, root: &Node) -> Vec<FormField> {
    let is_known = |key: &&str| config.fields.iter().any(|field| field.key == *key);
    let taxonomy =
        config.taxonomies.iter().find(|key| *key == "tags").or(config.taxonomies.first());
    let default = DEFAULT_KEYS.into_iter().chain(taxonomy.map(String::as_str)).filter(is_known);
    let mut all: Vec<Vec<Step>> =
        default.map(|key| vec![root.entry(key).map_or(key, |it| &it.key).into()]).collect();
    let mut written = Vec::new();
    add_leaves(root, &[], &mut written);
    written.retain(|steps| !all.contains(steps));
    all.append(&mut written);
    all.into_iter().map(|steps| FormField::new(config, root, steps)).collect()
}

pub fn is_named(field: &Field, label: &str) -> bool {
    let as_param = label
        .split_once('.')
        .filter(|(first, _)| field.is_param && first.eq_ignore_ascii_case("params"));
    field.key.eq_ignore_ascii_case(as_param.map_or(label, |(_, key)| key))
}

fn add_leaves(node: &Node, above: &[Step], leaves: &mut Vec<Vec<Step>>) {
    for entry in node.entries() {
        let steps = [above, &[entry.key.as_str().into()]].concat();
        if entry.node.entries().is_empty() || steps.len() == DEPTH {
            leaves.push(steps);
        } else {
            add_leaves(&entry.node, &steps, leaves);
        }
    }
}
