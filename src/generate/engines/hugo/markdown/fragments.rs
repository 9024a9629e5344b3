//! The headings of a text as a tree: `.TableOfContents` and `.Fragments`.

use std::sync::Arc;

use super::goldmark::Outline;
use super::record::Record;
use super::{Settings, titles};
use crate::front_matter::Node;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Object, Result, Value, exactly};

/// The type of `.Fragments.Identifiers`.
const IDENTIFIERS: &str = "collections.SortedStringSlice";

/// Which headings a table of contents shows, and how.
#[derive(Clone, Copy)]
pub struct Levels {
    start: i64,
    /// -1 stands for no limit.
    end: i64,
    is_ordered: bool,
}

impl Levels {
    pub fn read(root: &Node) -> Self {
        let setting = |key: &str| root.lookup("markup.tableOfContents")?.get(key);
        Self {
            start: setting("startLevel").and_then(Node::integer).unwrap_or(2),
            end: setting("endLevel").and_then(Node::integer).unwrap_or(3),
            is_ordered: setting("ordered").and_then(Node::flag).unwrap_or(false),
        }
    }
}

/// Where a level is skipped, an empty heading stands in.
#[derive(Clone, Default)]
struct Heading {
    id: String,
    level: usize,
    title: String,
    children: Vec<Heading>,
}

/// The headings of a text.
#[derive(Clone)]
pub struct Fragments {
    headings: Vec<Heading>,
    term_ids: Vec<String>,
}

impl Fragments {
    pub(super) fn new(outline: Outline) -> Self {
        let mut headings = Vec::new();
        for found in outline.headings {
            let mut siblings = &mut headings;
            for _ in 1..found.level {
                if siblings.is_empty() {
                    siblings.push(Heading::default());
                }
                let last = siblings.len() - 1;
                siblings = &mut siblings[last].children;
            }
            let level = if found.html.is_empty() && found.id.is_empty() { 0 } else { found.level };
            let title = titles::clean(&found.html);
            siblings.push(Heading { id: found.id, level, title, children: Vec::new() });
        }
        Self { headings, term_ids: outline.term_ids }
    }

    /// `.TableOfContents`. `expand` replaces the placeholders in a heading's HTML.
    pub fn table_of_contents(&self, scope: &Scope, expand: &dyn Fn(&str) -> String) -> String {
        expand(&self.to_html(Settings::of(scope).levels))
    }

    pub(super) fn to_html(&self, levels: Levels) -> String {
        let mut out = String::from("<nav id=\"TableOfContents\">");
        write_list(&mut out, &self.headings, 1, 0, levels);
        out + "</nav>"
    }

    /// `.Fragments`.
    pub fn to_value(&self, expand: &dyn Fn(&str) -> String) -> Value {
        let mut fragments = self.clone();
        let mut by_id = Vec::new();
        let headings = headings_value(&mut fragments.headings, expand, &mut by_id);
        let mut ids: Vec<Arc<str>> = by_id.iter().map(|(id, _)| Arc::clone(id)).collect();
        ids.extend(self.term_ids.iter().map(|id| id.as_str().into()));
        ids.sort();
        let identifiers = Value::list(IDENTIFIERS, ids.into_iter().map(Value::Text));
        let by_id = Value::map("map[string]*tableofcontents.Heading", by_id);
        Value::object(FragmentsObject { fragments, headings, identifiers, by_id })
    }
}

fn headings_value(
    headings: &mut [Heading],
    expand: &dyn Fn(&str) -> String,
    by_id: &mut Vec<(Arc<str>, Value)>,
) -> Value {
    let values = headings.iter_mut().map(|heading| {
        heading.title = expand(&heading.title);
        let children = headings_value(&mut heading.children, expand, by_id);
        let Heading { id, level, title, .. } = &*heading;
        let fields = [id.as_str().into(), (*level).into(), title.as_str().into(), children];
        let value = Record::value(
            "*tableofcontents.Heading",
            &["ID", "Level", "Title", "Headings"],
            fields,
        );
        if !id.is_empty() {
            by_id.push((id.as_str().into(), value.clone()));
        }
        value
    });
    Value::list("tableofcontents.Headings", values)
}

fn write_list(out: &mut String, headings: &[Heading], level: i64, depth: usize, levels: Levels) {
    if level < levels.start {
        for heading in headings {
            write_list(out, &heading.children, level + 1, depth, levels);
        }
        return;
    }
    if headings.is_empty() || (levels.end != -1 && level > levels.end) {
        return;
    }
    let tag = if levels.is_ordered { "ol" } else { "ul" };
    let indent = "  ".repeat(depth);
    out.extend(["\n", &indent, "  <", tag, ">\n"]);
    for heading in headings {
        out.extend([&indent, "    <li>"]);
        if !heading.id.is_empty() || !heading.title.is_empty() {
            out.extend(["<a href=\"#", &heading.id, "\">", &heading.title, "</a>"]);
        }
        write_list(out, &heading.children, level + 1, depth + 2, levels);
        out.push_str("</li>\n");
    }
    out.extend([&indent, "  </", tag, ">\n", &indent]);
}

struct FragmentsObject {
    fragments: Fragments,
    headings: Value,
    identifiers: Value,
    by_id: Value,
}

impl Object for FragmentsObject {
    fn type_name(&self) -> &'static str {
        "*tableofcontents.Fragments"
    }

    fn call(&self, _env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Headings" => self.headings.clone(),
            "Identifiers" => self.identifiers.clone(),
            "HeadingsMap" => self.by_id.clone(),
            "ToHTML" => {
                let [start, end, ordered] = exactly(arguments)?;
                let levels = Levels {
                    start: start.to_int()?,
                    end: end.to_int()?,
                    is_ordered: ordered.is_true(),
                };
                Value::html(self.fragments.to_html(levels))
            }
            _ => return Ok(None),
        }))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Headings", "Identifiers", "HeadingsMap"]
    }
}

/// Calls a method of `.Fragments.Identifiers`.
pub fn method(
    _scope: &Scope,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let Some(list) = receiver.as_list().filter(|list| list.type_name == IDENTIFIERS) else {
        return Ok(None);
    };
    if !matches!(name, "Contains" | "Count") {
        return Ok(None);
    }
    let [id] = exactly(arguments)?;
    let id = id.to_text()?;
    let first = list.items.partition_point(|item| item.as_str() < Some(&*id));
    let count = list.items[first..].iter().take_while(|item| item.as_str() == Some(&*id)).count();
    Ok(Some(if name == "Count" { count.into() } else { (count > 0).into() }))
}
