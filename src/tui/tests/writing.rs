//! The buffer, by keys and by mouse.

use crossterm::event::{Event, MouseButton, MouseEventKind};

use super::{ferries, page};
use crate::tui::harness::Harness;

#[test]
fn a_paste_is_one_undo_step_and_is_not_indented() {
    let mut deckle = page("- a\r\n");
    deckle.press("end").input(Event::Paste("b\r- c\r  d".into()));
    assert_eq!(deckle.text(), "- ab\r\n- c\r\n  d\r\n");
    assert_eq!(deckle.press("ctrl-z").text(), "- a\r\n");
}

#[test]
fn the_front_matter_is_out_of_the_buffers_reach() {
    let mut deckle = page("---\ntitle: A\n---\nText");
    deckle.press("backspace up alt-up ctrl-home alt-backspace ctrl-a delete");
    assert_eq!(deckle.text(), "---\ntitle: A\n---\n");
}

#[test]
fn without_a_selection_cut_takes_the_line() {
    let mut deckle = page("one\ntwo\nthree\n");
    assert_eq!(deckle.press("ctrl-x down right ctrl-v").text(), "two\none\nthree\n");
    assert_eq!(deckle.app.memory.clipboard.export(), Some("one\n"));
}

#[test]
fn find_follows_the_typing_and_goes_round() {
    let mut deckle = page("Tide in, tide out, tide in\n");
    deckle.press("ctrl-f").type_text("tide").shows("1 of 3").press("up").shows("3 of 3");
    assert_eq!(deckle.press("enter f3 f3").type_text("sea").text(), "Tide in, sea out, tide in\n");
    deckle.press("ctrl-f").type_text("TIDE").shows("not found");
}

#[test]
fn replace_goes_one_by_one_or_all_at_once() {
    let mut deckle = page("a1 a2 a3\n");
    deckle.press("ctrl-r ctrl-e").type_text("a(\\d)\n${1}b\n");
    assert_eq!(deckle.text(), "1b a2 a3\n");
    assert_eq!(deckle.press("ctrl-r").text(), "1b 2b 3b\n");
    assert_eq!(deckle.press("ctrl-z").text(), "1b a2 a3\n");
}

#[test]
fn go_to_takes_a_line_or_a_heading() {
    ferries()
        .press("ctrl-g")
        .type_text("sund\n")
        .shows(" 12:1 ")
        .press("ctrl-g")
        .type_text("10:3\n")
        .shows(" 10:3 ");
}

#[test]
fn the_site_search_sees_unsaved_text_and_jumps_to_it() {
    let mut deckle = ferries();
    deckle.type_text("No slipway. ").press("alt-s").type_text("slipway").shows("2 lines");
    deckle.press("down enter").shows("content/old.md").shows(" 4:5 ");
}

#[test]
fn saving_closes_the_list_of_completions() {
    let mut deckle = ferries();
    assert_eq!(deckle.type_text("[a](/ti").app.dialogs.len(), 1);
    assert_eq!(deckle.press("ctrl-s").app.dialogs.len(), 0);
}

#[test]
fn the_mouse_places_the_cursor_and_selects() {
    let mut deckle = page("潮汐 low water\n");
    let low = deckle.find("low");
    let water = deckle.find("water");
    deckle.mouse(MouseEventKind::Down(MouseButton::Left), low);
    deckle.mouse(MouseEventKind::Drag(MouseButton::Left), water);
    assert_eq!(deckle.type_text("high ").text(), "潮汐 high water\n");
}

#[test]
fn the_wheel_leaves_the_cursor_and_typing_returns_to_it() {
    let mut deckle = page(&format!("first\n{}", "line\n".repeat(99)));
    let at = deckle.find("first");
    deckle.mouse(MouseEventKind::ScrollDown, at).lacks("first").type_text("x").shows("xfirst");
}

#[test]
fn code_in_fences_and_broken_links_are_styled() {
    let mut deckle = page("```rust\nfn main() {}\n```\n[a](gone.md)\n");
    let scheme = deckle.app.settings.scheme.clone();
    let keyword = deckle.find("fn main");
    let target = deckle.find("[a](gone.md)") + ratatui::layout::Offset::new(4, 0);
    let cells = deckle.settle().terminal.backend().buffer();
    assert_eq!(Some(cells[keyword].fg), scheme.keyword.fg);
    assert_eq!(Some(cells[target].fg), scheme.broken.fg);
}

#[test]
fn the_vim_keymap_has_modes_and_a_command_line() {
    let mut deckle = page("one two\nthree two\n");
    deckle.run("settings.keymap").type_text("vim\n").press("esc").shows("NORMAL");
    // A slow link joins Esc and the key after it.
    deckle.type_text("cwfirst").shows("INSERT").press("alt-j").type_text("0dwu:%s/two/2/\n:w\n");
    assert_eq!(deckle.read("a.md"), "first 2\nthree 2\n");
    assert_eq!(deckle.type_text("gg/2\nnx").text(), "first 2\nthree \n");
}

#[test]
fn the_emacs_keymap_has_the_mark_and_prefix_keys() {
    let mut deckle = page("one two\n");
    deckle.run("settings.keymap").type_text("emacs\n");
    deckle.press("ctrl-space alt-f ctrl-w ctrl-e ctrl-y ctrl-x").shows("Ctrl-X …").press("ctrl-s");
    assert_eq!(deckle.read("a.md"), " twoone\n");
}

fn emacs(text: &str) -> Harness {
    let mut deckle = page(text);
    deckle.run("settings.keymap").type_text("emacs\n");
    deckle
}

#[test]
fn the_word_keys_of_terminals_edit_words() {
    let mut deckle = page("one two three four\n");
    deckle.press("alt-f alt-d end ctrl-w alt-b").type_text("y");
    assert_eq!(deckle.text(), "one ythree \n");
    deckle.press("ctrl-f").type_text("x three").press("alt-b alt-backspace").shows("1 of 1");
}

#[test]
fn an_unbound_alt_key_leaves_typing_where_it_was() {
    for place in ["end", "ctrl-t", "ctrl-p", "ctrl-f", "esc /"] {
        let mut deckle = ferries();
        deckle.press(place);
        let before = (deckle.app.layout.focus, deckle.app.dialogs.len(), deckle.text().to_owned());
        deckle.press("alt-m alt-q alt-enter alt-1 alt-5 alt-space alt-tab ctrl-alt-q alt-f5");
        let after = (deckle.app.layout.focus, deckle.app.dialogs.len(), deckle.text().to_owned());
        assert_eq!(after, before, "after {place}");
        assert!(deckle.app.takes_typing(), "after {place}");
    }
}

#[test]
fn kills_in_a_row_are_yanked_together() {
    let mut deckle = emacs("one\r\ntwo\r\nthree\r\n");
    deckle.press("ctrl-k ctrl-k alt-d alt-> ctrl-y");
    assert_eq!(deckle.text(), "\r\nthree\r\none\r\ntwo");
    deckle.press("alt-backspace alt-backspace");
    assert_eq!(deckle.app.memory.clipboard.text(), "one\ntwo");
    deckle.press("ctrl-p ctrl-k");
    assert_eq!(deckle.app.memory.clipboard.text(), "three");
}

#[test]
fn emacs_searches_and_copies_leave_no_selection() {
    let mut deckle = emacs("ebb and ebb and ebb\n");
    deckle.press("ctrl-s").type_text("ebb").press("ctrl-s enter").type_text("1");
    deckle.press("ctrl-r").type_text("and").press("esc").type_text("2");
    deckle.press("ctrl-s").type_text("ebb").press("ctrl-g").type_text("3");
    deckle.press("ctrl-space alt-f alt-w").type_text("4");
    assert_eq!(deckle.text(), "ebb 23and4 ebb1 and ebb\n");
    deckle.press("ctrl-space ctrl-s").type_text("and\n").press("ctrl-w");
    assert_eq!(deckle.text(), "ebb 23and4 ebb\n");
}

#[test]
fn emacs_habits_neither_erase_nor_leave_the_text() {
    let mut deckle = emacs("one two\n");
    deckle.press("ctrl-e ctrl-u ctrl-t ctrl-o alt-1 esc b").type_text("d");
    assert_eq!(deckle.text(), "one dtwo\n");
}
