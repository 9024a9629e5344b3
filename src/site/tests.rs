use std::fs;
use std::sync::Arc;

use super::*;
use crate::markdown::LinkForm;
use crate::source::Encoding;

fn text(path: &str, text: &str) -> Change {
    Change::Text(SourceFile::new(path, text, Encoding::Utf8))
}

fn urls(site: &Site) -> Vec<&str> {
    let mut urls: Vec<&str> = site.pages().map(|(_, page)| &*page.url).collect();
    urls.sort_unstable();
    urls
}

#[test]
fn typing_keeps_the_structure_and_front_matter_renews_it() {
    let (_folder, site) =
        testing::load(&[("deckle.yaml", ""), ("content/a.md", "Old"), ("content/b.md", "")]);
    let typed = site.with_changes(vec![text("content/a.md", "## New")]);
    assert!(Arc::ptr_eq(site.structure(), typed.structure()));
    assert!(typed.has_anchor(typed.page_at("content/a.md").unwrap(), "new"));
    let slugged = typed.with_changes(vec![text("content/a.md", "---\nslug: c\n---\n")]);
    assert_eq!(urls(&slugged), ["/", "/b/", "/c/"]);
    assert!(Arc::ptr_eq(
        site.document_at("content/b.md").unwrap(),
        slugged.document_at("content/b.md").unwrap()
    ));
}

#[test]
fn an_edit_to_front_matter_describes_only_the_pages_that_it_concerns() {
    let paths = ["content/a.md", "content/s/_index.md", "content/s/b.md"];
    let (_folder, site) =
        testing::load(&[&paths.map(|path| (path, ""))[..], &[("hugo.toml", "")]].concat());
    let shared_after = |path, keys| {
        let edited = site.with_changes(vec![text(path, &format!("---\n{keys}\n---\n"))]);
        let ids = [paths[0], paths[2]].map(|path| site.page_at(path).unwrap());
        (
            ids.map(|id| std::ptr::eq(site.page(id), edited.page(id))),
            edited.is_addressed_like(&site),
        )
    };
    assert_eq!(shared_after(paths[0], "title: New"), ([false, true], true));
    assert_eq!(shared_after(paths[0], "slug: new"), ([false, true], false));
    assert_eq!(shared_after(paths[1], "weight: 2"), ([true, true], true));
    assert_eq!(shared_after(paths[1], "cascade: {weight: 2}"), ([true, false], true));
}

#[test]
fn a_structure_that_follows_edits_equals_a_fresh_one() {
    let mut dialects = Vec::new();
    testing::after_random_edits(|site| {
        let fresh = site.clone().rearranged();
        let [a, b] = [site, &fresh].map(|site| site.structure());
        assert_eq!(a.pages, b.pages);
        assert_eq!((&a.relations, &a.ranked), (&b.relations, &b.ranked));
        assert_eq!((&a.assets, &a.findings), (&b.assets, &b.findings));
        assert_eq!(
            (&a.sidebars, format!("{:?}", a.menus)),
            (&b.sidebars, format!("{:?}", b.menus))
        );
        for url in urls(site).into_iter().chain(["/gone/", "/c/chart.png"]) {
            assert_eq!(site.at_url(url), fresh.at_url(url), "{url}");
        }
        dialects.push(site.config().dialect);
    });
    dialects.dedup();
    assert_eq!(dialects[..4], ["deckle", "verne", "hugo", "lazysite"]);
}

#[test]
fn a_sidebar_that_cascades_starts_from_each_page() {
    let home = "---\ncascade: {sidebarmenus: [{type: page, pageRef: '.'}]}\n---\n";
    let (_folder, site) = testing::load(&[
        ("hugo.toml", "theme = 'relearn'"),
        ("content/_index.md", home),
        ("content/s/a.md", ""),
        ("content/t/b.md", ""),
    ]);
    for (path, top) in [("content/s/a.md", "/s/"), ("content/t/b.md", "/t/")] {
        let menu = site.menu(site.sidebar(site.page_at(path).unwrap()).unwrap().main[0]);
        assert_eq!(site.page(menu.entries[0].page.unwrap()).url, top);
    }
}

#[test]
fn changes_apply_in_order_and_leave_the_disk_alone() {
    let (_folder, site) =
        testing::load(&[("deckle.yaml", ""), ("content/s/a.md", ""), ("content/s-2/b.md", "")]);
    let changed = site.with_changes(vec![
        text("content/s/new.md", ""),
        Change::Rename { from: "content/s".into(), to: "content/t".into() },
        Change::Remove("content/t/a.md".into()),
        text("deckle.yaml", "permalinks: {t: /x/:slug/}"),
    ]);
    assert_eq!(urls(&changed), ["/", "/s-2/", "/s-2/b/", "/t/", "/x/new/"]);
    assert_eq!(urls(&changed.with_changes(vec![Change::Reload(String::new())])), urls(&site));
}

#[test]
fn reloading_follows_the_disk_and_new_settings() {
    let (_folder, site) = testing::load(&[("a.md", ""), ("content/b.md", "")]);
    fs::remove_file(site.root().join("a.md")).unwrap();
    let site = site.with_changes(vec![Change::Reload("a.md".into())]);
    assert_eq!(urls(&site), ["/", "/content/", "/content/b/"]);
    fs::write(site.root().join("deckle.yaml"), "title: Now a site").unwrap();
    assert_eq!(urls(&site.with_changes(vec![Change::Reload("deckle.yaml".into())])), ["/", "/b/"]);
}

#[test]
fn the_base_path_is_published_once() {
    for (settings, rooted_is_portable) in [("deckle.yaml", true), ("verne.yaml", false)] {
        let (_folder, site) = testing::load(&[
            (settings, "baseURL: https://example.org/m/"),
            ("content/a.md", ""),
            ("content/b.md", ""),
        ]);
        let base = site.link_base(site.page_at("content/a.md").unwrap());
        for written in ["/b/", "/m/b/", "../b", "../../m/b/index.html", "/b.md"] {
            assert_eq!(site.publish_link(base, written, LinkForm::Inline), "/m/b/", "{written}");
        }
        assert_eq!(
            site.resolve_path(base, "/b/", LinkForm::Inline).unportable.is_none(),
            rooted_is_portable
        );
        assert_eq!(site.resolve_path(base, "../../b/", LinkForm::Inline).target, Target::Missing);
    }
}
