//! What a build and a clean may touch.

use std::fs;

use super::{assert_has, built, harbour};
use crate::support::Sandbox;

#[test]
fn only_changed_files_are_written_and_only_stale_ones_removed() {
    let site =
        built(&[("public/CNAME", "example.org"), ("public/.git/HEAD", "x"), ("static/a.bin", "a")]);
    site.write("public/boats/mine.txt", "mine");
    let modified = || fs::metadata(site.path("public/index.html")).unwrap().modified().unwrap();
    let before = modified();
    assert_has(&site.succeed(&["build"]).stdout, &["0 files written", "0 removed"]);
    fs::remove_file(site.path("content/boats/tug.md")).unwrap();
    site.write("static/a.bin", "b");
    site.succeed(&["build"]);
    assert!(!site.exists("public/boats/tug"));
    assert_eq!(site.read("public/a.bin"), "b");
    assert_eq!(modified(), before);
    site.succeed(&["clean"]);
    assert!(!site.exists("public/index.html") && !site.exists("public/css"));
    assert!(
        ["CNAME", ".git/HEAD", "boats/mine.txt"]
            .iter()
            .all(|f| site.exists(&format!("public/{f}")))
    );
}

#[test]
fn a_folder_of_other_files_needs_force_once() {
    let site = harbour(&[("public/mine.html", "mine")]);
    for command in ["build", "clean"] {
        assert_eq!(site.run(&[command]).status, 1);
    }
    assert_has(&site.run(&["build"]).stderr, &["mine.html", "--force"]);
    site.succeed(&["build", "--force"]);
    site.succeed(&["build"]);
    assert_eq!(site.read("public/mine.html"), "mine");
}

#[test]
fn sources_are_never_the_output() {
    let site = harbour(&[]);
    for folder in [".", "..", "content", "content/boats", "static/out", "themes", "deckle.yaml"] {
        for arguments in [&["build", "--force", "-o", folder][..], &["clean", "-o", folder]] {
            assert_has(&site.run(arguments).stderr, &["cannot be the output folder"]);
        }
    }
    let plain = Sandbox::new(&[("README.md", "# A"), ("notes/b.md", "# B")]);
    assert_has(&plain.run(&["build", "--force", "-o", "notes"]).stderr, &["notes/b.md"]);
}

#[test]
fn a_failed_build_leaves_the_output_as_it_was() {
    let site = built(&[]);
    let before = site.read("public/boats/tug/index.html");
    site.write("content/boats/tug.md", "---\ntitle: Changed\n---\n");
    site.write("content/pier.md", "# Pier\n");
    site.write("templates/404.html", "\n {{ page.nothing }}");
    let run = site.run(&["build"]);
    assert_eq!(run.status, 1);
    assert_has(&run.stderr, &["templates/404.html:2:"]);
    assert_eq!(site.read("public/boats/tug/index.html"), before);
    assert!(!site.exists("public/pier") && !site.exists("public/.deckle-staging"));
    assert_eq!(site.run(&["build", "-o", "other"]).status, 1);
    assert!(!site.exists("other"));
}

#[test]
fn front_matter_that_cannot_be_read_stops_the_build() {
    let site = harbour(&[("content/secret.md", "---\ntitle: [a\ndraft: true\n---\n")]);
    let run = site.run(&["build"]);
    assert_eq!(run.status, 1);
    assert_has(&run.stderr, &["content/secret.md:"]);
    assert!(!site.exists("public"));
}

#[test]
fn a_broken_link_stops_only_a_strict_build() {
    let site = harbour(&[("content/pier.md", "# Pier\n\n[gone](tram.md)\n")]);
    assert_eq!(site.run(&["build", "--strict"]).status, 1);
    assert!(!site.exists("public"));
    assert_has(&site.succeed(&["build"]).stderr, &["content/pier.md:3:", "tram.md"]);
}

#[test]
fn a_file_and_a_folder_can_change_places() {
    let site = built(&[("static/pier", "a file")]);
    fs::remove_file(site.path("static/pier")).unwrap();
    site.write("content/pier.md", "# Pier\n");
    site.succeed(&["build"]);
    assert!(site.exists("public/pier/index.html"));
    fs::remove_file(site.path("content/pier.md")).unwrap();
    site.write("static/pier", "again");
    site.succeed(&["build"]);
    assert_eq!(site.read("public/pier"), "again");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_in_the_output_is_not_followed() {
    let site = built(&[("mine/index.html", "mine")]);
    fs::remove_dir_all(site.path("public/boats")).unwrap();
    std::os::unix::fs::symlink(site.path("mine"), site.path("public/boats")).unwrap();
    assert_has(&site.run(&["build"]).stderr, &["is in the way"]);
    site.succeed(&["clean"]);
    assert_eq!(site.read("mine/index.html"), "mine");
    assert!(!site.exists("mine/tug"));
}
