//! Find and replace in every page, with a list of hits that can be left out one by one.

use std::sync::Arc;

use foldhash::HashSet;
use ratatui::layout::{Constraint, Layout, Margin};
use ratatui::style::Modifier;
use ratatui::text::Span;

use crate::refactor::replace::{Hit, Search};
use crate::site::Site;
use crate::source::{Error, Result, counted};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Dialog, Reply};
use crate::tui::editor::Editor;
use crate::tui::plans;
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, List, Row};

const CONTEXT: Context = Context("replace");
/// Only so many hits are listed. All are replaced.
const HITS_SHOWN: usize = 5000;

pub const AREA: Area = Area {
    title: "Replacing in every page",
    context: CONTEXT,
    commands: &[
        Command::new("replace.next-field", "Go to the other field, or to the hits", |app| {
            change(app, |it| it.focus = (it.focus + 1) % 3)
        })
        .hint("next field"),
        Command::new("replace.previous-field", "Go back a field", |app| {
            change(app, |it| it.focus = (it.focus + 2) % 3)
        }),
        Command::new("replace.toggle-hit", "Leave the hit out, or take it in again", |app| {
            change(app, Replace::toggle_hit)
        })
        .hint("leave out"),
        Command::new("replace.regex", "Read the text as a regular expression, or not", |app| {
            change(app, |it| it.is_regex = !it.is_regex)
        })
        .hint("regex"),
        Command::new("replace.ignore-case", "Match either letter case, or not", |app| {
            change(app, |it| it.ignores_case = !it.ignores_case)
        })
        .hint("case"),
        Command::new("replace.spare-links", "Leave the targets of links alone, or not", |app| {
            change(app, |it| it.spares_links = !it.spares_links)
        })
        .hint("links"),
    ],
};

#[derive(Default)]
struct Replace {
    fields: [Editor; 2],
    /// One of the fields, or after them the list.
    focus: usize,
    is_regex: bool,
    ignores_case: bool,
    spares_links: bool,
    /// The search and the model's version that `found` is for, or is being made for.
    asked: (Search, u64),
    is_searching: bool,
    found: Option<(Arc<Site>, Vec<Hit>)>,
    error: Option<Error>,
    /// The file and offset of each hit that the user has left out.
    left_out: HashSet<(String, usize)>,
    list: List,
}

pub fn open(app: &mut App) -> Result<()> {
    let selected = app.document().map_or("", |document| document.editor.selected_text());
    let find = Editor::field(if selected.contains(['\r', '\n']) { "" } else { selected });
    app.show(Replace { fields: [find, Editor::default()], ..Replace::default() });
    Ok(())
}

fn change(app: &mut App, change: impl FnOnce(&mut Replace)) -> Result<()> {
    app.with_dialog(|dialog: &mut Replace, app| {
        change(dialog);
        Ok(dialog.refresh(app))
    })
}

fn key(hit: &Hit) -> (String, usize) {
    (hit.path.clone(), hit.splice.range.start)
}

impl Replace {
    fn search(&self) -> Search {
        let [find, replacement] = self.fields.each_ref().map(|field| field.text().to_owned());
        let Self { is_regex, ignores_case, spares_links, .. } = *self;
        Search { find, replacement, is_regex, ignores_case, spares_links }
    }

    fn hits(&self) -> &[Hit] {
        self.found.as_ref().map_or(&[], |(_, hits)| hits)
    }

    fn toggle_hit(&mut self) {
        let Some(hit) = self.list.selected().and_then(|row| self.hits().get(row)).map(key) else {
            return;
        };
        if !self.left_out.remove(&hit) {
            self.left_out.insert(hit);
        }
        self.list.step(1);
    }

    fn status(&self) -> String {
        let count = match self.hits().len() {
            HITS_SHOWN.. => format!("over {HITS_SHOWN} hits"),
            count => counted(count, "hit"),
        };
        match (&self.error, self.left_out.len()) {
            _ if self.fields[0].text().is_empty() => String::new(),
            (Some(error), _) => error.to_string(),
            (None, 0) => count,
            (None, left_out) => format!("{count}, {left_out} left out"),
        }
    }

    fn row(&self, index: usize, width: usize, scheme: &Scheme) -> Option<Row<'static>> {
        let (site, hits) = self.found.as_ref()?;
        let (hit, is_left_out) =
            hits.get(index).map(|hit| (hit, self.left_out.contains(&key(hit))))?;
        let text = &site.text(&hit.path)?.text;
        let range = &hit.splice.range;
        let start =
            text.ceil_char_boundary(range.start.saturating_sub(width / 5)).max(hit.context.start);
        let part = |text: &str, style| Span::styled(text.replace(['\t', '\n'], " "), style);
        let plain = if is_left_out { scheme.muted } else { scheme.text };
        let (old, new) = if is_left_out {
            (scheme.muted, "")
        } else {
            (scheme.removed.add_modifier(Modifier::CROSSED_OUT), &*hit.splice.text)
        };
        let spans = vec![
            part(if is_left_out { "[ ] " } else { "[x] " }, plain),
            part(if start > hit.context.start { "…" } else { "" }, plain),
            part(text.get(start..range.start)?.trim_start(), plain),
            part(&text[range.clone()], old),
            part(if new.is_empty() { "" } else { "→" }, scheme.muted),
            part(new, scheme.added),
            part(text.get(range.end..hit.context.end)?, plain),
        ];
        // The end of a path says most.
        let start = hit.path.ceil_char_boundary(hit.path.len().saturating_sub(width / 4));
        let place =
            format!(" {}{}:{}", if start > 0 { "…" } else { "" }, &hit.path[start..], hit.line);
        Some(Row::new(spans, Span::styled(place, scheme.muted)))
    }
}

impl Dialog for Replace {
    fn draw(&mut self, canvas: &mut Canvas, _: &App) {
        let inner = canvas.popup("Replace in every page", 130, 40);
        let scheme = canvas.scheme.clone();
        let heights = [
            Constraint::Length(1),
            Constraint::Length(1),
            Constraint::Length(1),
            Constraint::Fill(1),
        ];
        let [find, replacement, rule, hits] = inner.layout(&Layout::vertical(heights));
        let options = [(self.is_regex, "regex   "), (self.ignores_case, "any case")];
        for (index, (area, label)) in
            [(find, "Find    "), (replacement, "Replace ")].into_iter().enumerate()
        {
            let style = if self.focus == index { scheme.accent } else { scheme.muted };
            let area = canvas.line(area.inner(Margin::new(1, 0)), Span::styled(label, style));
            let (is_on, option) = options[index];
            let option = format!(" [{}] {option}", if is_on { 'x' } else { ' ' });
            let area = canvas.line_right(area, Span::styled(option, scheme.muted));
            canvas.field(area, &self.fields[index], self.focus == index);
        }
        canvas.divider(rule, self.status(), true);
        let links = format!("[{}] spare links", if self.spares_links { 'x' } else { ' ' });
        canvas.label_right(rule, Span::styled(links, scheme.muted));
        self.list.draw(canvas, hits, self.focus == 2, |index| {
            self.row(index, hits.width.into(), &scheme).unwrap_or_default()
        });
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        if self.focus == 0 {
            self.focus = 1;
            return Ok(Reply::Stay);
        }
        let site = app.current_site()?;
        let search = self.search();
        let left_out = self.left_out.clone();
        plans::propose(app, move || {
            let mut hits = search.hits(&site, usize::MAX)?;
            hits.retain(|hit| !left_out.contains(&key(hit)));
            if hits.is_empty() {
                return Err(Error::new("there is nothing to replace"));
            }
            search.plan(&site, &hits)
        });
        Ok(Reply::Close)
    }

    fn context(&self) -> Option<Context> {
        Some(CONTEXT)
    }

    fn allows_retry(&self) -> bool {
        true
    }

    fn field(&mut self) -> Option<&mut Editor> {
        self.fields.get_mut(self.focus)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn refresh(&mut self, app: &mut App) -> Reply {
        let wanted = (self.search(), app.model.version());
        if self.is_searching || wanted == self.asked {
            return Reply::Stay;
        }
        let pattern = |search: &Search| Search { replacement: String::new(), ..search.clone() };
        if pattern(&wanted.0) != pattern(&self.asked.0) {
            self.left_out.clear();
            self.list.select(0);
        }
        let site = Arc::clone(&app.model.site);
        let search = wanted.0.clone();
        self.asked = wanted;
        self.is_searching = true;
        app.jobs.spawn(
            "Searching",
            move || search.hits(&site, HITS_SHOWN).map(|hits| (site, hits)),
            |app, found| {
                change(app, |dialog| {
                    dialog.is_searching = false;
                    dialog.error = found.as_ref().err().cloned();
                    dialog.found = found.ok();
                    dialog.list.set_length(dialog.hits().len());
                })
            },
        );
        Reply::Stay
    }
}
