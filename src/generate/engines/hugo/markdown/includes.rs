//! The marks around text that `.RenderShortcodes` has brought in from another page.

use std::borrow::Cow;

use super::goldmark::BOUNDARY;
use crate::model::PageId;

/// A mark is this, the number of a page or nothing, and [`END`]. Unicode assigns neither.
const START: char = '\u{fdd0}';
const END: char = '\u{fdd1}';

/// Marks the result of `.RenderShortcodes`, so that hooks get `page` as their `.PageInner`.
pub fn mark_included(page: PageId, text: &str) -> String {
    let line_end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    format!("{START}{}{END}\n{text}{line_end}{START}{END}\n", page.0)
}

/// What holds from an offset of the text on.
struct Stretch {
    start: usize,
    page: Option<PageId>,
    /// By how much the text before it has become shorter.
    removed: usize,
}

#[derive(Default)]
pub struct Includes(Vec<Stretch>);

impl Includes {
    /// Puts a boundary in place of each mark. As in Hugo, it loses its indentation.
    pub fn take(marked: &str) -> (Cow<'_, str>, Self) {
        let mut text = String::new();
        let mut stretches = Vec::new();
        let mut open = Vec::new();
        let mut rest = marked;
        while let Some((before, after)) = rest.split_once(START)
            && let Some((number, after)) = after.split_once(END)
        {
            text.push_str(before);
            let unindented = text.trim_end_matches([' ', '\t']);
            if unindented.is_empty() || unindented.ends_with('\n') {
                text.truncate(unindented.len());
            }
            text.push(BOUNDARY);
            rest = after;
            match number.parse() {
                Ok(page) => open.push(PageId(page)),
                Err(_) => drop(open.pop()),
            }
            let removed = marked.len() - rest.len() - text.len();
            stretches.push(Stretch { start: text.len(), page: open.last().copied(), removed });
        }
        let text = if stretches.is_empty() { marked.into() } else { (text + rest).into() };
        (text, Self(stretches))
    }

    /// The page that an offset was included from, and the offset in the text with its marks.
    pub fn at(&self, offset: usize) -> (Option<PageId>, usize) {
        let after = self.0.partition_point(|stretch| stretch.start <= offset);
        self.0[..after].last().map_or((None, offset), |it| (it.page, offset + it.removed))
    }
}
