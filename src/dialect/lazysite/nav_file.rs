//! `nav.conf`: one `Label | /url` a line, and indented lines for children.

use std::ops::Range;

use super::variables::{lines, trimmed};
use crate::markdown::{Link, LinkForm};
use crate::model::{EntryLink, NavEntry, Origin};
use crate::source::SourceFile;

/// An entry's range is its line and those of its children, each with its line end.
pub fn entries(file: &SourceFile) -> Vec<NavEntry> {
    let mut entries: Vec<NavEntry> = Vec::new();
    for line in lines(&file.text, 0..file.text.len()) {
        let written = &file.text[line.clone()];
        if written.trim().is_empty() || written.trim_start().starts_with('#') {
            continue;
        }
        let origin = Origin::Text { path: file.path.clone(), range: line.clone() };
        let (label, url) = written.split_once('|').unwrap_or((written, ""));
        let link = link(file, trimmed(&file.text, line.end - url.len()..line.end));
        let entry = NavEntry { link, ..NavEntry::new(label.trim(), origin) };
        match entries.last_mut().filter(|_| written.starts_with([' ', '\t'])) {
            Some(parent) => {
                if let Origin::Text { range, .. } = &mut parent.origin {
                    range.end = line.end;
                }
                parent.children.push(entry);
            }
            None => entries.push(entry),
        }
    }
    entries
}

/// The URL that is written at `range`, unless that is empty.
pub fn link(file: &SourceFile, range: Range<usize>) -> Option<Box<EntryLink>> {
    let target = Some(&file.text[range.clone()]).filter(|target| !target.is_empty())?;
    let link = Link::new(target, range, LinkForm::Navigation);
    Some(Box::new(EntryLink { path: file.path.clone(), link, from: None }))
}
