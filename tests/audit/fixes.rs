use super::{HOME, SETTINGS, findings, text};
use crate::support::Sandbox;

const PAGE: &str = "content/guide/sails.md";

fn site(body: &str) -> Sandbox {
    Sandbox::new(&[
        SETTINGS,
        (PAGE, body),
        ("content/guide/knots.md", "---\naliases: [/ropes/]\n---\n# Knots\n## Reef knot\n"),
        ("content/harbour/install.md", "# Install\n"),
        ("static/img/Chart.png", ""),
    ])
}

/// What is written, what is suggested, and whether `--fix` takes that.
const CASES: &[(&str, &str, bool)] = &[
    ("/Guide/Knots/", "/guide/knots/", true),
    ("/img/chart.PNG?w=2", "/img/Chart.png?w=2", true),
    ("/static/img/Chart.png", "/img/Chart.png", true),
    ("knots.md#Reef_Knot", "knots.md#reef-knot", true),
    ("./knots/", "../knots/", true),
    ("../knots.md", "knots.md", true),
    ("harbour/install/", "/harbour/install/", true),
    ("/ropes/#reef-knot", "/guide/knots/#reef-knot", true),
    ("/harbor/instal/", "/harbour/install/", false),
    ("/old/install/", "/harbour/install/", false),
    ("knot.md", "knots.md", false),
    ("knots.md#reef-knots", "knots.md#reef-knot", false),
    ("/img/Chart.jpg", "/img/Chart.png", false),
    ("www.example.net/a", "https://www.example.net/a", false),
    ("/lighthouse/", "", false),
];

fn links<'a>(targets: impl Iterator<Item = &'a str>) -> String {
    targets.map(|target| format!("[x]({target})\r\n")).collect()
}

#[test]
fn the_nearest_target_is_suggested_in_the_spelling_of_the_link() {
    let report = site(&links(CASES.iter().map(|case| case.0))).json("check");
    let of_links =
        report["findings"].as_array().unwrap().iter().filter(|it| !it["target"].is_null());
    let found: Vec<_> = of_links.map(|it| (text(&it["target"]), text(&it["suggestion"]))).collect();
    assert_eq!(found, CASES.iter().map(|case| (case.0, case.1)).collect::<Vec<_>>());
}

#[test]
fn fix_takes_only_what_is_certain_and_can_be_undone() {
    let before = links(CASES.iter().map(|case| case.0));
    let site = site(&before);
    assert!(site.succeed(&["check", "--fix", "--dry-run"]).stdout.contains("+[x](/guide/knots/)"));
    assert_eq!(site.read(PAGE), before);
    assert_eq!(site.run(&["check", "--fix"]).status, 1);
    assert_eq!(site.read(PAGE), links(CASES.iter().map(|it| if it.2 { it.1 } else { it.0 })));
    site.succeed(&["undo"]);
    assert_eq!(site.read(PAGE), before);
}

#[test]
fn one_run_mends_a_path_and_then_its_fragment() {
    let site = site("# Sails\n[x](Knots.md#Reef-Knot) [y]({{< ref \"knots\" >}}#REEF-KNOT)");
    site.succeed(&["check", "--fix"]);
    assert_eq!(
        site.read(PAGE),
        "# Sails\n[x](knots.md#reef-knot) [y]({{< ref \"knots\" >}}#reef-knot)"
    );
}

#[test]
fn a_link_that_hugo_would_leave_dead_is_made_portable() {
    let site = Sandbox::new(&[
        ("hugo.toml", "baseURL = 'https://example.org/manual/'"),
        (HOME, "[a](ferry.md)\n[b](/ferry/)\n"),
        ("content/ferry.md", "---\ntitle: Ferry\n---\n"),
    ]);
    assert_eq!(findings(&site, &[]), [1, 2].map(|line| format!("unportable-link {HOME}:{line}")));
    site.succeed(&["check", "--fix", "--strict"]);
    assert_eq!(site.read(HOME), "[a](/manual/ferry/)\n[b](/manual/ferry/)\n");
}

#[test]
fn no_suggestion_leads_into_a_third_language() {
    let page = "---\ntitle: Ferry\n---\n";
    let site = Sandbox::new(&[
        ("hugo.toml", "[languages.en]\nweight = 1\n[languages.de]\n[languages.fr]"),
        ("content/_index.de.md", "[a](/de/ferry/) [b](/de/tram/)"),
        ("content/ferry.fr.md", page),
        ("content/tram.fr.md", page),
        ("content/trams.de.md", page),
    ]);
    let found = &site.json("check")["findings"];
    assert_eq!([0, 1].map(|index| text(&found[index]["suggestion"])), ["", "/de/trams/"]);
}

#[test]
fn a_logical_path_from_the_top_is_suggested_as_one() {
    let site = Sandbox::new(&[
        ("hugo.toml", "theme = 'hugo-theme-relearn'"),
        ("content/guide/sails/index.md", "[x](guide/rigging/knost)"),
        ("content/guide/rigging/knots.md", ""),
    ]);
    let said = site.run(&["check"]).stdout;
    assert!(said.contains("did you mean `guide/rigging/knots`?"), "{said}");
}
