//! Clicks, drags and the wheel.

use std::time::{Duration, Instant};

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::source::Result;
use crate::tui::app::App;
use crate::tui::dialogs::notices;
use crate::tui::panes::{Pane, build, form, outline, tree};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_ROWS: isize = 3;

#[derive(Default)]
pub struct Pointer {
    drag: Option<Drag>,
    /// The last click, and how many came at that place in quick succession.
    last_click: Option<(Instant, Position, usize)>,
}

#[derive(Clone, Copy)]
enum Drag {
    Border(Pane),
    Selection,
}

impl App {
    pub fn handle_mouse(&mut self, event: MouseEvent) {
        let at = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::ScrollUp => self.scroll(at, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => self.scroll(at, WHEEL_ROWS),
            MouseEventKind::Down(MouseButton::Left) => {
                self.message = None;
                let outcome = self.click(at, event.modifiers.contains(KeyModifiers::SHIFT));
                self.report(outcome);
            }
            MouseEventKind::Drag(MouseButton::Left) => self.drag(at),
            MouseEventKind::Up(_) => self.layout.pointer.drag = None,
            _ => {}
        }
    }

    fn pane_at(&self, at: Position) -> Option<Pane> {
        let in_preview = self.layout.preview.contains(at).then_some(Pane::Buffer);
        Pane::ALL.into_iter().find(|&pane| self.layout.area_of(pane).contains(at)).or(in_preview)
    }

    fn scroll(&mut self, at: Position, rows: isize) {
        if let Some(list) = self.dialogs.last_mut().and_then(|dialog| dialog.list()) {
            return list.scroll(rows);
        }
        match self.pane_at(at) {
            Some(Pane::Buffer) => {
                self.document_mut().into_iter().for_each(|it| it.editor.scroll(rows))
            }
            Some(Pane::Outline) => self.outline.scroll(at, rows),
            Some(pane) => self.list_of(pane).into_iter().for_each(|list| list.scroll(rows)),
            None => {}
        }
    }

    fn click(&mut self, at: Position, extend: bool) -> Result<()> {
        let last = self.layout.pointer.last_click;
        let repeated =
            last.filter(|(time, place, _)| *place == at && time.elapsed() < DOUBLE_CLICK);
        let clicks = repeated.map_or(1, |(.., clicks)| clicks % 3 + 1);
        self.layout.pointer.last_click = Some((Instant::now(), at, clicks));
        self.dialogs.pop_if(|dialog| {
            !dialog.fades_panes() && dialog.list().is_none_or(|it| !it.contains(at))
        });
        if let Some(dialog) = self.dialogs.last_mut() {
            let is_chosen = dialog.list().is_some_and(|list| list.click(at)) && clicks == 2;
            return if is_chosen { self.accept_dialog() } else { Ok(()) };
        }
        if self.layout.notice.contains(at) {
            return notices::open(self);
        }
        self.layout.pointer.drag = self.border_at(at).map(Drag::Border);
        let Some(pane) = self.pane_at(at).filter(|_| self.layout.pointer.drag.is_none()) else {
            return Ok(());
        };
        let had_focus = std::mem::replace(&mut self.focus, pane) == pane;
        match pane {
            Pane::Tree => tree::click(self, at, clicks),
            // Without the focus it shows a summary, not its rows.
            Pane::Form if !had_focus => Ok(()),
            Pane::Form => form::click(self, at, clicks),
            Pane::Outline => outline::click(self, at),
            Pane::Build => build::click(self, at),
            Pane::Buffer if self.layout.preview.contains(at) => Ok(()),
            Pane::Buffer => {
                self.layout.pointer.drag = Some(Drag::Selection);
                self.select_at(at, clicks, extend);
                Ok(())
            }
        }
    }

    /// The pane whose size the border at this place sets.
    fn border_at(&self, at: Position) -> Option<Pane> {
        let [tree, _, _, outline, build] = self.layout.panes;
        let is_near = |edge: u16, place: u16| (edge.saturating_sub(1)..=edge).contains(&place);
        let borders = [
            (Pane::Build, !build.is_empty() && is_near(build.y, at.y)),
            (Pane::Tree, !tree.is_empty() && at.y < tree.bottom() && is_near(tree.right(), at.x)),
            (
                Pane::Outline,
                !outline.is_empty() && at.y < outline.bottom() && is_near(outline.x, at.x),
            ),
        ];
        let can_resize = self.layout.is_roomy() && !self.layout.is_zoomed;
        borders.into_iter().find(|(_, is_there)| *is_there && can_resize).map(|(pane, _)| pane)
    }

    fn drag(&mut self, at: Position) {
        let screen = self.layout.screen;
        let sizes = &mut self.layout.sizes;
        match self.layout.pointer.drag {
            Some(Drag::Border(Pane::Tree)) => sizes.tree = Some(at.x.saturating_add(1)),
            Some(Drag::Border(Pane::Outline)) => {
                sizes.outline = Some(screen.width.saturating_sub(at.x))
            }
            Some(Drag::Border(_)) => {
                let bars = 1 + self.layout.notice.height;
                sizes.build = Some(screen.height.saturating_sub(at.y).saturating_sub(bars))
            }
            Some(Drag::Selection) => self.select_at(at, 1, true),
            None => {}
        }
    }

    /// One click places the cursor, two select a word, and three a line.
    fn select_at(&mut self, at: Position, clicks: usize, extend: bool) {
        let origin = self.buffer.text_area;
        let Some(editor) = self.document_mut().map(|document| &mut document.editor) else { return };
        let row = at.y as isize - origin.y as isize;
        let offset = editor.offset_at(at.x.saturating_sub(origin.x).into(), row);
        let range = match clicks {
            1 => (if extend { editor.anchor() } else { offset })..offset,
            2 => editor.word_at(offset),
            _ => editor.line_range(editor.lines().row_at(offset)),
        };
        editor.select(range.start, range.end);
        // The text stays under the pointer, unless that has left the window.
        if (0..origin.height as isize).contains(&row) {
            editor.scroll(0);
        }
    }
}
