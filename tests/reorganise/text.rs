//! `rename-heading`, `rename-term` and `replace`.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn a_heading_keeps_its_marks_and_an_id_of_its_own() {
    let page = "Old\n---\n\n## Été ##\n\n## Fixed {#id}\n\n[a](#old) [b](#%C3%A9t%C3%A9) [c](#id)";
    let site = Sandbox::new(&[DECKLE, ("content/a.md", page)]);
    for (id, text) in [("old", "New"), ("été", "Hôtel"), ("id", "Free")] {
        site.change(&format!("rename-heading content/a.md {id} {text}"));
    }
    site.has_text(
        "content/a.md",
        "New\n---\n\n## Hôtel ##\n\n## Free {#id}\n\n[a](#new) [b](#h%C3%B4tel) [c](#id)",
    );
    site.refuses("rename-heading content/a.md old X", "it has new, hôtel, id");
}

#[test]
fn terms_merge_and_links_to_their_pages_follow() {
    let site = Sandbox::new(&[
        HUGO,
        ("content/a.md", "---\ntags: [Boat, ship]\n---\n[all](/tags/boat/) [x](/tags/tide/)"),
        ("content/b.md", "---\ntags: boat\n---\n"),
        ("content/c.md", "---\ntags: [tide]\n---\n"),
        ("content/tags/tide/_index.md", "---\ntitle: Tide\n---\nAbout tides."),
    ]);
    site.change("rename-term tags boat ship");
    site.succeed(&["rename-term", "tags", "tide", "High water"]);
    site.has_text(
        "content/a.md",
        "---\ntags: [ship]\n---\n[all](/tags/ship/) [x](/tags/high-water/)",
    );
    site.has_text("content/b.md", "---\ntags: ship\n---\n");
    site.has_text("content/tags/high-water/_index.md", "---\ntitle: High water\n---\nAbout tides.");
    site.refuses("rename-term tags shp x", "did you mean “ship”?");
}

#[test]
fn replacing_can_leave_hits_out_and_links_follow_a_changed_heading() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/a.md", "## Pier 4\nPier 5, Pier 6"),
        ("content/b.md", "[x](a.md#pier-4)"),
    ]);
    let listed = site.succeed(&["replace", "Pier", "", "--list"]).stdout;
    assert!(listed.contains("3 content/a.md:2:9: Pier 5, Pier 6"), "{listed}");
    site.succeed(&["replace", "--regex", r"Pier (\d)", "Quay $1", "--skip", "2"]);
    site.has_text("content/a.md", "## Quay 4\nPier 5, Quay 6");
    site.has_text("content/b.md", "[x](a.md#quay-4)");
    assert!(site.change("replace a.md z.md --spare-links").contains("no file changed"));
    assert!(site.change("replace a.md z.md").contains("breaks 1 of its links"));
    site.refuses("replace --regex ( x", "not valid");
}

#[test]
fn new_words_leave_a_heading_whole() {
    for (before, id, text, after) in [
        ("Old\n---\n[a](#old)", "old", "1. Start", "1\\. Start\n---\n[a](#1-start)"),
        ("## Old\n[a](#old)", "old", "Press #", "## Press \\#\n[a](#press-)"),
        ("## Old\n[a](#old:~:text=x)", "old", "## New", "## New\n[a](#new:~:text=x)"),
        ("## 🚀 Go\n[a](#-go)", "-go", "--force", "## --force\n[a](#--force)"),
        ("## Été\n", "%C3%A9t%C3%A9", "New", "## New\n"),
        ("## Old {#k}\n[a](#k)", "k", "New {#z}", "## New {#z}\n[a](#z)"),
        ("## <a id=k></a>Old\n[a](#k)", "old", "New", "## <a id=k></a>New\n[a](#k)"),
        ("## Old[^1]\n\n[^1]: x\n", "old", "New", "## New[^1]\n\n[^1]: x\n"),
    ] {
        let site = Sandbox::new(&[DECKLE, ("content/a.md", before)]);
        site.succeed(&["rename-heading", "content/a.md", id, text, "--dry-run"]);
        site.has_text("content/a.md", before);
        site.succeed(&["rename-heading", "content/a.md", id, text]);
        site.has_text("content/a.md", after);
    }
}

#[test]
fn names_that_share_a_page_are_one_term() {
    let site = Sandbox::new(&[
        HUGO,
        ("content/a.md", "---\ntags: [Day Trip]\n---\n[all](/tags/day-trip/)"),
        ("content/b.md", "---\ntags: [day-trip]\n---\n"),
        ("content/c.md", "---\ntags: [daytrip]\n---\n"),
    ]);
    site.change("rename-term tag day-trip outing");
    site.has_text("content/a.md", "---\ntags: [outing]\n---\n[all](/tags/outing/)");
    site.has_text("content/b.md", "---\ntags: [outing]\n---\n");
    site.has_text("content/c.md", "---\ntags: [daytrip]\n---\n");
}
