//! The public API, as another program uses it.

use deckle::{Builder, Error, Options, Rule, Site};

use crate::support::Sandbox;

fn load(sandbox: &Sandbox) -> Site {
    let mut options = Options::default();
    options.state_folder = Some(sandbox.path("../state"));
    Site::load_with(sandbox.root(), &options).unwrap()
}

#[test]
fn an_unsaved_text_is_audited_without_being_written() {
    let sandbox =
        Sandbox::new(&[("README.md", "# Home\n[a](a.md#part)"), ("a.md", "# A\n## Part")]);
    let site = load(&sandbox);
    let pages: Vec<_> = site
        .pages()
        .map(|page| (page.path().unwrap(), page.url(), page.title(), page.is_published()))
        .collect();
    assert_eq!(pages, [("README.md", "/", "Home", true), ("a.md", "/a/", "A", true)]);
    let has_broken_anchor =
        |site: &Site| site.audit().iter().any(|found| found.rule == Rule::BrokenAnchor);
    assert!(has_broken_anchor(&site.with_text("a.md", "# A")));
    assert!(!has_broken_anchor(&site));
    assert_eq!(sandbox.read("a.md"), "# A\n## Part");
}

#[test]
fn a_plan_is_previewed_and_applied_once() {
    let sandbox = Sandbox::new(&[("README.md", "[a](a.md#part)\n"), ("a.md", "## Part\n")]);
    let site = load(&sandbox);
    assert!(
        site.plan_rename_heading("a.md", "part", "Whole")
            .unwrap()
            .diff()
            .contains("+[a](a.md#whole)\n")
    );
    assert!(site.plan_set("a.md", "weight", "3").unwrap().diff().contains("+weight: 3\n"));
    let plan = site.plan_move("a.md", "b/c.md").unwrap();
    site.apply(&plan).unwrap();
    assert_eq!(sandbox.read("README.md"), "[a](b/c.md#part)\n");
    assert!(site.apply(&plan).is_err());
}

#[test]
fn a_rust_shortcode_wins_over_a_file_in_pages_and_verne_templates() {
    let sandbox = Sandbox::new(&[
        ("verne.yaml", "theme: quay\n"),
        ("content/a.md", "{{< flag name=\"<page>\" >}}"),
        (
            "themes/quay/templates/_default/single.html",
            "{% shortcode flag name=\"layout\" %}{{ page.content }}",
        ),
        ("themes/quay/templates/shortcodes/flag.html", "from the file"),
    ]);
    let site = load(&sandbox);
    let mut builder = Builder::new().shortcode("flag", |call| {
        Ok(format!("[{}]", deckle::escape_html(call.argument("name").unwrap())))
    });
    builder.build(&site).unwrap();
    assert_eq!(sandbox.read("public/a/index.html"), "[layout]<p>[&lt;page&gt;]</p>\n");
    assert_eq!(builder.build(&site).unwrap().written, 0);

    let error = builder.shortcode("flag", |_| Err(Error::new("no wind"))).build(&site).unwrap_err();
    assert!(error.to_string().contains("no wind"), "{error}");
    assert!(sandbox.read("public/a/index.html").contains("[layout]"));
}
