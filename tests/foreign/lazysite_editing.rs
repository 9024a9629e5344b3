use serde_json::Value;

use super::lazysite;
use crate::support::Sandbox;

const LAYOUT: &str = "public_html/templates/layout.tt";
const NAV: &str = "public_html/lazysite/nav.conf";

fn site(files: &[(&str, &str)]) -> Sandbox {
    let site = lazysite(files);
    for name in ["index", "tugs", "ferries", "tides"] {
        site.write(&format!("public_html/{name}.md"), format!("---\ntitle: The {name}\n---\n"));
    }
    site
}

/// Each entry's title and URL, with its children in brackets.
fn tree(site: &Sandbox) -> String {
    fn describe(entries: &Value) -> String {
        let entries = entries.as_array().unwrap().iter().map(|entry| {
            let [title, url] = ["title", "url"].map(|key| entry[key].as_str().unwrap_or("-"));
            format!("{title} {url}[{}]", describe(&entry["children"])).replace("[]", "")
        });
        entries.collect::<Vec<_>>().join(", ")
    }
    describe(&site.json("list")["tree"])
}

#[test]
fn the_tree_mirrors_nav_conf_and_changes_rewrite_it() {
    let nav = "# menu\r\nHome | /\r\nBoats\r\n  Tugs | /tugs\r\n  Ferries|/ferries#fares\r\nTides | /tides";
    let site = site(&[("lazysite/nav.conf", nav)]);
    assert!(
        tree(&site).starts_with("Home /, Boats -[Tugs /tugs, Ferries /ferries"),
        "{}",
        tree(&site)
    );
    site.succeed(&["mv", "public_html/ferries.md", "public_html/boats/ferries.md"]);
    site.succeed(&["reorder", "public_html/tides.md", "--before", "public_html/index.md"]);
    site.succeed(&["reorder", "public_html/tugs.md", "--after", "public_html/boats/ferries.md"]);
    assert_eq!(
        site.read(NAV).trim_end(),
        "# menu\r\nTides | /tides\r\nHome | /\r\nBoats\r\n  Ferries|/boats/ferries#fares\r\n  Tugs | /tugs"
    );
}

#[test]
fn the_tree_mirrors_the_layouts_links_and_changes_rewrite_them() {
    let layout = |items: [&str; 2]| {
        format!(
            "<a href=\"/\">Logo</a>\n<nav><ul>\n  {}\n  {}\n</ul><a href=\"/a.pdf\">Map</a></nav>[% content %]",
            items[0], items[1]
        )
    };
    let tides = "<li[% IF here == '/tides' %] class=\"on\"[% END %]><a href=\"/tides\">Ebb &amp; flow</a></li>";
    let boats =
        "<li><a href='/tugs'>[% word %]</a><ul><li><a href=/ferries>Ferries</a></li></ul></li>";
    let site = site(&[("templates/layout.tt", &layout([tides, boats]))]);
    assert_eq!(tree(&site), "Ebb & flow /tides, The tugs /tugs[Ferries /ferries]");
    site.succeed(&["reorder", "public_html/tugs.md", "--before", "public_html/tides.md"]);
    site.succeed(&["mv", "public_html/tides.md", "public_html/sea/index.md"]);
    assert_eq!(site.read(LAYOUT), layout([boats, &tides.replace("/tides", "/sea/")]));
}

#[test]
fn a_list_of_hashes_in_the_layout_is_navigation_too() {
    let layout = |first: &str, second: &str| {
        format!("[% nav = [\n  {first},\n  {second}\n] %][% content %]")
    };
    let tugs = "{ label => 'Tugs', url => '/tugs' }";
    let tides = "{ url => \"/tides\", label => 'Tides' }";
    let site = site(&[("templates/layout.tt", &layout(tugs, tides))]);
    assert_eq!(tree(&site), "Tugs /tugs, Tides /tides");
    site.succeed(&["reorder", "public_html/tides.md", "--before", "public_html/tugs.md"]);
    site.succeed(&["mv", "public_html/tugs.md", "public_html/towing.md"]);
    assert_eq!(site.read(LAYOUT), layout(tides, &tugs.replace("/tugs", "/towing")));
}

#[test]
fn a_change_removes_the_cached_pages_that_it_outdates() {
    let cached =
        ["index", "tugs", "ferries", "tides"].map(|name| format!("public_html/{name}.html"));
    let site = site(&[("by-hand.html", "mine")]);
    site.write("public_html/index.md", "[Tugs](/tugs)\n");
    cached.iter().for_each(|path| site.write(path, "cache"));
    site.succeed(&["mv", "public_html/tugs.md", "public_html/towing.md"]);
    site.succeed(&["set", "public_html/ferries.md", "subtitle=Daily"]);
    assert_eq!(cached.each_ref().map(|path| site.exists(path)), [false, false, false, true]);
    assert_eq!(site.run(&["mv", "public_html/tides.md", "public_html/by-hand.md"]).status, 1);
    assert_eq!(site.read("public_html/by-hand.html"), "mine");
}

#[test]
fn the_audit_knows_lazysites_urls() {
    let site = site(&[
        ("templates/layout.tt", "<a href=\"/log/\">Log</a>[% IF here == '/tides' %]![% END %]"),
        ("templates/registries/feed.rss.tt", ""),
        ("remote.url", "https://example.org/page.md\n"),
        (
            "log/index.md",
            "---\ntitle: Log\ntt_page_var:\n  all: scan:/log/*.md\n---\n\
             [a](/tugs) [b](/ferries/) [c](/log) [d](/feed.rss) [e](/remote#any) [f]([% base %]/x)\n",
        ),
        ("log/launch.md", "---\ntitle: Launch: day one\n---\n## 1. First step\n[a](#firststep)\n"),
    ]);
    let report = site.json("check");
    let findings =
        report["findings"].as_array().unwrap().iter().filter(|found| found["severity"] != "info");
    let mut found: Vec<String> = findings
        .map(|found| {
            format!(
                "{} {}",
                found["rule"].as_str().unwrap(),
                found["target"].as_str().or(found["path"].as_str()).unwrap()
            )
        })
        .collect();
    found.sort();
    assert_eq!(
        found,
        [
            "broken-link /ferries/",
            "broken-link /log",
            "orphan public_html/ferries.md",
            "orphan public_html/tides.md"
        ]
    );
}
