//! Front matter, data and menus that are not what they seem, or past a limit.

use super::{Listing, findings, page};
use crate::support::Sandbox;

const SETTINGS: [&str; 3] = ["deckle.yaml", "verne.yaml", "hugo.yaml"];

#[test]
fn a_draft_is_never_published_for_a_slip_that_cannot_be_seen() {
    let drafts = [
        page("draft\u{a0}: true"),
        page("\u{200b}draft: true"),
        page("“draft”: true"),
        page("dr\u{430}ft: true"),
        page("ｄｒａｆｔ: true"),
        page("draft: “true”"),
        page("draft: true\u{a0}"),
        page("draft: true\ndraft: false"),
        page("draft: true\ndraft:"),
        page("Draft: true\ndraft: false"),
        "---\u{a0}\ndraft: true\n---\n".into(),
        "\u{200b}---\ndraft: true\n---\n".into(),
        "—\ndraft: true\n—\n".into(),
        "----\ndraft: true\n----\n".into(),
        "--- # post\ndraft: true\n---\n".into(),
        "---\ndraft: true\n———\n".into(),
        "---\n\ndraft: true\n\nText\n".into(),
        "＋＋＋\ndraft = true\n＋＋＋\n".into(),
        "+++\ndraft = false\nDraft = true\n+++\n".into(),
        "+++\n'draft ' = true\n+++\n".into(),
        "{\"draft\": true, \"draft\": false}\n".into(),
        "\u{200b}{\"draft\": true}\n".into(),
    ];
    for settings in SETTINGS {
        let site = Sandbox::new(&[(settings, "title: Quay")]);
        for (number, text) in drafts.iter().enumerate() {
            site.write(&format!("content/{number}.md"), text);
        }
        assert_eq!(Listing(site.json("list")).by_path(), [].into(), "{settings}");
        let found = findings(&site, &["front-matter"]).join("\n");
        for (number, text) in drafts.iter().enumerate() {
            assert!(found.contains(&format!("content/{number}.md")), "{settings}: {text}");
        }
    }
}

#[test]
fn dates_and_cascades_that_were_meant_to_hold_a_page_back_do() {
    let listing = Listing::of(&[
        ("hugo.yaml", "title: Quay"),
        ("content/a.md", &page("publishDate\u{a0}: 2999-01-01")),
        ("content/b.md", &page("expiryDate: 2001\u{2011}01\u{2011}01")),
        ("content/c.md", &page("draft: t")),
        ("content/d/_index.md", &page("cascade:\n  draft\u{a0}: true")),
        ("content/d/e.md", &page("title: E")),
        ("content/f.md", &page("draft\u{a0}: false\nexpiryDate: 9999-12-31")),
    ]);
    assert_eq!(listing.by_path(), [("content/f.md", "/f/")].into());
}

#[test]
fn a_term_or_slug_too_long_for_a_file_is_a_finding() {
    let long = "é".repeat(128);
    for settings in ["deckle.yaml", "hugo.yaml"] {
        let site = Sandbox::new(&[
            (settings, "taxonomies: {tag: tags}"),
            ("content/a.md", &page(&format!("tags:\n- sea\n- {long}"))),
            ("content/b.md", &page(&format!("title: B\nslug: {long}"))),
            ("content/c.md", &page(&format!("aliases: [/{long}/]"))),
            ("content/d.md", &page(&format!("slug: {}", "a".repeat(255)))),
        ]);
        let expected = ["a.md:4", "b.md:3", "c.md:2"];
        let expected = expected.map(|place| format!("front-matter error content/{place}"));
        assert_eq!(findings(&site, &["front-matter"]), expected);
        assert!(site.run(&["build"]).stderr.contains("too long for a file name"));
        assert!(!site.exists("public"));
    }
}

#[test]
fn a_menu_that_is_too_deep_or_a_circle_gets_one_finding_for_it() {
    let menu = |parent: &dyn Fn(usize) -> String| {
        let entries = (0..5000).map(|n| format!("  - {{name: e{n}, parent: '{}'}}\n", parent(n)));
        Sandbox::new(&[("deckle.yaml", &format!("menus:\n main:\n{}", String::from_iter(entries)))])
    };
    let chain = menu(&|n| if n == 0 { String::new() } else { format!("e{}", n - 1) });
    assert_eq!(findings(&chain, &["broken-nav"]), ["broken-nav error deckle.yaml:19"]);
    assert!(chain.run(&["check"]).stdout.contains("16 levels deep"));
    let circle = menu(&|n| format!("e{}", (n + 1) % 5000));
    assert!(circle.run(&["check"]).stdout.contains("circle"));
}

#[test]
fn check_reads_data_and_words() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "title: Quay"),
        ("data/tides.json", "{\n\"high\": 1,}"),
        ("i18n/en.toml", "search = Find"),
    ]);
    site.write("data/names.yaml", b"name: caf\xe9 cr\xe8me\n");
    site.write("i18n/fr.yaml", b"search: cherch\xe9\n");
    let expected = |severity: &str| {
        [
            "encoding warning data/names.yaml:1".to_owned(),
            format!("config {severity} data/tides.json:2"),
            "config warning i18n/en.toml:1".to_owned(),
            "encoding warning i18n/fr.yaml:1".to_owned(),
        ]
    };
    assert_eq!(findings(&site, &["config", "encoding"]), expected("warning"));
    assert!(site.succeed(&["build"]).stderr.contains("data/names.yaml"));
    site.write("templates/404.html", "{{ site.data.tides.high }}");
    assert_eq!(findings(&site, &["config", "encoding"]), expected("error"));
    assert_eq!(site.run(&["build"]).status, 1);
}

#[test]
fn yaml_that_hugo_reads_does_not_stop_its_site() {
    let site = Sandbox::new(&[
        ("hugo.yaml", "title:\nQuay\n"),
        ("content/a.md", &page("title:\nSpring\u{92}s tides\nslug: s")),
    ]);
    site.succeed(&["build", "--offline"]);
    assert_eq!(Listing(site.json("list")).at("/s/")["title"], "Spring\u{92}s tides");
    site.succeed(&["set", "content/a.md", "title=Neaps", "weight=2"]);
    assert_eq!(Listing(site.json("list")).at("/s/")["title"], "Neaps");
    assert_eq!(site.read("content/a.md").matches("title:").count(), 1);
}
