//! Templates with what Hugo 0.168 gives for them. `null` stands for an error.

use super::render;

fn check(table: &str) {
    let rows: Vec<(String, Option<String>)> = serde_json::from_str(table).unwrap();
    let mut wrong = Vec::new();
    for (text, expected) in rows {
        let found = render(&text);
        if found.as_ref().ok() != expected.as_ref() {
            wrong.push(format!("{text}\n  Hugo: {expected:?}\n  here: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_language_is_hugos() {
    check(include_str!("language.json"));
}

#[test]
fn formats_are_hugos() {
    check(include_str!("formats.json"));
}

#[test]
fn escaping_is_hugos() {
    check(include_str!("escaping.json"));
}
