//! Whole screens, compared with the ones in `screens/`.

use super::{assert_current, ferries};
use crate::tui::harness::Harness;

#[track_caller]
fn assert_screen(name: &str, deckle: &mut Harness) {
    // The last row has a hint for each command, and changes with the list of those.
    let screen = deckle.screen();
    let panes = &screen[..=screen.trim_end().rfind('\n').unwrap()];
    assert_current(&format!("src/tui/tests/screens/{name}.txt"), panes);
}

#[test]
fn a_wide_window_shows_all_five_panes() {
    assert_screen("wide", ferries().resize(110, 28).press("ctrl-end up"));
}

#[test]
fn in_a_small_window_the_focused_pane_gets_the_room() {
    let mut deckle = ferries();
    assert_screen("small-buffer", deckle.resize(80, 24));
    assert_screen(
        "small-form",
        deckle.press("ctrl-t down backspace backspace backspace backspace"),
    );
    assert_screen("small-tree", deckle.press("esc"));
    assert_screen("small-quit", deckle.press("ctrl-q"));
}

#[test]
fn the_preview_stands_beside_the_text() {
    assert_screen("preview", ferries().resize(80, 24).press("f4"));
}

#[test]
fn a_tiny_window_gets_a_message() {
    ferries().resize(30, 6).shows("too small").resize(0, 0).resize(80, 24).shows("Boats leave");
}

#[test]
fn ascii_borders_leave_nothing_else_on_the_screen() {
    let mut deckle = ferries();
    assert!(deckle.run("settings.ascii").screen().is_ascii(), "{}", deckle.screen());
    assert!(deckle.restart().screen().is_ascii());
}

#[test]
fn control_characters_are_shown_as_signs() {
    let text = "---\ntitle: \"T\\e[2J\"\n---\n## H\u{1b}[31m\u{202e}\n";
    let mut deckle = Harness::on_page(&[("a\u{7}.md", text)], "a\u{7}.md");
    deckle.shows("T␛[2J").shows("a␇.md").shows("## H␛[31m\u{FFFD}");
    assert!(!deckle.press("f4").screen().contains(['\u{1b}', '\u{7}', '\u{202e}']));
}
