//! The screen goes on while a change waits for the journal, and no key overtakes the change.

use crossterm::event::{Event as Input, KeyCode};

use super::{FERRIES, ferries};
use crate::tui::app::Request;
use crate::tui::harness::Harness;
use crate::tui::jobs::Event;

const BOATS: &str = "content/boats.md";

fn previewing_a_move() -> Harness {
    let mut deckle = ferries();
    deckle.press("esc m ctrl-a").type_text(BOATS).press("enter").shows("Apply");
    deckle
}

fn apply_and_wait(deckle: &mut Harness) -> &mut Harness {
    deckle.send("enter").run_until(|app| app.jobs.is_waiting_for_lock())
}

fn has_moved(deckle: &Harness) -> bool {
    deckle.app.model.root().join(BOATS).exists()
}

#[test]
fn keys_wait_in_order_behind_a_change_while_the_screen_is_drawn() {
    let mut deckle = previewing_a_move();
    let journal = deckle.app.model.journal();
    let lock = journal.lock().unwrap();
    apply_and_wait(&mut deckle).shows("Waiting for another Deckle").shows("Esc cancels");
    deckle.terminal.backend_mut().resize(80, 24);
    deckle.send("enter S i x space esc ctrl-s").shows("Your keys are kept").lacks("Six");
    assert_eq!(deckle.find("Your keys are kept").y, 23);
    assert!(!has_moved(&deckle));
    drop(lock);
    assert!(deckle.settle().read(BOATS).contains("Six Boats leave"));
    assert!(!deckle.app.model.root().join(FERRIES).exists());
}

#[test]
fn keys_typed_ahead_answer_the_preview_that_is_being_made() {
    let mut deckle = ferries();
    deckle.press("esc m ctrl-a").type_text(BOATS);
    deckle.send("enter").shows("Planning the change…").send("enter enter x");
    assert!(deckle.settle().text().contains("xBoats leave") && has_moved(&deckle));
}

#[test]
fn a_burst_of_lines_waits_for_the_page_that_it_makes() {
    let mut deckle = ferries();
    deckle.run("file.new").type_text("Tugs");
    let key = |character| {
        Input::Key(if character == '\r' { KeyCode::Enter } else { KeyCode::Char(character) }.into())
    };
    let inputs = "!\r- one\r- two".chars().map(key).collect();
    for burst in crate::tui::input::join_lines(inputs, false) {
        deckle.app.handle(burst.into());
    }
    assert!(deckle.settle().text().ends_with("- one\n- two\n"), "{}", deckle.text());
    deckle.shows("tugs.md");
}

#[test]
fn esc_and_quitting_cancel_a_wait_for_the_lock() {
    for key in ["esc", "ctrl-q"] {
        let mut deckle = previewing_a_move();
        let journal = deckle.app.model.journal();
        let _lock = journal.lock().unwrap();
        apply_and_wait(&mut deckle).press(key);
        assert!(!has_moved(&deckle));
        match key {
            "esc" => _ = deckle.shows("was cancelled"),
            _ => assert!(matches!(deckle.app.request, Some(Request::Quit))),
        }
    }
}

#[test]
fn a_hang_up_ends_the_wait_and_keeps_what_was_typed_behind_it() {
    let mut deckle = previewing_a_move();
    let journal = deckle.app.model.journal();
    let lock = journal.lock().unwrap();
    apply_and_wait(&mut deckle).send("enter S i x space").hang_up();
    drop(lock);
    assert!(!has_moved(&deckle));
    assert!(deckle.restart().press("r").text().contains("Six Boats leave"));
}

#[test]
fn a_signal_does_not_end_deckle_in_the_middle_of_a_change() {
    let mut deckle = previewing_a_move();
    deckle.send("enter").app.handle(Event::Terminate);
    assert!(deckle.app.request.is_none());
    assert!(matches!(deckle.settle().app.request, Some(Request::Quit)) && has_moved(&deckle));
}

#[test]
fn text_typed_behind_a_change_that_fails_does_not_answer_its_prompt() {
    let mut deckle = ferries();
    deckle.press("esc m ctrl-a").type_text("content/tickets.md");
    deckle.send("enter a b enter c").settle().shows("on the clipboard").lacks("Apply");
    deckle.press("esc enter ctrl-v");
    assert!(deckle.text().contains("ab\ncBoats"), "{}", deckle.text());
}

#[test]
fn under_emacs_only_the_whole_sequence_for_quitting_cancels_a_wait() {
    let mut deckle = previewing_a_move();
    deckle.run("settings.keymap").type_text("emacs\n");
    let journal = deckle.app.model.journal();
    let _lock = journal.lock().unwrap();
    apply_and_wait(&mut deckle).send("ctrl-x").shows("Waiting for another Deckle");
    deckle.press("ctrl-c");
    assert!(matches!(deckle.app.request, Some(Request::Quit)) && !has_moved(&deckle));
}
