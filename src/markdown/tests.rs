use super::*;
use crate::dialect::tests::id_rules;

fn hugo() -> Syntax {
    Syntax { ids: id_rules::HUGO, shortcodes_in_code: true, math: Vec::new(), ..Syntax::default() }
}

fn scan(text: &str, syntax: &Syntax) -> Body {
    Body::scan(text, 0, syntax, false)
}

fn ids(text: &str, rule: IdRule) -> Vec<String> {
    let body = scan(text, &Syntax { ids: rule, ..hugo() });
    body.headings.into_iter().map(|heading| heading.id).collect()
}

/// The bytes that each link's range covers.
fn targets<'t>(text: &'t str, syntax: &Syntax) -> Vec<&'t str> {
    scan(text, syntax).links.into_iter().map(|link| &text[link.range]).collect()
}

#[test]
fn each_rule_gives_its_own_ids() {
    let text = "## Café déjà_vu\n## 1. A -- b\n## `x.y` &amp; [z](/to)\n## !!!\n";
    let expected: [(IdRule, [&str; 4]); 6] = [
        (IdRule::GITHUB, ["café-déjà_vu", "1-a----b", "xy--z", "heading"]),
        (id_rules::HUGO, ["café-déjà_vu", "1-a--b", "xy--z", "heading"]),
        (id_rules::HUGO_ASCII, ["cafe-deja_vu", "1-a--b", "xy--z", "heading"]),
        (id_rules::BLACKFRIDAY, ["café-déjà-vu", "1-a-b", "x-y-z", "heading"]),
        (id_rules::VERNE, ["caf-dj-vu", "1-a-b", "xy-amp-zto", "heading"]),
        (id_rules::LAZYSITE, ["cafdj_vu", "a--b", "x.yampzto", ""]),
    ];
    for (rule, expected) in expected {
        assert_eq!(ids(text, rule), expected, "{rule:?}");
    }
}

#[test]
fn repeats_are_numbered_around_taken_ids() {
    let text = "# Foo\n# Foo\n# Foo-1\n# Bar {#foo-2}\n# Foo\n";
    assert_eq!(ids(text, id_rules::HUGO), ["foo", "foo-1", "foo-1-1", "foo-2", "foo-3"]);
}

#[test]
fn braces_that_are_no_attributes_stay_in_the_heading() {
    let text = "## GET /users/{id}\n## Empty {}\n## Named {#My_ID .wide title=\"a b\"}\n";
    let headings = scan(text, &hugo()).headings;
    let seen: Vec<_> = headings.iter().map(|h| (&text[h.text_range.clone()], &*h.id)).collect();
    assert_eq!(
        seen,
        [("GET /users/{id}", "get-usersid"), ("Empty {}", "empty-"), ("Named", "My_ID")]
    );
}

#[test]
fn only_markdown_shortcodes_share_the_counter() {
    let text = "# A\n{{% a %}}\n# A\n{{% /a %}}\n{{< b >}}\n# A\n{{< /b >}}\n# A\n";
    assert_eq!(ids(text, id_rules::HUGO), ["a", "a-1", "a", "a-2"]);
}

#[test]
fn a_form_for_another_site_and_a_paint_in_the_page_are_no_links() {
    let html = "<form action='https://h.example/send' style='fill: url(#sea)'><form action=find>";
    let links = super::html::Html::scan(html).links;
    assert_eq!(links.iter().map(|link| &*link.target).collect::<Vec<_>>(), ["find"]);
}

#[test]
fn targets_know_their_bytes() {
    let text = "[a](<b c.md> \"t\") [![](i\\(1\\).png)](x(1).md) [](e)\n\n> [q](\n> quoted.md)\n\n\
                [r] <https://h.example/a> see https://h.example/a_b--c_(d)). \n\n\
                <img src=a.png srcset=\"b.png 1x,c.png 2x\"><a\nhref='&#47;d'>\n\n[r]:  <def.md>\n";
    let expected = [
        "b c.md",
        "i\\(1\\).png",
        "x(1).md",
        "e",
        "quoted.md",
        "https://h.example/a",
        "https://h.example/a_b--c_(d)",
        "a.png",
        "b.png",
        "c.png",
        "&#47;d",
        "def.md",
    ];
    assert_eq!(targets(text, &hugo()), expected);
}

#[test]
fn links_inside_indented_shortcodes_keep_their_place() {
    let text = "{{< tabs >}}\n    {{% tab %}}\n        é [a](one.md) [b][r]\n    {{% /tab %}}\n{{< /tabs >}}\n\n[r]: two.md\n";
    for syntax in [hugo(), Syntax::default()] {
        assert_eq!(targets(text, &syntax), ["one.md", "two.md"]);
        let body = scan(text, &syntax);
        assert!(body.undefined.is_empty());
        assert_eq!(body.links[1].certainty, Certainty::Literal);
    }
}

#[test]
fn shortcodes_run_in_code_only_where_the_generator_does_so() {
    let text = "`{{< ref \"a\" >}}` {{</* ref \"b\" */>}} <!-- {{% x %}}[c](c){{% /x %}} -->";
    assert_eq!(targets(text, &hugo()), ["a"]);
    assert!(targets(text, &Syntax::default()).is_empty());
}

#[test]
fn a_fragment_after_a_ref_belongs_to_it() {
    let text = "[a]({{<relref path=\"b.md\">}}#part) [c]({{< param base >}}/d)";
    let links = scan(text, &hugo()).links;
    assert_eq!(links[0].parts(), TargetParts { path: "b.md", query: None, fragment: Some("part") });
    assert_eq!(&text[links[0].fragment_range(text).unwrap()], "part");
    assert_eq!(
        (links[1].certainty, &*links[1].target),
        (Certainty::Computed, "{{< param base >}}/d")
    );
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    assert_eq!(targets("```\r[a](a)\r```\r## A\r\r[b](b)\r", &hugo()), ["b"]);
}

#[test]
fn formulas_hide_brackets_but_prices_do_not() {
    let text = "$a[i](x)$ costs $5 [b](b) or $6.\n\n$$\n[c](c)\n$$\n";
    assert_eq!(targets(text, &Syntax::default()), ["b"]);
}

#[test]
fn colon_blocks_hold_markdown_and_includes() {
    let text =
        "::: note\n[a](a)\n:::\n::: include\n part.md\n:::\n```\n::: include\nno.md\n:::\n```\n";
    assert_eq!(targets(text, &Syntax::default()), ["a", "part.md"]);
}

#[test]
fn only_real_references_are_undefined() {
    let text = "[a][b] grid[x][y] [1][2] [sic] [c][] note[^n]";
    let labels: Vec<_> =
        scan(text, &hugo()).undefined.into_iter().map(|found| found.label).collect();
    assert_eq!(labels, ["b", "c", "^n"]);
}

#[test]
fn half_typed_and_endless_shortcodes_are_problems() {
    assert_eq!(scan("{{< note \n\n{{< /tip >}}", &hugo()).findings.len(), 2);
    let deep = "{{% a %}}".repeat(500) + &"{{% /a %}}".repeat(500);
    assert!(scan(&deep, &hugo()).findings[0].message.contains("32 deep"));
}

#[test]
fn mutated_text_never_panics_and_ranges_stay_inside() {
    let parts = [
        "{{<",
        "{{%",
        ">}}",
        "%}}",
        "/*",
        "*/",
        " a ",
        "/a",
        "ref",
        "\"",
        "`",
        "=",
        "é",
        "潮",
        "\n",
        "\n\n",
        "\r\n",
        "    ",
        "\t",
        "# ",
        "> ",
        "- ",
        "[",
        "](",
        ")",
        "]:",
        "![",
        "<a href=",
        "<",
        ">",
        "$",
        "$$",
        "::: include",
        "::: b",
        ":::",
        "{#i}",
        "{",
        "}",
        "[%",
        "%]",
        "\\",
        "https://x",
        "www.",
        "&amp;",
        "--",
        "\u{FDD0}",
        "0",
        "\u{FDD1}",
        "{{% a %}}",
        "{{% /a %}}",
        "#",
        ": ",
    ];
    let everything = Syntax {
        template_tags: true,
        block_attributes: true,
        definition_ids: true,
        ..Syntax::default()
    };
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..4000 {
        let text: String =
            (0..random.usize(1..40)).map(|_| random.choice(parts).unwrap()).collect();
        let body = scan(&text, &if round % 2 == 0 { hugo() } else { everything.clone() });
        let links = body.links.iter().flat_map(|link| [link.range.clone(), link.path_range(&text)]);
        for range in links.chain(body.headings.iter().map(|heading| heading.text_range.clone())) {
            assert!(text.get(range).is_some(), "{text:?}");
        }
    }
}
