//! Pages with the answers that Hugo 0.168 gave for them.

use crate::generate::engines::hugo::testing::eval;

const FILES: &[(&str, &str)] = &[
    (
        "hugo.toml",
        "baseURL = 'https://example.org/'
        summaryLength = 5
        hasCJKLanguage = true
        markup.goldmark.renderer.unsafe = true
        security = { enableInlineShortcodes = true, allowContent = ['.*'] }",
    ),
    (
        "layouts/_shortcodes/args.html",
        "[{{ range $k, $v := .Params }}{{ printf `%v=%T:%v ` $k $v $v | safeHTML }}{{ end }}]",
    ),
    (
        "layouts/_shortcodes/get.html",
        "{{ .IsNamedParams }} {{ printf `%T %T %T` (.Get 0) (.Get 9) (.Get `z`) | safeHTML }}",
    ),
    (
        "layouts/_shortcodes/box.html",
        "<i>{{ .Ordinal }}{{ with .Parent }}^{{ .Name }}{{ end }}:{{ .Inner }}</i>",
    ),
    ("layouts/_shortcodes/flat.html", "{{ printf `%q` .InnerDeindent | safeHTML }}"),
    (
        "layouts/_shortcodes/old.html",
        r#"{{ $_hugo_config := `{ "version": 1 }` }}<v>{{ .Inner }}</v>"#,
    ),
    ("layouts/_shortcodes/lines.html", "a\nb\n"),
    ("layouts/_shortcodes/star.html", "*x*"),
    ("layouts/_shortcodes/log.html", "{{ .Page.Store.Add `log` (print (.Get 0)) }}{{ .Get 0 }}"),
    ("layouts/_shortcodes/list.html", "{{ $_ := .Inner }}{{ .Store.Get `items` }}"),
    ("layouts/_shortcodes/item.html", "{{ .Parent.Scratch.Add `items` (slice (.Get 0)) }}"),
    (
        "layouts/_shortcodes/own.html",
        "({{ .Page.Content }}|{{ .Page.Summary }}|{{ .Page.WordCount }})",
    ),
    ("layouts/_shortcodes/toc.html", "{{ .Page.TableOfContents }}"),
    (
        "layouts/_shortcodes/line.html",
        "{{ .Position.LineNumber }}:{{ .Position.ColumnNumber }} {{ .RelRef (dict `path` `part`) }}",
    ),
    ("layouts/_shortcodes/scope.html", "[{{ hugo.Context.MarkupScope }}]"),
    ("layouts/_shortcodes/take.html", "{{ (site.GetPage (.Get 0)).RenderShortcodes }}"),
    (
        "layouts/_markup/render-link.html",
        "{{ .Page.Store.Add `log` `h` }}<a>{{ .Text }}{{ .Text }}</a>",
    ),
    (
        "layouts/_markup/render-image.html",
        "({{ .Page.Content }}|{{ .Page.Fragments.Identifiers }})",
    ),
    ("content/empty.md", "---\ntitle: Empty\n---\n"),
    ("content/items.md", "- a\n- b\n"),
    ("content/outer.md", "{{% take items %}}\n"),
    ("content/part.md", "## Part\n\n{{< star >}} {{% star %}}\n"),
];

/// What `template` gives with the page as its dot.
pub fn ask(source: &str, template: &str) -> String {
    let template = ["{{ $p := site.GetPage `a` }}{{ with $p }}", template, "{{ end }}"].concat();
    eval(&[FILES, &[("content/a.md", source)]].concat(), &template)
}

fn check(template: &str, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(ask(source, template), *expected, "{source}");
    }
}

#[test]
fn arguments_have_types_unless_they_are_quoted() {
    let cases = [
        (
            r#"{{< args 1 -2 1.5 1. 1e3 true TRUE 007 "1" `2` 99999999999999999999 >}}"#,
            "[0=int:1 1=int:-2 2=float64:1.5 3=string:1. 4=string:1e3 5=bool:true 6=string:TRUE 7=int:7 8=string:1 9=string:2 10=string:99999999999999999999 ]\n",
        ),
        (
            r#"{{< args a=.5 b=+1 c=https://x.y/?a=b d=x"y" e= f >}}"#,
            "[a=float64:0.5 b=int:1 c=string:https://x.y/?a=b d=string:x\"y\" e=string:f ]\n",
        ),
        (
            r#"{{< args "a\"b\c" "a\b" `a\"b` "" >}}"#,
            "[0=string:a\"bc 1=string:a\\b 2=string:a\\\"b 3=string: ]\n",
        ),
        (r#"{{< args a=\"x y\" b="1"c="2" >}}"#, "[a=string:x y b=string:1 c=string:2 ]\n"),
        ("{{< get >}}", "false <nil> <nil> <nil>\n"),
        ("{{< get 1 >}}", "false int string <nil>\n"),
        ("{{< get a=1 >}}", "true <nil> <nil> string\n"),
    ];
    check("{{ .Content }}", &cases);
}

#[test]
fn the_notation_decides_what_is_markdown() {
    let cases = [
        (
            "{{< star >}}\n\n{{% star %}}\n\n{{< star >}} a",
            "*x*\n<p><em>x</em></p>\n<p>*x* a</p>\n",
        ),
        (
            "{{< box >}}*a* {{< box >}}*b*{{< /box >}} {{% box %}}*c*{{% /box %}} {{% star %}}{{< /box >}}",
            "<i>0:*a* <i>0^box:*b*</i> <i>1^box:<em>c</em></i> *x*</i>\n",
        ),
        ("{{% box %}}*a* {{< star >}}{{% /box %}}", "<p><i>0:<em>a</em> <em>x</em></i></p>\n"),
        (
            "{{< box >}}{{% box %}}\n*c*\n{{% /box %}}{{% box /%}}{{< /box >}}",
            "<i>0:<i>0^box:<p><em>c</em></p>\n</i><i>1^box:</i></i>\n",
        ),
        (
            "{{% old %}}*a*{{% /old %}}\n\n{{% old %}}\n*a*\n{{% /old %}}\n\n{{< old >}}*a*{{< /old >}}",
            "<v><em>a</em></v>\n<v><p><em>a</em></p>\n</v>\n<v>*a*</v>\n",
        ),
        (
            "{{< box />}} {{< box >}}{{</* star */>}} {{%/* star */%}}{{< / box >}}",
            "<p><i>0:</i> <i>1:{{< star >}} {{% star %}}</i></p>\n",
        ),
        (
            "`{{< star >}}` `{{</* star */>}}`",
            "<p><code>*x*</code> <code>{{&lt; star &gt;}}</code></p>\n",
        ),
        ("---\nmarkup: html\n---\n*a* <p>{{< star >}}</p> {{% star %}}", "*a* *x* *x*"),
    ];
    check("{{ .Content }}", &cases);
}

#[test]
fn indentation_is_given_to_output_and_taken_from_content() {
    let cases = [
        (
            "- a\n  {{< lines >}}\n- b {{< lines >}}",
            "<ul>\n<li>a\na\n  b\n</li>\n<li>b a\nb\n</li>\n</ul>\n",
        ),
        (
            "- a\n\n  {{< flat >}}\n  a\n    b\n  {{< lines >}}\n  {{< /flat >}}",
            "<ul>\n<li>\n<p>a</p>\n\"\\na\\n  b\\na\\nb\\n\\n\"\n</li>\n</ul>\n",
        ),
    ];
    check("{{ .Content }}", &cases);
}

#[test]
fn a_shortcode_knows_its_surroundings() {
    let cases = [
        ("{{< list >}}{{< item a >}}{{< item b >}}{{< /list >}}", "[a b]\n"),
        ("---\ntitle: A\n---\na {{< line >}}", "<p>a 4:3 /part/</p>\n"),
        (
            r#"{{< f.inline 1 >}}<{{ .Get 0 }}{{ "&" }}>{{< /f.inline >}} {{< f.inline 2 />}}"#,
            "<p><1&> <2&></p>\n",
        ),
        (
            "## A\n\n{{< own >}} {{% own %}} ![a](b)",
            "<h2 id=\"a\">A</h2>\n<p>(||0) (||0) (|[a])</p>\n",
        ),
        (
            "{{% toc %}}\n\n## A\n\n{{< toc >}}",
            "<nav id=\"TableOfContents\">\n  <ul>\n    <li><a href=\"#a\">A</a></li>\n  </ul>\n</nav>\n<h2 id=\"a\">A</h2>\n<nav id=\"TableOfContents\">\n  <ul>\n    <li><a href=\"#a\">A</a></li>\n  </ul>\n</nav>\n",
        ),
    ];
    check("{{ .Content }}", &cases);
}

#[test]
fn calls_and_hooks_run_in_hugos_order() {
    let cases = [(
        "{{< log 1 >}} [{{< log 2 >}}]({{< log 3 >}}) {{% log 4 %}} {{< box >}}{{% log 5 %}}{{< /box >}}",
        "|4|4h1225",
    )];
    check(
        "{{ .Store.Get `log` }}|{{ $_ := .TableOfContents }}{{ .Store.Get `log` }}|{{ $_ := .Content }}{{ $_ := .Plain }}{{ .Store.Get `log` }}",
        &cases,
    );
}

#[test]
fn an_included_page_becomes_part_of_the_text() {
    let cases = [("{{< take part >}}", "## Part\n\n*x* *x*\n\n[] false|## Part\n\n*x* *x*\n")];
    check(
        "{{ .Content }}{{ .Fragments.Identifiers }} {{ .HasShortcode `star` }}|{{ .RenderShortcodes }}",
        &cases,
    );
}

#[test]
fn the_edges_of_included_markdown_leave_traces() {
    let cases = [
        ("{{% take empty %}}\n", "<p></p>\n"),
        ("x {{% take empty %}} y\n", "<p>x y</p>\n"),
        ("{{% take items %}}\n", "<ul>\n<li>a</li>\n<li>b\n</li>\n</ul>\n"),
        ("{{% take outer %}}\n", "<p></p>\n<ul>\n<li>a</li>\n<li>b\n</li>\n</ul>\n"),
        ("x {{% take items %}} y\n", "<p>x </p>\n<ul>\n<li>a</li>\n<li>b\ny</li>\n</ul>\n"),
    ];
    check("{{ .Content }}", &cases);
}

#[test]
fn markdown_that_is_included_adds_its_headings_and_shortcodes() {
    let cases = [(
        "## Part\n\n{{% take part %}}",
        "<h2 id=\"part\">Part</h2>\n<h2 id=\"part-1\">Part</h2>\n<p>*x* <em>x</em></p>\n[part part-1] true",
    )];
    check("{{ .Content }}{{ .Fragments.Identifiers }} {{ .HasShortcode `star` }}", &cases);
}

#[test]
fn summaries_are_cut_where_hugo_cuts_them() {
    let cases = [
        ("", "|false||0"),
        (
            "one two three.\n\nfour five six.\n\nseven",
            "<p>one two three.</p>\n<p>four five six.</p>|true|<p>seven</p>|57",
        ),
        ("a b c d\n\ne\n\nf", "<p>a b c d</p>\n<p>e</p>\n<p>f</p>|false||33"),
        (
            "# a b c d e f g\n\n- h",
            "<h1 id=\"a-b-c-d-e-f-g\">a b c d e f g</h1>\n<ul>\n<li>h</li>\n</ul>|false||64",
        ),
        (
            "a b c d\n\n[a](b) <b class=\"x\">c</b>\n\nd e\n\nf",
            "<p>a b c d</p>\n<p><a>aa</a> <b class=\"x\">c</b></p>\n<p>d e</p>|true|<p>f</p>|71",
        ),
        ("一二三四五六\n\nmore", "<p>一二三四五六</p>|true|<p>more</p>|38"),
        (
            "> aa bb cc dd ee ff\n>\n> g<br>\n\nh",
            "<blockquote>\n<p>aa bb cc dd ee ff</p>\n<p>g<br></p>\n</blockquote>|true|<p>h</p>|74",
        ),
        ("<div>\n\naa bb cc dd ee ff\n\ng", "<div>\n<p>aa bb cc dd ee ff</p>|true|<p>g</p>|40"),
        ("a <!--more--> b <!--more--> c", "<p>a</p>|true|<p>b <!--more--> c</p>|31"),
        ("a<!--more-->", "<p>a</p>|false||8"),
        ("<!--more-->\na", "|true|<p>a</p>|8"),
        ("- a\n  <!--more-->\n  b", "<ul>\n<li>a</li>\n</ul>|true|<p>b</p>|30"),
        ("<div>\n<!--more-->\n</div>\n\na", "<div>|true|</div>\n<p>a</p>|21"),
        ("{{< box >}}a <!--more--> b{{< /box >}}", "<i>0:a b</i>|false||13"),
        ("---\nsummary: a *b*\n---\nc", "a <em>b</em>|false|<p>c</p>\n|9"),
        ("---\nsummary: \"a\\n\\nb\"\n---\nc", "<p>a</p>\n<p>b</p>\n|false|<p>c</p>\n|9"),
        ("---\nsummary: a\n---\nb\n\n<!--more-->\n\nc", "<p>b</p>|true|<p>c</p>|17"),
        ("---\nmarkup: html\n---\n<p>a</p>\n<!--more-->\n<p>b</p>", "<p>a</p>|true|<p>b</p>|21"),
    ];
    check("{{ .Summary }}|{{ .Truncated }}|{{ .ContentWithoutSummary }}|{{ .Len }}", &cases);
}

#[test]
fn words_are_counted_in_the_plain_text() {
    let cases = [
        ("", "[] 0 0 0"),
        ("a *b* &amp; {{< star >}}", "[a b &amp;amp; *x*] 4 100 1"),
        ("你好 déf abc", "[你好 déf abc] 6 100 1"),
        ("---\nisCJKLanguage: false\n---\n你好 déf abc", "[你好 déf abc] 3 100 1"),
    ];
    check("{{ .PlainWords }} {{ .WordCount }} {{ .FuzzyWordCount }} {{ .ReadingTime }}", &cases);
}

#[test]
fn a_template_can_render_text_of_its_own() {
    let cases = [
        ("*a*", "<em>a</em>|<p><em>a</em></p>\n"),
        ("a\n\nb", "<p>a</p>\n<p>b</p>\n|<p>a</p>\n<p>b</p>\n"),
        ("a\n\n- b", "<p>a</p>\n<ul>\n<li>b</li>\n</ul>|<p>a</p>\n<ul>\n<li>b</li>\n</ul>\n"),
        ("{{% star %}} {{< box />}}", "<em>x</em> <i>1:</i>|<p><em>x</em> <i>1:</i></p>\n"),
        ("{{</* star */>}}", "{{&lt;/* star */&gt;}}|<p>{{&lt;/* star */&gt;}}</p>\n"),
        (
            "{{% take part %}}",
            "<h2 id=\"part\">Part</h2>\n<p><em>x</em> <em>x</em></p>|<h2 id=\"part\">Part</h2>\n<p><em>x</em> <em>x</em></p>\n",
        ),
        ("a <!--more--> b", "a <!--more--> b|<p>a <!--more--> b</p>\n"),
    ];
    check(
        "{{ with .RawContent }}{{ markdownify . }}|{{ $p.RenderString (dict `display` `block`) . }}{{ end }}",
        &cases,
    );
}

#[test]
fn a_scope_of_markup_is_rendered_apart() {
    let cases = [("{{< scope >}}", "[]\n[feed]\n[feed] auto")];
    check(
        "{{ .Content }}{{ with (.Markup `feed`).Render }}{{ .Content }}{{ .Summary.Text }} {{ .Summary.Type }}{{ end }}",
        &cases,
    );
}
