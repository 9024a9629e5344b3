//! `contents.txt`, a navigation format with one link a line and one level. Entries take their
//! titles from their pages, so the default `rename` refuses to change them.

use crate::dialect::shared::link_in_text;
use crate::model::{Edit, Gap, NavContext, NavEntry, NavFormat, NewEntry, Origin};
use crate::source::{Error, ErrorKind, Result, SourceFile, Splice, line_end_of};

/// An entry's range is its line with the line end. The site finds the page that its link names.
pub fn read(file: &SourceFile) -> Vec<NavEntry> {
    let mut entries = Vec::new();
    let mut start = 0;
    for line in file.text.split_inclusive('\n') {
        if let Some(link) = link_in_text(file, start..start + line.trim_end().len()) {
            let range = start..start + line.len();
            let origin = Origin { range, ..Origin::new(&ContentsFormat, &file.path) };
            entries.push(NavEntry { link: Some(link), ..NavEntry::new("", origin) });
        }
        start += line.len();
    }
    entries
}

#[derive(Debug)]
struct ContentsFormat;

impl NavFormat for ContentsFormat {
    fn move_entry(&self, site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let file = site.file_of(entry)?;
        let range = entry.origin.range.clone();
        let insertion = insertion(file, gap, file.text[range.clone()].trim_end())?;
        Ok(vec![Edit::text(&file.path, vec![Splice::remove(range), insertion])])
    }

    fn add_entry(&self, site: NavContext, new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let file = site.file_of(gap.anchor)?;
        Ok(vec![Edit::text(&file.path, vec![insertion(file, gap, new.link)?])])
    }

    fn remove(&self, _site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let splices = entries.iter().map(|entry| Splice::remove(entry.origin.range.clone()));
        Ok(vec![Edit::text(&entries[0].origin.path, splices.collect())])
    }
}

fn insertion(file: &SourceFile, gap: &Gap, link: &str) -> Result<Splice> {
    if gap.depth > 0 {
        return Err(
            Error::of(ErrorKind::Refused, "this navigation has one level").in_file(&file.path)
        );
    }
    let at = gap.siblings.get(gap.index).map_or(file.text.len(), |next| next.origin.range.start);
    let line_end = line_end_of(&file.text);
    let opening = if at == 0 || file.text[..at].ends_with('\n') { "" } else { line_end };
    Ok(Splice::insert(at, [opening, link, line_end].concat()))
}
