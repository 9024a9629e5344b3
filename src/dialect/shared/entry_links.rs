//! The links of navigation entries, with the ranges that let them follow a move.

use std::ops::Range;

use crate::front_matter::Node;
use crate::markdown::{Link, LinkForm};
use crate::model::EntryLink;
use crate::source::{SourceFile, paths};

/// The link that is written at `range` of a text file, unless that is empty.
pub fn link_in_text(file: &SourceFile, range: Range<usize>) -> Option<Box<EntryLink>> {
    if range.is_empty() {
        return None;
    }
    let link = Link::new(&file.text[range.clone()], range, LinkForm::Navigation);
    Some(Box::new(EntryLink { path: file.path.clone(), link, from: None }))
}

/// The link in a value of the settings or front matter, unless it would run code in the reader's browser.
pub fn link_in_value(file: &SourceFile, node: &Node, form: LinkForm) -> Option<Box<EntryLink>> {
    let target = node.text().filter(|target| is_safe_url(target))?;
    let written = file.text.get(node.range.clone()).unwrap_or_default();
    let quote = usize::from(written.len() > 1 && written.starts_with(['"', '\'']));
    let link = Link::new(target, node.range.start + quote..node.range.end - quote, form);
    Some(Box::new(EntryLink { path: file.path.clone(), link, from: None }))
}

pub fn is_safe_url(url: &str) -> bool {
    // Browsers pass over spaces and control characters in a scheme.
    let compact: String = url.chars().filter(|c| !c.is_whitespace() && !c.is_control()).collect();
    paths::scheme(&compact).is_none_or(|scheme| {
        !["javascript", "data", "vbscript", "file"]
            .iter()
            .any(|bad| scheme.eq_ignore_ascii_case(bad))
    })
}
