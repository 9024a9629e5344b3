mod recorded;

use self::recorded::ask;
use crate::generate::content::Shortcodes;
use crate::generate::engine::{Engine, Request, Tools};
use crate::generate::engines::hugo::HugoEngine;
use crate::generate::engines::hugo::testing::{build, eval, load, output};
use crate::source::{ErrorKind, Progress};

const PAGE: (&str, &str) = ("layouts/page.html", "{{ .Content }}");

#[test]
fn a_bad_call_is_an_error_at_its_line() {
    let cases = [
        ("{{< unheard-of >}}", "is unknown"),
        ("{{< box >}}a", "is not closed"),
        ("{{< star >}}a{{< /star >}}", "reads .Inner"),
        ("{{< /box >}}", "is not open"),
        ("{{< args a=1 b >}}", "or to none"),
        ("{{< args \"a >}}", "is not complete"),
        ("{{</* args >}}", "does not end"),
        ("{{< f.inline />}}", "is not defined"),
        ("{{< f.inline >}}{{< star >}}{{< /f.inline >}}", "cannot hold"),
        ("{{< f.inline >}}{{ div 1 0 }}{{< /f.inline >}}", "div"),
    ];
    for (call, words) in cases {
        let answer = ask(&format!("Text\n\n{call}"), "{{ .Content }}");
        assert!(answer.starts_with("error: content/a.md:3:") && answer.contains(words), "{answer}");
    }
}

#[test]
fn an_error_in_a_template_names_the_call() {
    let shortcode = ("layouts/_shortcodes/bad.html", "\n{{ div 1 0 }}");
    let error = build(&[PAGE, shortcode, ("content/a.md", "\n\n{{< bad >}}")]).unwrap_err();
    assert!(error.to_string().starts_with("layouts/_shortcodes/bad.html:2:"), "{error}");
    assert!(error.help.unwrap().ends_with("content/a.md:3"));
}

#[test]
fn endless_inclusion_and_nesting_stop() {
    let nested = "{{< box >}}".repeat(10_000);
    for source in ["{{% take a %}}", "{{< take a >}}", "## {{< toc >}}", &nested] {
        assert!(ask(source, "{{ .Content }}").contains("deep"), "{source:.20}");
    }
}

#[test]
fn inline_shortcodes_give_nothing_unless_they_are_enabled() {
    let page = ("content/_index.md", "a{{< f.inline >}}{{ add 1 2 }}{{< /f.inline >}}b");
    assert_eq!(eval(&[page], "{{ .Content }}"), "<p>ab</p>\n");
}

#[test]
fn text_in_other_languages_than_markdown_and_html_is_unsupported() {
    for page in [("content/a.adoc", "Text"), ("content/a.md", "---\nmarkup: org\n---\nText")] {
        assert_eq!(build(&[PAGE, page]).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn a_shortcode_for_another_format_is_used_there() {
    let feed = "{{ with site.GetPage `a` }}{{ .Content }}{{ end }}";
    let mut files = vec![
        PAGE,
        ("layouts/home.rss.xml", feed),
        ("layouts/_shortcodes/n.html", "{{ .Page.Store.Add `n` 1 }}{{ .Page.Store.Get `n` }}"),
        ("content/a.md", "{{< n >}}"),
    ];
    assert_eq!(build(&files).unwrap()["index.xml"], "1\n");
    files.push(("layouts/_shortcodes/n.rss.xml", "feed"));
    let output = build(&files).unwrap();
    assert_eq!([&output["a/index.html"], &output["index.xml"]], ["1\n", "feed\n"]);
}

#[test]
fn only_the_pages_that_depend_on_the_format_are_rendered_again() {
    let table = "\n\n|a|\n|-|\n";
    let cases = [
        ("", "1"),
        ("\n\n# Heading", "1"),
        (table, "2"),
        ("[a](b)", "2"),
        ("\n\n```x\n```", "2"),
        ("\n\n```y\n```", "1"),
        ("\n\n```\n```", "2"),
        ("{{< either >}}", "2"),
        ("{{% take %}}", "2"),
        ("{{< take >}}", "1"),
        (&["{{< own >}}", table, "{{< /own >}}"].concat(), "2"),
        (&["{{< any >}}", table, "{{< /any >}}"].concat(), "1"),
    ];
    let feed = "{{ with site.GetPage `a` }}{{ $_ := .Content }}{{ .Store.Get `n` }}{{ end }}";
    for (text, renderings) in cases {
        let output = build(&[
            PAGE,
            ("layouts/home.rss.xml", feed),
            ("layouts/_markup/render-codeblock.html", "code"),
            ("layouts/_markup/render-codeblock-x.html", "x"),
            ("layouts/_markup/render-heading.html", "heading"),
            ("layouts/_markup/render-link.rss.xml", "link"),
            ("layouts/_shortcodes/n.html", "{{ .Page.Store.Add `n` 1 }}"),
            ("layouts/_shortcodes/either.html", "page"),
            ("layouts/_shortcodes/either.rss.xml", "feed"),
            ("layouts/_shortcodes/take.html", "{{ (site.GetPage `b`).RenderShortcodes }}"),
            ("layouts/_shortcodes/own.html", "{{ .Page.RenderString .Inner }}"),
            ("layouts/_shortcodes/any.html", "{{ markdownify .Inner }}"),
            ("content/a.md", &["{{< n >}} ", text].concat()),
            ("content/b.md", "b"),
        ]);
        assert_eq!(output.unwrap()["index.xml"], renderings, "{text}");
    }
}

#[test]
fn a_shortcode_in_rust_counts_before_a_template() {
    let mut shortcodes = Shortcodes::default();
    shortcodes.register("berth", |call| {
        Ok(format!("[{}|{}|{}]", call.argument("n").unwrap_or("-"), call.body(), call.source()))
    });
    let (_folder, site) = load(&[
        PAGE,
        ("layouts/_shortcodes/berth.html", "template"),
        ("layouts/_shortcodes/keel.html", "keel"),
        ("content/a.md", "{{< berth >}} {{< berth n=4 >}}*{{< keel >}}*{{< /berth >}}"),
    ]);
    let tools = &Tools::new(None, shortcodes);
    let progress = &Progress::default();
    let request = Request { site: &site, tools, assets: &[].into(), previous: None, progress };
    let output = output(&site, &*HugoEngine.renderer(request).unwrap()).unwrap();
    assert_eq!(output["a/index.html"], "<p>[-||] [4|<em>keel</em>|*{{< keel >}}*]</p>\n");
}
