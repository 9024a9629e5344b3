//! The front-matter form. Each key press is written into the page's text at once.

mod commands;
mod draw;
mod fields;

pub use commands::{AREAS, toggle_raw};

use fields::FormField;

use crate::front_matter::{self, Step};
use crate::model::FieldKind;
use crate::site::Site;
use crate::source::{Result, SourceFile, Splice};
use crate::tui::app::App;
use crate::tui::editor::{Editor, Run};
use crate::tui::pane::{Click, Pane, PaneId, Room};
use crate::tui::widgets::{Canvas, Fuzzy, List};
use ratatui::layout::Rect;
use ratatui::text::Line;
use std::sync::Arc;

#[derive(Default)]
pub struct Form {
    /// The fields, then a row for adding one.
    list: List,
    fields: Vec<FormField>,
    /// A key that the user asked for and has not given a value yet.
    added: Option<Vec<Step>>,
    typing: Option<FieldInput>,
    /// The page, and the revision of its text, that `fields` was read from.
    read: (String, Option<u64>),
}

/// The field that is being typed in.
struct FieldInput {
    row: usize,
    input: Editor,
    /// The revision of `input` that the page has.
    written: u64,
    /// The page as it was before. Every write starts from here, so that quotes which a
    /// half-typed value needed do not stay.
    base: SourceFile,
    original: String,
    /// The site's terms for this key, the most used first.
    terms: Vec<String>,
}

impl Pane for Form {
    fn new(_: &Arc<Site>) -> Self {
        Self::default()
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Front matter".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw::draw(app, canvas, inner);
    }

    fn size(app: &App, room: &Room) -> u16 {
        let height = room.rest.height;
        if room.layout.is_zoomed {
            if room.is_focused() { height } else { 0 }
        } else if !Self::can_focus(app) {
            0
        } else if room.is_focused() {
            let rows = app.panes.get::<Self>().fields.len() + 3;
            rows.min(usize::from(height) * 3 / 5) as u16 + 2
        } else if room.layout.is_roomy() {
            (room.whole.height / 12).clamp(2, 3) + 2
        } else if height >= 16 {
            3
        } else {
            0
        }
    }

    fn can_focus(app: &App) -> bool {
        app.document().is_some_and(|document| document.may_have_front_matter())
    }

    fn flush(app: &mut App) {
        write_form(app);
    }

    fn sync(app: &mut App) {
        follow(app);
    }

    fn click(app: &mut App, click: Click) -> Result<()> {
        // Without the focus it showed a summary, not its rows.
        if !click.had_focus {
            return Ok(());
        }
        commands::click(app, click.at, click.count)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        self.typing.as_mut().map(|typing| &mut typing.input)
    }

    fn is_for_typing(&self) -> bool {
        true
    }

    /// Lets typing go on in the same field when the page gets another path.
    fn follow_move(&mut self, from: &str, to: &str) {
        if self.read.0 == from {
            to.clone_into(&mut self.read.0);
            if let Some(typing) = &mut self.typing {
                to.clone_into(&mut typing.base.path);
            }
        }
    }
}

impl Form {
    fn selected(&self) -> Option<&FormField> {
        self.fields.get(self.list.selected()?)
    }

    /// The terms that could finish the last word of a tag list.
    fn completions(&self) -> Vec<&str> {
        let Some(FieldInput { input, terms, .. }) = &self.typing else { return Vec::new() };
        let mut items = input.text().split(',').map(str::trim);
        let started = items.next_back().unwrap_or_default();
        let taken = items.collect::<Vec<_>>();
        if input.cursor() < input.text().len() || terms.iter().any(|term| term == started) {
            return Vec::new();
        }
        let mut fuzzy = Fuzzy::without_gaps(started);
        let fitting = terms
            .iter()
            .map(String::as_str)
            .filter(|it| !taken.contains(it) && fuzzy.score(it).is_some());
        let mut found: Vec<&str> = fitting.collect();
        found.sort_by_key(|term| !term.to_lowercase().starts_with(&started.to_lowercase()));
        found
    }
}

/// Carries what was typed in a field into the page.
fn write_form(app: &mut App) {
    let form = app.panes.get_mut::<Form>();
    let Some(typing) = form.typing.as_mut().filter(|it| it.written != it.input.revision()) else {
        return;
    };
    typing.written = typing.input.revision();
    let base = typing.base.clone();
    let typed = typing.input.text().to_owned();
    let field = form.fields[typing.row].clone();
    let is_changed = typed != typing.original;
    let outcome = edit_front_matter(app, &base, Run::Field, |editor| {
        if is_changed { field.write(editor, &typed) } else { Ok(()) }
    });
    app.report(outcome);
    app.panes.get_mut::<Form>().read.1 =
        app.files.documents.get(&base.path).map(|document| document.editor.revision());
}

/// Gives an open page the text of `base` with a change to its front matter.
fn edit_front_matter(
    app: &mut App,
    base: &SourceFile,
    run: Run,
    change: impl FnOnce(&mut front_matter::Editor) -> Result<()>,
) -> Result<()> {
    let format = app.model.site.default_format();
    let mut editor = front_matter::Editor::of_page(base, format)?;
    change(&mut editor)?;
    let document = app.files.documents.get_mut(&base.path).ok_or_else(App::no_page)?;
    let splice = Splice::between(document.text(), &editor.into_text());
    let from_end = document.text().len() - document.editor.cursor();
    document.editor.apply(splice.as_slice(), run);
    // Where the new text resembles the old, the splice can seem to lie after the cursor.
    if !document.is_raw {
        document.editor.nudge_cursor(document.text().len().saturating_sub(from_end));
    }
    Ok(())
}

/// Reads the fields again when something else changed the page, and starts or ends typing.
fn follow(app: &mut App) {
    let form = app.panes.get_mut::<Form>();
    let site = &app.model.site;
    let Some(document) = app.files.documents.current_mut().filter(|it| it.may_have_front_matter())
    else {
        *form = Form::default();
        if app.layout.focus == PaneId::FORM {
            app.layout.focus = PaneId::TREE;
        }
        return;
    };
    if form.read.0 != document.path() {
        *form = Form { read: (document.path().to_owned(), None), ..Form::default() };
    }
    let is_focused = app.layout.focus == PaneId::FORM;
    let has_left =
        form.typing.as_ref().is_some_and(|it| !is_focused || form.list.selected() != Some(it.row));
    if has_left {
        document.editor.seal();
    }
    let revision = Some(document.editor.revision());
    let root = &document.front.root;
    if std::mem::replace(&mut form.read.1, revision) != revision || has_left {
        let selected = form.selected().map(|field| field.steps.clone());
        form.fields = fields::list(site.config(), root);
        let added =
            form.added.clone().filter(|steps| form.fields.iter().all(|it| it.steps != *steps));
        form.fields.extend(added.map(|steps| FormField::new(site.config(), root, steps)));
        form.list.set_length(form.fields.len() + 1);
        let same = form.fields.iter().position(|field| Some(&field.steps) == selected.as_ref());
        if let Some(row) = same {
            form.list.select(row);
        }
        form.typing = None;
    }
    if !is_focused {
        form.list.select(0);
    } else if form.typing.is_none()
        && document.front.error().is_none()
        && let Some((row, field)) = form.list.selected().zip(form.selected())
        && field.is_typed()
        && let Some(original) = field.text(root)
    {
        let terms = if field.kind == Some(FieldKind::Terms) {
            terms_of(site, &field.label)
        } else {
            Vec::new()
        };
        let input = Editor::field(&original);
        form.typing =
            Some(FieldInput { row, input, written: 0, base: document.source(), original, terms });
    }
}

/// The commonest first.
fn terms_of(site: &Site, taxonomy: &str) -> Vec<String> {
    let mut counted: Vec<_> = site.term_spellings(taxonomy).collect();
    counted.sort_unstable_by_key(|&(term, count)| (std::cmp::Reverse(count), term));
    counted.into_iter().map(|(term, _)| term.to_owned()).collect()
}
