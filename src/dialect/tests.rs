//! A kind of site that is only its own folder can be read and changed.

use tempfile::TempDir;

use crate::refactor::navigation::{self, Side};
use crate::refactor::{self, FileChange, Plan, Removal};
use crate::site::{Change, Site, testing};

/// The heading ids of each kind, for the tests of `markdown`.
pub mod id_rules {
    pub use crate::dialect::hugo::heading_ids::{BLACKFRIDAY, HUGO, HUGO_ASCII};
    pub use crate::dialect::lazysite::HEADING_IDS as LAZYSITE;
    pub use crate::dialect::verne::HEADING_IDS as VERNE;
}

fn example() -> (TempDir, Site) {
    testing::load(&[
        ("example.toml", "title = 'Harbour'\n"),
        ("contents.txt", "tides.md\nboats/tug.md\n"),
        ("pages/tides.md", "# High water\n\n## Day\n\n## Day\n"),
        ("pages/boats/tug.md", "[Tides](/tides.html#day_1)\n"),
        ("pages/fares.md", ""),
    ])
}

fn text_after<'p>(plan: &'p Plan, path: &str) -> Option<&'p str> {
    plan.files.iter().find_map(|change| match change {
        FileChange::Edit { new, .. } if new.path == path => Some(new.text.as_str()),
        _ => None,
    })
}

fn titles(site: &Site) -> Vec<&str> {
    site.tree(0).flat_map(|menu| menu.walk()).map(|(_, entry)| entry.title.as_str()).collect()
}

#[test]
fn the_defaults_give_pages_titles_and_a_navigation() {
    let (_folder, site) = example();
    let tides = site.page_at("pages/tides.md").unwrap();
    assert_eq!(site.page(tides).url, "/tides.html");
    assert!(site.has_anchor(tides, "day_1"));
    assert_eq!(titles(&site), ["High water", "Tug"]);

    std::fs::remove_file(site.root().join("contents.txt")).unwrap();
    let site = site.with_changes(vec![Change::Reload("contents.txt".into())]);
    assert_eq!(titles(&site), ["Harbour", "Boats", "Tug", "Fares", "High water"]);
}

#[test]
fn a_format_writes_its_own_navigation() {
    let (_folder, site) = example();
    let [tides, tug, fares] = ["tides", "boats/tug", "fares"]
        .map(|name| site.page_at(&format!("pages/{name}.md")).unwrap());
    let plan = navigation::reorder_pages(&site, tug, Side::Before, tides, false).unwrap();
    assert_eq!(text_after(&plan, "contents.txt"), Some("boats/tug.md\ntides.md\n"));
    let plan = navigation::add(&site, fares, None).unwrap();
    assert_eq!(text_after(&plan, "contents.txt"), Some("tides.md\nboats/tug.md\nfares.md\n"));
    let plan = refactor::remove(&site, "pages/boats", Removal::RefuseIfLinked).unwrap();
    assert_eq!(text_after(&plan, "contents.txt"), Some("tides.md\n"));
    assert!(navigation::reorder_pages(&site, tug, Side::Into, tides, false).is_err());
}

#[test]
fn a_move_follows_into_the_navigation_and_writes_the_kinds_own_redirect() {
    let (_folder, site) = example();
    let plan = refactor::move_path(&site, "pages/tides.md", "pages/sea.md", true).unwrap();
    assert_eq!(text_after(&plan, "contents.txt"), Some("sea.md\nboats/tug.md\n"));
    assert_eq!(text_after(&plan, "pages/boats/tug.md"), Some("[Tides](/sea.html#day_1)\n"));
    let settings = text_after(&plan, "example.toml").unwrap();
    assert!(settings.contains("/tides.html") && settings.contains("/sea.html"), "{settings}");
    assert!(!text_after(&plan, "pages/sea.md").unwrap().contains("aliases"));
}

#[test]
fn a_bundles_file_keeps_its_language_code_as_in_hugo() {
    let (_folder, site) = testing::load(&[
        ("hugo.yaml", "languages: {en: {weight: 1}, fr: {weight: 2}}"),
        ("content/b/index.md", ""),
        ("content/b/index.fr.md", ""),
        ("content/b/x.fr.txt", ""),
    ]);
    let urls: Vec<_> = site.structure().assets.iter().map(|asset| asset.url.as_str()).collect();
    assert_eq!(urls, ["/fr/b/x.fr.txt"]);
}

#[test]
fn a_content_folder_is_normalised_or_reported() {
    for (folder, is_inside) in [("docs/", true), ("./docs", true), ("../docs", false)] {
        let settings = format!("pages = '{folder}'");
        let (_folder, site) = testing::load(&[("example.toml", &settings), ("docs/a.md", "")]);
        assert_eq!(site.page_at("docs/a.md").is_some(), is_inside, "{folder}");
        assert_eq!(site.config().findings.is_empty(), is_inside, "{folder}");
    }
}

#[test]
fn a_page_joins_a_summary_that_is_empty_or_has_only_the_home_page() {
    for (before, after) in [("", "n.md"), ("index.md\n", "index.md\nn.md\n")] {
        let (_folder, site) = testing::load(&[
            ("example.toml", ""),
            ("contents.txt", before),
            ("pages/index.md", ""),
            ("pages/n.md", ""),
        ]);
        let plan = navigation::add(&site, site.page_at("pages/n.md").unwrap(), None).unwrap();
        assert_eq!(text_after(&plan, "contents.txt"), Some(after));
    }
}
