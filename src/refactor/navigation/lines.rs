//! Navigation that is written as text: `Label | /url` lines, or the markup of a layout.

use std::ops::Range;

use super::Gap;
use crate::model::{NavEntry, Origin};
use crate::refactor::builder::PlanBuilder;
use crate::source::{Error, Result, SourceFile, Splice, line_end_of};

impl PlanBuilder<'_> {
    /// Siblings trade places, and what stands between them stays.
    pub(super) fn permute_markup(&mut self, entry: &NavEntry, gap: &Gap<'_>) -> Result<()> {
        let (file, _) = self.text_of(entry)?;
        let own = gap.own.ok_or_else(|| in_layout(&file.path))?;
        let involved = &gap.siblings[own.min(gap.index)..(own + 1).max(gap.index)];
        let old: Vec<Range<usize>> = involved.iter().map(range_of).collect();
        let mut new = old.clone();
        if own < gap.index {
            new.rotate_left(1)
        } else {
            new.rotate_right(1)
        }
        // Items of two different lists, or of two kinds, cannot stand in for each other.
        let opening =
            |range: &Range<usize>| file.text[range.clone()].chars().take(2).collect::<String>();
        let is_element = |range| opening(range).starts_with('<');
        if old.iter().any(|it| {
            is_element(it) != is_element(&old[0])
                || (is_element(it) && opening(it) != opening(&old[0]))
        }) {
            return Err(in_layout(&file.path));
        }
        let splices =
            old.into_iter().zip(new).map(|(old, new)| Splice::replace(old, &file.text[new]));
        self.splice_text(&file, splices.collect())
    }

    pub(super) fn move_lines(&mut self, entry: &NavEntry, gap: &Gap<'_>) -> Result<()> {
        let (file, range) = self.text_of(entry)?;
        if gap.depth + super::height(entry) > 2 {
            return Err(Error::new("this navigation has two levels at most").in_file(&file.path));
        }
        let range = comments_above(&file.text, range.start)..range.end;
        let lines: Vec<String> = match gap.own {
            Some(_) => file.text[range.clone()].lines().map(str::to_owned).collect(),
            None => {
                file.text[range.clone()].lines().map(|it| indented(&file.text, gap, it)).collect()
            }
        };
        let insertion = insertion(&file.text, gap, &lines.join(line_end_of(&file.text)));
        self.splice_text(&file, vec![Splice::remove(range), insertion])
    }

    /// Without a URL, the line labels a group.
    pub(super) fn add_line(
        &mut self,
        like: &NavEntry,
        gap: &Gap<'_>,
        label: &str,
        url: Option<&str>,
    ) -> Result<()> {
        let (file, _) = self.text_of(like)?;
        if self.site.is_template(&file.path) {
            return Err(in_layout(&file.path));
        } else if gap.depth > 1 {
            return Err(Error::new("this navigation has two levels at most").in_file(&file.path));
        }
        let line =
            [Some(&*plain_label(label)), url].into_iter().flatten().collect::<Vec<_>>().join(" | ");
        self.splice_text(&file, vec![insertion(&file.text, gap, &indented(&file.text, gap, &line))])
    }

    /// An entry with children stays as the label of their group.
    pub(super) fn remove_text(&mut self, entries: &[&NavEntry]) -> Result<()> {
        let Some(first) = entries.first() else { return Ok(()) };
        let (file, _) = self.text_of(first)?;
        let text = &file.text;
        let is_layout = self.site.is_template(&file.path);
        let removal = |entry: &&NavEntry| {
            let range = range_of(entry);
            let line = file.lines().line_range(text, file.lines().line_at(range.start));
            match (is_layout, &entry.link, &entry.children[..]) {
                (false, _, []) => Ok(vec![Splice::remove(range)]),
                (false, Some(_), _) => {
                    let label = text[line.clone()].split('|').next().unwrap_or_default().trim_end();
                    Ok(vec![Splice::replace(line, label)])
                }
                (false, None, _) => Err(Error::new("move the entries out of this group first")),
                (true, _, []) => {
                    let rest = text[range.end..].split_inclusive('\n').next().unwrap_or_default();
                    let comma = usize::from(rest.starts_with(','));
                    let is_alone = text[line.start..range.start].trim().is_empty()
                        && rest[comma..].trim().is_empty();
                    Ok(vec![Splice::remove(match is_alone {
                        true => line.start..range.end + rest.len(),
                        false => range.start..range.end + comma,
                    })])
                }
                (true, ..) => Err(in_layout(&file.path)),
            }
        };
        let splices = entries.iter().map(removal).collect::<Result<Vec<_>>>()?;
        self.splice_text(&file, splices.concat())
    }

    pub(super) fn relabel(&mut self, entry: &NavEntry, label: &str) -> Result<()> {
        let (file, range) = self.text_of(entry)?;
        let found = file.text[range.clone()].find(&entry.title).filter(|_| !entry.title.is_empty());
        let start = found.filter(|_| !self.site.is_template(&file.path));
        let start = range.start + start.ok_or_else(|| in_layout(&file.path))?;
        self.splice_text(
            &file,
            vec![Splice::replace(start..start + entry.title.len(), plain_label(label))],
        )
    }

    fn text_of(&self, entry: &NavEntry) -> Result<(SourceFile, Range<usize>)> {
        match &entry.origin {
            Origin::Text { path, range } => Ok((self.current(path)?, range.clone())),
            _ => Err(Error::new(format!("“{}” is not written in a text file", entry.title))),
        }
    }

    /// A file that had no last line end still has none.
    fn splice_text(&mut self, file: &SourceFile, splices: Vec<Splice>) -> Result<()> {
        let text = Splice::apply_all(&file.text, &splices);
        let text = text.ok_or_else(|| Error::new("edits overlap").in_file(&file.path))?;
        let bare =
            text.strip_suffix(line_end_of(&file.text)).filter(|_| !file.text.ends_with('\n'));
        self.set_text(&file.path, bare.unwrap_or(&text).to_owned())
    }
}

fn range_of(entry: &NavEntry) -> Range<usize> {
    match &entry.origin {
        Origin::Text { range, .. } => range.clone(),
        _ => 0..0,
    }
}

fn in_layout(path: &str) -> Error {
    let error =
        Error::new("this navigation is written in markup, where entries can only trade places");
    error.in_file(path).with_help("edit the file by hand")
}

fn plain_label(label: &str) -> String {
    label.replace(['|', '\n', '\r'], " ").trim_start_matches(['#', ' ']).trim().to_owned()
}

/// The comments that open the file are about all of it, so they stay.
fn comments_above(text: &str, start: usize) -> usize {
    let comments =
        text[..start].split_inclusive('\n').rev().take_while(|it| it.trim_start().starts_with('#'));
    Some(start - comments.map(str::len).sum::<usize>()).filter(|&above| above > 0).unwrap_or(start)
}

fn indented(text: &str, gap: &Gap<'_>, line: &str) -> String {
    let sibling = gap.siblings.first().map_or("  ", |sibling| &text[range_of(sibling)]);
    let length = sibling.len() - sibling.trim_start().len();
    [if gap.depth == 0 { "" } else { &sibling[..length] }, line.trim_start()].concat()
}

fn insertion(text: &str, gap: &Gap<'_>, lines: &str) -> Splice {
    let previous = gap.index.checked_sub(1).and_then(|index| gap.siblings.get(index));
    let at = match (previous, gap.siblings.first()) {
        (Some(previous), _) => range_of(previous).end,
        (None, Some(first)) => comments_above(text, range_of(first).start),
        (None, None) => gap.parent.map_or(text.len(), |parent| range_of(parent).end),
    };
    let line_end = line_end_of(text);
    let opening = if at == 0 || text[..at].ends_with('\n') { "" } else { line_end };
    Splice::insert(at, [opening, lines, line_end].concat())
}
