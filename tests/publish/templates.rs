//! Template lookup, variables, and changing a theme.

use super::{SETTINGS, assert_has, assert_lacks, built, harbour};

/// What a template for single pages makes of the ferry.
fn ferry_through(template: &str, files: &[(&str, &str)]) -> String {
    built(&[&[("templates/_default/single.html", template)], files].concat())
        .read("public/boats/ferry/index.html")
}

#[test]
fn the_site_wins_over_its_theme_and_that_over_the_built_in_one() {
    let site = built(&[
        ("templates/boats/single.html", "section"),
        ("themes/docs/templates/boats/single.html", "theme"),
        ("themes/docs/templates/_default/wide.html", "layout"),
        ("content/boats/old/barge.md", "# Barge"),
        ("content/boats/tug.md", "---\nlayout: wide\n---\n"),
    ]);
    assert_eq!(site.read("public/boats/old/barge/index.html"), "section");
    assert_eq!(site.read("public/boats/tug/index.html"), "layout");
    assert_has(&site.read("public/boats/index.html"), &["class=\"topbar\""]);
}

#[test]
fn a_missing_or_go_theme_gives_way_with_a_notice() {
    let site = harbour(&[("themes/gopher/layouts/single.html", "{{ .Title }}")]);
    assert_has(&site.succeed(&["build", "--theme", "gopher"]).stderr, &["Go templates", "docs"]);
    assert_has(&site.succeed(&["build", "--theme", "gone"]).stderr, &["gone is not in themes/"]);
    assert_has(&site.read("public/index.html"), &["class=\"topbar\""]);
}

#[test]
fn a_theme_without_a_template_for_pages_is_an_error() {
    let site = harbour(&[("themes/mine/templates/index.html", "Home")]);
    let run = site.run(&["build", "--theme", "mine"]);
    assert_eq!(run.status, 1);
    assert_has(&run.stderr, &["content/boats/", "_default/single.html"]);
}

#[cfg(unix)]
#[test]
fn a_theme_cannot_publish_files_from_outside_the_site() {
    let site = harbour(&[("../outside.css", "/* not ours */"), ("assets/css/other.css", "")]);
    std::os::unix::fs::symlink(site.path("../outside.css"), site.path("assets/css/custom.css"))
        .unwrap();
    site.succeed(&["build"]);
    let bundle = std::fs::read_dir(site.path("public/css")).unwrap().next().unwrap().unwrap();
    assert_lacks(&std::fs::read_to_string(bundle.path()).unwrap(), &["not ours"]);
}

#[test]
fn pages_have_their_neighbours_summaries_and_terms() {
    let template = "{{ page.next.title }}|{{ page.next.summary }}|{{ page.parent.page_count }}|\
        {{ page.word_count }}|{{ page.date | format_date(layout='Jan 2') }}|{{ page.related[0].title }}|\
        {{ page.taxonomies[0].terms[0].relpermalink }}|{{ page.prev_in_section.title }}";
    let tug =
        "---\ntitle: Tug\ndate: 2024-01-02\ntags: [sea]\n---\nIt pulls.\n\n<!--more-->\n\nHard.\n";
    let guarded = format!("{{% if page.title == 'Ferry' %}}{template}{{% endif %}}");
    let html = ferry_through(&guarded, &[("content/boats/tug.md", tug)]);
    assert_eq!(html, "Tug|<p>It pulls.</p>|2|6|Mar 4|Tug|/tags/sea/|Tug");
}

#[test]
fn related_pages_follow_the_weights_and_the_threshold() {
    let related = "related: {threshold: 50, includeNewer: true, indices: \
        [{name: port, weight: 100}, {name: tags, weight: 60}, {name: date, weight: 10}]}";
    let html = ferry_through(
        "{% for p in page.related %}{{ p.title }} {% endfor %}",
        &[
            ("deckle.yaml", &format!("{SETTINGS}{related}")),
            ("content/boats/ferry.md", "---\nport: Cork\ntags: [sea]\ndate: 2024-03-04\n---\n"),
            ("content/pier.md", "---\ntitle: Pier\nport: Cork\ndate: 2025-01-01\n---\n"),
            ("content/year.md", "---\ntitle: Year\ndate: 2024-01-01\n---\n"),
        ],
    );
    assert_eq!(html, "Pier Tug ");
}

#[test]
fn data_files_are_nested_by_folder() {
    let html = ferry_through(
        "{{ site.data.ports.cork.depth }} {{ site.data.crew[0] }} {{ site.data.app.version }}",
        &[
            ("data/ports/cork.toml", "depth = 12"),
            ("data/crew.json", "[\"<mate>\"]"),
            ("data/app.yaml", "version: 1.10"),
        ],
    );
    assert_eq!(html, "12 &lt;mate&gt; 1.10");
}

#[test]
fn a_site_adds_shortcodes_as_templates() {
    let site = built(&[
        (
            "templates/shortcodes/box.html",
            "<aside title=\"{{ args.kind }}\">{{ page.title }} {{ body }}</aside>",
        ),
        ("templates/shortcodes/first.html", "[{{ positional[0] }}]"),
        (
            "content/pier.md",
            "---\ntitle: Pier\n---\n{{% box kind=\"<a>\" %}}*b* {{< first c >}}{{% /box %}}\n",
        ),
    ]);
    assert_has(
        &site.read("public/pier/index.html"),
        &["<aside title=\"&lt;a&gt;\">Pier <em>b</em> [c]</aside>"],
    );
    site.write("templates/shortcodes/first.html", "{{ args.missing }}");
    let run = site.run(&["build"]);
    assert_eq!(run.status, 1);
    assert_has(&run.stderr, &["templates/shortcodes/first.html:1:"]);
}

#[test]
fn template_errors_have_their_place() {
    for (template, place) in [
        ("a\n{% if %}", "single.html:2:"),
        ("a\n\n{{ page.title | nonsense }}", "single.html:3:"),
        ("{% include \"gone.html\" %}", "single.html:1:12:"),
        ("{% extends \"gone.html\" %}", "single.html: "),
        ("{% include \"_default/single.html\" %}", "single.html:1:1:"),
        ("{% block a %}{% endblock %}{% block b -%} {{ gone }}{% endblock %}", "single.html:1:46:"),
    ] {
        let run = harbour(&[("templates/_default/single.html", template)]).run(&["build"]);
        assert_eq!(run.status, 1);
        assert_has(&run.stderr, &[&format!("templates/_default/{place}")]);
    }
}

#[test]
fn components_are_found_in_any_file() {
    let component = "{% component ui.tag(of) %}<b>{{ of.word_count }}</b>{% endcomponent %}";
    assert_eq!(
        ferry_through("{{ <ui.tag of={page} /> }}", &[("templates/ui.html", component)]),
        "<b>6</b>"
    );
}

#[test]
fn a_copied_theme_builds_the_same_site_and_is_not_overwritten() {
    let site = built(&[]);
    assert_has(
        &site.succeed(&["theme", "copy", "docs", "--dry-run"]).stdout,
        &["+++ b/themes/docs/theme.yaml"],
    );
    assert!(!site.exists("themes"));
    site.succeed(&["theme", "copy", "docs", "--as", "mine"]);
    assert_has(&site.succeed(&["build", "--theme", "mine"]).stdout, &["0 files written"]);
    site.succeed(&["theme", "copy", "docs", "partials/footer.html"]);
    site.write("templates/partials/footer.html", "My footer");
    assert_eq!(site.run(&["theme", "copy", "docs", "partials/footer.html"]).status, 1);
    site.succeed(&["build"]);
    assert_has(&site.read("public/index.html"), &["My footer"]);
}

#[test]
fn custom_styles_change_the_bundles_name() {
    let site = built(&[]);
    let bundle = || {
        site.read("public/index.html")
            .split('"')
            .find(|part| part.ends_with(".css"))
            .unwrap()
            .to_owned()
    };
    let before = bundle();
    site.write("assets/css/custom.css", "/* mine */");
    site.succeed(&["build"]);
    assert!(site.read(&format!("public{}", bundle())).ends_with("/* mine */"));
    assert!(!site.exists(&format!("public{before}")));
}

#[test]
fn interface_words_follow_the_locale_and_the_site() {
    let site = built(&[
        ("deckle.yaml", "locale: fr-CA\nparams: {ui: {search: Trouver}}"),
        ("i18n/fr.toml", "[previous]\nother = \"Avant\""),
    ]);
    assert_has(
        &site.read("public/boats/ferry/index.html"),
        &["lang=\"fr-CA\"", "Sur cette page", "Trouver", "Avant"],
    );
}

#[test]
fn the_minimal_theme_makes_a_blog() {
    let settings = "theme: minimal\npaginate: 1\ntaxonomies: {tag: tags}\nedit_url: https://example.org/{path}\n\
        menus: {main: [{name: Fleet, url: /boats/}]}\nparams: {author: The Crew, toc: true, footer: '*Ours*'}";
    let site = built(&[
        ("deckle.yaml", settings),
        ("templates/partials/head_custom.html", "<meta name=\"hook\">"),
        ("templates/partials/foot_custom.html", "<p>Comments</p>"),
    ]);
    assert_has(
        &site.read("public/boats/ferry/index.html"),
        &[
            ">Fleet</a>",
            "The Crew",
            "4 March 2024",
            "TableOfContents",
            "/tags/sea/",
            "<em>Ours</em>",
            "name=\"hook\"",
            "Comments",
            "https://example.org/boats/ferry.md",
        ],
    );
    assert_has(&site.read("public/index.html"), &["Ferry", "href=\"/page/2/\""]);
    assert_has(&site.read("public/page/2/index.html"), &["Tug", "rel=\"prev\" href=\"/\""]);
    assert_has(&site.read("public/tags/index.html"), &["sea</a> <span>2</span>"]);
    assert!(!site.exists("public/page/3") && !site.exists("public/search-index"));
}

#[test]
fn mermaid_is_named_only_where_it_is_used() {
    let site = built(&[
        ("deckle.yaml", "params: {mermaidURL: /js/mermaid.js}"),
        ("content/map.md", "# Map\n\n```mermaid\ngraph LR\n```\n\n$$x^2$$\n"),
    ]);
    assert_has(&site.read("public/map/index.html"), &["data-mermaid=\"/js/mermaid.js\"", "<math"]);
    assert_lacks(&site.read("public/index.html"), &["mermaid"]);
}
