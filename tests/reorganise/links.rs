//! Links in unusual places and forms.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn an_argument_gets_quotes_only_when_it_needs_them() {
    let site = Sandbox::new(&[
        HUGO,
        ("content/_index.md", "x {{< ref tug >}} {{< ref path=tug >}}"),
        ("content/tug.md", ""),
        ("content/old/ferry.md", ""),
    ]);
    site.change_quietly("mv content/tug.md content/barge.md");
    site.has_text("content/_index.md", "x {{< ref barge >}} {{< ref path=barge >}}");
    site.change_quietly("mv content/barge.md content/new/ferry.md");
    site.has_text("content/_index.md", "x {{< ref \"new/ferry\" >}} {{< ref path=new/ferry >}}");
}

#[test]
fn captions_wrapped_tags_and_drawings_are_checked_and_follow() {
    let page = |to: &str, icons: &str| {
        [
            r#"x {{< figure caption="A \"[tug](TO)\"" attr=`<a href="TO">x</a>` >}}"#,
            r#"{{% notice tip "See [it](TO)" %}}x{{% /notice %}}"#,
            "> - An <a class=\"x\"\n>   href=\"TO\">item</a>",
            r##"<svg><use xlink:href="ICONS#a"/><use href="#b"/><image href="ICONS"/></svg>"##,
            "<style>\np { mask: url(ICONS) }\n</style>",
        ]
        .join("\n\n")
        .replace("TO", to)
        .replace("ICONS", icons)
    };
    let site = Sandbox::new(&[
        HUGO,
        ("content/_index.md", &page("/tug/", "/a.svg")),
        ("content/tug.md", ""),
        ("static/a.svg", ""),
    ]);
    site.change_quietly("mv content/tug.md content/boats/tug.md");
    site.change_quietly("mv static/a.svg static/b.svg");
    site.has_text("content/_index.md", &page("/boats/tug/", "/b.svg"));
    site.write("content/_index.md", page("/none/", "/none.svg"));
    let findings = site.json("check")["findings"].to_string();
    assert_eq!(findings.matches("broken-link").count(), 4, "{findings}");
    assert_eq!(findings.matches("missing-file").count(), 2, "{findings}");
}

#[test]
fn further_pages_of_a_list_follow_it() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "paginate: 1\n"),
        ("content/log/a.md", ""),
        ("content/log/b.md", ""),
        ("content/_index.md", "[a](/log/page/2/) [b](log/page/3)"),
        ("content/log/_index.md", "[c](page/2/)"),
    ]);
    site.change_quietly("mv content/log content/old/log");
    site.has_text("content/_index.md", "[a](/old/log/page/2/) [b](old/log/page/3)");
    site.has_text("content/old/log/_index.md", "[c](page/2/)");
}

#[test]
fn a_heading_in_included_text_moves_with_the_page() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/_index.md", "[a](/tug/#fares)"),
        ("content/tug.md", "x {{% include \"./parts/fares.md\" %}}"),
        ("content/parts/fares.md", "## Fares\n"),
    ]);
    site.change_quietly("mv content/tug.md content/boats/old/tug.md");
    site.has_text("content/_index.md", "[a](/boats/old/tug/#fares)");
}

#[test]
fn a_dot_in_a_new_name_need_not_start_an_extension() {
    let site = Sandbox::new(&[DECKLE, ("content/a.md", ""), ("content/b/index.md", "")]);
    site.change_quietly("mv content/a.md content/node.js");
    site.change_quietly("mv content/b/index.md content/v2.0");
    assert!(site.exists("content/node.js.md") && site.exists("content/v2.0/index.md"));
    site.refuses("mv content/node.js.md content/a.txt", "no longer be a page");
}

#[test]
fn a_replacement_in_front_matter_stays_text() {
    let site = Sandbox::new(&[
        DECKLE,
        ("content/a.md", "---\ntitle: At X # old\ntags: [X, b]\nx: 'It''s X'\ny: |\n  X\n---\nX\n"),
        ("content/b.md", "+++\ntitle = \"X\"\nx = 'X'\n+++\n"),
    ]);
    assert!(!site.succeed(&["replace", "X", "Bob's \"B\", #2"]).stderr.contains("warning"));
    site.has_text(
        "content/a.md",
        "---\ntitle: \"At Bob's \\\"B\\\", #2\" # old\ntags: [\"Bob's \\\"B\\\", #2\", b]\n\
        x: 'It''s Bob''s \"B\", #2'\ny: |\n  Bob's \"B\", #2\n---\nBob's \"B\", #2\n",
    );
    let value = r#""Bob's \"B\", #2""#;
    site.has_text("content/b.md", &format!("+++\ntitle = {value}\nx = {value}\n+++\n"));
}
