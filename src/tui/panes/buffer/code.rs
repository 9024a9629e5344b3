//! Colours for code blocks. Highlighting is too slow for a frame, so a worker does it.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use ratatui::style::Style;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::Buffer;
use crate::generate::content::highlight::{self, Class};
use crate::tui::app::App;
use crate::tui::settings::Scheme;

/// Of a longer block, only the text from this far above the window is read.
const CONTEXT: usize = 16 * 1024;
const LINE_LIMIT: usize = 20_000;

type Tokens = Vec<(Range<usize>, Class)>;

/// Tokens are kept by the text of their line, so the lines around an edit keep their colours
/// while their block is read again.
#[derive(Default)]
pub struct CodeColours {
    lines: HashMap<u64, Tokens>,
    /// The blocks in sight that have been read.
    blocks: HashSet<u64>,
    /// The tokens of the line that is being typed, which stand in until its own arrive.
    edited: Option<(u64, Tokens)>,
    is_reading: bool,
}

impl CodeColours {
    pub fn of_line(
        &self,
        language: &str,
        line: &str,
        scheme: &Scheme,
    ) -> Vec<(Range<usize>, Style)> {
        let key = key(language, line);
        let edited = self.edited.as_ref().filter(|(edited, _)| *edited == key);
        let tokens = self.lines.get(&key).or(edited.map(|(_, tokens)| tokens));
        let snap = |at: usize| line.floor_char_boundary(at);
        let styled = |(range, class): &(Range<usize>, Class)| {
            (snap(range.start)..snap(range.end), style(*class, scheme))
        };
        tokens.into_iter().flatten().map(styled).collect()
    }
}

/// Has the blocks in sight read, if they have not been.
pub fn request(app: &mut App, shown: &Range<usize>) {
    let Some(document) = app.files.documents.current() else { return };
    let code = &mut app.panes.get_mut::<Buffer>().code;
    let text = document.text();
    let lines = document.editor.lines();
    let line_at = |offset| lines.line_range(lines.row_at(offset));
    // The range is rounded, so that scrolling does not make each frame a new request.
    let start = line_at(shown.start.saturating_sub(CONTEXT) / CONTEXT * CONTEXT).start;
    let end = line_at(shown.end.next_multiple_of(CONTEXT / 4)).end;
    let mut in_sight = HashSet::default();
    let mut unread = Vec::new();
    for fence in document
        .fences()
        .iter()
        .filter(|it| it.code.end >= shown.start && it.code.start <= shown.end)
    {
        let block =
            text.get(fence.code.start.max(start)..fence.code.end.min(end)).unwrap_or_default();
        if in_sight.insert(key(&fence.language, block))
            && !code.blocks.contains(&key(&fence.language, block))
        {
            unread.push((fence.language.clone(), block.to_owned()));
        }
        if (fence.code.start..=fence.code.end).contains(&document.editor.cursor()) {
            let line = key(&fence.language, lines.line(document.editor.row()));
            let tokens =
                code.lines.get(&line).cloned().or(code.edited.take().map(|(_, tokens)| tokens));
            code.edited = tokens.map(|tokens| (line, tokens));
        }
    }
    if unread.is_empty() || std::mem::replace(&mut code.is_reading, true) {
        return;
    }
    app.jobs.spawn(
        "Highlighting code",
        move || {
            Ok(unread
                .iter()
                .flat_map(|(language, block)| read(language, block))
                .collect::<Vec<_>>())
        },
        |app, lines| {
            let code = &mut app.panes.get_mut::<Buffer>().code;
            code.is_reading = false;
            code.blocks = in_sight;
            if code.lines.len() > LINE_LIMIT {
                *code = CodeColours::default();
            }
            code.lines.extend(lines?);
            Ok(())
        },
    );
}

fn read(language: &str, block: &str) -> Vec<(u64, Tokens)> {
    let mut tokens = highlight::tokens(language, block).into_iter().flatten().peekable();
    let mut start = 0;
    let line = |line: &str| {
        let own =
            std::iter::from_fn(|| tokens.next_if(|token| token.range().start < start + line.len()));
        let own =
            own.map(|it| (it.range().start - start..it.range().end - start, it.class)).collect();
        start += line.len();
        (key(language, line.trim_end_matches(['\r', '\n'])), own)
    };
    block.split_inclusive('\n').map(line).collect()
}

fn key(language: &str, text: &str) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), xxh3_64(language.as_bytes()))
}

fn style(class: Class, scheme: &Scheme) -> Style {
    match class {
        Class::Keyword => scheme.keyword,
        Class::String => scheme.string,
        Class::Comment => scheme.comment,
        Class::Constant | Class::Number | Class::Escape => scheme.constant,
        Class::Function | Class::Builtin | Class::Tag => scheme.function,
        Class::Type | Class::Name | Class::Attribute => scheme.kind,
        Class::Variable | Class::Operator => Style::new(),
        Class::Heading => scheme.heading,
        Class::Inserted => scheme.added,
        Class::Deleted => scheme.removed,
        Class::Emphasis => Style::new().italic(),
        Class::Strong => Style::new().bold(),
    }
}
