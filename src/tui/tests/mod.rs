//! The workstation as a whole, driven by keys on a screen in memory.

use super::harness::Harness;

#[test]
fn a_page_is_picked_edited_and_saved() {
    let mut deckle = Harness::new(&[("a.md", "# A\n"), ("b.md", "---\ntitle: Buses\n---\nText\n")]);
    deckle.press("ctrl-p").type_text("bus\nNew ").press("ctrl-t").type_text("!").press("ctrl-s");
    assert_eq!(deckle.read("b.md"), "---\ntitle: Buses!\n---\nNew Text\n");
    deckle.shows("Saved b.md");
}
