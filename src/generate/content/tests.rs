use super::*;
use crate::site::testing;

const SETTINGS: &str =
    "baseURL: https://example.org/m/\nenableEmoji: true\nparams: {port: A & B}\n";

fn render_with(text: &str, others: &[(&str, &str)], shortcodes: Shortcodes) -> Rendered {
    let files = [
        &[
            ("deckle.yaml", SETTINGS),
            ("content/_index.md", text),
            ("content/ferry.md", "## Times\n"),
        ],
        others,
    ]
    .concat();
    let (_folder, site) = testing::load(&files);
    let home = site.home(0);
    Renderer::new(None, shortcodes).render(&site, home, site.document(home).unwrap(), &())
}

fn html(text: &str) -> String {
    render_with(text, &[], Shortcodes::default()).html
}

#[track_caller]
fn assert_holds(html: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(html.contains(piece), "{piece:?} is not in\n{html}");
    }
}

#[test]
fn links_of_every_form_are_published_under_the_base_path() {
    let text = "[a](ferry.md#times) [b](/ferry/?x=1&y) [c]({{< ref ferry >}}) <a href='ferry.md'>d</a> [e](/gone/) [f](#top)";
    let expected = "<p><a href=\"/m/ferry/#times\">a</a> <a href=\"/m/ferry/?x=1&amp;y\">b</a> \
        <a href=\"https://example.org/m/ferry/\">c</a> <a href='/m/ferry/'>d</a> <a href=\"/m/gone/\">e</a> <a href=\"#top\">f</a></p>\n";
    assert_eq!(html(text), expected);
}

#[test]
fn the_extensions_of_commonmark_render() {
    let text = "\"Hi\" -- ~~old~~ :anchor: www.example.net/a--b.[^n]\n\n- [x] done\n\n|a|b|\n|-|-:|\n|1|2|\n\nTerm\n: Meaning\n\n[^n]: Note.\n";
    assert_holds(
        &html(text),
        &[
            "“Hi” – <del>old</del> ⚓ <a href=\"https://www.example.net/a--b\">www.example.net/a--b</a>.<sup id=\"fnref:1\">",
            "<li><input type=\"checkbox\" disabled checked",
            "<td style=\"text-align:right\">2</td>",
            "<dt>Term</dt>\n<dd>Meaning</dd>",
            "<li id=\"fn:1\"><p>Note.&#160;<a href=\"#fnref:1\"",
        ],
    );
}

#[test]
fn headings_have_anchors_and_a_flat_contents_list() {
    let rendered =
        render_with("## A `<b>`\n### Deep\n## Own {#mine}\n", &[], Shortcodes::default());
    assert_holds(
        &rendered.html,
        &[
            "<h2 id=\"a-b\">A <code>&lt;b&gt;</code><a class=\"anchor mono\" href=\"#a-b\" aria-label=\"Permalink to A &lt;b&gt;\">",
        ],
    );
    let items =
        "    <li><a href=\"#a-b\">A &lt;b&gt;</a></li>\n    <li><a href=\"#mine\">Own</a></li>\n";
    assert_eq!(
        rendered.toc,
        format!("<nav id=\"TableOfContents\">\n  <ul>\n{items}  </ul>\n</nav>")
    );
}

#[test]
fn callouts_have_a_badge_a_title_and_may_fold() {
    assert_eq!(
        html("> [!WARNING] Mind *it*\n> Text.\n"),
        "<blockquote role=\"alert\" data-callout=\"warning\"><p class=\"callout-badge\">Warning</p>\
         <p class=\"callout-title\">Mind <em>it</em></p>\n<p>Text.</p>\n</blockquote>\n"
    );
    assert_holds(
        &html("> [!tip]-\n>\n> Text.\n"),
        &["data-callout-untitled><details><summary>", "<p>Text.</p>\n</details>"],
    );
    assert_holds(&html("> Text.\n> [!NOTE]\n"), &["<blockquote>\n<p>Text.\n[!NOTE]</p>"]);
}

#[test]
fn fences_are_coloured_named_and_numbered() {
    assert_holds(
        &html("```rust filename=\"a<b.rs\"\nfn a() {} // <é>\n```\n"),
        &[
            "data-lang=\"rust\" data-filename=\"a&lt;b.rs\"",
            "<span class=\"k\">fn</span> <span class=\"nf\">a</span>() {} <span class=\"c\">// &lt;é&gt;</span>\n</code>",
        ],
    );
    assert_holds(
        &html("```nosuch {linenos=true,hl_lines=[2]}\na\nb\n```\n"),
        &["<span class=\"line hl\"><span class=\"ln\" aria-hidden=\"true\">2</span>b\n"],
    );
    assert_holds(
        &html("```\n{{< a >}} {{</* b */>}}\n```\n"),
        &["<pre><code>{{&lt; a &gt;}} {{&lt; b &gt;}}\n"],
    );
}

#[test]
fn formulas_become_mathml_and_a_bad_one_stays_readable() {
    let rendered = render_with("$a<b\\LaTeX$ and\n$$\\nosuch{x}$$\n", &[], Shortcodes::default());
    assert_holds(
        &rendered.html,
        &["<math><mi>a</mi><mo>&lt;</mo>", "<code class=\"math-error\">\\nosuch{x}</code>"],
    );
    assert_eq!((rendered.has_math, rendered.findings[0].line), (true, 2));
}

#[test]
fn shortcodes_nest_and_blocks_leave_their_paragraph() {
    let text = "{{< tabs >}}\n{{% tab title=\"1. *One*\" %}}\n{{% notice tip %}}**Hi** {{< param port >}}{{% /notice %}}\n{{% /tab %}}\n{{< /tabs >}}\n";
    let html = html(text);
    assert_holds(
        &html,
        &[
            "<p class=\"tab-title\">1. <em>One</em></p>\n<blockquote",
            "<p><strong>Hi</strong> A &amp; B</p>",
        ],
    );
    assert!(html.starts_with("<div class=\"tabs\">") && !html.contains("<p></p>"), "{html}");
}

#[test]
fn arguments_stay_text() {
    let text = "{{< figure src=\"a\\\".png\" title=\"<i>\" >}}{{% badge color=\"red;x:y\" %}}b{{% /badge %}}{{< youtube \"a\\\"b\" >}}";
    let html = html(text);
    assert_holds(&html, &["src=\"a&quot;.png\"", "<strong>&lt;i&gt;</strong>"]);
    assert!(!html.contains("x:y") && !html.contains("iframe"), "{html}");
}

#[test]
fn an_unknown_shortcode_keeps_its_content_and_rust_wins_over_a_built_in() {
    let mut shortcodes = Shortcodes::default();
    shortcodes.register("badge", |call| {
        Ok(format!("[{}|{}]", call.argument("n").unwrap_or_default(), call.body()))
    });
    shortcodes.register("fail", |_| Err(crate::Error::new("no")));
    let rendered = render_with(
        "{{< odd >}}*a*{{< /odd >}} {{< badge n=1 >}}b{{< /badge >}}\n{{< fail >}}",
        &[],
        shortcodes,
    );
    assert_eq!(rendered.html, "<p><em>a</em> [1|b]\n</p>\n");
    assert_eq!(rendered.findings[0].to_string(), "content/_index.md:2:1: shortcode `fail`: no");
}

#[test]
fn highlighted_content_is_not_markdown() {
    assert_holds(
        &html("{{< highlight text >}}\n$a$ *b*\n::: c\n:::\n{{< /highlight >}}"),
        &["\">$a$ *b*\n::: c\n:::\n</code>"],
    );
}

#[test]
fn includes_resolve_their_own_links_and_stop_at_a_circle() {
    let part = "# Part\n[f](../ferry.md)\n\n{{% include \"/_index.md\" %}}";
    let rendered = render_with(
        "{{% include \"parts/a.md\" true %}}",
        &[("content/parts/a.md", part)],
        Shortcodes::default(),
    );
    assert_holds(&rendered.html, &["<a href=\"/m/ferry/\">f</a>", "include-error"]);
    assert!(!rendered.html.contains("<h1"));
    assert_holds(&rendered.findings[0].to_string(), &["content/parts/a.md:4:1", "includes itself"]);
}

#[test]
fn children_lists_visible_pages_in_order() {
    let others = [
        ("content/a.md", "---\ntitle: A & Z\nweight: 1\n---\nFirst *words*."),
        ("content/h.md", "---\nhidden: true\n---\n"),
    ];
    let html =
        render_with("{{% children description=true %}}", &others, Shortcodes::default()).html;
    assert_holds(
        &html,
        &[
            "<li><a href=\"/m/a/\">A &amp; Z</a><p>First words.</p></li>\n<li><a href=\"/m/ferry/\">",
        ],
    );
    assert!(!html.contains("/h/"));
}

#[test]
fn an_image_alone_is_a_figure_with_its_size_and_effects() {
    assert_holds(
        &html("![A](a.png?width=20vw&classes=shadow,nolazy \"T\")"),
        &[
            "alt=\"A\" title=\"T\" class=\"shadow\" style=\"width: 20vw\"><figcaption>T</figcaption></figure>",
        ],
    );
}
