//! Changes to files whose encoding is a guess.

use std::fs;

use super::DECKLE;
use crate::support::Sandbox;

#[test]
fn an_edit_names_the_guess_until_it_is_corrected() {
    let site = Sandbox::new(&[DECKLE]);
    site.write("content/a.md", b"caf\xE9 ebb\n");
    site.change_quietly("mv content/a.md content/b.md");
    site.warns("replace ebb flood", &["content/b.md: it is edited as Windows-1252"]);
    assert_eq!(
        site.succeed(&["encoding"]).stdout,
        "content/b.md: Windows-1252 (a guess): café flood\n"
    );
    site.change("encoding content/b.md --as koi8-r");
    site.change_quietly("replace flood прилив");
    let bytes = fs::read(site.path("content/b.md")).unwrap();
    assert_eq!(bytes, b"caf\xE9 \xD0\xD2\xC9\xCC\xC9\xD7\n");
}

#[test]
fn only_a_confirmed_encoding_is_converted() {
    let site = Sandbox::new(&[DECKLE, ("content/plain.md", "é")]);
    site.write("content/a.md", b"\xCF\xF0\xE8\xE2\xE5\xF2!");
    site.refuses("encoding --convert", "is only a guess");
    site.refuses("encoding --convert --as shift-jis", "its bytes are not Shift-JIS");
    site.change_quietly("encoding --convert --as windows-1251");
    site.has_text("content/a.md", "Привет!");
    site.has_text("content/plain.md", "é");
    site.change("undo");
    assert_eq!(fs::read(site.path("content/a.md")).unwrap(), b"\xCF\xF0\xE8\xE2\xE5\xF2!");
}
