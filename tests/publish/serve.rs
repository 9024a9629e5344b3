use super::preview::Preview;
use super::{assert_has, assert_lacks, harbour};

#[test]
fn serves_drafts_bare_urls_and_the_404_page_without_writing() {
    let site = harbour(&[("static/notes.html", "<p>Notes</p>"), ("static/a.txt", "0123456789")]);
    let preview = Preview::start(&site);
    assert!(preview.host.starts_with("127.0.0.1:"));
    assert_has(&preview.get("/boats/sub/"), &["200 OK", "It dives.", "/__deckle/reload.js"]);
    assert_has(&preview.get("/boats/tug?a=1"), &["302", "Location: /boats/tug/?a=1"]);
    assert_has(&preview.get("/notes"), &["200 OK", "<p>Notes</p>"]);
    assert_has(&preview.get("/nowhere/"), &["404 Not Found", "Page not found", "class=\"topbar\""]);
    let part = preview.send("GET /a.txt HTTP/1.1\r\nRange: bytes=2-4\r\n\r\n");
    assert_has(&part, &["206", "bytes 2-4/10", "\r\n\r\n234"]);
    assert!(!site.exists("public"));
}

#[test]
fn serves_nothing_that_a_build_would_not_write() {
    let site = harbour(&[("private.txt", "hidden words"), ("static/a.txt", "a")]);
    let preview = Preview::start(&site);
    for path in [
        "/private.txt",
        "/../private.txt",
        "/a.txt/../../private.txt",
        "/%2e%2e/private.txt",
        "/deckle.yaml",
    ] {
        let response = preview.get(path);
        assert_has(&response, &["404 Not Found"]);
        assert_lacks(&response, &["hidden words", "baseURL"]);
    }
    assert_has(&preview.send("GET / HTTP/1.1\r\nHost: example.org\r\n\r\n"), &["403"]);
    assert_has(&preview.send("DELETE / HTTP/1.1\r\n\r\n"), &["405"]);
}

#[test]
fn a_base_path_is_served_and_full_links_stay_in_the_preview() {
    let site = harbour(&[
        ("deckle.yaml", "baseURL: https://example.org/manual/"),
        ("templates/_default/single.html", "<a href=\"{{ page.permalink }}\">"),
    ]);
    let preview = Preview::start(&site);
    assert!(preview.url.ends_with("/manual/"));
    assert_has(&preview.get("/"), &["Location: /manual/"]);
    assert_has(&preview.get("/manual/boats/tug/"), &["<a href=\"/manual/boats/tug/\">"]);
}

#[test]
fn follows_the_pages_to_another_content_folder() {
    let site = harbour(&[("pages/pier.md", "First")]);
    let preview = Preview::start(&site);
    site.write("deckle.yaml", "contentDir: pages\n");
    preview.wait_for("/pier/", "First");
    site.write("pages/pier.md", "Second");
    preview.wait_for("/pier/", "Second");
}

#[cfg(unix)]
#[test]
fn follows_edits_through_links_into_the_work_tree() {
    use std::fs;
    use std::os::unix::fs::symlink;

    let site = harbour(&[
        ("../.git/HEAD", ""),
        ("../notes/tide.md", "Low"),
        ("../common/a.md", "Common"),
        ("README.md", "Read me"),
    ]);
    symlink("../../notes/tide.md", site.path("content/tide.md")).unwrap();
    symlink("../README.md", site.path("content/about.md")).unwrap();
    symlink("ferry.md", site.path("content/boats/twin.md")).unwrap();
    let preview = Preview::start(&site);
    for (path, url) in [("README.md", "/about/"), ("content/boats/ferry.md", "/boats/twin/")] {
        site.write(path, "Rewritten");
        preview.wait_for(url, "Rewritten");
    }
    for text in ["Flooding", "Ebbing"] {
        site.write("../notes/new", text);
        fs::rename(site.path("../notes/new"), site.path("../notes/tide.md")).unwrap();
        preview.wait_for("/tide/", text);
    }
    symlink("../../common", site.path("content/common")).unwrap();
    preview.wait_for("/common/a/", "Common");
    site.write("../common/deep/b.md", "Added");
    preview.wait_for("/common/deep/b/", "Added");
    fs::remove_dir_all(site.path("../common")).unwrap();
    preview.wait_for("/common/a/", "404 Not Found");
    for text in ["Restored", "Revised"] {
        site.write("../common/a.md", text);
        preview.wait_for("/common/a/", text);
    }
}

#[test]
fn follows_edits_and_shows_errors_in_the_page() {
    let site = harbour(&[]);
    let preview = Preview::start(&site);
    site.write("content/new/pier.md", "---\ntitle: Pier\ndate: <soon>\n---\n[gone](/nowhere/)\n");
    preview.wait_for("/new/pier/", "content/new/pier.md:3:7: `date` is not valid");
    assert_has(&preview.get("/new/pier/"), &["content/new/pier.md:5:"]);
    site.write("templates/_default/single.html", "\n{{ page.title | <b> }}");
    let response = preview.wait_for("/boats/tug/", "templates/_default/single.html:2:");
    assert_has(&response, &["500", "/__deckle/reload.js"]);
    site.write("templates/_default/single.html", "Mended {{ page.title }}");
    preview.wait_for("/boats/tug/", "Mended Tug");
}
