//! Nothing that appears unasked takes keys, and no stray letter writes a file.

use crossterm::event::{MouseButton, MouseEventKind};

use super::page;
use crate::tui::harness::Harness;

const A: &str = "---\ntitle: A\n---\n## Fare\n";
const B: &str = "---\ntitle: B\n---\n[x](/a/#fare)\n";
const SITE: &[(&str, &str)] = &[
    ("deckle.yaml", "title: Quay\n"),
    ("content/_index.md", "---\ntitle: Home\n---\n"),
    ("content/a.md", A),
    ("content/b.md", B),
];

fn after_renaming_the_heading() -> Harness {
    let mut deckle = Harness::on_page(SITE, "content/a.md");
    deckle.resize(80, 24).press("end").type_text("s").press("ctrl-s");
    deckle
}

#[test]
fn the_offer_to_update_links_waits_through_typing_and_later_saves() {
    let mut deckle = after_renaming_the_heading();
    deckle.shows("F10  Update the links").type_text(" for today").press("ctrl-s").wait();
    assert_eq!(deckle.read("content/a.md"), A.replace("Fare", "Fares for today"));
    assert_eq!(deckle.read("content/b.md"), B);
    deckle.press("f10 esc").shows("Update the links").press("f10 enter").lacks("F10");
    assert_eq!(deckle.read("content/b.md"), B.replace("#fare", "#fares-for-today"));
}

#[test]
fn the_offer_ends_when_it_is_refused_or_the_heading_is_back() {
    after_renaming_the_heading().press("f10 n").lacks("Update the links");
    after_renaming_the_heading().press("backspace ctrl-s").lacks("Update the links");
}

#[test]
fn links_do_not_follow_a_heading_that_is_not_saved() {
    let mut deckle = after_renaming_the_heading();
    deckle.type_text("s").press("f10").shows("has unsaved edits").press("s enter");
    assert_eq!(deckle.read("content/a.md"), A.replace("Fare", "Faress"));
    assert_eq!(deckle.read("content/b.md"), B.replace("#fare", "#faress"));
}

#[test]
fn saving_on_the_way_out_still_offers_to_update_the_links() {
    let mut deckle = Harness::on_page(SITE, "content/a.md");
    deckle.press("end").type_text("s").press("ctrl-q y").shows("#fares");
    assert!(deckle.app.request.is_none());
}

#[test]
fn a_notice_opens_in_each_keymap_from_the_palette_and_by_a_click() {
    for (keymap, keys) in [("vim", "space n"), ("vim", "i f10"), ("emacs", "ctrl-x !")] {
        let mut deckle = after_renaming_the_heading();
        deckle.run("settings.keymap").type_text(keymap).press("enter").press(keys).shows("Apply");
    }
    after_renaming_the_heading().press("ctrl-k").type_text("notices\n").shows("Apply");
    let mut deckle = after_renaming_the_heading();
    let row = deckle.find("Update the links");
    deckle.mouse(MouseEventKind::Down(MouseButton::Left), row).shows("Apply");
}

#[test]
fn a_conflict_takes_no_key_even_after_a_pause() {
    let mut deckle = page("one\n");
    deckle.type_text("my ").write("a.md", "their one\n").wait().shows("Changed on disk");
    assert_eq!(deckle.type_text("2 ").text(), "my 2 one\n");
}

#[test]
fn words_typed_into_the_tree_write_nothing() {
    for word in ["a", "and\n", "any ", "day ", "dry\n", "bay"] {
        let mut deckle = Harness::on_page(SITE, "content/a.md");
        deckle.type_text("half").run("pane.tree").type_text(word).settle();
        for (path, text) in SITE {
            assert_eq!(deckle.read(path), *text, "{word:?}");
        }
    }
}

#[test]
fn a_reordering_that_would_save_unsaved_text_is_shown_first() {
    let mut deckle = Harness::on_page(SITE, "content/b.md");
    deckle.type_text("half").run("pane.tree").press("K").shows("also saves your edits");
    assert_eq!(deckle.read("content/b.md"), B);
}
