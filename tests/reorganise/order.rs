//! `reorder`, wherever the order is kept.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

const PAGES: [(&str, &str); 3] = [
    ("content/a.md", "---\ntitle: A\nweight: 10\n---\n[c](c.md)"),
    ("content/b.md", "---\ntitle: B\nweight: 20\n---\n"),
    ("content/c.md", "---\ntitle: C\nweight: 30\n---\n"),
];

fn with_pages(settings: (&str, &str)) -> Sandbox {
    Sandbox::new(&[&[settings], &PAGES[..]].concat())
}

#[test]
fn one_weight_changes_where_there_is_a_gap() {
    let site = with_pages(HUGO);
    assert!(site.change("reorder content/c.md --after content/a.md").contains("1 file edited"));
    assert!(site.read("content/c.md").contains("weight: 15"));
}

#[test]
fn a_page_that_gets_a_child_becomes_a_section() {
    let site = with_pages(DECKLE);
    site.change("reorder content/c.md --into content/b.md");
    assert!(site.exists("content/b/_index.md") && site.read("content/a.md").ends_with("(b/c.md)"));
    site.change("reorder content/b/c.md --before content/a.md");
    assert!(site.read("content/c.md").contains("weight: 5"));
}

#[test]
fn menus_get_weights_and_parents_where_they_are_written() {
    let entry = |name: &str, weight| {
        format!("[[menus.main]]\n  name = '{name}'\n  pageRef = '/{name}'\n  weight = {weight}\n")
    };
    let site = with_pages(("hugo.toml", &(entry("a", 1) + &entry("b", 2))));
    site.change("set content/c.md menus=main");
    site.change("reorder content/b.md --into content/a.md");
    assert!(site.read("hugo.toml").ends_with("  weight = 2\n  parent = \"a\"\n"));
    site.change("reorder content/c.md --before content/b.md");
    site.has_text(
        "content/c.md",
        "---\ntitle: C\nweight: 30\nmenus:\n  main:\n    parent: a\n    weight: 1\n---\n",
    );
}

#[test]
fn a_page_outside_the_summary_joins_it() {
    let site = with_pages(("verne.yaml", "summary:\n  - title: \"A\"\n    url: /a/\n"));
    site.change("reorder content/b.md --into content/a.md");
    assert!(
        site.read("verne.yaml")
            .ends_with("/a/\n    children:\n      - title: B\n        url: /b/\n")
    );
    site.change("reorder content/b.md --before content/a.md");
    site.has_text(
        "verne.yaml",
        "summary:\n  - title: B\n    url: /b/\n  - title: \"A\"\n    url: /a/\n",
    );
}

#[test]
fn an_order_by_date_or_title_is_explained() {
    with_pages(("verne.yaml", ""))
        .refuses("reorder content/c.md --before content/a.md", "ordered by date");
    let by_title = with_pages(("hugo.toml", "[params]\nordersectionsby = 'title'\n"));
    by_title.refuses("reorder content/c.md --before content/a.md", "ordered by title");
}

#[test]
fn lines_of_a_navigation_file_move_with_their_comments() {
    let site = Sandbox::new(&[
        ("lazysite/lazysite.conf", ""),
        ("lazysite/nav.conf", "# All\nA | /a\n# new\nB | /b\nC | /c"),
        ("a.md", ""),
        ("b.md", ""),
        ("c.md", ""),
    ]);
    site.change("reorder b.md --into c.md");
    site.has_text("lazysite/nav.conf", "# All\nA | /a\nC | /c\n  # new\n  B | /b");
    site.refuses("reorder c.md --into a.md", "two levels");
    site.change("reorder c.md --before a.md");
    site.has_text("lazysite/nav.conf", "# All\nC | /c\n  # new\n  B | /b\nA | /a");
}

#[test]
fn links_in_a_layout_trade_places() {
    let layout = |one, two| {
        format!("<nav><a href=\"/{one}\">{one}</a> · <a href=\"/{two}\">{two}</a></nav>")
    };
    let site =
        Sandbox::new(&[("templates/layout.tt", &layout("a", "b")), ("a.md", ""), ("b.md", "")]);
    site.change("reorder a.md --after b.md");
    site.has_text("templates/layout.tt", &layout("b", "a"));
}
