//! What machines read.

use super::{assert_has, assert_lacks, built, harbour};

const HOSTILE: &str = "---\ntitle: \"</title><b>&\\\"\\b\"\ndescription: <i>\"x\"</i>\n\
    date: 2025-01-01\ntags: [\"<u>\"]\n---\n![a](a.png) [b](#b)\n";

#[test]
fn titles_terms_and_descriptions_stay_text_in_both_themes() {
    let site = built(&[("content/boats/odd.md", HOSTILE)]);
    for theme in ["docs", "minimal"] {
        site.succeed(&["build", "--theme", theme]);
        for page in ["", "boats/", "boats/odd/", "boats/tug/", "tags/", "tags/u/"] {
            assert_lacks(&site.read(&format!("public/{page}index.html")), &["<b>", "<i>", "<u>"]);
        }
    }
    for file in ["index.xml", "boats/index.xml", "tags/u/index.xml"] {
        let text = site.read(&format!("public/{file}"));
        let feed = roxmltree::Document::parse(&text).unwrap();
        let item = feed.descendants().find(|node| node.has_tag_name("item")).unwrap();
        let text_of =
            |name| item.children().find(|node| node.has_tag_name(name)).unwrap().text().unwrap();
        assert_eq!(text_of("title"), "</title><b>&\"\u{FFFD}");
        assert_eq!(text_of("pubDate"), "Wed, 01 Jan 2025 00:00:00 +0000");
        assert_has(text_of("description"), &["href=\"https://example.org/boats/odd/#b\""]);
    }
}

#[test]
fn every_address_carries_the_base_path_once() {
    let site = built(&[("content/pier.md", "---\ntitle: Pier\naliases: [/jetty/]\n---\n")]);
    for theme in ["docs", "minimal"] {
        site.succeed(&["build", "--theme", theme, "-u", "https://example.net/my%20manual/"]);
        for page in [
            "index.html",
            "404.html",
            "boats/index.html",
            "boats/ferry/index.html",
            "jetty/index.html",
        ] {
            let html = site.read(&format!("public/{page}"));
            for address in html.split("=\"/").skip(1).filter_map(|rest| rest.split('"').next()) {
                let Some(path) = address.strip_prefix("my%20manual/") else {
                    assert_eq!(address, " Control+K", "in {page}");
                    continue;
                };
                assert!(
                    site.exists(&format!("public/{}", path.trim_end_matches("?print"))),
                    "{path}"
                );
            }
        }
    }
    let sitemap = site.read("public/sitemap.xml");
    roxmltree::Document::parse(&sitemap).unwrap();
    assert_has(&sitemap, &["<loc>https://example.net/my%20manual/boats/tug/</loc>", "2024-01-02"]);
    assert_has(&site.read("public/robots.txt"), &["https://example.net/my%20manual/sitemap.xml"]);
    assert_has(
        &site.read("public/llms.txt"),
        &["[Tug](https://example.net/my%20manual/boats/tug/)"],
    );
}

#[test]
fn pages_announce_their_address_image_and_feeds() {
    let site = built(&[
        (
            "content/boats/_index.md",
            "---\ntitle: Boats\nimages: [/gone.png, fleet.png]\nogImage: fleet.png\n---\n",
        ),
        ("content/boats/fleet.png", ""),
    ]);
    assert_has(
        &site.read("public/boats/index.html"),
        &[
            "<link rel=\"canonical\" href=\"https://example.org/boats/\">",
            "og:image\" content=\"https://example.org/boats/fleet.png\"",
            "application/rss+xml\" href=\"/boats/index.xml\"",
            "application/rss+xml\" href=\"/index.xml\"",
        ],
    );
    assert_has(
        &site.read("public/boats/tug/index.html"),
        &["name=\"description\" content=\"It pulls.\""],
    );
}

#[test]
fn a_draft_is_in_no_file() {
    let site = built(&[]);
    let record: serde_json::Value =
        serde_json::from_str(&site.read("public/.deckle-build.json")).unwrap();
    for file in record["files"].as_array().unwrap() {
        let text = site.read(&format!("public/{}", file.as_str().unwrap()));
        assert_lacks(&text, &["ubmarine", "dives", "boats/sub/"]);
    }
    site.succeed(&["build", "-D"]);
    assert_has(&site.read("public/boats/sub/index.html"), &["It dives.", "noindex"]);
}

#[test]
fn the_sites_own_files_win_over_generated_ones() {
    let site = built(&[("static/robots.txt", "mine"), ("content/404.md", "# Lost\n\n![a](a.png)")]);
    assert_eq!(site.read("public/robots.txt"), "mine");
    assert_has(&site.read("public/404.html"), &["Lost", "src=\"/"]);
    assert_lacks(&site.read("public/sitemap.xml"), &["404"]);
}

#[test]
fn characters_that_xml_forbids_reach_no_feed_or_registry() {
    let site = built(&[
        ("content/odd.md", "---\ntitle: \"a\\uFFFE\\e\"\ndate: 2025-01-01\n---\nb \u{FFFF}\n"),
        (
            "templates/registries/all.xml",
            "{# All pages #}\n<?xml version=\"1.0\"?><a>{% for p in pages %}{{ p.title }}&{% endfor %}</a>",
        ),
    ]);
    for file in ["index.xml", "sitemap.xml", "all.xml"] {
        let text = site.read(&format!("public/{file}"));
        roxmltree::Document::parse(&text).unwrap();
        assert_lacks(&text, &["\u{FFFE}", "\u{FFFF}"]);
    }
    assert_has(&site.read("public/all.xml"), &["a\u{FFFD}\u{FFFD}&amp;"]);
}

/// Without the system's zoneinfo this rests on the bundled copy, which is asked directly too.
#[test]
fn a_named_time_zone_needs_no_files_of_the_system() {
    assert!(jiff::tz::TimeZoneDatabase::bundled().get("Asia/Kathmandu").is_ok());
    let site = harbour(&[("deckle.yaml", ""), ("hugo.yaml", "timeZone: Asia/Kathmandu\n")]);
    let empty = tempfile::tempdir().unwrap();
    assert!(site.command(&["build"]).env("TZDIR", empty.path()).output().unwrap().status.success());
    assert_has(&site.read("public/index.xml"), &["Mon, 04 Mar 2024 00:00:00 +0545"]);
}
