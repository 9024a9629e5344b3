//! `nav.conf`: one `Label | /url` a line, and indented lines for children.

use super::layout_links::only_reordered;
use super::variables::{lines, trimmed};
use crate::dialect::shared::link_in_text;
use crate::model::{Edit, Gap, NavContext, NavEntry, NavFormat, NewEntry, Origin};
use crate::source::{Error, ErrorKind, Result, SourceFile, Splice, line_end_of};

/// An entry's range is its line and those of its children, each with its line end.
pub fn entries(file: &SourceFile) -> Vec<NavEntry> {
    let mut entries: Vec<NavEntry> = Vec::new();
    for line in lines(&file.text, 0..file.text.len()) {
        let written = &file.text[line.clone()];
        if written.trim().is_empty() || written.trim_start().starts_with('#') {
            continue;
        }
        let origin = Origin { range: line.clone(), ..Origin::new(&NavFileFormat, &file.path) };
        let (label, url) = written.split_once('|').unwrap_or((written, ""));
        let link = link_in_text(file, trimmed(&file.text, line.end - url.len()..line.end));
        let entry = NavEntry { link, ..NavEntry::new(label.trim(), origin) };
        match entries.last_mut() {
            Some(parent) if written.starts_with([' ', '\t']) => {
                parent.origin.range.end = line.end;
                parent.children.push(entry);
            }
            _ => entries.push(entry),
        }
    }
    entries
}

#[derive(Debug)]
struct NavFileFormat;

impl NavFormat for NavFileFormat {
    fn move_entry(&self, site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let SourceFile { path, text, .. } = site.file_of(entry)?;
        check_depth(gap, entry.height())?;
        let range = start_of_comments(text, entry.origin.range.start)..entry.origin.range.end;
        let lines = text[range.clone()].lines().map(|line| match gap.old_index {
            Some(_) => line.to_owned(),
            None => indented(text, gap, line),
        });
        let lines = lines.collect::<Vec<_>>().join(line_end_of(text));
        Ok(vec![Edit::text(path, vec![Splice::remove(range), insertion(text, gap, &lines)])])
    }

    fn add_entry(&self, site: NavContext, new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        add_line(site, gap, &format!("{} | {}", plain_label(new.title), new.link))
    }

    /// A line without a URL labels a group.
    fn add_header(&self, site: NavContext, title: &str, gap: &Gap) -> Result<Vec<Edit>> {
        add_line(site, gap, &plain_label(title))
    }

    fn rename(&self, site: NavContext, entry: &NavEntry, title: &str) -> Result<Vec<Edit>> {
        let SourceFile { path, text, .. } = site.file_of(entry)?;
        let range = &entry.origin.range;
        let start = match text[range.clone()].find(&entry.title) {
            Some(offset) if !entry.title.is_empty() => range.start + offset,
            _ => return Err(only_reordered(entry)),
        };
        let splice = Splice::replace(start..start + entry.title.len(), plain_label(title));
        Ok(vec![Edit::text(path, vec![splice])])
    }

    /// An entry with children stays as the label of their group.
    fn remove(&self, site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let file = site.file_of(entries[0])?;
        let mut splices = Vec::new();
        for entry in entries {
            let range = entry.origin.range.clone();
            if entry.children.is_empty() {
                splices.push(Splice::remove(range));
            } else if entry.link.is_some() {
                let line = file.lines().line_range(&file.text, file.lines().line_at(range.start));
                let label = file.text[line.clone()].split('|').next().unwrap_or_default();
                splices.push(Splice::replace(line, label.trim_end()));
            } else {
                return Err(Error::of(
                    ErrorKind::Refused,
                    "move the entries out of this group first",
                ));
            }
        }
        Ok(vec![Edit::text(&file.path, splices)])
    }

    fn lists_extracted_pages(&self) -> bool {
        false
    }
}

fn add_line(site: NavContext, gap: &Gap, line: &str) -> Result<Vec<Edit>> {
    let SourceFile { path, text, .. } = site.file_of(gap.anchor)?;
    check_depth(gap, 1)?;
    Ok(vec![Edit::text(path, vec![insertion(text, gap, &indented(text, gap, line))])])
}

fn check_depth(gap: &Gap, height: usize) -> Result<()> {
    if gap.depth + height > 2 {
        let error = Error::of(ErrorKind::Refused, "this navigation has two levels at most");
        return Err(error.in_file(&gap.anchor.origin.path));
    }
    Ok(())
}

fn plain_label(label: &str) -> String {
    label.replace(['|', '\n', '\r'], " ").trim_start_matches(['#', ' ']).trim().to_owned()
}

/// Where the comments above the line at `start` begin. Those that open the file are about all of
/// it, so they do not count.
fn start_of_comments(text: &str, start: usize) -> usize {
    let above = text[..start].split_inclusive('\n').rev();
    let length: usize =
        above.take_while(|line| line.trim_start().starts_with('#')).map(str::len).sum();
    if length == start { start } else { start - length }
}

fn indented(text: &str, gap: &Gap, line: &str) -> String {
    let sibling = gap.siblings.first().map_or("  ", |first| &text[first.origin.range.clone()]);
    let length = sibling.len() - sibling.trim_start().len();
    [if gap.depth == 0 { "" } else { &sibling[..length] }, line.trim_start()].concat()
}

fn insertion(text: &str, gap: &Gap, lines: &str) -> Splice {
    let previous = gap.index.checked_sub(1).and_then(|index| gap.siblings.get(index));
    let at = match (previous, gap.siblings.first()) {
        (Some(previous), _) => previous.origin.range.end,
        (None, Some(first)) => start_of_comments(text, first.origin.range.start),
        (None, None) => gap.parent.map_or(text.len(), |parent| parent.origin.range.end),
    };
    let line_end = line_end_of(text);
    let opening = if at == 0 || text[..at].ends_with('\n') { "" } else { line_end };
    Splice::insert(at, [opening, lines, line_end].concat())
}
