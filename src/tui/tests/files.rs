//! Saving, changes from outside, and recovery.

use std::fs;

use super::page;
use crate::source::{Charset, Encoding};
use crate::tui::app::Request;
use crate::tui::files;
use crate::tui::harness::Harness;

const THREE: &str = "one\n\ntwo\n\nthree\n";

#[test]
fn a_save_changes_only_the_bytes_that_were_edited() {
    let utf16 = Encoding::Utf16 { big_endian: false, mark: true };
    let western = Encoding::Guessed(Charset::WESTERN);
    for encoding in [Encoding::Utf8, Encoding::Utf8WithMark, utf16, western] {
        let bytes = |body: &str| {
            encoding.encode(&format!("---\r\nTitle: 'é'\n---\r\n{body}\r\nb\nc\rd")).unwrap()
        };
        let mut deckle = page("");
        deckle.write("a.md", bytes("a"));
        let mut deckle = deckle.restart();
        deckle.press("enter").type_text("ü").press("ctrl-s");
        assert_eq!(
            fs::read(deckle.app.model.root().join("a.md")).unwrap(),
            bytes("üa"),
            "{encoding:?}"
        );
    }
}

#[test]
fn a_character_that_the_encoding_lacks_is_refused_until_the_file_is_converted() {
    let mut deckle = page("");
    deckle
        .write("a.md", b"caf\xe9")
        .wait()
        .type_text("潮")
        .press("ctrl-s")
        .shows("cannot hold the character 潮");
    assert_eq!(fs::read(deckle.app.model.root().join("a.md")).unwrap(), b"caf\xe9");
    assert_eq!(deckle.press("enter").read("a.md"), "café潮");
}

#[test]
fn a_read_only_file_keeps_its_text_in_the_buffer_and_offers_another_name() {
    let mut deckle = page("old");
    let path = deckle.app.model.root().join("a.md");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    deckle.type_text("new ").press("ctrl-q enter").shows("read-only");
    assert!(deckle.app.request.is_none());
    deckle
        .press("enter enter")
        .shows("already exists")
        .press("ctrl-a")
        .type_text("b.md\n")
        .lacks("unsaved");
    assert_eq!((&*deckle.read("a.md"), &*deckle.read("b.md")), ("old", "new old"));
    deckle.press("ctrl-p").type_text("a.md\nvery ").press("ctrl-s w");
    assert_eq!(deckle.read("a.md"), "very old");
}

#[test]
fn a_clean_page_reloads_without_any_file_event() {
    page(THREE).write("a.md", "## Other\n").wait().shows("Reloaded").shows("#other");
}

#[test]
fn edits_in_different_places_are_merged_at_the_latest_on_saving() {
    let mut deckle = page(THREE);
    deckle
        .type_text("my ")
        .write("a.md", "one\n\ntwo\n\ntheir three\n")
        .press("ctrl-s")
        .shows("merged");
    assert_eq!(deckle.read("a.md"), "my one\n\ntwo\n\ntheir three\n");
}

#[test]
fn overlapping_edits_are_never_overwritten_without_asking() {
    for (answer, kept) in
        [("1", &["my one"][..]), ("2", &["their one"]), ("3", &["my one", "their one"])]
    {
        let mut deckle = page(THREE);
        deckle.type_text("my ").write("a.md", "their one\n\ntwo\n\nthree\n").wait();
        deckle
            .press("f10")
            .shows("-their one")
            .shows("+my one")
            .press("enter esc ctrl-s")
            .shows("Changed on disk");
        assert!(deckle.read("a.md").starts_with("their one"));
        let saved = deckle.press(answer).press("ctrl-s").read("a.md");
        assert_eq!(saved.lines().filter(|line| line.ends_with("one")).collect::<Vec<_>>(), kept);
    }
}

#[test]
fn a_page_that_was_removed_can_be_saved_again() {
    let mut deckle = page(THREE);
    fs::remove_file(deckle.app.model.root().join("a.md")).unwrap();
    assert_eq!(deckle.wait().shows("not on disk").press("ctrl-s").read("a.md"), THREE);
}

#[test]
fn unsaved_text_is_offered_until_it_is_restored_and_meets_later_changes() {
    let mut deckle = page(THREE);
    deckle.type_text("my ").wait().write("a.md", "one\n\ntwo\n\nlater\n");
    let mut deckle = deckle.restart();
    deckle.shows("+my one").press("esc");
    let mut deckle = deckle.restart();
    assert_eq!(deckle.press("enter").text(), "my one\n\ntwo\n\nlater\n");
    deckle.press("ctrl-s").wait();
    deckle.restart().lacks("Recover");
}

#[test]
fn text_that_was_discarded_on_quitting_is_not_offered() {
    let mut deckle = page(THREE);
    deckle.type_text("my ").wait().press("ctrl-q n");
    files::write_recovery_now(&mut deckle.app);
    assert!(matches!(deckle.app.request, Some(Request::Quit)));
    deckle.restart().lacks("Recover");
}

#[test]
fn a_recovery_file_of_version_1_opens_and_a_later_one_is_left_alone() {
    let mut deckle = page("old\n");
    let folder = deckle.app.model.state_folder().join("recovery");
    let record =
        r#"{"version":1,"files":[{"path":"a.md","base":"old\n","text":"new\n","cursor":3}]}"#;
    deckle.write(folder.join("1-1.json").to_str().unwrap(), record);
    deckle.write(folder.join("2-2.json").to_str().unwrap(), record.replace(":1,", ":2,"));
    let mut deckle = deckle.restart();
    assert_eq!(deckle.shows("file is damaged").press("enter").type_text("!").text(), "new!\n");
    assert!(folder.join("2-2.json").exists() && !folder.join("1-1.json").exists());
}

#[test]
fn on_a_lazysite_a_save_removes_the_cached_page_and_remote_pages_are_read_only() {
    let files = [
        ("lazysite/nav.conf", "Home | /\n"),
        ("lazysite/lazysite.conf", "site_name: Quay\n"),
        ("index.md", "---\ntitle: Home\n---\nText\n"),
        ("index.html", "<p>Text</p>"),
        ("feed.url", "https://feed.example/a.md\n"),
    ];
    let mut deckle = Harness::on_page(&files, "index.md");
    deckle.type_text("New ").press("ctrl-s");
    assert!(!deckle.app.model.root().join("index.html").exists());
    deckle.press("ctrl-p").type_text("feed\nx").shows("This page is read-only");
    assert_eq!(deckle.text(), files[4].1);
}
