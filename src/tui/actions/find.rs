//! Find and replace in the open page.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use regex::{Regex, RegexBuilder};

use super::{go_to, site_search};
use crate::source::{Error, Result, Splice, counted};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{self, Dialog, Reply};
use crate::tui::editor::{Editor, Run};
use crate::tui::pane::PaneId;
use crate::tui::widgets::Canvas;

const FIND: Context = Context("find");

pub const AREAS: &[Area] = &[
    Area {
        title: "Finding",
        context: Context::GLOBAL,
        commands: &[
            Command::new("find.in-page", "Find in this page", |app| open(app, false))
                .hint("find")
                .when(App::is_in_buffer),
            Command::new("find.backward", "Find in this page, upwards", |app| {
                open(app, false)?;
                app.with_dialog(|bar: &mut FindBar, _| {
                    bar.is_forward = false;
                    Ok(Reply::Stay)
                })
            }),
            Command::new("find.replace", "Replace in this page", |app| open(app, true)),
            Command::new("find.next", "Go to the next match", |app| step(app, true)),
            Command::new("find.previous", "Go to the previous match", |app| step(app, false)),
            Command::new("find.in-site", "Search the whole site", site_search::open),
            Command::new("find.line", "Go to a line or heading", go_to::line_or_heading),
        ],
    },
    Area {
        title: "The find bar",
        context: FIND,
        commands: &[
            Command::new("find.below", "Next match", |app| step(app, true)).hint("next"),
            Command::new("find.above", "Previous match", |app| step(app, false)),
            Command::new("find.cancel", "Close the bar and go back to where it began", |app| {
                app.with_dialog(|bar: &mut FindBar, app| {
                    let editor = &mut app.document_mut().ok_or_else(App::no_page)?.editor;
                    editor.select(bar.origin, bar.origin);
                    Ok(Reply::Close)
                })
            }),
            Command::new("find.other-field", "Switch between Find and Replace", |app| {
                app.with_dialog(|bar: &mut FindBar, _| {
                    bar.replacement.get_or_insert_default();
                    bar.is_in_replacement = !bar.is_in_replacement;
                    Ok(Reply::Stay)
                })
            })
            .hint("replace"),
            Command::new("find.replace-all", "Replace every match", |app| {
                app.with_dialog(FindBar::replace_all)
            })
            .hint("replace all"),
            Command::new("find.regex", "Read the text as a regular expression, or not", |app| {
                app.memory.search.is_regex = !app.memory.search.is_regex;
                dialogs::refresh(app);
                Ok(())
            })
            .hint("regex"),
        ],
    },
];

/// What was last looked for.
#[derive(Default)]
pub struct LastSearch {
    query: String,
    is_regex: bool,
    pattern: Option<Regex>,
    /// The mark that was set when the search began.
    mark: Option<usize>,
}

impl LastSearch {
    /// Letter case counts only if the query has a capital.
    pub fn pattern_for(query: &str, is_regex: bool) -> Option<Regex> {
        if query.is_empty() {
            return None;
        }
        let pattern = if is_regex { query.to_owned() } else { regex::escape(query) };
        let mut builder = RegexBuilder::new(&pattern);
        builder.case_insensitive(!query.contains(char::is_uppercase)).multi_line(true).crlf(true);
        builder.build().ok()
    }

    pub fn set(&mut self, query: &str, is_regex: bool) {
        self.query = query.to_owned();
        self.is_regex = is_regex;
        self.pattern = Self::pattern_for(query, is_regex);
    }

    fn matches(&self, editor: &Editor) -> Vec<Range<usize>> {
        let found = self.pattern.iter().flat_map(|pattern| pattern.find_iter(editor.text()));
        found.map(|found| found.range()).filter(|range| range.start >= editor.floor()).collect()
    }

    /// The splice that replaces a match. In a regular expression, `$1` stands for a group.
    pub fn replacing(&self, text: &str, range: Range<usize>, replacement: &str) -> Splice {
        let pattern = if self.is_regex { self.pattern.as_ref() } else { None };
        let mut expanded = String::new();
        match pattern.and_then(|pattern| pattern.captures_at(text, range.start)) {
            Some(groups) => groups.expand(replacement, &mut expanded),
            None => expanded.push_str(replacement),
        }
        Splice::replace(range, expanded)
    }
}

pub struct FindBar {
    query: Editor,
    replacement: Option<Editor>,
    is_in_replacement: bool,
    /// Where the cursor was, which is where the search starts as the query grows.
    origin: usize,
    is_forward: bool,
    /// The query and mode that were last searched for.
    searched: Option<(String, bool)>,
    matches: Vec<Range<usize>>,
}

fn open(app: &mut App, replace: bool) -> Result<()> {
    let editor = &app.document().ok_or_else(App::no_page)?.editor;
    let selected =
        Some(editor.selected_text()).filter(|it| !it.is_empty() && !it.contains(['\n', '\r']));
    let mut query = Editor::new(match selected {
        Some(selected) if !app.memory.search.is_regex => selected,
        _ => &app.memory.search.query,
    });
    query.select(0, usize::MAX);
    let bar = FindBar {
        searched: Some((query.text().to_owned(), app.memory.search.is_regex)),
        query,
        replacement: replace.then(Editor::default),
        is_in_replacement: false,
        origin: editor.selection().start,
        is_forward: true,
        matches: Vec::new(),
    };
    app.memory.search.mark = editor.active_mark();
    app.layout.focus = PaneId::BUFFER;
    app.show(bar);
    Ok(())
}

fn step(app: &mut App, forward: bool) -> Result<()> {
    if app.memory.search.query.is_empty() && app.dialogs.is_empty() {
        return open(app, false);
    }
    let selection = app.document().ok_or_else(App::no_page)?.editor.selection();
    // A match that begins at a bare cursor is the next one, except where that is how it shows.
    let is_on_match = !selection.is_empty() || app.settings.keymap.is_modal;
    app.layout.focus = PaneId::BUFFER;
    if select_match(app, selection.start + usize::from(forward && is_on_match), forward) {
        if app.dialogs.is_empty() {
            leave_match(app);
        }
        return Ok(());
    }
    Err(Error::new(format!("this page does not contain `{}`", app.memory.search.query)))
}

/// Ends a search in a keymap that keeps no match selected. A mark that was set stays.
pub fn leave_match(app: &mut App) {
    let mark = app.memory.search.mark.take();
    if app.settings.keymap.deselects
        && let Some(document) = app.document_mut()
    {
        let cursor = document.editor.cursor();
        document.editor.select(mark.unwrap_or(cursor), cursor);
    }
}

/// Goes round the ends of the page. Returns false if nothing matches.
fn select_match(app: &mut App, from: usize, forward: bool) -> bool {
    let Some(editor) = app.files.documents.current_mut().map(|it| &mut it.editor) else {
        return false;
    };
    let matches = app.memory.search.matches(editor);
    let after = matches.partition_point(|range| range.start < from);
    let index = if forward { Some(after) } else { (after + matches.len()).checked_sub(1) };
    let Some(index) = index.and_then(|index| index.checked_rem(matches.len())) else {
        return false;
    };
    let Range { start, end } = matches[index];
    if app.settings.keymap.is_modal {
        editor.select(start, start);
    } else if app.settings.keymap.deselects && !forward {
        editor.select(end, start);
    } else {
        editor.select(start, end);
    }
    true
}

impl FindBar {
    fn replace_all(&mut self, app: &mut App) -> Result<Reply> {
        let Some(replacement) = &self.replacement else {
            self.replacement = Some(Editor::default());
            self.is_in_replacement = true;
            return Ok(Reply::Stay);
        };
        replace_matches(app, replacement.text()).map(|()| Reply::Close)
    }

    fn status(&self, app: &App) -> Line<'static> {
        let scheme = &app.settings.scheme;
        let start = app.document().map_or(0, |document| document.editor.selection().start);
        match self.matches.binary_search_by_key(&start, |range| range.start) {
            _ if self.query.text().is_empty() => Line::default(),
            _ if app.memory.search.pattern.is_none() => {
                Line::styled("not a valid expression", scheme.error)
            }
            _ if self.matches.is_empty() => Line::styled("not found", scheme.warning),
            Ok(index) => Line::raw(format!("{} of {}", index + 1, self.matches.len())),
            Err(_) => Line::raw(counted(self.matches.len(), "hit")),
        }
    }
}

/// Replaces every match of the current search, as one undo step.
fn replace_matches(app: &mut App, replacement: &str) -> Result<()> {
    let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
    let matches = app.memory.search.matches(editor).into_iter();
    let splices: Vec<Splice> = matches
        .map(|range| app.memory.search.replacing(editor.text(), range, replacement))
        .collect();
    editor.set_cursor(editor.selection().start);
    editor.apply(&splices, Run::Alone);
    app.say(format!("Made {}", counted(splices.len(), "replacement")));
    Ok(())
}

impl Dialog for FindBar {
    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let title = if app.memory.search.is_regex { "Find by regular expression" } else { "Find" };
        let inner = canvas.popup_at(app.layout.dock, title);
        canvas.label_right(Rect { y: app.layout.dock.y, ..inner }, self.status(app));
        let fields = [("› ", Some(&self.query)), ("→ ", self.replacement.as_ref())];
        for (index, (row, (label, field))) in
            inner.inner(Margin::new(1, 0)).rows().zip(fields).enumerate()
        {
            let room = canvas.line(row, Span::styled(label, canvas.scheme.accent));
            if let Some(field) = field {
                canvas.field(room, field, self.is_in_replacement == (index == 1));
            }
        }
    }

    /// Ends a search on its match. In a replacement it goes on to that field, then from match
    /// to match.
    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
        let start = editor.selection().start;
        let current = self.matches.iter().find(|range| range.start == start).cloned();
        match (&self.replacement, current) {
            (None, Some(_)) if start != self.origin => return Ok(Reply::Close),
            (None, _) => {
                let from = start + usize::from(app.settings.keymap.is_modal);
                let is_found = select_match(app, from, self.is_forward);
                return Ok(if is_found { Reply::Close } else { Reply::Stay });
            }
            (Some(_), _) if !self.is_in_replacement => self.is_in_replacement = true,
            (Some(replacement), Some(range)) => {
                let splice = app.memory.search.replacing(editor.text(), range, replacement.text());
                editor.replace(splice.range, &splice.text, Run::Alone);
            }
            (Some(_), None) => {}
        }
        let from = editor.selection().start;
        select_match(app, from, true);
        Ok(Reply::Stay)
    }

    fn context(&self) -> Option<Context> {
        Some(FIND)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        if self.is_in_replacement { self.replacement.as_mut() } else { Some(&mut self.query) }
    }

    fn refresh(&mut self, app: &mut App) -> Reply {
        let wanted = (self.query.text().to_owned(), app.memory.search.is_regex);
        app.memory.search.set(&wanted.0, wanted.1);
        let is_new = self.searched.replace(wanted.clone()) != Some(wanted);
        let is_lost = is_new && !select_match(app, self.origin, self.is_forward);
        let Some(document) = app.files.documents.current_mut() else { return Reply::Close };
        if is_lost {
            document.editor.set_cursor(self.origin);
        }
        self.matches = app.memory.search.matches(&document.editor);
        Reply::Stay
    }

    fn matches(&self) -> &[Range<usize>] {
        &self.matches
    }

    fn docked_rows(&self) -> u16 {
        3 + u16::from(self.replacement.is_some())
    }
}
