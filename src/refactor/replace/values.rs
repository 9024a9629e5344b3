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
    let head = &document.file.text[..front_matter.body_start];
    let in_head = &splices[..splices.partition_point(|splice| splice.range.end <= head.len())];
    let (Some(format), None) = (front_matter.format, front_matter.error()) else { return splices };
    let values = values_at_risk(document, in_head);
    if values.is_empty() {
        return splices;
    }
    let read = |splices: &[Splice]| {
        let file = document.file.with_text(Splice::apply_all(head, splices)?);
        let front_matter = site.parse(file).front_matter;
        if front_matter.error().is_some() { None } else { Some(front_matter.root) }
    };
    let at_risk: Vec<Splice> =
        values.iter().flat_map(|it| &in_head[it.splices.clone()]).cloned().collect();
    let marks: Vec<Splice> =
        at_risk.iter().map(|it| Splice::replace(it.range.clone(), MARK)).collect();
    let Some(marked) = read(&marks) else { return splices };
    let replaced = read(&at_risk);
    for value in values.into_iter().rev() {
        let own = &splices[value.splices.clone()];
        let text_in = |root: &Node| Some(root.follow(&value.steps)?.text()?.into_owned());
        let Some(meant) = text_in(&marked).and_then(|text| filled(&text, own)) else { continue };
        // If the whole no longer parses, only a look at each value tells which is to blame.
        let result = match &replaced {
            Some(root) => text_in(root),
            None => read(own).as_ref().and_then(text_in),
        };
        if result.is_none_or(|result| result.trim() != meant.trim()) {
            let text = write_text(&meant, &head[value.range.clone()], format);
            splices.splice(value.splices, [Splice::replace(value.range, text)]);
        }
    }
    splices
}

/// A text in front matter, with the indices of the splices that lie inside it.
struct EditedValue {
    steps: Vec<Step>,
    range: Range<usize>,
    splices: Range<usize>,
}

/// The values that get more than letters and spaces, in the order of the file.
fn values_at_risk(document: &Document, splices: &[Splice]) -> Vec<EditedValue> {
    let is_harmless =
        |splice: &Splice| splice.text.chars().all(|c| c.is_alphanumeric() || c == ' ');
    // Whoever replaces quotes or escapes is writing syntax on purpose.
    let is_syntax =
        |splice: &Splice| document.file.text[splice.range.clone()].contains(['"', '\\']);
    let mut found = Vec::new();
    if !splices.iter().all(is_harmless) {
        texts(&document.front_matter.root, &mut Vec::new(), &mut found);
    }
    found.sort_by_key(|(_, range)| range.start);
    // An alias in YAML gives one value several paths.
    found.dedup_by_key(|(_, range)| range.start);
    let mut values = Vec::new();
    for (steps, range) in found {
        let start = splices.partition_point(|splice| splice.range.start < range.start);
        let end = start + splices[start..].partition_point(|splice| splice.range.end <= range.end);
        let inside = &splices[start..end];
        if !inside.iter().all(is_harmless) && !inside.iter().any(is_syntax) {
            values.push(EditedValue { steps, range, splices: start..end });
        }
    }
    values
}

/// Puts the text of each splice in the place of its mark.
fn filled(marked: &str, splices: &[Splice]) -> Option<String> {
    if marked.matches(MARK).count() != splices.len() {
        return None;
    }
    let replacements = splices.iter().map(|splice| splice.text.as_str()).chain([""]);
    Some(marked.split(MARK).zip(replacements).flat_map(<[&str; 2]>::from).collect())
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
