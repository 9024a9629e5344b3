//! A Hugo site's Go shortcodes and render hooks under a built-in theme.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{apply, build, contents};
use crate::generate::{Built, Generator};
use crate::site::{Site, testing};
use crate::source::{Rule, Severity};

const SETTINGS: [(&str, &str); 2] = [
    ("hugo.toml", "baseURL = 'https://quay.test/'\ntitle = 'Quay'\ntheme = 'dock'"),
    ("deckle.yaml", "theme: docs"),
];
const BOX: (&str, &str) = (
    "layouts/_shortcodes/box.html",
    "<div class=\"box{{ .Ordinal }}{{ with .Parent }} in-{{ .Name }}{{ end }}\">{{ .Inner }}</div>",
);

fn load(files: &[(&str, &str)]) -> (tempfile::TempDir, Site) {
    testing::load(&[&SETTINGS, &[("themes/dock/layouts/all.html", "")][..], files].concat())
}

fn publish(files: &[(&str, &str)]) -> (BTreeMap<String, String>, Built) {
    let (folder, site) = load(files);
    let output = folder.path().join("public");
    let built = build(&mut Generator::new(None), &site, &output);
    (contents(&output), built)
}

#[track_caller]
fn assert_page_has(files: &[(&str, &str)], text: &str, parts: &[&str]) {
    let (output, built) = publish(&[files, &[("content/a.md", text)]].concat());
    assert_eq!(built.findings, []);
    let page = &output["a/index.html"];
    for part in parts {
        assert!(page.contains(part), "{part} is not in {page}");
    }
}

#[test]
fn content_is_raw_or_rendered_as_the_notation_says() {
    let text = "{{< box >}}*a*{{< box >}}b{{< /box >}}{{< /box >}}\n\n\
        {{% box %}}\n\n*c* [d][b] `{{</* e */>}}`\n\n{{% /box %}}\n\n[b]: b.md";
    let parts = [
        r#"<div class="box0">*a*<div class="box0 in-box">b</div></div>"#,
        "<div class=\"box1\">\n<p><em>c</em> <a href=\"/b/\">d</a> <code>{{&lt; e &gt;}}</code></p>",
    ];
    assert_page_has(&[BOX, ("content/b.md", "B")], text, &parts);
}

#[test]
fn a_heading_in_a_call_keeps_the_id_that_links_expect() {
    let text = "## Tide\n\n{{% box %}}\n\n## Tide\n\n{{% /box %}}";
    assert_page_has(&[BOX], text, &["<h2 id=\"tide-1\">", "<li><a href=\"#tide-1\">"]);
}

#[test]
fn built_in_and_go_shortcodes_nest_in_each_other() {
    let text =
        "{{< box >}}{{< details title=T >}}{{< box >}}x{{< /box >}}{{< /details >}}{{< /box >}}";
    assert_page_has(&[BOX], text, &["<div class=\"box0\"><details", "<div class=\"box0\">x</div>"]);
}

#[test]
fn tera_comes_first_then_the_site_then_a_built_in_shortcode_then_the_theme() {
    let files = [
        ("templates/shortcodes/one.html", "tera-one"),
        ("layouts/_shortcodes/one.html", "site-one"),
        ("layouts/shortcodes/icon.html", "site-icon"),
        ("themes/dock/layouts/_shortcodes/param.html", "theme-param"),
        ("themes/dock/layouts/_shortcodes/two.html", "theme-two"),
    ];
    let text = "---\ntide: high\n---\n{{< one >}} {{< icon >}} {{< param tide >}} {{< two >}}";
    assert_page_has(&files, text, &["tera-one site-icon high theme-two"]);
}

#[test]
fn the_audit_knows_the_shortcodes_that_run() {
    let (_folder, site) = load(&[
        BOX,
        ("themes/dock/layouts/shortcodes/deck/card.html", ""),
        ("content/_index.md", "{{< box />}} {{< deck/card >}} {{< qr text=a />}} {{< bocks >}}"),
    ]);
    let mut findings = crate::audit::check(&site).build_failures(true).unwrap();
    findings.retain(|finding| finding.rule == Rule::UnknownShortcode);
    assert_eq!(findings.iter().map(|it| it.target.as_deref()).collect::<Vec<_>>(), [Some("bocks")]);
}

#[test]
fn a_template_that_fails_warns_and_the_content_stays() {
    for template in ["{{ .Inner }}\n{{ div 1 0 }}", "{{ .Inner }}\n{{ errorf `no` }}", "\n{{ if }}"]
    {
        let shortcode = ("layouts/_shortcodes/bad.html", template);
        let (output, built) = publish(&[shortcode, ("content/a.md", "{{< bad >}}*a*{{< /bad >}}")]);
        assert!(output["a/index.html"].contains("<em>a</em>"));
        let [finding] = &built.findings[..] else { panic!("{:?}", built.findings) };
        assert_eq!((&*finding.path, finding.line), (shortcode.0, 2));
        assert_eq!(finding.severity, Severity::Warning);
    }
}

#[test]
fn the_sites_own_hooks_run_and_the_themes_do_not() {
    let files = [
        (
            "layouts/_markup/render-link.html",
            "<a class=l href=\"{{ .Destination }}\">{{ .Text }}</a>",
        ),
        ("layouts/_markup/render-heading.html", "H{{ .Level }} {{ .Anchor }} {{ .PlainText }}"),
        ("layouts/_markup/render-codeblock-tide.html", "C {{ .Attributes.at }} {{ .Inner }}"),
        (
            "layouts/_markup/render-blockquote.html",
            "Q {{ .AlertType }} {{ .AlertTitle }} {{ .Text }}",
        ),
        (
            "layouts/_markup/render-table.html",
            "T{{ range index .TBody 0 }} {{ .Text }}{{ .Alignment }}{{ end }}",
        ),
        ("themes/dock/layouts/_markup/render-image.html", "theme"),
        ("content/b.md", "B"),
    ];
    let text = "## *A* b\n\n[*c*](b.md) ![d](e.png)\n\n```tide {at=noon}\nhigh\n```\n\n\
        > [!TIP] F\n> g\n\n> h\n\n|i|j|\n|-|-:|\n|k|l|\n\n```\nplain\n```";
    let parts = [
        "H2 a-b A b",
        "<a class=l href=\"/b/\"><em>c</em></a> <img ",
        "C noon high",
        "Q tip F <p>g</p>",
        "Q   <p>h</p>",
        "T k lright",
        "<pre><code>plain",
    ];
    assert_page_has(&files, text, &parts);
}

#[test]
fn published_resources_and_later_builds_follow_edits() {
    let note = "{{ (resources.FromString (print (.Get 0) `.txt`) .Page.RawContent).RelPermalink }}";
    let (folder, mut site) = load(&[
        ("layouts/_shortcodes/note.html", note),
        ("layouts/_shortcodes/quote.html", "{{ (site.GetPage `c`).Plain }} {{ hugo.Data.d.e }}"),
        ("data/d.yaml", "e: rope"),
        ("content/a.md", "{{< note one >}}"),
        ("content/b.md", "{{< quote >}}"),
        ("content/c.md", "keel"),
    ]);
    let output = folder.path().join("public");
    let mut generator = Generator::new(None);
    build(&mut generator, &site, &output);
    assert_eq!(contents(&output)["one.txt"], "{{< note one >}}");
    let edits = [
        ("content/c.md", "mast", "b/index.html", "mast\n rope"),
        ("content/a.md", "{{< note one >}}!", "one.txt", "!"),
        ("content/a.md", "{{< note two >}}", "two.txt", "two"),
        ("data/d.yaml", "e: anchor", "b/index.html", "anchor"),
        ("layouts/_shortcodes/quote.html", "buoy", "b/index.html", "buoy"),
    ];
    for (index, (path, text, file, part)) in edits.into_iter().enumerate() {
        let before = generator.made("a/index.html");
        site = apply(&site, path, Some(text));
        build(&mut generator, &site, &output);
        assert!(contents(&output)[file].contains(part), "{path}");
        assert_eq!(Arc::ptr_eq(&before, &generator.made("a/index.html")), index == 0, "{path}");
    }
    assert!(!contents(&output).contains_key("one.txt"));
}
