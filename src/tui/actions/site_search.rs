//! Searching the text of every page, with results that follow the typing.

use std::ops::Range;

use ratatui::text::Span;
use rayon::prelude::*;
use regex::Regex;

use super::find::LastSearch;
use crate::site::Site;
use crate::source::{Result, SourceFile, counted};
use crate::tui::app::App;
use crate::tui::dialogs::{Dialog, Reply, draw_query};
use crate::tui::editor::Editor;
use crate::tui::widgets::{Canvas, List, Row};

/// More hits than this call for a longer query, not a longer list.
const HIT_LIMIT: usize = 2000;

#[derive(Default)]
struct SiteSearch {
    query: Editor,
    /// The query and the model's version of the search that is running or was run last.
    asked: (String, u64),
    is_searching: bool,
    /// Enter came before the hits did.
    opens_first: bool,
    hits: Vec<Hit>,
    list: List,
}

/// The first match in a line.
struct Hit {
    path: String,
    line: usize,
    range: Range<usize>,
    /// The text before the match, the match, and the text after it.
    excerpt: [String; 3],
}

pub fn open(app: &mut App) -> Result<()> {
    app.show(SiteSearch::default());
    Ok(())
}

impl Dialog for SiteSearch {
    fn draw(&mut self, canvas: &mut Canvas, _: &App) {
        let inner = canvas.popup("Search the site", 130, 40);
        let scheme = canvas.scheme.clone();
        let count = match self.hits.len() {
            _ if self.query.text().is_empty() => String::new(),
            HIT_LIMIT => format!("the first {HIT_LIMIT} lines"),
            count => counted(count, "line"),
        };
        let area = draw_query(canvas, inner, &self.query, &count);
        self.list.draw(canvas, area, true, |index| {
            let Hit { path, line, excerpt: [before, found, after], .. } = &self.hits[index];
            let left =
                vec![Span::raw(before), Span::styled(found, scheme.matched), Span::raw(after)];
            let place = path
                .split_once('/')
                .filter(|(first, _)| *first == "content")
                .map_or(&**path, |it| it.1);
            Row::new(left, Span::styled(format!(" {place}:{line}"), scheme.muted))
        });
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        self.opens_first = self.is_searching;
        if self.is_searching {
            return Ok(Reply::Stay);
        }
        let Some(hit) = self.list.selected().map(|it| &self.hits[it]) else {
            return Ok(Reply::Stay);
        };
        app.open_at_offset(&hit.path, hit.range.start)?;
        app.memory.search.set(self.query.text(), false);
        app.vim.search.set_text(self.query.text());
        Ok(Reply::Close)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        Some(&mut self.query)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn refresh(&mut self, app: &mut App) -> Reply {
        let wanted = (self.query.text().to_owned(), app.model.version());
        if !self.is_searching && wanted != self.asked {
            if wanted.0 != self.asked.0 {
                self.list.select(0);
            }
            let site = app.model.site.clone();
            let pattern = LastSearch::pattern_for(&wanted.0, false);
            self.asked = wanted;
            self.is_searching = true;
            app.jobs.spawn(
                "Searching",
                move || Ok(pattern.map(|pattern| search(&site, &pattern)).unwrap_or_default()),
                take_hits,
            );
        }
        Reply::Stay
    }
}

fn take_hits(app: &mut App, hits: Result<Vec<Hit>>) -> Result<()> {
    app.with_dialog(|search: &mut SiteSearch, app| {
        search.is_searching = false;
        search.hits = hits?;
        search.list.set_length(search.hits.len());
        search.refresh(app);
        if search.opens_first { search.accept(app) } else { Ok(Reply::Stay) }
    })
}

fn search(site: &Site, pattern: &Regex) -> Vec<Hit> {
    let mut hits = Vec::new();
    // Batches let a common word stop early, while the hits keep the order of the files.
    for batch in site.files().documents.chunks(512) {
        let files = batch.par_iter().flatten().map(|document| &document.file);
        hits.par_extend(files.flat_map_iter(|file| hits_in(file, pattern)));
        if hits.len() >= HIT_LIMIT {
            hits.truncate(HIT_LIMIT);
            break;
        }
    }
    hits
}

fn hits_in<'a>(file: &'a SourceFile, pattern: &'a Regex) -> impl Iterator<Item = Hit> + 'a {
    let text = &file.text;
    let mut last_line = 0;
    let hit = move |found: regex::Match| {
        let line = file.lines().line_at(found.start());
        if std::mem::replace(&mut last_line, line) == line {
            return None;
        }
        let whole = file.lines().line_range(text, line);
        let start = text.ceil_char_boundary(found.start().saturating_sub(24)).max(whole.start);
        let end = text.floor_char_boundary(found.end() + 160).min(whole.end);
        let cut = if start > whole.start { "…" } else { "" };
        let before = [cut, text[start..found.start()].trim_start()].concat();
        let excerpt =
            [&before, found.as_str(), text.get(found.end()..end)?].map(|it| it.replace('\t', " "));
        Some(Hit { path: file.path.clone(), line, range: found.range(), excerpt })
    };
    pattern.find_iter(text).filter_map(hit).take(HIT_LIMIT)
}
