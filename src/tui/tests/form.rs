//! The front-matter form.

use super::{FERRIES, GUIDE, ferries, page};
use crate::tui::harness::Harness;

#[test]
fn form_and_buffer_share_one_text_and_one_history() {
    let mut deckle = ferries();
    let original = deckle.text().to_owned();
    deckle.type_text("Two").press("ctrl-t").type_text(" & co").press("ctrl-t").type_text(" ");
    assert!(deckle.text().starts_with("---\ntitle: Ferries & co # short\n"));
    assert!(deckle.text().contains("---\nTwo Boats"));
    deckle.press("ctrl-z ctrl-z").lacks("& co").shows("TwoBoats").press("ctrl-z");
    assert_eq!(deckle.text(), original);
}

#[test]
fn quotes_that_a_half_typed_value_needed_do_not_stay() {
    let mut deckle = page("---\r\ntitle: A\r\n---\r\n");
    deckle.press("ctrl-t").type_text(": b").shows("A: b").press("backspace backspace backspace");
    assert_eq!(deckle.type_text("B").text(), "---\r\ntitle: AB\r\n---\r\n");
}

#[test]
fn a_page_without_front_matter_gets_some_above_its_text() {
    let mut deckle = page("---- is a rule\n");
    deckle.press("ctrl-t").type_text("New").press("ctrl-t").type_text("x");
    assert_eq!(deckle.text(), "---\ntitle: New\n---\nx---- is a rule\n");
}

#[test]
fn each_kind_of_field_writes_its_kind_of_value() {
    let relearn = ("hugo.toml", "theme = 'hugo-theme-relearn'");
    let mut deckle = Harness::on_page(&[&[relearn], &GUIDE[1..]].concat(), FERRIES);
    deckle.press("ctrl-t down down space down").type_text(", tra").shows("travel").press("tab");
    deckle.press("ctrl-n").type_text("weight\n20").press("ctrl-n").type_text("ordersectionsby\n");
    deckle
        .shows("What orders the pages")
        .press("enter")
        .type_text("title\n")
        .press("ctrl-n")
        .type_text("crew.size\n4");
    let added = "tags: [boats, travel]\ndraft: true\nweight: 20\nordersectionsby: title\ncrew:\n  size: 4\n---";
    assert!(deckle.press("ctrl-s").read(FERRIES).contains(added), "{}", deckle.text());
    deckle.shows("not published: it is a draft").press("up ctrl-d");
    assert!(!deckle.text().contains("ordersectionsby"));
}

#[test]
fn an_impossible_value_is_explained_while_it_is_typed() {
    let mut deckle = ferries();
    deckle.press("ctrl-t down ctrl-a").type_text("2026-13-40");
    let violation = crate::model::parse_date("2026-13-40", &jiff::tz::TimeZone::UTC).unwrap_err();
    deckle.shows(&format!("✗ {}", &violation[..20])).press("ctrl-z").lacks(&violation[..20]);
}

#[test]
fn nested_values_and_faulty_front_matter_are_edited_as_text() {
    let mut deckle = page("---\nlinks:\n  - {a: 1}\n---\nText\n");
    deckle.shows("1 item").lacks("{a: 1}").press("ctrl-t pagedown up enter").shows("- {a: 1}");

    let mut deckle = page("---\ntitle: [A\n---\nText\n");
    deckle.shows("✗ Line").shows("title: [A").press("up up end").type_text("]").lacks("✗ Line");
}

#[test]
fn a_list_of_maps_is_no_fault() {
    page("---\ncascade:\n  - {a: 1}\n---\n").lacks("✗").press("ctrl-t").shows("1 item").lacks("✗");
}

#[test]
fn faulty_front_matter_names_the_key_that_opens_it() {
    page("---\ntitle: [A\n---\n").press("ctrl-t").shows("Ctrl-R edits it as text");
}

#[test]
fn a_narrow_form_still_gives_the_whole_reason_for_not_publishing() {
    let files = [("hugo.toml", ""), ("content/a.md", "---\ndate: 2999-01-01\n---\n")];
    Harness::on_page(&files, "content/a.md").resize(112, 24).shows("it is dated in the future");
}
