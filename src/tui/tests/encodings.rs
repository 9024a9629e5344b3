//! Pages that are not Unicode.

use std::fs;

use super::page;
use crate::source::Charset;
use crate::tui::harness::Harness;

fn bytes(name: &str, text: &str) -> Vec<u8> {
    Charset::named(name).unwrap().encode(text).unwrap()
}

fn opened(bytes: &[u8]) -> Harness {
    let mut deckle = page("");
    deckle.write("a.md", bytes);
    let mut deckle = deckle.restart();
    deckle.press("enter");
    deckle
}

fn on_disk(deckle: &Harness) -> Vec<u8> {
    fs::read(deckle.app.model.root().join("a.md")).unwrap()
}

#[test]
fn a_conversion_shows_the_reading_and_keeps_the_letters() {
    let mut deckle = opened(&bytes("Windows-1251", "Привет\n"));
    deckle.shows("is this page in Windows-1251?").type_text("潮").press("ctrl-s");
    deckle.shows("which is a guess").press("c").lacks("Not UTF-8");
    assert_eq!(deckle.read("a.md"), "潮Привет\n");
}

#[test]
fn a_corrected_guess_keeps_the_edits_and_is_remembered() {
    let mut deckle = opened(&bytes("ISO-8859-15", "A café for 5 €\n"));
    deckle.shows("5 ¤").type_text("é ").press("f10").shows("ISO-8859-2").type_text("8859-15");
    deckle.shows("café for 5 €").press("enter").lacks("Not UTF-8");
    assert_eq!(deckle.text(), "é A café for 5 €\n");
    assert_eq!(deckle.press("ctrl-z ctrl-z ctrl-z").text(), "A café for 5 €\n");
    deckle.press("ctrl-y ctrl-s");
    assert_eq!(on_disk(&deckle), bytes("ISO-8859-15", "é A café for 5 €\n"));
    deckle.restart().shows("é A café for 5 €").lacks("Not UTF-8");
}

#[test]
fn an_encoding_that_would_change_bytes_is_only_converted_from() {
    let original = [&bytes("Shift-JIS", "フェリー")[..], &[0x87, 0x90, b'\n']].concat();
    let mut deckle = opened(&original);
    deckle.type_text("x").press("ctrl-s");
    assert_eq!(on_disk(&deckle), [b"x", &original[..]].concat());
    deckle.press("f10").type_text("Shift-JIS\n").shows("only by converting").press("enter");
    assert_eq!(deckle.read("a.md"), "xフェリー≒\n");
}

#[test]
fn a_recovery_file_that_read_the_page_as_windows_1252_comes_back_whole() {
    let mut deckle = opened(&bytes("Windows-1251", "Привет\n"));
    let record = r#"{"version":1,"files":[{"path":"a.md","base":"Ïðèâåò\n","text":"Ïðèâåò, мир\n","cursor":20}]}"#;
    let file = deckle.app.model.state_folder().join("recovery/1-1.json");
    deckle.write(file.to_str().unwrap(), record);
    let mut deckle = deckle.restart();
    deckle.shows("+Привет, мир").press("enter").type_text("!").press("ctrl-s");
    assert_eq!(on_disk(&deckle), bytes("Windows-1251", "Привет, мир!\n"));
}
