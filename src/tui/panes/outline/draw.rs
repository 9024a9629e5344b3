//! Drawing the outline's three sections.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Outline;
use crate::markdown::{Heading, Link};
use crate::site::{LinkBase, Target};
use crate::tui::app::App;
use crate::tui::pane::PaneId;
use crate::tui::widgets::{Canvas, Row, severity_mark};

/// Each title, and what stands there when the section is empty.
const SECTIONS: [(&str, &str); 3] =
    [("Outline", "No ## headings"), ("Links", "None"), ("Linked from", "No other page")];

pub fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
    let is_focused = app.layout.focus == PaneId::OUTLINE;
    let outline = app.panes.get_mut::<Outline>();
    let is_cut = |heading: &Heading| {
        heading.text.width() + heading.id.width() + 6 > usize::from(inner.width)
    };
    let is_stacked = outline.headings.len() * 3 < usize::from(inner.height) + 2
        && (0..outline.headings.len()).filter_map(|index| outline.heading(index)).any(is_cut);
    if std::mem::replace(&mut outline.is_stacked, is_stacked) != is_stacked {
        outline.arrange(true);
    }
    let selected = if is_focused { outline.selected() } else { None };
    for (section, list) in outline.sections.iter_mut().enumerate() {
        list.set_plain(selected.is_none_or(|(selected, _)| selected != section));
    }
    let app = &*app;
    let mut rest = inner;
    let outline = app.panes.get::<Outline>();
    let lengths = outline.rows();
    if outline.parsed.is_none() {
        return;
    }
    for (section, height) in share(rest.height.saturating_sub(2), lengths).into_iter().enumerate() {
        let (title, nothing) = SECTIONS[section];
        if section > 0 && rest.height > 0 {
            canvas.divider(rest, title, is_focused);
            rest.y += 1;
            rest.height -= 1;
        }
        let part = Rect { height: height.min(rest.height), ..rest };
        rest.y = part.bottom();
        rest.height -= part.height;
        if lengths[section] == 0 {
            canvas.line(part, Span::styled(format!(" {nothing}"), canvas.scheme.muted));
        }
        outline.sections[section].draw(canvas, part, is_focused, |index| match section {
            0 => heading_row(app, index, part.width.into()).unwrap_or_default(),
            1 => link_row(app, &outline.links()[index]).into(),
            _ => outline.backlinks[index].row.clone(),
        });
    }
}

/// Gives each section a row in turn, until it has enough or the rows run out.
fn share(rows: u16, lengths: [usize; 3]) -> [u16; 3] {
    let mut heights = [0; 3];
    let wanted = lengths.map(|length| length.max(1) + 1);
    for _ in 0..rows {
        let needy = (0..3).filter(|&section| usize::from(heights[section]) < wanted[section]);
        heights[needy.min_by_key(|&section| heights[section]).unwrap_or(2)] += 1;
    }
    heights
}

fn heading_row(app: &App, row: usize, width: usize) -> Option<Row<'_>> {
    let index = row / app.panes.get::<Outline>().rows_per_entry(0);
    let heading = app.panes.get::<Outline>().heading(index)?;
    let scheme = &app.settings.scheme;
    let indent = "  ".repeat(usize::from(heading.level.saturating_sub(2)));
    let anchor = Span::styled(format!("#{}", heading.id), scheme.muted);
    if app.panes.get::<Outline>().is_stacked && row % 2 == 1 {
        return Some(Line::from(vec![Span::raw("  "), indent.into(), anchor]).into());
    }
    let mut left = Line::from(vec![Span::raw("  "), indent.into(), Span::raw(&heading.text)]);
    if app.panes.get::<Outline>().followed[1] == Some(index) {
        left.spans[0] = Span::raw("▸ ");
        left = left.style(scheme.accent);
    }
    if app.panes.get::<Outline>().is_stacked {
        return Some(left.into());
    }
    // The words come first; the anchor takes the room that is left.
    if left.width() + anchor.width() + 3 <= width && anchor.width() * 2 < width {
        return Some(Row::new(left, anchor));
    }
    if left.width() + 7 <= width {
        left.extend([Span::raw(" "), anchor]);
    }
    Some(left.into())
}

fn link_row<'a>(app: &'a App, link: &'a Link) -> Line<'a> {
    let site = &app.model.site;
    let scheme = &app.settings.scheme;
    let path = &app.panes.get::<Outline>().linked.1;
    let findings = app.model.findings.of_file(path).iter().filter(|finding| {
        finding.range.start == link.range.start || finding.target.as_ref() == Some(&link.target)
    });
    let finding = findings.min_by_key(|finding| finding.severity);
    let mark =
        match (finding, site.resolve(LinkBase { path, page: site.page_at(path) }, link).target) {
            (Some(finding), _) => severity_mark(finding.severity, scheme),
            (None, Target::External) => Span::styled("↗", scheme.muted),
            (None, Target::Unchecked | Target::Missing) => Span::styled("?", scheme.muted),
            (None, _) => Span::styled("✓", scheme.success),
        };
    let mut line = Line::from(vec![
        mark,
        Span::raw(" "),
        Span::raw(link.target.trim_start_matches("https://")),
    ]);
    let suggestion = finding.and_then(|it| it.suggestion.as_ref());
    line.extend(suggestion.map(|target| Span::styled(format!(" → {target}?"), scheme.muted)));
    line
}
