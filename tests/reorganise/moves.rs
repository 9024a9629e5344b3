//! `mv`, `rm`, and `set` where it changes a URL.

use super::{DECKLE, HUGO};
use crate::support::Sandbox;

#[test]
fn translations_by_suffix_move_together() {
    let site = Sandbox::new(&[
        ("hugo.toml", "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\n"),
        ("content/_index.fr.md", "[a](/fr/ferry/) [b]({{< relref \"ferry.md\" >}})"),
        ("content/ferry.md", ""),
        ("content/ferry.fr.md", "---\ntitle: Bac\n---\n"),
    ]);
    site.change("mv content/ferry.md content/boats/boat.md --alias");
    site.has_text(
        "content/_index.fr.md",
        "[a](/fr/boats/boat/) [b]({{< relref \"boats/boat.md\" >}})",
    );
    site.has_text("content/boats/boat.fr.md", "---\ntitle: Bac\naliases:\n  - /ferry/\n---\n");
}

#[test]
fn styles_and_forms_follow_a_move_and_are_no_fault_where_they_lead_nowhere() {
    let page = |picture: &str, search: &str| {
        format!(
            "<div style=\"color: red; background: url( {picture} ), url(&quot;{picture}&quot;), url('/none.png')\">\n\
         <form action=\"{search}\"><button formaction=/cgi-bin/send></form>\n"
        )
    };
    let site = Sandbox::new(&[
        ("deckle.yaml", "baseURL: https://example.org/m/"),
        ("content/_index.md", &page("/sea.png", "/search/?all")),
        ("content/search.md", "# Search"),
        ("static/sea.png", ""),
    ]);
    site.change("mv content/search.md content/find.md");
    site.change("mv static/sea.png static/sea(1).png");
    site.has_text("content/_index.md", &page("/sea%281%29.png", "/find/?all"));
    site.change("check --strict");
    site.change("build");
    assert!(site.read("public/index.html").contains(&page("/m/sea%281%29.png", "/m/find/?all")));
}

#[test]
fn translations_by_folder_move_together() {
    let settings = "[languages.en]\ncontentDir = 'en'\nweight = 1\n[languages.fr]\ncontentDir = 'fr'\nweight = 2\n";
    let site = Sandbox::new(&[("hugo.toml", settings), ("en/a/b.md", ""), ("fr/a/b.md", "")]);
    site.change("mv en/a en/z");
    site.change("mv fr/z/b.md fr/c.md");
    assert!(site.exists("en/c.md") && site.exists("fr/c.md") && !site.exists("fr/z"));
}

#[test]
fn menus_templates_feeds_and_cover_images_follow() {
    let settings =
        "[[menus.main]]\npageRef = '/boats'\n[[menus.main]]\nname = 'F'\nurl = 'boats/ferry/'\n";
    let layout = r#"<a href="/boats/"><a href="{{ "boats/ferry/" | relURL }}"><a href="{{ relref . "/boats/ferry" }}">"#;
    let home = "---\nimages: [/boats/ferry/cover.png]\nmenuPageRef: /boats\nhero: {url: '/boats/#top'}\n---\n\
        [feed](/boats/index.xml) {{% cards path=/boats \"/boats/ferry\" %}}";
    let site = Sandbox::new(&[
        ("hugo.toml", settings),
        ("layouts/partials/nav.html", layout),
        ("content/about.md", home),
        ("content/boats/ferry/index.md", "![](cover.png)"),
        ("content/boats/ferry/cover.png", ""),
    ]);
    site.change("mv content/boats content/ships");
    for (path, text) in
        [("hugo.toml", settings), ("layouts/partials/nav.html", layout), ("content/about.md", home)]
    {
        site.has_text(path, &text.replace("boats", "ships"));
    }
}

#[test]
fn a_bundle_moves_whole_even_when_its_index_is_named() {
    let site = Sandbox::new(&[HUGO, ("content/a/index.md", "![](x.png)"), ("content/a/x.png", "")]);
    site.change("mv content/a/index.md content/b/index.md");
    assert!(site.exists("content/b/x.png") && !site.exists("content/a"));
    site.write("content/c.md", "");
    site.refuses("mv content/c.md content/b/", "no longer be a page");
    site.refuses("mv content/c.md content/b.md", "also claimed by");
    site.refuses("mv content/b content/b/d", "into itself");
}

#[test]
fn links_in_a_plain_folder_go_on_working_on_a_code_host() {
    let readme = "[a](docs/a.md) [d](docs/) ![](logo.png) [src](src/) [gone](nothing.md)";
    let site = Sandbox::new(&[
        ("README.md", readme),
        ("docs/a.md", ""),
        ("logo.png", ""),
        ("src/x.rs", ""),
    ]);
    site.change("mv docs guide");
    site.change("mv README.md guide/intro.md");
    site.has_text(
        "guide/intro.md",
        "[a](a.md) [d](../guide/) ![](../logo.png) [src](../src/) [gone](nothing.md)",
    );
}

#[test]
fn lazysite_navigation_follows_and_cached_pages_go() {
    let site = Sandbox::new(&[
        ("lazysite/lazysite.conf", "site_name: Harbour\n"),
        ("lazysite/nav.conf", "Ferry | /ferry\n"),
        ("index.md", "[a](/ferry)"),
        ("index.html", "cached"),
        ("ferry.md", ""),
        ("ferry.html", "cached"),
        ("hand.html", "written by hand"),
    ]);
    site.refuses("mv ferry.md hand.md", "hand.html");
    site.change("mv ferry.md boats/index.md");
    site.has_text("lazysite/nav.conf", "Ferry | /boats/\n");
    site.has_text("index.md", "[a](/boats/)");
    assert!(!site.exists("ferry.html") && !site.exists("index.html"));
}

#[test]
fn a_new_slug_takes_its_links_along_and_old_redirects_stay_true() {
    let ferry = "---\naliases: [old]\n---\n";
    let site =
        Sandbox::new(&[DECKLE, ("content/_index.md", "[a](/ferry/)"), ("content/ferry.md", ferry)]);
    site.change("set content/ferry.md url=/sea/boat/ --alias");
    site.has_text("content/_index.md", "[a](/sea/boat/)");
    site.has_text("content/ferry.md", "---\naliases: [/old/, /ferry/]\nurl: /sea/boat/\n---\n");
    site.change("set content/ferry.md --unset url");
    site.has_text("content/ferry.md", "---\naliases: [/old/]\n---\n");
    site.has_text("content/_index.md", "[a](/ferry/)");
}

#[test]
fn a_bare_name_that_becomes_ambiguous_is_spelt_out() {
    let home = "{{< ref \"ferry\" >}}";
    let site = Sandbox::new(&[
        HUGO,
        ("content/_index.md", home),
        ("content/a/ferry.md", ""),
        ("content/b/tug.md", ""),
    ]);
    site.change("mv content/b/tug.md content/b/ferry.md");
    site.has_text("content/_index.md", "{{< ref \"a/ferry\" >}}");
}

#[test]
fn what_cannot_be_rewritten_is_reported() {
    let mentions = [
        ("content/a.md", "---\nnext: see /b/\n---\n"),
        ("data/links.yaml", "- /b/\n"),
        ("static/site.css", "a { background: url(/b/x.png) }"),
    ];
    let site = Sandbox::new(
        &[&[HUGO, ("content/b/index.md", ""), ("content/b/x.png", "")], &mentions[..]].concat(),
    );
    let said = site.change("mv content/b content/c");
    for (path, text) in mentions {
        assert!(said.contains(&format!("warning: {path}: /b/")), "{said}");
        site.has_text(path, text);
    }
}

#[test]
fn deleting_points_links_elsewhere_and_lifts_the_children_in_the_summary() {
    let summary = "summary:\n  - title: A\n    url: /a/\n    children:\n      # kept\n      - title: B\n        url: /b/\n";
    let site = Sandbox::new(&[
        ("deckle.yaml", summary),
        ("content/_index.md", "[x](a.md#gone) [y](/a/#both)"),
        ("content/a.md", "## Gone\n## Both\n"),
        ("content/b.md", "## Both\n"),
    ]);
    site.refuses("rm content/a.md", "content/_index.md:1");
    site.change("rm content/a.md --redirect-to content/b.md --alias");
    site.has_text("content/_index.md", "[x](b.md) [y](/b/#both)");
    site.has_text("deckle.yaml", "summary:\n  # kept\n  - title: B\n    url: /b/\n");
    site.has_text("content/b.md", "---\naliases:\n  - /a/\n---\n## Both\n");
    assert!(site.change("rm content/b.md --force").contains("will break"));
}

#[test]
fn a_folder_takes_a_free_name_that_ends_in_a_slash() {
    let site = Sandbox::new(&[DECKLE, ("content/a/x.md", ""), ("content/c/y.md", "")]);
    site.change("mv content/a/ content/b/");
    site.change("mv content/b/ content/c/");
    assert!(site.exists("content/c/b/x.md"));
}

#[test]
fn a_link_out_of_the_site_keeps_its_place() {
    let site = Sandbox::new(&[("README.md", ""), ("a.md", "[x](../src/main.rs#L3)")]);
    site.change("mv a.md b/c/a.md");
    site.has_text("b/c/a.md", "[x](../../../src/main.rs#L3)");
    site.change("mv b/c/a.md b/a.md");
    site.has_text("b/a.md", "[x](../../src/main.rs#L3)");
}

#[test]
fn a_new_name_is_escaped_as_its_place_needs() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "summary:\n- title: A\n  url: /a/\n"),
        ("content/_index.md", "[x](a.md) <a href='/a/'>y</a>"),
        ("content/a.md", ""),
    ]);
    site.succeed(&["mv", "content/a.md", "content/Jo's Q&A.md"]);
    site.has_text("content/_index.md", "[x](Jo's%20Q&A.md) <a href='/Jo%27s%20Q&amp;A/'>y</a>");
    site.has_text("deckle.yaml", "summary:\n- title: A\n  url: /Jo's Q&A/\n");
}

#[test]
fn lazysite_pages_are_edited_though_they_are_not_yaml() {
    let site = Sandbox::new(&[
        ("templates/layout.tt", "[% content %]"),
        ("index.md", "[x](/a.html)"),
        ("a.md", "---\ntitle: Tides: a guide\nsubtitle: Old\n---\nText"),
    ]);
    site.change("set a.md subtitle=New");
    site.change("mv a.md b.md --alias");
    site.has_text("b.md", "---\ntitle: Tides: a guide\nsubtitle: New\naliases:\n  - /a\n---\nText");
    site.has_text("index.md", "[x](/b.html)");
}

#[test]
fn settings_that_do_not_parse_stop_a_move() {
    let site = Sandbox::new(&[("deckle.yaml", "summary: [\n"), ("content/a.md", "")]);
    site.refuses("mv content/a.md content/b.md", "deckle.yaml:");
    assert!(site.exists("content/a.md"));
}

#[test]
fn a_change_warns_of_new_faults_only() {
    let site = Sandbox::new(&[
        ("deckle.yaml", "summary:\n- {title: S, url: /s/}\n"),
        ("content/s/_index.md", "[x](b.md)"),
        ("content/s/a.md", ""),
        ("content/s/b.md", ""),
    ]);
    let said = site.change("mv content/s/a.md content/a.md");
    assert!(said.contains("content/a.md:1: afterwards, /a/ cannot be reached"), "{said}");
    let said = site.change("mv content/a.md content/z.md");
    assert!(!said.contains("warning"), "{said}");
    let said = site.change("set content/s/b.md draft=true");
    assert!(said.contains("content/s/_index.md:1: afterwards, content/s/b.md"), "{said}");
}

#[test]
fn a_page_that_moves_up_leaves_no_spare_steps_in_its_links() {
    let text = "[a](../../../fares/) [b](../../) {{< ref \"../../fares.md\" >}} [c](../../../s/)";
    let site = Sandbox::new(&[
        HUGO,
        ("content/fares.md", ""),
        ("content/s/t/a.md", text),
        ("content/s/_index.md", ""),
    ]);
    site.change("mv content/s/t/a.md content/a.md");
    site.has_text("content/a.md", "[a](../fares/) [b](../s/) {{< ref \"fares.md\" >}} [c](../s/)");
    site.change("mv content/a.md content/s/a.md");
    site.has_text("content/s/a.md", "[a](../../fares/) [b](../) {{< ref \"fares.md\" >}} [c](../)");
}

#[test]
fn a_ref_that_counts_from_inside_its_bundle_goes_on_doing_so() {
    let text = "{{< ref \"../a.md\" >}} {{< ref \"a.md\" >}}";
    let site = Sandbox::new(&[HUGO, ("content/s/a.md", ""), ("content/s/b/index.md", text)]);
    site.change("mv content/s/a.md content/s/z.md");
    site.has_text("content/s/b/index.md", &text.replace('a', "z"));
}

#[test]
fn the_files_of_themes_and_modules_are_neither_rewritten_nor_audited() {
    let settings = "theme = 'quay'\n[[module.imports]]\npath = 'example.org/tides'\n";
    let page = "[a](/ferry/) [b](/nowhere/)";
    let partial = r#"<a href="/ferry/"><a href="{{ "nowhere/" | relURL }}">"#;
    let foreign = [
        ("themes/quay/content/credits.md", page),
        ("themes/quay/layouts/_partials/footer.html", partial),
        ("themes/quay/data/links.yaml", "url: /ferry/"),
        ("_vendor/example.org/tides/content/tides.md", page),
        ("_vendor/example.org/tides/static/table.html", "<a href=/ferry/><a href=/nowhere/>"),
    ];
    let site = Sandbox::new(&foreign);
    site.write("hugo.toml", settings);
    site.write("content/ferry.md", "");
    site.write("content/_index.md", format!("{page} [c](/credits/) [d](/tides/) [e](/table.html)"));

    // A file that is published as it is gets a warning, whoever it belongs to.
    site.warns("mv content/ferry.md content/boat.md", &["table.html: /ferry/ on line 1"]);
    site.has_text(
        "content/_index.md",
        "[a](/boat/) [b](/nowhere/) [c](/credits/) [d](/tides/) [e](/table.html)",
    );
    for (path, text) in foreign {
        site.has_text(path, text);
    }
    // Their pages are there to link to, and only the site's own broken link is reported.
    let report = site.json("check");
    let findings = report["findings"].as_array().unwrap();
    let is_reported = |(path, _): &(&str, &str)| findings.iter().any(|it| it["path"] == *path);
    assert!(!foreign.iter().any(is_reported), "{report}");
    let errors: Vec<_> = findings.iter().filter(|it| it["severity"] == "error").collect();
    assert_eq!(errors.len(), 1, "{report}");
    assert_eq!(errors[0]["path"], "content/_index.md");
}
