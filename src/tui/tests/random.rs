//! Seeded runs of random keys, clicks, pastes and window sizes.

use crossterm::event::{Event, KeyEvent, MouseButton, MouseEventKind};
use fastrand::Rng;
use ratatui::layout::Position;

use super::{FERRIES, GUIDE};
use crate::tui::command::Command;
use crate::tui::harness::Harness;
use crate::tui::keys::Key;

const PIECES: &[&str] = &[
    "潮",
    "e\u{301}",
    "👩‍🚀",
    "\u{200b}",
    "\t",
    "\r\n",
    "\r",
    "\n\n",
    "\u{1b}",
    "---\n",
    "```js\n",
    "- [ ] ",
    "> [!NOTE] ",
    "|a|\n|-|\n",
    "## ",
    "[a](",
    "{{< ref \"",
    "1. ",
    "    ",
    "**",
];

/// `DECKLE_SEEDS=500 cargo test random` searches further.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DECKLE_SEEDS").map_or(3, |count| count.parse().unwrap())
}

fn act(deckle: &mut Harness, random: &mut Rng, bound: &[Vec<Key>]) {
    let at = Position::new(random.u16(..130), random.u16(..34));
    let left = MouseButton::Left;
    let kinds =
        [MouseEventKind::Down(left), MouseEventKind::Drag(left), MouseEventKind::ScrollDown];
    match random.u8(..20) {
        0 => deckle.resize(random.u16(30..130), random.u16(8..34)),
        1 | 2 => deckle.mouse(kinds[random.usize(..3)], at),
        3..6 => deckle.input(Event::Paste(PIECES[random.usize(..PIECES.len())].into())),
        6..10 => {
            let letters = b"dcyiaovVwbe$0^hjklxpPJfG%.2(\"~<> Rrsgm'`*n/q@)}";
            let letter = char::from(letters[random.usize(..letters.len())]);
            // In other panes letters move and delete files, which undo does not take back.
            if deckle.app.active_editor().is_some() {
                deckle.type_text(&letter.to_string())
            } else {
                deckle
            }
        }
        _ => bound[random.usize(..bound.len())].iter().fold(deckle, |deckle, key| {
            deckle.input(Event::Key(KeyEvent::new(key.code, key.modifiers)))
        }),
    };
}

/// Commands that leave the disk and other programs alone.
fn is_harmless(command: &Command) -> bool {
    let areas = [
        "cursor", "select", "edit", "write", "find", "pane", "form", "list", "outline", "dialog",
        "vim",
    ];
    let others = [
        "app.back",
        "app.help",
        "app.go-to-page",
        "tree.open",
        "tree.filter",
        "tree.fold",
        "tree.toggle",
    ];
    areas.iter().any(|area| command.name.split('.').next() == Some(area))
        || others.contains(&command.name)
}

#[test]
fn nothing_panics_and_undo_returns_to_the_original() {
    for seed in seeds() {
        let mut deckle = Harness::on_page(GUIDE, FERRIES);
        let mut random = Rng::with_seed(seed);
        deckle
            .run("settings.keymap")
            .type_text(["default\n", "vim\n", "emacs\n"][seed as usize % 3]);
        deckle.app.settings.keymap.retain(is_harmless);
        let bound: Vec<_> =
            deckle.app.settings.keymap.bindings().iter().map(|it| it.keys.clone()).collect();
        for step in 0..500 {
            if step % 60 == 0 {
                deckle.press("esc esc").app.layout.focus = crate::tui::pane::PaneId::BUFFER;
            }
            act(&mut deckle, &mut random, &bound);
        }
        for document in deckle.app.files.documents.iter_mut() {
            let edited = document.text().to_owned();
            while document.editor.redo() {}
            let latest = document.text().to_owned();
            while document.editor.undo() {}
            assert_eq!(document.text(), document.saved.text, "seed {seed}, from {edited:?}");
            while document.editor.redo() {}
            assert_eq!(document.text(), latest, "seed {seed}");
        }
    }
}
