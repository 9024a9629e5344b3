use super::{HOME, SETTINGS, findings};
use crate::support::Sandbox;

const TITLED: &str = "# Title\n";
const SUMMARY: (&str, &str) = ("deckle.yaml", "summary:\n  - {title: Quay, url: /quay/}\n");

#[test]
fn each_kind_of_bad_link_has_its_rule_and_place() {
    let home =
        "[a](/tram/)\n[b](ferry.md#fares)\n![c](map.png)\n[d](/soon/)\n[e](/boat/)\n[f][rota]\n";
    let site = Sandbox::new(&[
        ("deckle.yaml", "menus:\n  main:\n    - {name: Tram, url: /tram/}\n"),
        (HOME, home),
        (
            "content/ferry.md",
            "---\ntitle: Ferry\naliases: [/boat/]\n---\n`[a](/code/)`\n\n[unused]: /nowhere/\n",
        ),
        ("content/soon.md", "---\ntitle: Soon\ndraft: true\n---\n[self](/soon/)\n"),
    ]);
    let rules = [
        "broken-link",
        "broken-anchor",
        "missing-file",
        "unpublished-link",
        "alias-link",
        "undefined-reference",
    ];
    let mut expected: Vec<_> =
        (1..).zip(rules).map(|(line, rule)| format!("{rule} {HOME}:{line}")).collect();
    expected.push("broken-nav deckle.yaml:3".into());
    assert_eq!(findings(&site, &[]), expected);
    assert_eq!(site.json("check")["findings"][0]["column"], 5);
}

#[test]
fn a_reader_reaches_pages_by_lists_links_includes_and_templates() {
    let site = Sandbox::new(&[
        SUMMARY,
        ("templates/partials/footer.html", "<a href=\"/legal/\">Legal</a>"),
        ("content/legal.md", TITLED),
        ("content/quay/_index.md", "# Quay\n{{< include \"/part.md\" >}}\n"),
        ("content/quay/crane.md", TITLED),
        ("content/quay/secret.md", "---\ntitle: Secret\nhidden: true\n---\n"),
        ("content/part.md", "---\ntitle: Part\ndraft: true\n---\n[shed](/shed/)\n"),
        ("content/shed.md", TITLED),
        ("content/east.md", "# East\n[west](west.md)\n"),
        ("content/west.md", "# West\n[east](east.md)\n"),
        ("content/404.md", TITLED),
    ]);
    let expected = [
        "orphan content/east.md:1",
        "unlisted content/legal.md:1",
        "unlisted content/quay/crane.md:1",
        "orphan content/quay/secret.md:1",
        "unlisted content/shed.md:1",
        "orphan content/west.md:1",
    ];
    assert_eq!(findings(&site, &[]), expected);
    site.write("content/quay/_index.md", "# Quay\n{{% children showhidden=\"true\" %}}\n");
    assert!(findings(&site, &[]).contains(&"unlisted content/quay/secret.md:1".to_owned()));
}

#[test]
fn ids_from_templates_count_and_computed_targets_are_not_checked() {
    let site = Sandbox::new(&[
        SETTINGS,
        (
            "templates/index.html",
            "<main id=\"text\"><a id=\"year-{{ y }}\" href=\"{{ next }}\"></a>",
        ),
        ("templates/shortcodes/map.html", "<div id=\"map\"></div>"),
        (HOME, "{{< map >}} [a](#text) [b](#map) [c](#year-2001) [d](other.md#made)\n[e](#gone)\n"),
        ("content/other.md", "# Other\n{{< glossary >}}\n{{< glossary >}}\n[a](#Other)\n"),
    ]);
    let expected = [
        "broken-anchor content/_index.md:2",
        "unknown-shortcode content/other.md:2",
        "broken-anchor content/other.md:4",
    ];
    assert_eq!(findings(&site, &[]), expected);
    assert_eq!(site.json("check")["summary"]["not_checked"], 3);
}

#[test]
fn a_file_is_unused_only_if_nothing_so_much_as_names_it() {
    let site = Sandbox::new(&[
        SETTINGS,
        (HOME, "---\nimage: /hero.jpg\n---\n![a](/linked.png)\n"),
        ("static/site.css", "a { background: url(my%20tile.png) }"),
        ("static/hero.jpg", ""),
        ("static/linked.png", ""),
        ("static/my tile.png", ""),
        ("static/favicon.svg", ""),
        ("static/old.pdf", ""),
    ]);
    assert_eq!(findings(&site, &[]), ["unused-file static/old.pdf:1"]);
}

#[test]
fn a_title_made_up_from_the_file_name_is_missing() {
    let site = Sandbox::new(&[("README.md", "Hello"), ("a.md", TITLED), ("b.md", "Text")]);
    assert_eq!(findings(&site, &[]), ["missing-title b.md:1"]);
    assert_eq!((site.run(&["check"]).status, site.run(&["check", "--strict"]).status), (0, 1));
}

#[test]
fn an_unknown_shortcode_that_wraps_text_hides_no_broken_anchor() {
    let home =
        "{{< note title=\"High tide\" >}}Text{{< /note >}}\n[a](#high-tide)\n[b](#low-tide)\n";
    let expected = ["unknown-shortcode content/_index.md:1", "broken-anchor content/_index.md:3"];
    assert_eq!(findings(&Sandbox::new(&[SETTINGS, (HOME, home)]), &[]), expected);
}

#[test]
fn a_page_behind_a_sign_in_is_there_for_links_and_is_no_orphan() {
    let site = Sandbox::new(&[
        ("lazysite/lazysite.conf", "site_name: Harbour\n"),
        ("index.md", "---\ntitle: Home\n---\n[Crew](/crew)\n"),
        ("crew.md", "---\ntitle: Crew\nauth: required\n---\n"),
    ]);
    assert_eq!(findings(&site, &[]), ["unpublished-link index.md:4"]);
    site.succeed(&["check", "--strict"]);
}

#[test]
fn anchors_are_judged_alike_on_short_and_long_pages() {
    for headings in [1, 100] {
        let links = "[a](#mar%C3%A9e) [b](#top) [c](#) [d](#part:~:text=x) [e](#mare\u{301}e)\n[f](#gone)\n";
        let home = format!("{links}## Marée\n{}", "## Part\n".repeat(headings));
        let site = Sandbox::new(&[SETTINGS, (HOME, &home)]);
        assert_eq!(findings(&site, &[]), ["broken-anchor content/_index.md:2"]);
    }
}

#[test]
fn a_template_that_does_not_parse_fails_the_check() {
    let template = ("templates/_default/single.html", "<h1>\n{{ page.title ) }}");
    let site = Sandbox::new(&[SETTINGS, (HOME, "# Home"), template]);
    assert_eq!(findings(&site, &[]), ["template templates/_default/single.html:2"]);
    assert_eq!(site.run(&["check"]).status, 1);
    assert!(findings(&site, &["--exclude", "templates/*"]).is_empty());
}
