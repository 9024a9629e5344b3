//! Changes to sites that have symbolic links.

use std::os::unix::fs::symlink;

use super::DECKLE;
use crate::support::Sandbox;

#[test]
fn each_symbolic_link_that_will_dangle_is_named() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/a.md", ""),
        ("static/logo.png", ""),
        ("static/kit/real.png", ""),
    ]);
    for (target, link) in [
        ("logo.png", "static/icon.png"),
        ("icon.png", "static/mark.png"),
        ("real.png", "static/kit/beside.png"),
        ("../logo.png", "static/kit/above.png"),
        ("content/a.md", "README.md"),
    ] {
        symlink(target, site.path(link)).unwrap();
    }
    site.warns("mv content/a.md content/b.md --dry-run", &["README.md: this symbolic link"]);
    site.warns("rm static/logo.png --dry-run", &["icon.png:", "mark.png:", "above.png:"]);
    site.warns("mv static/kit static/old/kit --dry-run", &["static/kit/above.png:"]);
    site.change_quietly("mv static/kit static/gear");
}

#[test]
fn nothing_is_written_to_a_shared_folder_outside_the_site() {
    let page = "---\ntags: [sea]\n---\nebb [q](/quay/)\n";
    let repository = Sandbox::new(&[
        (".git/HEAD", "ref: refs/heads/main\n"),
        ("shared/note.md", page),
        ("docs/deckle.yaml", "taxonomies: {tag: tags}\n"),
        ("docs/content/quay.md", page),
    ]);
    symlink("../../shared", repository.path("docs/content/shared")).unwrap();
    let left = ["content/shared/note.md: this is not changed"];
    repository.warns("-r docs replace ebb flood", &left);
    repository.warns("-r docs rename-term tags sea ocean", &left);
    let broken =
        ["content/shared/note.md:4:9: the link to /quay/ will break: its file lies outside"];
    repository.warns("mv docs/content/quay.md docs/content/pier.md", &broken);
    repository.has_text("docs/content/pier.md", "---\ntags: [ocean]\n---\nflood [q](/pier/)\n");
    for command in [
        "-r docs set content/shared/note.md title=x",
        "-r docs rm content/shared/note.md",
        "-r docs new content/shared/more.md",
        "-r docs mv content/pier.md content/shared/",
    ] {
        repository.refuses(command, "outside the site");
    }
    repository.has_text("shared/note.md", page);
}

#[test]
fn a_page_under_two_names_keeps_the_links_that_its_own_place_needs() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/a/page.md", "[n](next.md)"),
        ("content/a/next.md", ""),
        ("content/b/next.md", ""),
    ]);
    symlink("../a/page.md", site.path("content/b/page.md")).unwrap();
    site.warns("mv content/b/next.md content/b/last.md", &["content/b/page.md:1:5: the link"]);
    site.has_text("content/a/page.md", "[n](next.md)");
}
