//! Building and previewing a Hugo site with its own Go templates.

use super::preview::Preview;
use super::{assert_has, assert_lacks};
use crate::support::Sandbox;

/// A site with a small theme. `files` are written over it.
fn quay(files: &[(&str, &str)]) -> Sandbox {
    let usual = [
        ("hugo.toml", "baseURL = 'https://quay.test/'\ntitle = 'Quay'\ntheme = 'pier'\n"),
        (
            "content/ferry.md",
            "---\ntitle: Rope & tar\ntags: [sea]\n---\nIt costs {{< fare 21 >}}.\n",
        ),
        ("layouts/_shortcodes/fare.html", "<b>{{ mul (.Get 0) 2 }}</b>"),
        ("themes/pier/assets/main.scss", "$sea: navy; a { b { color: $sea } }"),
        (
            "themes/pier/layouts/baseof.html",
            "{{ $css := resources.Get `main.scss` | css.Sass | minify }}\
             <link href=\"{{ $css.RelPermalink }}\"><main class=pier>{{ block `main` . }}{{ end }}</main>",
        ),
        (
            "themes/pier/layouts/all.html",
            "{{ define `main` }}<h1>{{ .Title }}</h1>{{ .Content }}{{ end }}",
        ),
    ];
    Sandbox::new(&[&usual, files].concat())
}

#[test]
fn a_site_is_built_with_its_own_theme() {
    let site = quay(&[]);
    assert_lacks(&site.succeed(&["build"]).stderr, &["note:"]);
    let page = "<link href=\"/main.min.css\"><main class=pier><h1>Rope &amp; tar</h1><p>It costs <b>42</b>.</p>\n</main>";
    assert_eq!(site.read("public/ferry/index.html"), page);
    assert_eq!(site.read("public/main.min.css").trim(), "a b{color:navy}");
    assert_has(&site.read("public/tags/sea/index.xml"), &["https://quay.test/ferry/"]);
    assert!(!site.exists("public/llms.txt") && !site.exists("resources"));
}

#[test]
fn a_built_in_theme_or_tera_templates_are_used_where_the_site_asks() {
    let named = quay(&[("deckle.yaml", "theme: minimal")]);
    named.succeed(&["build"]);
    let page = named.read("public/ferry/index.html");
    assert_has(&page, &["<b>42</b>"]);
    assert_lacks(&page, &["class=pier"]);

    let tera = quay(&[("templates/_default/single.html", "Tera: {{ page.title }}")]);
    tera.succeed(&["build"]);
    assert_eq!(tera.read("public/ferry/index.html"), "Tera: Rope &amp; tar");
}

#[test]
fn another_go_theme_can_be_named_and_a_broken_one_has_a_way_round() {
    let site = quay(&[
        ("themes/jetty/layouts/all.html", "jetty"),
        ("themes/wreck/layouts/all.html", "{{ .Tide }}"),
    ]);
    site.succeed(&["build", "--theme", "jetty"]);
    assert_eq!(site.read("public/ferry/index.html"), "jetty");
    assert_has(&site.succeed(&["build", "--theme", "gone"]).stderr, &["gone is not in themes/"]);
    assert_has(
        &site.run(&["build", "--theme", "wreck"]).stderr,
        &["themes/wreck/", "--theme docs"],
    );
}

#[test]
fn what_deckle_lacks_is_named_and_a_built_in_theme_is_used() {
    let site = quay(&[("layouts/single.html", "\n{{ try (js.Batch `all`) }}")]);
    let run = site.succeed(&["build"]);
    assert_has(
        &run.stderr,
        &["layouts/single.html:2:", "js.Batch", "built-in docs theme", "`hugo`"],
    );
    assert_has(&site.read("public/ferry/index.html"), &["class=\"topbar\"", "<b>42</b>"]);
    assert_has(&Preview::start(&site).get("/ferry/"), &["js.Batch"]);
}

#[test]
fn a_failing_template_leaves_the_last_output() {
    let site = quay(&[]);
    site.succeed(&["build"]);
    let before = site.read("public/ferry/index.html");
    site.write("layouts/single.html", "<p>\n{{ .Tide }}");
    let run = site.run(&["build"]);
    assert_eq!(run.status, 1);
    assert_has(&run.stderr, &["layouts/single.html:2:", "Tide", "content/ferry.md"]);
    assert_eq!(site.read("public/ferry/index.html"), before);

    site.write("layouts/single.html", "{{ if .Title }}");
    assert_has(&site.run(&["check"]).stdout, &["layouts/single.html"]);
}

#[test]
fn the_preview_shows_drafts_and_resources_in_the_sites_theme() {
    let site = quay(&[("content/tug.md", "---\ntitle: Tug\ndraft: true\n---\n")]);
    let preview = Preview::start(&site);
    assert_has(&preview.get("/tug/"), &["200 OK", "<main class=pier><h1>Tug</h1>"]);
    assert_has(&preview.get("/main.min.css"), &["text/css", "color:navy"]);
    assert!(!site.exists("public"));
}

#[test]
fn a_broken_ref_is_reported_once() {
    let site = quay(&[("content/tug.md", "---\ntitle: Tug\n---\n[x]({{< ref \"gone\" >}})\n")]);
    assert_eq!(site.succeed(&["build"]).stderr.matches("content/tug.md:4:").count(), 1);
}

#[test]
fn the_clock_can_be_fixed() {
    let site = quay(&[("layouts/single.html", "{{ now.UTC.Format `2006-01-02` }}")]);
    assert!(
        site.command(&["build"])
            .env("SOURCE_DATE_EPOCH", "86400")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(site.read("public/ferry/index.html"), "1970-01-02");
}
