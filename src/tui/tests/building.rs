//! The build panel.

use super::{FERRIES, ferries};
use crate::tui::harness::Harness;
use crate::tui::panes::build::Build;

#[test]
fn a_build_offers_to_save_and_its_problems_jump() {
    let mut deckle = ferries();
    deckle.type_text("Blue ").press("f5 n").shows("pages in").shows("ferries.md:16:16");
    assert!(!deckle.read("public/around/ferries/index.html").contains("Blue Boats"));
    deckle.press("f5 enter");
    assert!(deckle.read("public/around/ferries/index.html").contains("Blue Boats"));
    deckle.press("esc down 5 enter").shows(&format!("{FERRIES} →")).shows(" 16:16 ");
}

#[test]
fn a_failed_build_names_the_place_and_leaves_the_last_output() {
    let mut deckle = ferries();
    let before = deckle.press("f5").read("public/tickets/index.html");
    deckle.write("templates/_default/single.html", "ok\n{% if %}").press("f5");
    deckle.shows("The build failed").press("shift-f7 enter").shows(" 2:");
    assert_eq!(deckle.read("public/tickets/index.html"), before);
}

#[test]
fn a_folder_with_other_files_is_built_into_only_after_a_question() {
    let mut deckle = ferries();
    deckle.write("public/mine.txt", "mine").press("f5").shows("holds other files");
    deckle.type_text("F").shows("FBoats").press("backspace f10 F").shows("pages in");
    assert_eq!(deckle.read("public/mine.txt"), "mine");
}

#[test]
#[cfg(unix)]
fn a_sites_command_runs_only_as_it_was_approved_and_its_output_jumps() {
    let settings = |command: &str| format!("build:\n  command: {command}\n");
    let first = settings("echo >> ran; echo 'ERROR \"content/a b.md:2:3\"' >&2; exit 3");
    let mut deckle = Harness::new(&[("deckle.yaml", &first), ("content/a b.md", "one\ntwo\n")]);
    let runs = |deckle: &Harness| {
        std::fs::read(deckle.app.model.root().join("ran")).unwrap_or_default().len()
    };
    assert_eq!(runs(deckle.press("B").shows("echo >> ran").press("enter esc")), 0);
    assert_eq!(runs(deckle.press("B Y").shows("exit status: 3")), 1);
    deckle.press("5 enter").shows(" 2:3 ");

    let mut deckle = deckle.restart();
    assert_eq!(runs(deckle.press("B")), 2);
    deckle.write("deckle.yaml", settings("echo >> ran")).run("file.reload-site");
    assert_eq!(runs(deckle.press("B").shows("Run this command?")), 2);
}

#[test]
fn the_preview_server_shows_unsaved_text() {
    let mut deckle = ferries();
    deckle.press("f7").type_text("Blue ").wait();
    let url =
        format!("{}around/ferries/", deckle.app.panes.get::<Build>().server_address().unwrap());
    let client =
        crate::source::http::client_settings(std::time::Duration::from_secs(30)).proxy(None);
    let mut response = client.build().new_agent().get(&url).call().unwrap();
    assert!(response.body_mut().read_to_string().unwrap().contains("Blue Boats"));
    deckle.shows("http://127.0.0.1:").press("f7").lacks("↗ http://127.0.0.1:");
}
