//! `mv`, `rm`, and `set` where it changes a URL.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn translations_by_suffix_move_together() {
    let site = Sandbox::new(&[
        ("hugo.toml", "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\n"),
        ("content/_index.fr.md", "[a](/fr/ferry/) [b]({{< relref \"ferry.md\" >}})"),
        ("content/ferry.md", ""),
        ("content/ferry.fr.md", "---\ntitle: Bac\n---\n"),
    ]);
    site.change("mv content/ferry.md content/boats/boat.md --alias");
    site.has_text(
        "content/_index.fr.md",
        "[a](/fr/boats/boat/) [b]({{< relref \"boats/boat.md\" >}})",
    );
    site.has_text("content/boats/boat.fr.md", "---\ntitle: Bac\naliases:\n  - /ferry/\n---\n");
}

#[test]
fn translations_by_folder_move_together() {
    let settings = "[languages.en]\ncontentDir = 'en'\nweight = 1\n[languages.fr]\ncontentDir = 'fr'\nweight = 2\n";
    let site = Sandbox::new(&[("hugo.toml", settings), ("en/a/b.md", ""), ("fr/a/b.md", "")]);
    site.change("mv en/a en/z");
    site.change("mv fr/z/b.md fr/c.md");
    assert!(site.exists("en/c.md") && site.exists("fr/c.md") && !site.exists("fr/z"));
}

#[test]
fn menus_templates_feeds_and_cover_images_follow() {
    let settings =
        "[[menus.main]]\npageRef = '/boats'\n[[menus.main]]\nname = 'F'\nurl = 'boats/ferry/'\n";
    let layout = r#"<a href="/boats/"><a href="{{ "boats/ferry/" | relURL }}"><a href="{{ relref . "/boats/ferry" }}">"#;
    let home = "---\nimages: [/boats/ferry/cover.png]\nmenuPageRef: /boats\nhero: {url: '/boats/#top'}\n---\n\
        [feed](/boats/index.xml) {{% cards path=/boats \"/boats/ferry\" %}}";
    let site = Sandbox::new(&[
        ("hugo.toml", settings),
        ("layouts/partials/nav.html", layout),
        ("content/about.md", home),
        ("content/boats/ferry/index.md", "![](cover.png)"),
        ("content/boats/ferry/cover.png", ""),
    ]);
    site.change("mv content/boats content/ships");
    for (path, text) in
        [("hugo.toml", settings), ("layouts/partials/nav.html", layout), ("content/about.md", home)]
    {
        site.has_text(path, &text.replace("boats", "ships"));
    }
}

#[test]
fn a_bundle_moves_whole_even_when_its_index_is_named() {
    let site = Sandbox::new(&[HUGO, ("content/a/index.md", "![](x.png)"), ("content/a/x.png", "")]);
    site.change("mv content/a/index.md content/b/index.md");
    assert!(site.exists("content/b/x.png") && !site.exists("content/a"));
    site.write("content/c.md", "");
    site.refuses("mv content/c.md content/b/", "no longer be a page");
    site.refuses("mv content/c.md content/b.md", "also claimed by");
    site.refuses("mv content/b content/b/d", "into itself");
}

#[test]
fn links_in_a_plain_folder_go_on_working_on_a_code_host() {
    let readme = "[a](docs/a.md) [d](docs/) ![](logo.png) [src](src/) [gone](nothing.md)";
    let site = Sandbox::new(&[
        ("README.md", readme),
        ("docs/a.md", ""),
        ("logo.png", ""),
        ("src/x.rs", ""),
    ]);
    site.change("mv docs guide");
    site.change("mv README.md guide/intro.md");
    site.has_text(
        "guide/intro.md",
        "[a](a.md) [d](../guide/) ![](../logo.png) [src](../src/) [gone](nothing.md)",
    );
}

#[test]
fn lazysite_navigation_follows_and_cached_pages_go() {
    let site = Sandbox::new(&[
        ("lazysite/lazysite.conf", "site_name: Harbour\n"),
        ("lazysite/nav.conf", "Ferry | /ferry\n"),
        ("index.md", "[a](/ferry)"),
        ("index.html", "cached"),
        ("ferry.md", ""),
        ("ferry.html", "cached"),
        ("hand.html", "written by hand"),
    ]);
    site.refuses("mv ferry.md hand.md", "hand.html");
    site.change("mv ferry.md boats/index.md");
    site.has_text("lazysite/nav.conf", "Ferry | /boats/\n");
    site.has_text("index.md", "[a](/boats/)");
    assert!(!site.exists("ferry.html") && !site.exists("index.html"));
}

#[test]
fn a_new_slug_takes_its_links_along_and_old_redirects_stay_true() {
    let ferry = "---\naliases: [old]\n---\n";
    let site =
        Sandbox::new(&[DECKLE, ("content/_index.md", "[a](/ferry/)"), ("content/ferry.md", ferry)]);
    site.change("set content/ferry.md url=/sea/boat/ --alias");
    site.has_text("content/_index.md", "[a](/sea/boat/)");
    site.has_text("content/ferry.md", "---\naliases: [/old/, /ferry/]\nurl: /sea/boat/\n---\n");
    site.change("set content/ferry.md --unset url");
    site.has_text("content/ferry.md", "---\naliases: [/old/]\n---\n");
    site.has_text("content/_index.md", "[a](/ferry/)");
}

#[test]
fn a_bare_name_that_becomes_ambiguous_is_spelt_out() {
    let home = "{{< ref \"ferry\" >}}";
    let site = Sandbox::new(&[
        HUGO,
        ("content/_index.md", home),
        ("content/a/ferry.md", ""),
        ("content/b/tug.md", ""),
    ]);
    site.change("mv content/b/tug.md content/b/ferry.md");
    site.has_text("content/_index.md", "{{< ref \"a/ferry\" >}}");
}

#[test]
fn what_cannot_be_rewritten_is_reported() {
    let mentions = [
        ("content/a.md", "---\nnext: see /b/\n---\n"),
        ("data/links.yaml", "- /b/\n"),
        ("static/site.css", "a { background: url(/b/x.png) }"),
    ];
    let site = Sandbox::new(
        &[&[HUGO, ("content/b/index.md", ""), ("content/b/x.png", "")], &mentions[..]].concat(),
    );
    let said = site.change("mv content/b content/c");
    for (path, text) in mentions {
        assert!(said.contains(&format!("warning: {path}: /b/")), "{said}");
        site.has_text(path, text);
    }
}

#[test]
fn deleting_points_links_elsewhere_and_lifts_the_children_in_the_summary() {
    let summary = "summary:\n  - title: A\n    url: /a/\n    children:\n      # kept\n      - title: B\n        url: /b/\n";
    let site = Sandbox::new(&[
        ("deckle.yaml", summary),
        ("content/_index.md", "[x](a.md#gone) [y](/a/#both)"),
        ("content/a.md", "## Gone\n## Both\n"),
        ("content/b.md", "## Both\n"),
    ]);
    site.refuses("rm content/a.md", "content/_index.md:1");
    site.change("rm content/a.md --redirect-to content/b.md --alias");
    site.has_text("content/_index.md", "[x](b.md) [y](/b/#both)");
    site.has_text("deckle.yaml", "summary:\n  # kept\n  - title: B\n    url: /b/\n");
    site.has_text("content/b.md", "---\naliases:\n  - /a/\n---\n## Both\n");
    assert!(site.change("rm content/b.md --force").contains("will break"));
}
