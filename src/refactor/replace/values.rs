//! Replacing inside a front-matter value, where the new text must not be read as syntax.

use std::ops::Range;

use crate::front_matter::{Node, Step, Value, write_text};
use crate::model::Document;
use crate::site::Site;
use crate::source::Splice;

/// Stands for a replacement while the rest of its value is read. No format gives it a meaning.
const MARK: &str = "x\u{E000}x";

/// A value that its replacements would cut short or garble is written anew, in quotes. The splices
/// are in order, and stay so.
pub fn with_values_kept_whole(
    site: &Site,
    document: &Document,
    mut splices: Vec<Splice>,
) -> Vec<Splice> {
    let front_matter = &document.front_matter;
    let is_in_head = splices.first().is_some_and(|it| it.range.start < front_matter.body_start);
    let (Some(format), None, true) = (front_matter.format, front_matter.error(), is_in_head) else {
        return splices;
    };
    let mut values = Vec::new();
    texts(&front_matter.root, &mut Vec::new(), &mut values);
    for (steps, range) in values {
        let start = splices.partition_point(|splice| splice.range.start < range.start);
        let count = splices[start..].partition_point(|splice| splice.range.end <= range.end);
        let inside = &splices[start..start + count];
        let Some(old) = document.file.text.get(range.clone()) else { continue };
        if let Some(meant) = misread_value(site, document, &steps, inside) {
            let whole = Splice::replace(range, write_text(&meant, old, format));
            splices.splice(start..start + count, [whole]);
        }
    }
    splices
}

/// What the value at `steps` is meant to be, if the splices as they are would not give that.
fn misread_value(
    site: &Site,
    document: &Document,
    steps: &[Step],
    splices: &[Splice],
) -> Option<String> {
    let head = &document.file.text[..document.front_matter.body_start];
    let is_harmless =
        |splice: &Splice| splice.text.chars().all(|c| c.is_alphanumeric() || c == ' ');
    // Whoever replaces quotes or escapes is writing syntax on purpose.
    let is_syntax = |splice: &Splice| head[splice.range.clone()].contains(['"', '\\']);
    if splices.iter().all(is_harmless) || splices.iter().any(is_syntax) {
        return None;
    }
    let read = |splices: &[Splice]| {
        let file = document.file.with_text(Splice::apply_all(head, splices)?);
        let front_matter = site.parse(file).front_matter;
        if front_matter.error().is_some() {
            return None;
        }
        Some(front_matter.root.follow(steps)?.text()?.into_owned())
    };
    let marks: Vec<Splice> =
        splices.iter().map(|splice| Splice::replace(splice.range.clone(), MARK)).collect();
    let marked = read(&marks)?;
    if marked.matches(MARK).count() != splices.len() {
        return None;
    }
    let replacements = splices.iter().map(|splice| splice.text.as_str()).chain([""]);
    let meant: String = marked.split(MARK).zip(replacements).flat_map(<[&str; 2]>::from).collect();
    let is_kept = read(splices).is_some_and(|value| value.trim() == meant.trim());
    if is_kept { None } else { Some(meant) }
}

/// Collects the way to each text below `node`, with its range.
fn texts(node: &Node, steps: &mut Vec<Step>, found: &mut Vec<(Vec<Step>, Range<usize>)>) {
    let children: Vec<(Step, &Node)> = match &node.value {
        Value::Text(_) => return found.push((steps.clone(), node.range.clone())),
        Value::List(items) => (0..).map(Step::Index).zip(items).collect(),
        _ => node.entries().iter().map(|it| (it.key.as_str().into(), &it.node)).collect(),
    };
    for (step, child) in children {
        steps.push(step);
        texts(child, steps, found);
        steps.pop();
    }
}
