//! The expected values are what Hugo 0.168 gives for sites of the same shape.

use serde_json::json;

use super::{Listing, findings, page};
use crate::support::Sandbox;

const NO_TERMS: &str = "disableKinds = ['taxonomy', 'term']\n";

#[test]
fn names_slugs_and_urls_are_normalised_as_hugo_does() {
    let listing = Listing::of(&[
        ("hugo.toml", NO_TERMS),
        ("content/Hello  World, (Café) & C++_v1.2!.md", ""),
        ("content/s/_index.md", &page("slug: moved")),
        ("content/s/deep/a.md", &page("slug: A  b")),
        ("content/t/_index.md", &page("url: /Else Where")),
        ("content/t/b/index.md", ""),
        ("content/t/b/part.md", ""),
        ("content/x.fr.md", ""),
    ]);
    let expected = [
        "/",
        "/Else Where/",
        "/hello--world-café--c++_v1.2/",
        "/moved/",
        "/moved/deep/a-b/",
        "/t/b/",
        "/x.fr/",
    ];
    assert_eq!(listing.urls(), expected);
}

#[test]
fn ugly_urls_can_be_set_for_one_section() {
    let listing = Listing::of(&[
        ("hugo.yaml", "disableKinds: [taxonomy]\nUGLYURLS: {s: true, tags: true}\n"),
        ("content/s/b/index.md", &page("tags: [Sea]\naliases: [/old/]")),
        ("content/t/c.md", ""),
    ]);
    assert_eq!(
        listing.urls(),
        ["/", "/s/b.html", "/s/index.html", "/t/", "/t/c/", "/tags/sea.html"]
    );
    assert_eq!(listing.at("/s/b.html")["aliases"], json!(["/old.html"]));
}

#[test]
fn permalinks_take_dates_titles_and_sections() {
    let settings = "[frontmatter]\ndate = [':filename', ':default']\n[permalinks.page]\nlog = '/:sections[last]/:year/:monthname/:slug/'\n";
    let listing = Listing::of(&[
        ("config.toml", settings),
        ("content/log/north/_index.md", ""),
        ("content/log/north/2021-03-04-first-day.md", ""),
        ("content/log/undated.md", &page("title: C++ at sea/land")),
    ]);
    let urls = listing.by_path();
    assert_eq!(urls["content/log/north/2021-03-04-first-day.md"], "/north/2021/march/first-day/");
    assert_eq!(urls["content/log/undated.md"], "/log/1/january/c-at-sea-land/");
}

#[test]
fn made_up_titles_are_plural_and_in_title_case() {
    let listing = Listing::of(&[
        ("hugo.toml", ""),
        ("content/person/a.md", &page("tags: [the lord of the rings, iOS]")),
        ("content/case-study/_index.md", ""),
        ("content/my-story/a.md", ""),
    ]);
    let titles =
        ["/person/", "/my-story/", "/case-study/", "/tags/ios/", "/tags/the-lord-of-the-rings/"]
            .map(|url| listing.at(url)["title"].clone());
    assert_eq!(titles, ["People", "My-Stories", "", "IOS", "The Lord of the Rings"]);
}

#[test]
fn lists_go_by_weight_then_date_then_title() {
    let listing = Listing::of(&[
        ("hugo.toml", NO_TERMS),
        ("content/a.md", &page("title: b\nweight: 0.5")),
        ("content/b.md", &page("title: Z\nlinkTitle: A")),
        ("content/c.md", &page("weight: 3")),
        ("content/d.md", &page("weight: -1")),
        ("content/e.md", &page("lastmod: 2020-01-01")),
        ("content/f/new.md", &page("date: 2021-01-01")),
    ]);
    assert_eq!(listing.at("/")["children"], json!(["/d/", "/c/", "/f/", "/e/", "/b/", "/a/"]));
}

#[test]
fn drafts_build_options_and_cascades_decide_what_is_published() {
    let cascade = "cascade:\n- target: {path: '/c/*/*'}\n  params: {build: {render: never}}\n- {title: Handed down}";
    let site = Sandbox::new(&[
        ("hugo.toml", NO_TERMS),
        ("content/c/_index.md", &page(cascade)),
        ("content/c/a.md", ""),
        ("content/c/deep/b.md", ""),
        ("content/d/_index.md", &page("draft: true")),
        ("content/d/child.md", ""),
        ("content/expired.md", &page("expiryDate: 2001-01-01")),
        ("content/old.md", &page("_build: {render: false}")),
        ("content/unlisted.md", &page("build: {list: never}")),
        ("content/word.md", &page("draft: yes\ndate: 2021-02-30")),
    ]);
    let listing = Listing(site.json("list"));
    assert_eq!(listing.urls(), ["/", "/c/", "/c/a/", "/d/child/", "/unlisted/", "/word/"]);
    assert_eq!(listing.at("/c/a/")["title"], "Handed down");
    assert_eq!(listing.at("/")["children"], json!(["/word/", "/c/"]));
    assert_eq!(
        findings(&site, &["front-matter"]),
        [2, 3].map(|line| format!("front-matter warning content/word.md:{line}"))
    );
}

#[test]
fn languages_come_from_suffixes_folders_and_a_settings_folder() {
    let listing = Listing::of(&[
        ("config/_default/hugo.toml", NO_TERMS),
        (
            "config/_default/languages.toml",
            "[en]\n[pt-BR]\n[de]\ncontentDir = 'german'\n[it]\ndisabled = true\n",
        ),
        (
            "config/_default/menus.en.toml",
            "[[main]]\npageRef = '/a'\n[[main]]\nname = 'Below'\nparent = 'Ahoy'\n",
        ),
        ("content/a.md", &page("title: Ahoy")),
        ("content/a.pt-br.md", &page("aliases: [/old]")),
        ("content/a.it.md", ""),
        ("german/a.md", ""),
    ]);
    assert_eq!(listing.urls(), ["/", "/a/", "/de/", "/de/a/", "/pt-br/", "/pt-br/a/"]);
    assert_eq!(listing.at("/pt-br/a/")["aliases"], json!(["/pt-br/old/"]));
    assert_eq!(listing.tree(), ["Ahoy", "  Below", "Home", "Ahoy"]);
}

#[test]
fn mounts_place_and_filter_content() {
    let mounts = "[[module.mounts]]\nsource = 'guide'\ntarget = 'content/docs'\nexcludeFiles = 'old/**'\n\
        [[module.mounts]]\nsource = 'README.md'\ntarget = 'content/_index.md'\n[[module.imports]]\npath = 'example.org/theme'\n";
    let site = Sandbox::new(&[
        ("hugo.toml", &format!("{NO_TERMS}{mounts}")),
        ("README.md", ""),
        ("guide/a.md", ""),
        ("guide/old/b.md", ""),
        ("content/c.md", ""),
    ]);
    assert_eq!(
        Listing(site.json("list")).by_path(),
        [("README.md", "/"), ("guide/a.md", "/docs/a/")].into()
    );
    assert_eq!(findings(&site, &["config"]).len(), 1);
}

#[test]
fn refs_go_by_source_path() {
    let refs = ["SIB.md", "far", "../top", "/s/b/index.md", "./far", "/far", "slugged"];
    let text: String =
        refs.iter().map(|target| format!("{{{{< ref \"{target}\" >}}}}\n")).collect();
    let site = Sandbox::new(&[
        ("hugo.toml", ""),
        ("content/s/p.md", &text),
        ("content/s/sib.md", ""),
        ("content/s/b/index.md", ""),
        ("content/o/far.md", ""),
        ("content/top.md", &page("slug: slugged")),
    ]);
    assert_eq!(
        findings(&site, &["broken-link"]),
        [5, 6, 7].map(|line| format!("broken-link error content/s/p.md:{line}"))
    );
}

#[test]
fn file_links_are_portable_only_with_a_link_hook() {
    for (settings, expected) in
        [("", 1), ("[languages.en]\n[languages.fr]\n", 0), ("theme = 'relearn'\n", 0)]
    {
        let site = Sandbox::new(&[
            ("hugo.toml", settings),
            ("content/a.md", "[b](b.md)"),
            ("content/b.md", ""),
        ]);
        assert_eq!(
            findings(&site, &["unportable-link", "broken-link"]).len(),
            expected,
            "{settings}"
        );
    }
}

#[test]
fn heading_ids_keep_hugos_quirks() {
    let text = "## **Foo's bar** z\n## [a `b`](x) &eacute; &#65;\n## --flag www.example.org\n";
    let settings = "[markup.goldmark.extensions.typographer]\nenDash = '--'\n";
    let listing = Listing::of(&[("hugo.toml", settings), ("content/a.md", text)]);
    let ids: Vec<_> = listing.at("/a/")["headings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|heading| heading["id"].clone())
        .collect();
    assert_eq!(ids, ["foo-z", "a--é-65", "--flag"]);
}

#[test]
fn relearn_orders_and_renames_its_tree() {
    let listing = Listing::of(&[
        (
            "hugo.toml",
            "theme = 'hugo-theme-relearn'\n[[menu.shortcuts]]\nname = 'Charts'\nurl = 'https://example.net/'\n",
        ),
        ("content/log/_index.md", &page("title: Log\nparams: {ordersectionsby: linktitle}")),
        ("content/log/a.md", &page("title: A\nlinkTitle: Zulu\nweight: 1")),
        ("content/log/b.md", &page("title: Bravo\nweight: 2\nmenuPageRef: /log/a")),
        ("content/old/_index.md", &page("title: Old\nordersectionsby: publishdate")),
        ("content/old/a.md", &page("title: Later\ndate: 2020-01-01\npublishDate: 2022-01-01")),
        ("content/old/b.md", &page("title: Sooner\ndate: 2021-01-01")),
        ("content/old/untitled.md", ""),
    ]);
    assert_eq!(
        listing.tree(),
        ["Home", "Old", "  untitled", "  Sooner", "  Later", "Log", "  Bravo", "  Zulu", "Charts"]
    );
}

#[test]
fn two_files_for_one_page_and_a_missing_menu_parent_are_reported() {
    let site = Sandbox::new(&[
        ("hugo.toml", ""),
        ("content/x.md", &page("menu: {main: {parent: nobody}}")),
        ("content/x/index.md", ""),
    ]);
    assert_eq!(Listing(site.json("list")).by_path(), [("content/x/index.md", "/x/")].into());
    let expected = [
        "duplicate-url error content/x.md:1",
        "broken-nav error content/x.md:2",
        "duplicate-url error content/x/index.md:1",
    ];
    assert_eq!(findings(&site, &["duplicate-url", "broken-nav"]), expected);
}
