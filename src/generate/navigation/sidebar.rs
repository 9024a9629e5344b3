//! Writing the part of a menu that is near one page. Its size does not depend on the menu's.

use std::ops::Range;

use super::tree::{List, Opening, Row, RowId, Tree};

/// A longer list shows only `WINDOW` rows around the reader's place.
const LONGEST_LIST: usize = 50;
const WINDOW: usize = 30;
/// Branches that are off the reader's way stay closed if opening them would make more rows.
const ROW_BUDGET: usize = 150;

struct View<'a> {
    tree: &'a Tree,
    /// The reader's place and those above it.
    path: Vec<RowId>,
    current: Option<RowId>,
    /// What it takes for a branch off that path to be open; `None` if nothing is enough.
    threshold: Option<Opening>,
}

pub fn write(html: &mut String, tree: &Tree, place: Option<RowId>, is_current: bool) {
    let Some(top) = tree.lists.first().filter(|top| !top.rows.is_empty()) else { return };
    let path = std::iter::successors(place, |place| tree.lists[place.list].parent).collect();
    let current = if is_current { place } else { None };
    let mut view = View { tree, path, current, threshold: None };
    for threshold in [Some(Opening::ByDefault), Some(Opening::ByRequest), None] {
        view.threshold = threshold;
        if view.rows_left(0, ROW_BUDGET).is_some() {
            break;
        }
    }
    if let Some(title) = &tree.title {
        html.extend(["<p class=\"heading\">", title, "</p>"]);
    }
    html.extend(["<ul data-list=\"", &top.id, "\">"]);
    view.write_rows(html, 0);
    html.push_str("</ul>");
}

/// The rows of a list as they look while closed, for the browser to fill in.
pub fn closed_rows(tree: &Tree, list: &List) -> Vec<String> {
    let view = View { tree, path: Vec::new(), current: None, threshold: None };
    let closed = |row| {
        let mut html = String::new();
        view.write_row(&mut html, row, false, false);
        html
    };
    list.rows.iter().map(closed).collect()
}

impl View<'_> {
    fn window(&self, list: usize) -> Range<usize> {
        let length = self.tree.lists[list].rows.len();
        if length <= LONGEST_LIST {
            return 0..length;
        }
        let centre = self.path.iter().find(|place| place.list == list).map_or(0, |place| place.row);
        let start = centre.saturating_sub(WINDOW / 2).min(length - WINDOW);
        start..start + WINDOW
    }

    /// The list below a row, if it is open.
    fn open_list(&self, place: RowId) -> Option<usize> {
        let row = self.tree.row(place);
        let is_wanted = self.threshold.is_some_and(|threshold| row.opening >= threshold);
        if is_wanted || self.path.contains(&place) { row.children } else { None }
    }

    /// What remains of `budget` after the list, unless it runs out.
    fn rows_left(&self, list: usize, budget: usize) -> Option<usize> {
        let window = self.window(list);
        let budget = budget.checked_sub(window.len())?;
        let mut open = window.filter_map(|row| self.open_list(RowId { list, row }));
        open.try_fold(budget, |budget, below| self.rows_left(below, budget))
    }

    fn write_rows(&self, html: &mut String, list: usize) {
        let window = self.window(list);
        let length = self.tree.lists[list].rows.len();
        self.write_more(html, list, 0..window.start, true);
        for place in window.clone().map(|row| RowId { list, row }) {
            let is_open = self.open_list(place).is_some();
            self.write_row(html, self.tree.row(place), is_open, self.current == Some(place));
        }
        self.write_more(html, list, window.end..length, false);
    }

    fn write_row(&self, html: &mut String, row: &Row, is_open: bool, is_current: bool) {
        if row.is_heading {
            return html.extend(["<li class=\"heading\">", &row.label, "</li>"]);
        }
        html.push_str("<li");
        if let Some(list) = row.children {
            if row.is_collapsible {
                html.push_str(if is_open { " class=\"branch open\"" } else { " class=\"branch\"" });
            }
            html.extend([" data-list=\"", &self.tree.lists[list].id, "\""]);
        }
        if row.link.is_empty() {
            html.extend(["><span>", &row.label, "</span>"]);
        } else {
            let mark = if is_current { " aria-current=\"page\"" } else { "" };
            html.extend(["><a ", &row.link, mark, ">", &row.label, "</a>"]);
        }
        match row.children {
            Some(list) if is_open => {
                html.push_str("<ul>");
                self.write_rows(html, list);
                html.push_str("</ul>");
            }
            // Without JavaScript this is the only way into a group that has no page.
            Some(list) if row.link.is_empty() => {
                html.push_str("<ul class=\"stub\">");
                self.write_more(html, list, 0..self.tree.lists[list].rows.len(), false);
                html.push_str("</ul>");
            }
            _ => {}
        }
        html.push_str("</li>");
    }

    /// One row in place of several. It links to the nearest, whose page shows those around it.
    fn write_more(&self, html: &mut String, list: usize, rows: Range<usize>, upwards: bool) {
        let mut links =
            self.tree.lists[list].rows[rows.clone()].iter().filter_map(|r| self.first_link(r));
        let Some(link) = (if upwards { links.next_back() } else { links.next() }) else { return };
        let label = self.tree.more.replace("{count}", &rows.len().to_string());
        let Range { start, end } = rows;
        html.push_str(&format!(
            "<li class=\"more\" data-from=\"{start}\" data-to=\"{end}\"><a {link}>{label}</a></li>"
        ));
    }

    fn first_link<'r>(&'r self, row: &'r Row) -> Option<&'r str> {
        let below =
            || self.tree.lists[row.children?].rows.iter().find_map(|row| self.first_link(row));
        Some(row.link.as_str()).filter(|link| !link.is_empty()).or_else(below)
    }
}
