//! Drawing the form, and what the front matter means for the page.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Form;
use super::fields::FormField;
use crate::front_matter::{Node, Value};
use crate::model::FieldKind;
use crate::source::{Severity, counted};
use crate::tui::app::App;
use crate::tui::pane::PaneId;
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, Row, severity_mark, wrapped};

pub fn draw(app: &mut App, canvas: &mut Canvas, mut inner: Rect) {
    let is_focused = app.layout.focus == PaneId::FORM;
    let form = app.panes.get_mut::<Form>();
    form.list.set_plain(form.typing.is_some());
    let form = app.panes.get::<Form>();
    let Some(document) = app.document() else { return };
    let scheme = canvas.scheme.clone();
    let root = &document.front.root;

    let beside_title =
        Rect { x: inner.x + 15, y: inner.y - 1, width: inner.width.saturating_sub(15), height: 1 };
    canvas.label_right(
        beside_title,
        standing(app, document.path(), beside_title.width).unwrap_or_default(),
    );
    if let Some(error) = document.front.error() {
        let line = document.editor.lines().row_at(error.range.start) + 1;
        // Some generators read more than YAML allows.
        let parsed = app.model.site.document_at(document.path());
        let text = if parsed.is_some_and(|parsed| parsed.front_matter.error().is_none()) {
            Line::raw(format!("Line {line} is not strict YAML, which the form needs"))
        } else {
            Line::styled(format!("✗ Line {line}: {}", error.message), scheme.error)
        };
        let mut lines = wrapped(&text, usize::from(inner.width) - 2);
        lines.push(Line::styled(
            format!("{} edits it as text", app.key_for("form.raw")),
            scheme.muted,
        ));
        return canvas.lines(inner.inner(Margin::new(1, 0)), lines);
    }
    if !is_focused {
        return draw_summary(canvas, inner.inner(Margin::new(1, 0)), &form.fields, root);
    }
    if inner.height > 3 {
        inner.height -= 2;
        canvas.divider(Rect { y: inner.bottom(), ..inner }, "", true);
        let row = Rect { y: inner.bottom() + 1, ..inner };
        canvas.line(row.inner(Margin::new(1, 0)), advice(app, root));
    }
    let widest = form.fields.iter().map(|field| field.label.width()).max().unwrap_or(0);
    let label_width = widest.min(usize::from(inner.width) / 3) as u16;
    form.list.draw(canvas, inner, is_focused, |index| match form.fields.get(index) {
        Some(field) => {
            let is_selected = form.list.selected() == Some(index);
            let label =
                Span::styled(&field.label, if is_selected { scheme.key } else { scheme.muted });
            Row::new(
                label,
                violation(field, root)
                    .map(|_| severity_mark(Severity::Error, &scheme))
                    .unwrap_or_default(),
            )
        }
        None => Line::styled("+ Add a key", scheme.accent).into(),
    });
    for (index, field) in form.fields.iter().enumerate() {
        let Some(row) = form.list.area_of(index) else { continue };
        let room = Rect {
            x: row.x + label_width + 1,
            width: row.width.saturating_sub(label_width + 4),
            ..row
        };
        canvas.line(room, " ".repeat(room.width.into()));
        let room = canvas.line(room, "  ");
        match form.typing.as_ref().filter(|typing| typing.row == index) {
            Some(typing) => {
                canvas.tint(room, scheme.field);
                canvas.field(room, &typing.input, true);
            }
            None => drop(canvas.line(room, value(field, root, &scheme))),
        }
    }
}

/// The fields that have a value, side by side if there is not a row for each.
fn draw_summary(canvas: &mut Canvas, area: Rect, fields: &[FormField], root: &Node) {
    let scheme = canvas.scheme.clone();
    let mut rows = area.rows();
    let mut room = rows.next().unwrap_or_default();
    let is_set =
        |(index, field): &(usize, &FormField)| *index == 0 || root.follow(&field.steps).is_some();
    let shown: Vec<_> = fields.iter().enumerate().filter(is_set).collect();
    let widest = shown.iter().map(|(_, field)| field.label.width()).max().unwrap_or(0);
    let has_row_each = shown.len() <= usize::from(area.height);
    for (index, field) in shown {
        let width = if has_row_each { widest + 1 } else { 0 };
        let label = format!("{:width$} ", field.label);
        let mut value = value(field, root, &scheme);
        if violation(field, root).is_some() {
            value = Line::styled(format!("✗ {value}"), scheme.error);
        } else if index == 0 {
            value = value.patch_style(Style::new().bold());
        }
        let is_full = label.width() + value.width().min(30) > usize::from(room.width);
        if (has_row_each || is_full) && room.x > area.x {
            room = rows.next().unwrap_or_default();
        }
        let rest = canvas.line(room, Span::styled(label, scheme.muted));
        room = canvas.line(rest, value);
        room.x += 3;
        room.width = room.width.saturating_sub(3);
    }
}

/// Why the page is not published, or else the languages that lack it.
fn standing(app: &App, path: &str, room: u16) -> Option<Line<'static>> {
    let site = &app.model.site;
    let scheme = &app.settings.scheme;
    let id = site.page_at(path)?;
    let page = site.page(id);
    if !page.published {
        let reason = page.status.reason();
        let whole = format!("not published: it {reason}");
        // The label has a space on each side and a piece of border before it.
        let text =
            if whole.width() + 3 > usize::from(room) { format!("it {reason}") } else { whole };
        return Some(Line::styled(text, scheme.warning));
    }
    let written =
        site.translations(id).iter().map(|&other| site.page(other)).filter(|it| it.file.is_some());
    let written: Vec<usize> = written.map(|other| other.language).chain([page.language]).collect();
    let languages = site.config().languages.iter().enumerate();
    let lacking: Vec<&str> =
        languages.filter(|(it, _)| !written.contains(it)).map(|(_, it)| &*it.code).collect();
    (!lacking.is_empty())
        .then(|| Line::styled(format!("not translated: {}", lacking.join(", ")), scheme.muted))
}

fn violation(field: &FormField, root: &Node) -> Option<String> {
    Some(field.kind?.violation(root.follow(&field.steps)?)?.into_owned())
}

/// The line under the fields: what is wrong with the selected one, terms for it, or its help.
fn advice<'a>(app: &'a App, root: &Node) -> Line<'a> {
    let scheme = &app.settings.scheme;
    let terms = app.panes.get::<Form>().completions();
    let Some(field) = app.panes.get::<Form>().selected() else {
        return Line::styled("Any key of this kind of site, or one of your own", scheme.muted);
    };
    match violation(field, root) {
        Some(violation) => Line::styled(format!("✗ {violation}"), scheme.error),
        None if !terms.is_empty() => {
            let style = |index| if index == 0 { scheme.key } else { scheme.muted };
            terms
                .iter()
                .zip(0..20)
                .map(|(term, index)| Span::styled(format!("{term}  "), style(index)))
                .collect()
        }
        None if field.is_list() && field.help.is_empty() => {
            Line::styled("Commas part the items", scheme.muted)
        }
        None => Line::styled(field.help, scheme.muted),
    }
}

fn value(field: &FormField, root: &Node, scheme: &Scheme) -> Line<'static> {
    let node = root.follow(&field.steps);
    let Some(text) = field.text(root) else {
        let summary = match node.map(|node| &node.value) {
            Some(Value::List(items)) => counted(items.len(), "item"),
            Some(Value::Map(entries)) => counted(entries.len(), "key"),
            _ => node
                .and_then(Node::text)
                .unwrap_or_default()
                .lines()
                .next()
                .unwrap_or_default()
                .to_owned(),
        };
        return Line::styled(format!("{summary} …"), scheme.quote);
    };
    match (field.kind, node.and_then(Node::flag)) {
        (Some(FieldKind::Flag), Some(true)) => Line::styled("[x]", scheme.accent),
        (Some(FieldKind::Flag), flag) if flag.is_some() || text.is_empty() => "[ ]".into(),
        (Some(FieldKind::Choice(_)), _) => {
            vec![Span::raw(text), Span::styled(" ▾", scheme.accent)].into()
        }
        _ if text.is_empty() => Line::styled("·", scheme.line_number),
        _ => Line::styled(text, if field.is_list() { scheme.link } else { Style::new() }),
    }
}
