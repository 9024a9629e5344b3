//! The orders of preference here are those that Hugo 0.168 shows when each winner is taken away.

use super::super::testing::{build, eval};

const SITE: [(&str, &str); 6] = [
    (
        "hugo.toml",
        "theme = 't'\ntaxonomies.tag = 'tags'\noutputs.page = ['html', 'print']\n\
         outputFormats.print = { mediaType = 'text/html', baseName = 'p', isHTML = true }",
    ),
    ("themes/t/layouts/other/single.html", "-"),
    ("content/top.md", "---\ntags: [x]\n---\n"),
    ("content/blog/_index.md", "---\nlayout: wide\n---\n"),
    ("content/docs/sub/_index.md", ""),
    ("content/docs/sub/c.md", "---\nlayout: wide\n---\n"),
];

/// `t:` stands for the theme's folder of layouts.
fn path_of(name: &str) -> String {
    name.strip_prefix("t:").map_or(format!("layouts/{name}"), |it| format!("themes/t/layouts/{it}"))
}

#[test]
fn layouts_are_preferred_in_hugos_order() {
    for (file, order) in [
        ("index.html", "_default/home.html _default/index.html home.html index.html t:home.html"),
        ("top/index.html", "page.html _default/single.html single.html t:single.html all.html"),
        ("blog/index.html", "wide.en.html wide.html t:wide.html"),
        ("blog/index.html", "t:blog/list.html t:section.en.html t:section.html list.html"),
        (
            "blog/index.xml",
            "section.rss.xml list.rss.xml wide.xml blog/rss.xml blog/list.xml section.xml rss.xml",
        ),
        (
            "docs/index.html",
            "docs/docs.html section/docs.html _default/docs.html docs/section.html docs/list.html",
        ),
        (
            "docs/sub/c/p.html",
            "docs/single.print.html single.print.html docs/sub/wide.html wide.html",
        ),
        (
            "tags/index.html",
            "tags/terms.html tags/list.html taxonomy/list.html t:_default/terms.html taxonomy.html",
        ),
        (
            "tags/x/index.html",
            "_default/tag.html tags/list.html term/list.html _default/taxonomy.html term.html",
        ),
    ] {
        let names: Vec<&str> = order.split(' ').collect();
        for start in 0..names.len() {
            let layouts: Vec<_> =
                names[start..].iter().map(|name| (path_of(name), *name)).collect();
            let mut files = SITE.to_vec();
            files.extend(layouts.iter().map(|(path, name)| (path.as_str(), *name)));
            assert_eq!(build(&files).unwrap()[file], names[start], "{order}");
        }
    }
}

#[test]
fn a_base_template_goes_by_the_page_and_by_its_layout() {
    let mut files = SITE.to_vec();
    files.extend([
        ("layouts/baseof.html", "any {{ block `main` . }}-{{ end }}"),
        ("layouts/_default/list-baseof.html", "list {{ block `main` . }}-{{ end }}"),
        ("layouts/docs/baseof.html", "docs {{ block `main` . }}-{{ end }}"),
        ("layouts/home.html", "{{/* first */}} {{ define `main` }}home{{ end }}"),
        ("layouts/list.html", "{{ define `main` }}list{{ end }}"),
        ("layouts/single.html", "{{ define `main` }} {{ end }}"),
        ("layouts/404.html", "alone{{ define `main` }}lost{{ end }}"),
    ]);
    let output = build(&files).unwrap();
    let pages = ["index.html", "tags/index.html", "docs/sub/c/index.html", "404.html"];
    assert_eq!(pages.map(|path| &*output[path]), ["any home", "list list", "docs -", "alone"]);
}

#[test]
fn only_a_hook_for_diagrams_replaces_the_embedded_one() {
    let page = ("content/_index.md", "```goat\n-\n```");
    let render = |hook| eval(&[page, (hook, "own")], "{{ .Content }}");
    assert!(render("layouts/_markup/render-codeblock.html").contains("<svg"));
    assert_eq!(render("layouts/_markup/render-codeblock-goat.html"), "own");
}
