use serde_json::json;

use super::{Listing, findings, page};
use crate::support::Sandbox;

#[test]
fn urls_mirror_paths_unless_a_key_says_otherwise() {
    let listing = Listing::of(&[
        ("deckle.yaml", "permalinks: {log: /:year/:month/:slug/}\nfrontmatter: {date: [sailed]}\n"),
        ("content/a/b.md", ""),
        ("content/a/c/index.md", ""),
        ("content/a/d.md", &page("slug: Dock")),
        ("content/e.md", &page("url: /../../old/e.html")),
        ("content/log/_index.md", ""),
        ("content/log/first.md", &page("sailed: 2021-03-04")),
        ("content/secret/plan.md", &page("draft: true")),
        ("content/soon.md", &page("date: 2999-01-01")),
    ]);
    assert_eq!(
        listing.urls(),
        ["/", "/2021/03/first/", "/a/", "/a/Dock/", "/a/b/", "/a/c/", "/log/", "/old/e.html"]
    );
    assert_eq!(
        (&listing.at("/a/")["kind"], &listing.at("/a/c/")["kind"]),
        (&json!("section"), &json!("page"))
    );
}

#[test]
fn a_page_dated_today_anywhere_is_published() {
    let kiribati =
        jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::fixed(jiff::tz::offset(14)));
    let listing = Listing::of(&[
        ("deckle.yaml", ""),
        ("content/a.md", &page(&format!("date: {}", kiribati.date()))),
    ]);
    assert_eq!(listing.urls(), ["/", "/a/"]);
}

#[test]
fn terms_merge_by_case_and_part_by_punctuation() {
    let listing = Listing::of(&[
        ("deckle.yaml", "taxonomies: {tag: tags}\n"),
        ("content/a.md", &page("tags: [C, C++, 'C#', Day Trip, 'C*']")),
        ("content/b.md", &page("tags: day trip")),
    ]);
    let terms =
        ["/tags/c-2/", "/tags/c-plus-plus/", "/tags/c-sharp/", "/tags/c/", "/tags/day-trip/"];
    assert_eq!(listing.urls()[4..], terms);
    assert_eq!(listing.at("/tags/c/")["title"], "C");
    assert_eq!(listing.at("/tags/day-trip/")["children"], json!(["/a/", "/b/"]));
}

#[test]
fn verne_keeps_stems_and_has_no_bundles_or_bare_lists() {
    let listing = Listing::of(&[
        ("verne.yaml", "title: Harbour\npermalinks: {a: /x/:slug/}\n"),
        ("content/a/b/My Page.md", &page("slug: ignored")),
        ("content/a/index.md", "## Café déjà vu\n## Café déjà vu\n"),
    ]);
    assert_eq!(listing.urls(), ["/", "/a/b/My Page/", "/x/index/"]);
    assert_eq!(listing.at("/")["title"], "Harbour");
    assert_eq!(listing.at("/x/index/")["headings"][1]["id"], "caf-dj-vu-1");
}

#[test]
fn chapters_are_numbered_from_the_first_header() {
    let summary = "summary:\n- {title: Welcome, url: /}\n- header: ''\n- title: One\n  children:\n  - {url: /a/}\n- header: Part\n- {title: Two, url: '#two'}\n";
    let listing =
        Listing::of(&[("verne.yaml", summary), ("content/a.md", &page("title: Anchors"))]);
    assert_eq!(listing.tree(), ["Welcome", "", "1 One", "  1.1 Anchors", "Part", "2 Two"]);
}

#[test]
fn each_wrong_setting_is_reported_on_its_line_and_the_site_still_opens() {
    let settings = "title: [a]\nbaseURL: ftp://example.org/\nlocale: 12 34\ntheme: ../x\nenableRobotsTXT: perhaps\nenableEmoji: []\n\
        frontmatter: date\nedit_url: https://example.org/\npermalinks: {a: /:sulg/}\ntaxonomies: [tags]\nparams: 3\n\
        summary: [{title: A, url: ' Java\tScript:alert(1)'}]\nunknown: fine\nsumary: []\n";
    let site = Sandbox::new(&[("verne.yaml", settings), ("content/a.md", "")]);
    let mut expected: Vec<String> =
        (1..=12).map(|line| format!("config error verne.yaml:{line}")).collect();
    expected.push("config info verne.yaml:14".into());
    assert_eq!(findings(&site, &["config"]), expected);
    assert!(site.succeed(&["list"]).stdout.contains("/a/"));
}

#[test]
fn the_summary_may_be_sixteen_levels_deep() {
    for (depth, errors) in [(16, 0), (17, 1)] {
        let nested = (1..depth).fold("[{title: A}]".to_owned(), |inner, _| {
            format!("[{{title: A, children: {inner}}}]")
        });
        let site = Sandbox::new(&[("deckle.yaml", &format!("summary: {nested}\n"))]);
        assert_eq!(findings(&site, &["config"]).len(), errors);
    }
}

#[test]
fn a_plain_folder_reads_as_on_a_code_host() {
    let site = Sandbox::new(&[
        (".gitignore", "drafts/\n"),
        ("README.md", "# Harbour\n"),
        ("boats/README.md", "# Boats\n"),
        ("boats/tug.md", "# Tug\n![t](tug.png) [up](../boats/)\n"),
        ("boats/tug.png", ""),
        ("drafts/no.md", ""),
        ("deckle.yaml", "audit: {}\n"),
    ]);
    let listing = Listing(site.json("list"));
    assert_eq!(listing.0["dialect"], "plain");
    assert_eq!(listing.tree(), ["Harbour", "Boats", "  Tug"]);
    assert_eq!(findings(&site, &["broken-link", "missing-file"]), [""; 0]);
}

#[cfg(unix)]
#[test]
fn links_that_leave_or_circle_and_oversized_files_are_passed_over() {
    let site = Sandbox::new(&[("deckle.yaml", ""), ("content/a/b.md", ""), ("../outside.md", "")]);
    std::os::unix::fs::symlink("..", site.path("content/a/loop")).unwrap();
    std::os::unix::fs::symlink("../../outside.md", site.path("content/out.md")).unwrap();
    std::fs::File::create(site.path("content/huge.md")).unwrap().set_len(33 << 20).unwrap();
    assert_eq!(Listing(site.json("list")).urls(), ["/", "/a/", "/a/b/"]);
    let expected =
        ["warning content/a/loop:1", "error content/huge.md:1", "warning content/out.md:1"];
    assert_eq!(
        findings(&site, &["unreadable-file"]),
        expected.map(|found| format!("unreadable-file {found}"))
    );
}
