//! What a change says of the things that it cannot put right.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn a_page_that_cannot_be_read_is_named_when_it_could_matter() {
    let site = Sandbox::new(&[HUGO, ("content/a.md", "---\ntags: [sea]\n---\n## Ebb\n")]);
    site.write("content/bad.md", b"\xEF\xBB\xBF\xE9");
    site.change_quietly("set content/a.md title=A");
    for command in [
        "set content/a.md slug=b",
        "rename-heading content/a.md ebb Flood",
        "rename-term tags sea ocean",
        "replace x y",
        "mv content/a.md content/c.md",
        "rm content/c.md",
    ] {
        site.warns(command, &["content/bad.md: this could not be read"]);
    }
}

#[test]
fn links_in_files_that_are_published_as_they_are_get_their_new_targets() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "baseURL: https://example.org/m/\n"),
        ("content/tug.md", "## Fares\n"),
        ("static/css/a.css", "@import 'b.css';\np { background: url(../sea.png), url(/sea.png) }"),
        ("static/css/b.css", ""),
        ("static/sea.png", ""),
        ("static/old.html", "<a href=tug/#fares>\n<a href='https://example.org/m/tug'>"),
    ]);
    let moved = "a.css: ../sea.png on line 2 will break; change it to ../img/sea.png";
    site.warns("mv static/sea.png static/img/sea.png --dry-run", &[moved]);
    site.warns(
        "rm static/css/b.css --dry-run",
        &["b.css on line 1 will break: what it leads to is gone"],
    );
    site.warns("mv static/css/a.css static/a.css --dry-run", &["it to css/b.css", "it to sea.png"]);
    site.change_quietly("mv static/css static/styles --dry-run");
    site.warns("rename-heading content/tug.md fares Cost --dry-run", &["it to tug/#cost"]);
    let links = ["it to barge/#fares", "it to https://example.org/m/barge"];
    site.warns("mv content/tug.md content/barge.md", &links);
}

#[test]
fn links_in_the_prose_of_front_matter_and_in_data_are_named_once() {
    let site = Sandbox::new(&[
        HUGO,
        ("content/a.md", "---\nlead: A [b](https://example.org/tug#x) and a [c](../tug/).\n---\n"),
        ("content/tug.md", ""),
        ("data/links.yaml", "- https://example.org/tug/\n- https://example.net/tug/\n"),
    ]);
    site.warns(
        "rm content/tug.md --dry-run",
        &["tug#x on line 2", "../tug/ on line 2", "links.yaml"],
    );
    let new = ["it to https://example.org/barge#x", "it to ../barge/", "links.yaml"];
    site.warns("mv content/tug.md content/barge.md", &new);
}

#[test]
fn every_broken_link_is_named_whatever_else_is_said() {
    let links: String = (0..12).map(|number| format!("[x](/boats/tug/?{number})\n")).collect();
    let site = Sandbox::new(&[HUGO, ("content/_index.md", &links), ("content/boats/tug.md", "")]);
    let said = site.change("new boats/index.md --dry-run");
    assert!(said.contains("content/boats/tug.md: this will be a part of a bundle"), "{said}");
    assert_eq!(said.matches("warning: content/_index.md:").count(), 12, "{said}");
    site.warns("replace /tug/ /none/ --dry-run", &["/boats/none/?11 on line 12"]);
    let said = site.change("rm content/boats/tug.md --force");
    assert_eq!(said.matches("warning: content/_index.md:").count(), 12, "{said}");
}

#[test]
fn a_page_that_becomes_public_is_named() {
    let cascade = "[[cascade]]\ndraft = true\n[cascade.target]\npath = '/office/**'\n\
        [[cascade]]\ntype = 'wide'\n[cascade.target]\npath = '/maps/**'\n";
    let site = Sandbox::new(&[
        ("hugo.toml", cascade),
        ("content/office/pay.md", ""),
        ("content/maps/a.md", ""),
        ("content/maps/b.md", ""),
        ("content/plans/_index.md", "---\ncascade: {draft: true}\n---\n"),
        ("content/plans/next.md", ""),
        ("content/tug/index.md", ""),
        ("content/tug/notes.md", ""),
    ]);
    site.warns("mv content/office content/staff --dry-run", &["the cascade in hugo.toml"]);
    site.warns("rm content/plans/_index.md --dry-run", &["content/plans/next.md: this is a draft"]);
    site.warns("mv content/maps content/charts --dry-run", &["hugo.toml: a cascade here"]);
    site.warns("reorder content/maps/a.md --into content/tug --dry-run", &["at /tug/notes/"]);
    site.change_quietly("mv content/maps/a.md content/a.md");
    site.change_quietly("mv content/plans content/ideas");
    site.change_quietly("mv content/tug/notes.md content/notes.md");
}

#[test]
fn a_term_in_front_matter_that_does_not_parse_is_not_passed_over() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/a.md", "---\ntags: [sea]\n---\n"),
        ("content/b.md", "---\ntags: [sky, sea\n---\n"),
    ]);
    let run = site.run(&["rename-term", "tags", "sea", "ocean"]);
    assert!(run.stderr.contains("content/b.md"), "{run:?}");
}
