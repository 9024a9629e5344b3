//! The front-matter form. Each key press is written into the page's text at once.

mod commands;
mod draw;
mod fields;

pub use commands::{AREAS, click, toggle_raw};
pub use draw::draw;
use fields::FormField;

use super::Pane;
use crate::front_matter::{self, Step};
use crate::model::FieldKind;
use crate::site::Site;
use crate::source::{Result, SourceFile, Splice};
use crate::tui::app::App;
use crate::tui::editor::{Editor, Run};
use crate::tui::widgets::{Fuzzy, List};

#[derive(Default)]
pub struct Form {
    /// The fields, then a row for adding one.
    pub list: List,
    fields: Vec<FormField>,
    /// A key that the user asked for and has not given a value yet.
    added: Option<Vec<Step>>,
    entry: Option<Entry>,
    /// The page, and the revision of its text, that `fields` was read from.
    read: (String, Option<u64>),
}

/// The field that is being typed in.
struct Entry {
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

impl Form {
    pub fn field(&mut self) -> Option<&mut Editor> {
        self.entry.as_mut().map(|entry| &mut entry.input)
    }

    pub fn rows_wanted(&self) -> usize {
        self.fields.len() + 3
    }

    /// Lets typing go on in the same field when the page gets another path.
    pub fn follow_move(&mut self, from: &str, to: &str) {
        if self.read.0 == from {
            to.clone_into(&mut self.read.0);
            if let Some(entry) = &mut self.entry {
                to.clone_into(&mut entry.base.path);
            }
        }
    }

    fn selected(&self) -> Option<&FormField> {
        self.fields.get(self.list.selected()?)
    }

    /// The terms that could finish the last word of a tag list.
    fn completions(&self) -> Vec<&str> {
        let Some(Entry { input, terms, .. }) = &self.entry else { return Vec::new() };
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

impl App {
    /// Carries what was typed in a field into the page.
    pub fn write_form(&mut self) {
        let Some(entry) = self.form.entry.as_mut().filter(|it| it.written != it.input.revision())
        else {
            return;
        };
        entry.written = entry.input.revision();
        let base = entry.base.clone();
        let typed = entry.input.text().to_owned();
        let field = self.form.fields[entry.row].clone();
        let is_changed = typed != entry.original;
        let outcome = self.edit_front_matter(&base, Run::Field, |editor| match is_changed {
            true => field.write(editor, &typed),
            false => Ok(()),
        });
        self.report(outcome);
        self.form.read.1 =
            self.documents.get(&base.path).map(|document| document.editor.revision());
    }

    /// Gives an open page the text of `base` with a change to its front matter.
    fn edit_front_matter(
        &mut self,
        base: &SourceFile,
        run: Run,
        change: impl FnOnce(&mut front_matter::Editor) -> Result<()>,
    ) -> Result<()> {
        let format = self.model.site.default_format();
        let mut editor = front_matter::Editor::of_page(base, format)?;
        change(&mut editor)?;
        let document = self.documents.get_mut(&base.path).ok_or_else(Self::no_page)?;
        let splice = Splice::between(document.text(), &editor.into_text());
        let from_end = document.text().len() - document.editor.cursor();
        document.editor.apply(splice.as_slice(), run);
        // Where the new text resembles the old, the splice can seem to lie after the cursor.
        if !document.is_raw {
            document.editor.nudge_cursor(document.text().len().saturating_sub(from_end));
        }
        Ok(())
    }
}

/// Reads the fields again when something else changed the page, and starts or ends typing.
pub fn follow(app: &mut App) {
    let form = &mut app.form;
    let site = &app.model.site;
    let Some(document) = app.documents.current_mut().filter(|it| it.may_have_front_matter()) else {
        *form = Form::default();
        app.focus = if app.focus == Pane::Form { Pane::Tree } else { app.focus };
        return;
    };
    if form.read.0 != document.path() {
        *form = Form { read: (document.path().to_owned(), None), ..Form::default() };
    }
    let is_focused = app.focus == Pane::Form;
    let has_left =
        form.entry.as_ref().is_some_and(|it| !is_focused || form.list.selected() != Some(it.row));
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
        same.into_iter().for_each(|row| form.list.select(row));
        form.entry = None;
    }
    if !is_focused {
        form.list.select(0);
    } else if form.entry.is_none()
        && document.front.error().is_none()
        && let Some((row, field)) = form.list.selected().zip(form.selected())
        && let Some(original) = field.text(root).filter(|_| field.is_typed())
    {
        let terms = if field.kind == Some(FieldKind::Terms) {
            terms_of(site, &field.label)
        } else {
            Vec::new()
        };
        let input = Editor::field(&original);
        form.entry =
            Some(Entry { row, input, written: 0, base: document.source(), original, terms });
    }
}

/// The commonest first.
fn terms_of(site: &Site, taxonomy: &str) -> Vec<String> {
    let mut counted: Vec<_> = site.term_spellings(taxonomy).collect();
    counted.sort_unstable_by_key(|&(term, count)| (std::cmp::Reverse(count), term));
    counted.into_iter().map(|(term, _)| term.to_owned()).collect()
}
