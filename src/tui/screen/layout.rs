//! Sharing the window among the panes.

use ratatui::layout::Rect;
use serde::{Deserialize, Serialize};

use super::mouse::Pointer;
use crate::tui::app::App;
use crate::tui::panes::Pane;

/// From this size on, all five panes show.
const ROOMY: (u16, u16) = (110, 20);

#[derive(Default)]
pub struct Layout {
    pub sizes: Sizes,
    pub is_zoomed: bool,
    pub shows_preview: bool,
    /// In the order of [`Pane::ALL`]; empty for a pane that does not show.
    pub panes: [Rect; 5],
    pub preview: Rect,
    /// Under the buffer, for a dialog that asks for rows there.
    pub dock: Rect,
    /// Empty while no notice is waiting.
    pub notice: Rect,
    pub screen: Rect,
    pub(super) pointer: Pointer,
}

/// The sizes that the user has dragged panes to.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Sizes {
    pub tree: Option<u16>,
    pub outline: Option<u16>,
    pub build: Option<u16>,
}

impl Layout {
    pub fn area_of(&self, pane: Pane) -> Rect {
        self.panes[pane as usize]
    }

    pub fn is_roomy(&self) -> bool {
        self.screen.width >= ROOMY.0 && self.screen.height >= ROOMY.1
    }
}

pub fn arrange(app: &mut App, screen: Rect) {
    app.layout.screen = screen;
    let mut rest = Rect { y: 1, height: screen.height - 2, ..screen };
    app.layout.notice = cut_bottom(&mut rest, u16::from(!app.notices().is_empty()));
    let layout = &app.layout;
    let focus = app.focus;
    let width = rest.width;
    let height = rest.height;
    let sizes = layout.sizes;
    // The focused pane gets its size; the others get theirs if there is room for all.
    let size = |pane: Pane, whole: u16, focused: u16, unfocused: u16| match focus == pane {
        true if layout.is_zoomed => whole,
        true => focused,
        false if layout.is_zoomed || !layout.is_roomy() => 0,
        false => unfocused,
    };
    let side = |wanted: Option<u16>, usual: u16| match layout.is_roomy() {
        true => wanted.unwrap_or(usual.clamp(28, 44)).clamp(12, width * 2 / 5),
        false if width < 70 => width,
        false => width * 9 / 20,
    };

    let rows = |most: u16| (app.build.rows_wanted().min(most.into()) as u16 + 2).max(3);
    let dragged = sizes.build.map(|size| size.clamp(3, height * 2 / 3));
    let usual = dragged.unwrap_or(rows(height / 6));
    let mut build = size(Pane::Build, height, usual.max(rows(height / 2)), usual);
    if app.build.is_news() && !layout.is_zoomed {
        build = build.max(rows(height / 6));
    }
    let build = cut_bottom(&mut rest, build);

    // The preview takes the outline's room, and the tree's too if it needs that.
    let beside_preview =
        |size: u16, least: u16| if layout.shows_preview && width < least { 0 } else { size };
    let tree = side(sizes.tree, width * 2 / 9);
    let tree = size(Pane::Tree, width, tree, beside_preview(tree, 190));
    let tree = cut_left(&mut rest, tree);
    let outline = side(sizes.outline, width * 2 / 9);
    let outline = size(Pane::Outline, width, outline, beside_preview(outline, 240));
    let outline = cut_right(&mut rest, outline);
    let has_preview = layout.shows_preview && rest.width >= 60 && app.document().is_some();
    let preview = if has_preview { rest.width / 2 } else { 0 };
    let preview = cut_right(&mut rest, preview);

    let form = match focus {
        Pane::Form if layout.is_zoomed => rest.height,
        _ if layout.is_zoomed || app.document().is_none_or(|it| !it.may_have_front_matter()) => 0,
        Pane::Form => app.form.rows_wanted().min(usize::from(rest.height) * 3 / 5) as u16 + 2,
        _ if layout.is_roomy() => (height / 12).clamp(2, 3) + 2,
        _ if rest.height >= 16 => 3,
        _ => 0,
    };
    let form = cut_top(&mut rest, form);
    let docked = app.dialogs.iter().map(|dialog| dialog.docked_rows()).max().unwrap_or(0);
    let dock = cut_bottom(&mut rest, docked);

    app.layout.panes = [tree, form, rest, outline, build];
    app.layout.preview = preview;
    app.layout.dock = dock;
}

fn cut_left(area: &mut Rect, width: u16) -> Rect {
    let part = Rect { width: width.min(area.width), ..*area };
    area.x = part.right();
    area.width = area.width - part.width;
    part
}

fn cut_right(area: &mut Rect, width: u16) -> Rect {
    let width = width.min(area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

fn cut_top(area: &mut Rect, height: u16) -> Rect {
    let part = Rect { height: height.min(area.height), ..*area };
    area.y = part.bottom();
    area.height = area.height - part.height;
    part
}

fn cut_bottom(area: &mut Rect, height: u16) -> Rect {
    let height = height.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}
