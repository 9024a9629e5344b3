//! The outline's rows for the links that lead to the current page.

use ratatui::text::{Line, Span};

use super::Backlink;
use crate::audit;
use crate::source::paths;
use crate::tui::app::App;
use crate::tui::widgets::Row;

/// Each row needs the lines of its file counted, and this runs while the user types.
const ROW_LIMIT: usize = 200;

/// The links to `heading`, the id of the heading above the cursor, come first and are marked.
pub fn rows(app: &App, heading: Option<&str>) -> Vec<Backlink> {
    let (Some(report), Some(document)) = (&app.model.findings.report, app.document()) else {
        return Vec::new();
    };
    let is_to_heading = |backlink: &audit::Backlink| {
        let fragment = backlink.link.parts().fragment.map(paths::percent_decode);
        heading.is_some() && fragment.as_deref() == heading
    };
    let mut found = report.backlinks(document.path());
    found.sort_by_cached_key(|backlink| !is_to_heading(backlink));
    let scheme = &app.settings.scheme;
    let row = |(index, backlink): (usize, &audit::Backlink)| {
        let audit::Backlink { file, page, link } = *backlink;
        let page = page.map(|page| report.site().page(page));
        let name = page.map_or(paths::file_name(&file.path), |page| page.label());
        let mut line = Line::from(format!("  {name}:{}", file.lines().line_at(link.range.start)));
        line.extend(
            link.parts()
                .fragment
                .map(|id| Span::styled(format!(" #{}", paths::percent_decode(id)), scheme.muted)),
        );
        if is_to_heading(backlink) {
            line.spans[0].content.to_mut().replace_range(..1, "▸");
            line = line.style(scheme.accent);
        }
        let more = if index + 1 == ROW_LIMIT { found.len() - ROW_LIMIT } else { 0 };
        let note = if more > 0 { format!("and {more} more") } else { String::new() };
        let row = Row::new(line, Span::styled(note, scheme.muted));
        Backlink { row, path: file.path.clone(), offset: link.range.start }
    };
    found.iter().enumerate().take(ROW_LIMIT).map(row).collect()
}
