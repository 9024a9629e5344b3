//! A site that is a stranger's clone: what it can have read, published and written.

use std::fs;

use super::{assert_has, assert_lacks, harbour};
use crate::support::Sandbox;

fn link(site: &Sandbox, path: &str, target: &str) {
    let path = site.path(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::os::unix::fs::symlink(target, path).unwrap();
}

/// The text of every file that a build has published.
fn published(site: &Sandbox) -> String {
    let files = ignore::WalkBuilder::new(site.path("public")).standard_filters(false).build();
    files.flatten().filter_map(|entry| fs::read_to_string(entry.path()).ok()).collect()
}

const SECRETS: [(&str, &str); 4] = [
    (".git/config", "token: SECRET"),
    (".env", "token: SECRET"),
    ("static/.env.local", "token: SECRET"),
    ("../mine/notes.md", "token: SECRET"),
];

#[test]
fn no_link_publishes_a_secret() {
    for target in [".git/config", ".env", "../mine/notes.md"] {
        let site = harbour(&SECRETS);
        site.write("templates/404.html", "{{ site.data }}");
        site.write("content/pier.md", "# Pier\n\n{{< include \"part.txt\" >}}\n");
        for path in [
            "static/a.txt",
            "content/a.md",
            "content/part.txt",
            "data/a.yaml",
            "i18n/en.yaml",
            "templates/partials/foot_custom.html",
            "assets/css/custom.css",
        ] {
            link(&site, path, site.path(target).to_str().unwrap());
        }
        link(&site, "static/folder", "../.git");
        assert_has(&site.succeed(&["build"]).stderr, &["static/a.txt", "static/.env.local"]);
        assert_lacks(&published(&site), &["SECRET"]);
    }
}

#[test]
fn no_setting_publishes_a_secret() {
    for settings in [
        "staticDir = '.git'",
        "staticDir = ['.', 'static/../.git', '../mine']",
        "[[module.mounts]]\nsource = '.env'\ntarget = 'static/a.txt'",
        "[[module.mounts]]\nsource = '.git/config'\ntarget = 'content/a.md'",
    ] {
        let site = Sandbox::new(&[&SECRETS[..], &[("hugo.toml", settings)]].concat());
        site.succeed(&["build", "--offline"]);
        assert_lacks(&published(&site), &["SECRET"]);
    }
}

#[test]
fn settings_are_not_read_from_outside() {
    let site = Sandbox::new(&[("content/a.md", "# A"), ("../mine.yaml", "title: [SECRET")]);
    link(&site, "deckle.yaml", "../mine.yaml");
    let run = site.run(&["check"]);
    assert_has(&run.stdout, &["outside the site"]);
    assert_lacks(&run.stdout, &["SECRET"]);
}

#[test]
fn links_inside_the_work_tree_are_followed() {
    let site = Sandbox::new(&[
        ("verne.yaml", "title: Quay\ntheme: own\n"),
        ("content/_index.md", "---\ntitle: Home\n---\n"),
        ("themes/own/templates/index.html", "{% include \"partials/foot.html\" %}"),
        ("../shared/templates/partials/foot.html", "Shared foot"),
    ]);
    link(&site, "themes/_shared", "../../shared");
    assert_eq!(site.run(&["build"]).status, 1);
    site.write("../.git/HEAD", "ref: refs/heads/main\n");
    site.succeed(&["build"]);
    assert_has(&site.read("public/index.html"), &["Shared foot"]);
}

#[test]
fn folders_that_link_to_each_other_are_refused_once() {
    let site = harbour(&[]);
    for from in 0..9 {
        for to in (0..9).filter(|&to| to != from) {
            link(&site, &format!("templates/{from}/{to}"), &format!("../{to}"));
        }
    }
    let run = site.run(&["check"]);
    assert_eq!(run.status, 1);
    assert_eq!(run.stdout.matches("lead through one another").count(), 1);
}

#[test]
fn commands_do_not_write_through_a_link_that_leaves_the_site() {
    let site = harbour(&[("../mine/notes", "mine"), (".git/config", "mine")]);
    link(&site, ".deckle-baseline.json", "../mine/notes");
    link(&site, "themes", "../mine");
    link(&site, "templates/partials/footer.html", "../../.git/config");
    link(&site, "public", "../www");
    fs::create_dir(site.path("../www")).unwrap();
    for command in [
        &["check", "--write-baseline"][..],
        &["theme", "copy", "docs"],
        &["theme", "copy", "docs", "partials/footer.html", "--force"],
        &["build", "--force"],
        &["clean"],
    ] {
        assert_eq!(site.run(command).status, 1, "{command:?}");
    }
    assert_eq!([site.read("../mine/notes"), site.read(".git/config")], ["mine", "mine"]);
    assert_eq!(fs::read_dir(site.path("../mine")).unwrap().count(), 1);
    assert!(!site.exists("../www/index.html"));
    site.succeed(&["build", "-o", "../www"]);
    site.succeed(&["check", "--write-baseline", "--baseline", "../mine/known.json"]);
}

#[test]
fn the_output_setting_may_leave_the_site_but_replaces_nothing_there() {
    let site = Sandbox::new(&[
        ("hugo.toml", "publishDir = '../out'"),
        ("static/.rc", "theirs"),
        ("../out/.rc", "mine"),
    ]);
    assert_has(&site.run(&["build"]).stderr, &[".rc", "--force"]);
    assert_eq!(site.read("../out/.rc"), "mine");
    assert!(!site.exists("../out/.deckle-build.json"));
    site.succeed(&["build", "--force"]);
    site.write("static/.rc", "newer");
    site.succeed(&["build"]);
    assert_eq!(site.read("../out/.rc"), "newer");
    for folder in ["../.ssh", "../.git/hooks", "../HOME", ".git/hooks"] {
        site.write("hugo.toml", format!("publishDir = '{folder}'"));
        assert_eq!(site.run(&["build", "--force"]).status, 1, "{folder}");
        assert!(!site.exists(folder));
    }
}

#[test]
fn no_command_changes_a_file_behind_a_link_that_leaves_the_site() {
    for marker in ["README.md", ".git/HEAD", "hugo.toml"] {
        let mut files = vec![(marker, ""), ("content/a.md", ""), ("../mine/b.md", "mine")];
        if marker != "README.md" {
            files.push(("../mine/deckle.yaml", "contentDir: ."));
        }
        let site = Sandbox::new(&files);
        link(&site, "content/dir", "../../mine");
        for command in [
            &["rm", "content/dir/b.md"][..],
            &["set", "content/dir/b.md", "draft=true"],
            &["mv", "content/dir/b.md", "content/dir/c.md"],
            &["new", "content/dir/c.md"],
        ] {
            assert_eq!(site.run(command).status, 1, "{marker}: {command:?}");
            assert!(site.read("../mine/b.md") == "mine" && !site.exists("../mine/c.md"));
        }
    }
}

#[test]
fn the_users_own_link_to_a_site_is_followed() {
    let site =
        Sandbox::new(&[("../quay/deckle.yaml", "title: Quay"), ("../quay/content/a.md", "")]);
    link(&site, "quay", "../quay");
    site.succeed(&["set", "quay/content/a.md", "title=A"]);
    assert!(site.read("../quay/content/a.md").contains("title: A"));
}
