//! Drawing on the screen. All text passes through here, so control characters become signs.

use std::num::NonZeroU16;
use std::rc::Rc;

use ratatui::buffer::{Buffer, CellDiffOption};
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use crate::source::escape::printable;
use crate::tui::editor::{Editor, wrap};
use crate::tui::settings::Scheme;

/// Deckle's own signs, and what stands for them where only ASCII can be shown.
const ASCII: &[(&str, char)] = &[
    ("╭╮╰╯├┤┬┴┼┌┐└┘", '+'),
    ("─━·░", '-'),
    ("│▌▏", '|'),
    ("┃█", '#'),
    ("▾↓", 'v'),
    ("▸›→↗", '>'),
    ("‹←", '<'),
    ("↑", '^'),
    ("✓", '+'),
    ("✗", 'x'),
    ("●•", '*'),
    ("◦○", 'o'),
    ("…", '~'),
];

pub struct Canvas<'a> {
    pub scheme: Rc<Scheme>,
    /// Where the terminal's cursor shows, if anywhere.
    pub cursor: Option<Position>,
    buffer: &'a mut Buffer,
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, scheme: Rc<Scheme>) -> Self {
        buffer.set_style(buffer.area, scheme.text);
        Self { scheme, cursor: None, buffer }
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    pub fn tint(&mut self, area: Rect, style: Style) {
        self.buffer.set_style(area, style);
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.tint(area, self.scheme.text);
    }

    /// Draws in the first row of `area`, with an ellipsis if the line does not fit, and returns
    /// what is left of that row.
    pub fn line<'l>(&mut self, area: Rect, line: impl Into<Line<'l>>) -> Rect {
        let line = line.into();
        let area = Rect { height: area.height.min(1), ..area };
        let area = area.intersection(self.area());
        if area.is_empty() {
            return area;
        }
        let is_cut = width(&line) > usize::from(area.width);
        let mut x = area.x;
        let end = area.right() - u16::from(is_cut);
        for span in &line.spans {
            let text = printable(&span.content);
            let style = line.style.patch(span.style);
            let room = usize::from(end - x);
            x = self.put(Rect { x, width: end - x, ..area }, &text, style);
            if is_cut && text.width() > room {
                x = self.buffer.set_stringn(x, area.y, "…", 1, style).0;
                break;
            }
        }
        Rect { x, width: area.right() - x, ..area }
    }

    /// Draws at the right end of the row, and returns what is left of it.
    pub fn line_right<'l>(&mut self, area: Rect, line: impl Into<Line<'l>>) -> Rect {
        let line = line.into();
        let taken = width(&line).min(area.width.into()) as u16;
        self.line(Rect { x: area.right() - taken, width: taken, ..area }, line);
        Rect { width: area.width - taken, ..area }
    }

    pub fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'l>>) {
        for (row, line) in area.rows().zip(lines) {
            self.line(row, line);
        }
    }

    /// Draws one character of editable text in the cells that [`wrap::cells`] gave it.
    pub fn character(&mut self, cells: Rect, character: &str, style: Style) {
        let shown = match printable(character) {
            _ if character == "\t" => "    ".into(),
            shown if shown.width() == 0 => "\u{FFFD}".into(),
            shown => shown,
        };
        if self.area().contains(cells.as_position()) {
            self.put(cells, &shown, style);
        }
    }

    /// Draws a one-line field, scrolled so that its cursor shows.
    pub fn field(&mut self, area: Rect, field: &Editor, has_cursor: bool) {
        let cursor = wrap::advance(0, &field.text()[..field.cursor()]);
        let hidden = (cursor + 1).saturating_sub(area.width.into());
        let mut column = 0;
        for (at, character) in wrap::characters(field.text()) {
            let size = wrap::cells(character, column);
            if column + size > hidden + usize::from(area.width) {
                break;
            }
            if column >= hidden {
                let is_selected = field.selection().contains(&at);
                let style = if is_selected { self.scheme.selected } else { Style::new() };
                let cells = Rect::new(area.x + (column - hidden) as u16, area.y, size as u16, 1);
                self.character(cells, character, style);
            }
            column += size;
        }
        if has_cursor && !area.is_empty() {
            self.cursor = Some(Position::new(area.x + (cursor - hidden) as u16, area.y));
        }
    }

    /// Draws a border with a title, and returns the room inside.
    pub fn frame<'l>(&mut self, area: Rect, title: impl Into<Line<'l>>, is_focused: bool) -> Rect {
        let block = Block::bordered().border_type(BorderType::Rounded);
        let inner = block.inner(area);
        block.border_style(self.border(is_focused)).render(area, self.buffer);
        let style = if is_focused { self.scheme.title_focused } else { self.scheme.title };
        self.label(Rect { y: area.y, height: 1, ..inner }, title.into().patch_style(style));
        inner
    }

    /// Draws a line across a frame at the row `inner`, with a title in it.
    pub fn divider<'l>(&mut self, inner: Rect, title: impl Into<Line<'l>>, is_focused: bool) {
        let rule = format!("├{}┤", "─".repeat(inner.width.into()));
        let row = Rect { x: inner.x.saturating_sub(1), width: inner.width + 2, ..inner };
        self.clear(Rect { height: row.height.min(1), ..row });
        self.line(row, Span::styled(rule, self.border(is_focused)));
        self.label(inner, title.into().patch_style(self.scheme.title));
    }

    /// Writes into a row of border, at its right end.
    pub fn label_right<'l>(&mut self, row: Rect, label: impl Into<Line<'l>>) {
        let label = label.into();
        let taken = (width(&label) + 2).min(row.width.into()) as u16;
        self.label(Rect { x: row.right() - taken, width: taken, ..row }, label);
    }

    /// Opens a frame in the upper middle of the screen, at most as large as asked, and returns
    /// the room inside. The hint bar stays in sight.
    pub fn popup<'l>(&mut self, title: impl Into<Line<'l>>, width: u16, height: u16) -> Rect {
        let screen = self.area();
        let room = screen.height.saturating_sub(2);
        let height = height.min(room);
        let width = Constraint::Length(self.popup_width(width));
        let area =
            Rect { y: 1 + (room - height) / 3, height, ..screen.centered_horizontally(width) };
        self.popup_at(area, title)
    }

    /// A popup that would leave only the panes' borders beside it covers those too.
    pub fn popup_width(&self, wanted: u16) -> u16 {
        if wanted.saturating_add(6) > self.area().width { self.area().width } else { wanted }
    }

    pub fn popup_at<'l>(&mut self, area: Rect, title: impl Into<Line<'l>>) -> Rect {
        let area = area.intersection(self.area());
        // A wide character that starts beside the popup would cover its border.
        for row in area.rows().filter(|row| row.x > 0) {
            let beside = &mut self.buffer[(row.x - 1, row.y)];
            if beside.symbol().width() > 1 {
                beside.set_char(' ');
            }
        }
        self.clear(area);
        self.frame(area, title, true)
    }

    /// Marks on the border right of `inner` which part of `total` things is in sight.
    pub fn scroll_mark(&mut self, inner: Rect, shown: std::ops::Range<usize>, total: usize) {
        let height = usize::from(inner.height);
        if shown.len() >= total || height < 2 {
            return;
        }
        let size = (shown.len() * height / total).max(1);
        let top = (shown.start * (height - size)).div_ceil(total - shown.len()).min(height - size);
        for row in inner.rows().skip(top).take(size) {
            self.line(Rect { x: inner.right(), width: 1, ..row }, "┃");
        }
    }

    /// Lets what is drawn so far step back behind a dialog.
    pub fn fade(&mut self, area: Rect) {
        self.cursor = None;
        self.tint(area, self.scheme.text.patch(self.scheme.border).not_reversed());
    }

    pub fn reduce_to_ascii(&mut self) {
        for cell in self.buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            if let Some((_, plain)) = ASCII.iter().find(|(signs, _)| signs.contains(cell.symbol()))
            {
                cell.set_char(*plain);
            }
        }
    }

    /// Writes as much as fits, and returns the column after it.
    fn put(&mut self, room: Rect, text: &str, style: Style) -> u16 {
        // ratatui counts a cell too many for the voicing marks of half-width katakana.
        const VOICING_MARKS: [char; 2] = ['\u{ff9e}', '\u{ff9f}'];
        let end = room.right().min(self.area().right());
        let mut x = room.x;
        for piece in text.split_inclusive(VOICING_MARKS) {
            let plain = piece.strip_suffix(VOICING_MARKS).unwrap_or(piece);
            let fits = plain.len() < piece.len() && plain.width() < usize::from(end - x);
            x = self.buffer.set_stringn(x, room.y, plain, usize::from(end - x), style).0;
            if !fits {
                break;
            }
            let cell = self.buffer[(x, room.y)].set_symbol(&piece[plain.len()..]).set_style(style);
            cell.diff_option = CellDiffOption::ForcedWidth(NonZeroU16::MIN);
            x += 1;
        }
        x
    }

    fn label(&mut self, row: Rect, label: Line) {
        let taken = (width(&label) + 2).min(row.width.into()) as u16;
        if taken > 2 {
            self.clear(Rect { width: taken, height: row.height.min(1), ..row });
            self.line(Rect { x: row.x + 1, width: taken - 2, ..row }, label);
        }
    }

    fn border(&self, is_focused: bool) -> Style {
        if is_focused { self.scheme.border_focused } else { self.scheme.border }
    }
}

fn width(line: &Line) -> usize {
    line.spans.iter().map(|span| printable(&span.content).width()).sum()
}
