//! Another Deckle on the same site, and files that move under an open page.

use std::fs;

use super::page;
use crate::tui::files;
use crate::tui::harness::Harness;

const THREE: &str = "one\n\ntwo\n\nthree\n";
const FERRY: &str = "---\ntitle: Ferry\n---\nHourly.\n\n[Tug](../tug.md)\n";
const SITE: &[(&str, &str)] = &[
    ("deckle.yaml", "title: Quay\n"),
    ("content/boats/ferry.md", FERRY),
    ("content/tug.md", "---\ntitle: Tug\n---\n"),
];

/// The first window, and a second that has taken over its edit.
fn taken_over(later_typing: &str) -> (Harness, Harness) {
    let mut old = page(THREE);
    old.type_text("my ").wait().type_text(later_typing);
    let mut new = old.second_window();
    new.shows("Another Deckle holds unsaved edits in a.md").press("f10").shows("+my one");
    new.press("enter").lacks("Another Deckle");
    assert_eq!(new.text(), "my one\n\ntwo\n\nthree\n");
    (old, new)
}

fn editing_ferry() -> Harness {
    let mut deckle = Harness::on_page(SITE, "content/boats/ferry.md");
    deckle.type_text("Mine ");
    deckle
}

fn rename(deckle: &Harness, from: &str, to: &str) {
    fs::rename(deckle.app.model.root().join(from), deckle.app.model.root().join(to)).unwrap();
}

#[test]
fn a_window_that_was_taken_over_does_not_save_the_edits() {
    let (mut old, _new) = taken_over("");
    old.press("ctrl-s").shows("taken over").press("ctrl-s");
    assert_eq!(old.read("a.md"), THREE);
}

#[test]
fn edits_that_were_taken_over_and_dropped_do_not_come_back() {
    for can_tidy_up in [true, false] {
        let (mut old, mut new) = taken_over("");
        new.press("ctrl-q n");
        files::write_recovery_now(&mut new.app);
        if can_tidy_up {
            files::write_recovery_now(&mut old.app);
        }
        let mut third = old.restart();
        third.lacks("unsaved");
        assert_eq!(third.app.model.state_folder().join("recovery").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn what_the_old_window_typed_after_its_last_record_can_be_taken_too() {
    let (mut old, mut new) = taken_over("own ");
    old.wait().press("ctrl-s");
    assert_eq!(old.read("a.md"), THREE);
    new.wait().press("f10 enter ctrl-s");
    assert_eq!(new.read("a.md"), "my own one\n\ntwo\n\nthree\n");
}

#[test]
fn the_palette_recovers_what_was_left_after_the_start() {
    let mut new = page(THREE);
    new.run("file.recover").shows("no unsaved work").press("ctrl-end").type_text("four");
    let mut old = new.second_window();
    old.app.open_at_offset("a.md", 0).unwrap();
    old.type_text("my ").wait();
    drop(old);
    new.press("ctrl-k").type_text("recover\n").press("enter");
    assert_eq!(new.text(), "my one\n\ntwo\n\nthree\nfour");
}

#[test]
fn an_open_page_follows_a_rename_of_itself_or_its_folder() {
    for (from, to, page) in [
        ("content/boats/ferry.md", "content/ship.md", "content/ship.md"),
        ("content/boats", "content/ships", "content/ships/ferry.md"),
    ] {
        let mut deckle = editing_ferry();
        rename(&deckle, from, to);
        assert_eq!(deckle.press("ctrl-s").read(page), FERRY.replace("Hourly", "Mine Hourly"));
        assert!(!deckle.app.model.root().join(from).exists());
    }
}

#[test]
fn an_open_page_follows_a_move_that_rewrites_its_links() {
    let mut deckle = editing_ferry();
    let moved = FERRY.replace("../tug", "tug");
    deckle.write("content/ship.md", &moved);
    fs::remove_dir_all(deckle.app.model.root().join("content/boats")).unwrap();
    deckle.wait().shows("has moved to content/ship.md").press("ctrl-s");
    assert_eq!(deckle.read("content/ship.md"), moved.replace("Hourly", "Mine Hourly"));
}

#[test]
fn another_page_or_a_backup_is_not_taken_for_the_one_that_was_removed() {
    let mut deckle = editing_ferry();
    rename(&deckle, "content/boats/ferry.md", "content/boats/ferry.md~");
    deckle.write("content/barge.md", FERRY.replace("Ferry", "Barge")).wait().shows("was removed");
}

#[test]
fn recovered_text_finds_a_page_that_was_renamed_after_the_crash() {
    let mut deckle = editing_ferry();
    deckle.wait();
    rename(&deckle, "content/boats", "content/ships");
    let mut deckle = deckle.restart();
    assert!(deckle.press("enter ctrl-s").read("content/ships/ferry.md").contains("Mine"));
}

#[test]
fn a_site_folder_that_is_gone_is_not_made_again() {
    let mut deckle = editing_ferry();
    fs::remove_dir_all(deckle.app.model.root()).unwrap();
    deckle.wait().shows("folder is gone").press("ctrl-s").shows("Not saved");
    deckle.press("a enter").shows("full path elsewhere");
    assert!(!deckle.app.model.root().exists());
    assert!(fs::read_to_string(deckle.app.files.recovery_file()).unwrap().contains("Mine"));
}

#[cfg(target_os = "linux")]
#[test]
fn text_is_kept_for_a_renamed_site_folder_and_can_be_saved_there() {
    let mut deckle = editing_ferry();
    let renamed = deckle.app.model.root().with_file_name("renamed");
    fs::rename(deckle.app.model.root(), &renamed).unwrap();
    deckle.press("ctrl-s").shows("has moved");
    assert!(
        deckle.app.files.recovery_file().starts_with(deckle.app.model.folders().state_of(&renamed))
    );
    deckle.press("t").lacks("unsaved");
    assert!(fs::read_to_string(renamed.join("content/boats/ferry.md")).unwrap().contains("Mine"));
    assert!(!deckle.app.model.root().exists());
}

#[cfg(unix)]
#[test]
fn a_page_that_becomes_a_link_out_of_the_site_is_neither_read_nor_written() {
    let mut deckle = page("same\n");
    deckle.type_text("my ").write("../secret", "same\n");
    fs::remove_file(deckle.app.model.root().join("a.md")).unwrap();
    std::os::unix::fs::symlink("../secret", deckle.app.model.root().join("a.md")).unwrap();
    assert_eq!(deckle.press("ctrl-s").shows("outside").read("../secret"), "same\n");
}
