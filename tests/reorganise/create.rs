//! `init` and `new`.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn a_new_site_is_sound_and_is_not_overwritten() {
    let site = Sandbox::new(&[]);
    site.succeed(&[
        "init",
        "--yes",
        "--title",
        "Pier #2: \"north\"",
        "-u",
        "https://example.org/a",
        "-l",
        "fr",
    ]);
    site.succeed(&["check", "--strict"]);
    site.succeed(&["build"]);
    assert!(site.read("public/index.html").contains("Pier #2: "));
    site.refuses("init --yes", "a site here already");
    site.write("content/_index.md", "Mine");
    site.change("init --yes --force --title Other");
    assert!(site.read("deckle.yaml").starts_with("title: Other\n"));
    site.has_text("content/_index.md", "Mine");
    site.refuses("init other -u example.org", "base URL");
    assert!(!site.exists("other"));
}

#[test]
fn a_page_comes_from_its_archetype_in_the_sites_own_format() {
    let default = "+++\ntitle = '{{ replace .File.ContentBaseName \"-\" \" \" | title }}'\ndraft = true\n+++\n";
    let site = Sandbox::new(&[
        HUGO,
        ("content/_index.md", "---\ntitle: Home\n---\n"),
        ("archetypes/default.md", default),
        (
            "archetypes/log.md",
            "---\n# Fill in\ntitle: '{{ .Name }}'\n---\n{{< toc >}} {{ .Type }}\n",
        ),
        ("archetypes/gallery/index.md", default),
        ("archetypes/gallery/cover.png", "\0png"),
    ]);
    site.change("new night-ferry");
    site.has_text("content/night-ferry.md", "---\ntitle: Night Ferry\ndraft: true\n---\n");
    site.change("new content/log/it's.md");
    site.has_text("content/log/it's.md", "---\n# Fill in\ntitle: 'it''s'\n---\n{{< toc >}} log\n");
    site.change("new trips/isle --kind gallery --title Skye");
    site.has_text("content/trips/isle/index.md", "---\ntitle: Skye\ndraft: true\n---\n");
    site.has_text("content/trips/isle/cover.png", "\0png");
    site.change("new basics/_index.md --kind chapter");
    assert!(
        site.read("content/basics/_index.md").contains("title: Basics\ndraft: true\ntype: chapter")
    );
}

#[test]
fn a_new_page_does_not_take_a_url_that_is_in_use() {
    let site = Sandbox::new(&[DECKLE, ("content/a/index.md", "")]);
    site.refuses("new content/a.md", "/a/");
    site.refuses("new ../a.md", "outside the site");
}
