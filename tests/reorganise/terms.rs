//! The pages of terms, and terms that look like something else.

use super::HUGO;
use crate::support::Sandbox;

#[test]
fn a_term_with_a_slash_takes_only_its_own_files() {
    let site = Sandbox::new(&[
        HUGO,
        ("content/a.md", "---\ntags: [sea, sea/north]\n---\n[n](/tags/sea/north/)"),
        ("content/tags/sea/_index.md", "Sea"),
        ("content/tags/sea/north/_index.md", "North"),
    ]);
    site.change_quietly("rename-term tags sea water/salt");
    site.has_text("content/tags/water/salt/_index.md", "Sea");
    site.change_quietly("rename-term tags sea/north water");
    site.has_text("content/tags/water/_index.md", "North");
    site.has_text("content/a.md", "---\ntags: [water/salt, water]\n---\n[n](/tags/water/)");
    assert!(!site.exists("content/tags/sea"));
}

#[test]
fn the_page_of_a_term_follows_though_no_list_shows_its_users() {
    for keys in ["draft: true", "date: 2999-01-01", "build: {list: never}"] {
        let site = Sandbox::new(&[
            HUGO,
            ("content/a.md", &format!("---\ntags: [sea]\n{keys}\n---\n")),
            ("content/tags/sea/_index.md", "About"),
        ]);
        site.change_quietly("rename-term tags sea ocean");
        site.has_text("content/tags/ocean/_index.md", "About");
    }
}

#[test]
fn a_term_whose_page_is_a_single_file_moves_only_that() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "taxonomies: {tag: tags}\n"),
        ("content/a.md", "---\ntags: [sea, sky]\n---\n"),
        ("content/tags/sea.md", "Sea"),
        ("content/tags/sky.md", "Sky"),
    ]);
    site.change_quietly("rename-term tags sea ocean");
    assert!(site.exists("content/tags/ocean.md") && site.exists("content/tags/sky.md"));
}

#[test]
fn a_term_that_is_spelt_like_a_file_is_no_link() {
    let page = |file: &str| format!("---\ntags: [d3.js]\nkeywords: d3.js\nscript: {file}\n---\n");
    let site =
        Sandbox::new(&[HUGO, ("content/a/index.md", &page("d3.js")), ("content/a/d3.js", "")]);
    site.change_quietly("mv content/a/d3.js content/a/chart.js");
    site.has_text("content/a/index.md", &page("chart.js"));
}
