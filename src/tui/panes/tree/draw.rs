//! Drawing the page tree, with a mark for each thing that an author should know of a page.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::Tree;
use crate::source::{Rule, Severity};
use crate::tui::app::App;
use crate::tui::model::NodeKind;
use crate::tui::pane::PaneId;
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, Fuzzy, Row, severity_mark};

/// Each mark and what it means, in the order in which a row shows them.
pub fn legend(scheme: &Scheme) -> [(Span<'static>, &'static str); 7] {
    [
        (Span::styled("●", scheme.changed), "Unsaved edits"),
        (Span::styled("M", scheme.changed), "Changed since the last commit"),
        (Span::styled("D", scheme.shortcode), "A draft, or not published for another reason"),
        (Span::styled("H", scheme.muted), "Hidden from the navigation"),
        (Span::styled("○", scheme.warning), "An orphan: no reader can reach it"),
        (severity_mark(Severity::Warning, scheme), "Has warnings"),
        (severity_mark(Severity::Error, scheme), "Has broken links or other errors"),
    ]
}

pub fn draw(app: &mut App, canvas: &mut Canvas, mut inner: Rect) {
    let tree = app.panes.get_mut::<Tree>();
    if tree.with_errors.1 != app.model.version() {
        let errors = app.model.findings.all().iter().filter(|it| it.severity == Severity::Error);
        let mut files: Vec<&str> = errors.map(|error| &*error.path).collect();
        files.dedup();
        let mut nodes: Vec<usize> = files.iter().filter_map(|it| tree.nodes.at_path(it)).collect();
        nodes.sort_unstable();
        tree.with_errors = (nodes, app.model.version());
    }
    let tree = app.panes.get::<Tree>();
    let is_focused = app.layout.focus == PaneId::TREE;
    let scheme = canvas.scheme.clone();

    if let languages @ [_, _, ..] = &tree.nodes.site.config().languages[..] {
        let name = Span::styled(&languages[tree.nodes.language].name, scheme.accent);
        canvas.label_right(
            Rect {
                x: inner.x + 7,
                y: inner.y - 1,
                width: inner.width.saturating_sub(7),
                height: 1,
            },
            name,
        );
    }
    if let Some(filter) = &tree.filter {
        let room = canvas.line(inner.inner(Margin::new(1, 0)), Span::styled("/ ", scheme.accent));
        canvas.field(room, filter, tree.is_typing_filter);
        inner.y += 1;
        inner.height -= 1;
    }
    if tree.rows.is_empty() {
        let text = match &tree.filter {
            _ if !app.model.is_loaded() => " Reading…".to_owned(),
            Some(_) => " Nothing matches".to_owned(),
            None => format!(" No pages; {} makes one", app.key_for("tree.new")),
        };
        canvas.line(inner, Span::styled(text, scheme.muted));
    }
    let mut fuzzy = Fuzzy::without_gaps(&tree.filtered);
    tree.list.draw(canvas, inner, is_focused, |index| row(app, tree.rows[index], &mut fuzzy));
}

fn row<'a>(app: &'a App, index: usize, fuzzy: &mut Fuzzy) -> Row<'a> {
    let nodes = &app.panes.get::<Tree>().nodes;
    let scheme = &app.settings.scheme;
    let node = nodes.all[index];
    let entry = nodes.entry(index);
    let is_folded = nodes.has_children(index) && !app.panes.get::<Tree>().is_unfolded(index);
    let indent = Span::raw("  ".repeat(node.depth));
    if matches!(node.kind, NodeKind::Menu(_) | NodeKind::Group(_))
        || entry.is_some_and(|it| it.is_header)
    {
        let title = Some(nodes.title(index).to_uppercase()).filter(|title| !title.is_empty());
        let count = if is_folded { format!("▸ {}", node.end - index - 1) } else { String::new() };
        let title = Span::styled(title.unwrap_or_else(|| "───".into()), scheme.group);
        return Row::new(vec![indent, title], Span::styled(count, scheme.muted));
    }
    let arrow = match (nodes.has_children(index), is_folded) {
        (false, _) => "  ",
        (true, true) => "▸ ",
        (true, false) => "▾ ",
    };
    let mut left = vec![indent, Span::styled(arrow, scheme.accent)];
    let number = entry.map(|entry| &entry.number).filter(|number| !number.is_empty());
    left.extend(number.map(|number| Span::styled(format!("{number} "), scheme.muted)));
    let is_faint = node.kind == NodeKind::Untranslated
        || nodes.path(index).is_none() && !nodes.has_children(index);
    let style = if is_faint { scheme.muted } else { Style::new() };
    left.extend(fuzzy.spans(nodes.title(index), style, scheme.matched));
    let marks = marks(app, index, is_folded).into_iter().flat_map(|mark| [Span::raw(" "), mark]);
    Row::new(left, marks.skip(1).collect::<Vec<_>>())
}

fn marks(app: &App, index: usize, is_folded: bool) -> Vec<Span<'static>> {
    let nodes = &app.panes.get::<Tree>().nodes;
    let scheme = &app.settings.scheme;
    let findings = &app.model.findings;
    let node = nodes.all[index];
    let entry = nodes.entry(index);
    if node.page.is_none()
        && let Some(written) = entry.and_then(|entry| entry.link.as_ref())
    {
        let mut in_file = findings.of_file(&written.path).iter();
        let finding = in_file.find(|finding| finding.range.start == written.link.range.start);
        return vec![
            finding
                .map_or(Span::styled("↗", scheme.muted), |it| severity_mark(it.severity, scheme)),
        ];
    }
    let page = node.page.map(|page| nodes.site.page(page));
    let path = nodes.path(index);
    let own = || path.into_iter().flat_map(|path| findings.of_file(path));
    // A folded branch answers for what it hides.
    let hidden = index + 1..if is_folded { node.end } else { index + 1 };
    let with_errors = &app.panes.get::<Tree>().with_errors.0;
    let next_with_errors = with_errors.get(with_errors.partition_point(|&other| other <= index));
    let has_errors = own().any(|finding| finding.severity == Severity::Error)
        || next_with_errors.is_some_and(|other| hidden.contains(other));
    let is_covered = |other: &str| {
        Some(other) == path || nodes.at_path(other).is_some_and(|other| hidden.contains(&other))
    };
    let applies = [
        app.files.documents.iter().any(|open| open.is_unsaved() && is_covered(open.path())),
        path.is_some_and(|path| app.files.is_changed_in_git(path)),
        page.is_some_and(|page| !page.published && page.file.is_some()),
        page.is_some_and(|page| page.hidden) || entry.is_some_and(|entry| entry.hidden),
        own().any(|finding| finding.rule == Rule::Orphan),
        !has_errors && own().any(|it| it.severity == Severity::Warning && it.rule != Rule::Orphan),
        has_errors,
    ];
    legend(scheme)
        .into_iter()
        .zip(applies)
        .filter(|(_, applies)| *applies)
        .map(|((mark, _), _)| mark)
        .collect()
}
