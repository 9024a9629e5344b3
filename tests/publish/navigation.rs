//! The sidebar and page options of the `docs` theme.

use super::{assert_has, assert_lacks, built, harbour};
use crate::support::Sandbox;

fn sidebar(site: &Sandbox, url: &str) -> String {
    let html = site.read(&format!("public{url}index.html"));
    html.split("<nav id=\"sidebar\"").nth(1).unwrap().split("</nav>").next().unwrap().to_owned()
}

#[test]
fn a_pages_size_does_not_grow_with_the_site() {
    let sizes = [100, 400].map(|count| {
        let site = harbour(&[]);
        for number in 0..count {
            site.write(&format!("content/log/{number:03}.md"), format!("# Day {number:03}"));
            site.write(&format!("content/{number:03}.md"), format!("# Note {number:03}"));
        }
        site.succeed(&["build"]);
        assert_has(&sidebar(&site, "/log/050/"), &["Day 049", "class=\"more\""]);
        ["log/050/", "log/", ""].map(|url| site.read(&format!("public/{url}index.html")).len())
    });
    for (small, large) in sizes[0].into_iter().zip(sizes[1]) {
        assert!(large < small + 50, "{sizes:?}");
    }
}

#[test]
fn branches_open_by_relearns_rules() {
    let site = built(&[
        ("content/boats/old/barge.md", "# Barge"),
        ("content/boats/new/_index.md", "---\ntitle: New\nalwaysopen: false\n---\n"),
        ("content/boats/new/yacht.md", "# Yacht"),
        (
            "content/piers/_index.md",
            "---\ntitle: Piers\nalwaysopen: true\ncollapsibleMenu: false\n---\n",
        ),
        ("content/piers/east.md", "# East"),
    ]);
    assert_has(&sidebar(&site, "/"), &["Boats", "East"]);
    assert_lacks(&sidebar(&site, "/"), &["Ferry", "branch open"]);
    assert_has(&sidebar(&site, "/boats/tug/"), &["Ferry", "Barge", "aria-current=\"page\">Tug"]);
    assert_lacks(&sidebar(&site, "/boats/tug/"), &["Yacht"]);
    assert_has(&sidebar(&site, "/boats/new/"), &["Yacht"]);
}

#[test]
fn hidden_pages_and_crosslinks_are_passed_by() {
    let site = built(&[
        (
            "content/log/a.md",
            "---\ntitle: First day\nlinkTitle: One\nweight: 1\nmenuPre: '<b>1</b> '\n---\n",
        ),
        ("content/log/b.md", "---\ntitle: Secret\nweight: 2\nhidden: true\n---\n"),
        ("content/log/c.md", "---\ntitle: Over\nweight: 3\nmenuPageRef: /boats/tug\n---\n"),
        ("content/log/d.md", "---\ntitle: Last\nweight: 4\n---\n"),
    ]);
    assert_has(&sidebar(&site, "/log/a/"), &["<b>1</b> One", "href=\"/boats/tug/\">Over"]);
    assert_has(&site.read("public/log/a/index.html"), &["rel=\"next\" href=\"/log/d/\""]);
    assert_lacks(&site.read("public/log/index.html"), &["Secret"]);
    assert_has(&sidebar(&site, "/log/b/"), &["Last"]);
}

#[test]
fn sidebar_menus_fill_the_three_areas() {
    let settings = "menus: {shortcuts: [{name: Forum, url: 'https://example.net/'}], legal: [{name: Terms, url: /}]}\n\
        params:\n  sidebarheadermenus: [{type: menu, identifier: legal}]\n  \
        sidebarmenus: [{type: page, pageRef: /boats}]\n  sidebarfootermenus: [{type: menu, identifier: shortcuts}]";
    let html = sidebar(&built(&[("deckle.yaml", settings)]), "/");
    let places =
        ["sidebar-header", "Terms", "sidebar-main", "Ferry", "sidebar-footer", "More", "Forum"]
            .map(|piece| html.find(piece).unwrap_or_else(|| panic!("{piece} is not in {html}")));
    assert!(places.is_sorted(), "{html}");
}

#[test]
fn a_summary_gives_headers_numbers_and_the_reading_order() {
    let summary = "summary:\n- header: Fleet\n- {title: Tugs, url: /boats/tug/}\n\
        - {title: Large, children: [{title: Ferries, url: /boats/ferry/}]}\n";
    let site = built(&[("deckle.yaml", summary)]);
    assert_has(&sidebar(&site, "/"), &["class=\"heading\">Fleet", "2.1</span> Ferries"]);
    assert_has(&site.read("public/boats/tug/index.html"), &["rel=\"next\" href=\"/boats/ferry/\""]);
}

#[test]
fn nothing_links_to_a_home_page_that_is_held_back() {
    let site = built(&[("content/_index.md", "---\ndraft: true\n---\n")]);
    assert_lacks(&site.read("public/boats/tug/index.html"), &["href=\"/\""]);
}

#[test]
fn page_options_switch_parts_off_and_choose_a_design() {
    let options = "---\ntitle: Ferry\ntype: chapter\nweight: 3\nheadingPost: <sup>new</sup>\n\
        params: {disableToc: true, disableBreadcrumb: true}\ndisablenextprev: true\n---\n## Fares\n";
    let parts = ["class=\"rail\"", "class=\"breadcrumbs\"", "class=\"neighbours\""];
    assert_has(&built(&[]).read("public/boats/ferry/index.html"), &parts);
    let html = built(&[("content/boats/ferry.md", options)]).read("public/boats/ferry/index.html");
    assert_lacks(&html, &parts);
    assert_has(&html, &["design-chapter", "Chapter 3", "Ferry<sup>new</sup>"]);
}

#[test]
fn the_language_switch_leads_to_the_translation_or_else_home() {
    let site = Sandbox::new(&[
        (
            "hugo.toml",
            "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\nlanguageName = 'Français'",
        ),
        ("content/tug.md", "---\ntitle: Tug\n---\n"),
        ("content/tug.fr.md", "---\ntitle: Remorqueur\n---\n"),
        ("content/ferry.md", "---\ntitle: Ferry\n---\n"),
    ]);
    site.succeed(&["build"]);
    assert_has(&site.read("public/tug/index.html"), &["<a href=\"/fr/tug/\"", "Français"]);
    assert_has(&site.read("public/ferry/index.html"), &["<a href=\"/fr/\""]);
    assert_has(&site.read("public/fr/tug/index.html"), &["Rechercher", "/search-index/fr/"]);
    assert_lacks(&site.read("public/search-index/fr/pages-0.json"), &["Ferry"]);
}
