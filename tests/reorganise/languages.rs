//! Changes to Hugo sites in several languages.

use crate::support::Sandbox;

const BY_SUFFIX: (&str, &str) =
    ("hugo.toml", "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\n");
const BY_FOLDER: (&str, &str) = (
    "hugo.toml",
    "[languages.en]\nweight = 1\ncontentDir = 'en'\n[languages.fr]\nweight = 2\ncontentDir = 'fr'\n",
);

#[test]
fn a_language_that_is_switched_off_keeps_its_pages_and_links() {
    let site = Sandbox::new(&[
        ("hugo.toml", &format!("{}disabled = true\n", BY_FOLDER.1)),
        ("en/tug.md", "## Fares\n"),
        ("fr/tug.md", ""),
        ("fr/_index.md", "[a](/fr/tug/) <a href=/tug/#fares>"),
    ]);
    site.change_quietly("mv en/tug.md en/boats/tug.md");
    site.change_quietly("rename-heading en/boats/tug.md fares Cost");
    site.has_text("fr/_index.md", "[a](/fr/boats/tug/) <a href=/boats/tug/#cost>");

    let site = Sandbox::new(&[
        ("hugo.toml", &format!("disableLanguages = ['fr']\n{}", BY_SUFFIX.1)),
        ("content/tug/index.md", ""),
        ("content/tug/index.fr.md", ""),
        ("content/tug/side.png", ""),
    ]);
    site.change("rm content/tug/index.md");
    assert!(site.exists("content/tug/index.fr.md") && site.exists("content/tug/side.png"));
}

#[test]
fn a_ref_into_another_language_is_checked_and_follows() {
    let site = Sandbox::new(&[
        BY_FOLDER,
        ("en/boats/all.md", r#"[a]({{< relref path="./bac#prix" lang="fr" >}})"#),
        ("fr/boats/bac.md", "## Prix\n"),
    ]);
    site.change_quietly("mv fr/boats/bac.md fr/boats/navette.md");
    site.change_quietly("rename-heading fr/boats/navette.md prix Tarif");
    site.has_text("en/boats/all.md", r#"[a]({{< relref path="./navette#tarif" lang="fr" >}})"#);
    site.change("build");
    assert!(site.read("public/boats/all/index.html").contains("/fr/boats/navette/#tarif"));
    site.write("en/boats/all.md", r#"[a]({{< relref "/boats/navette.md" >}})"#);
    site.refuses("check", "");
}

#[test]
fn links_that_are_pointed_into_another_language_say_so() {
    let site = Sandbox::new(&[
        BY_SUFFIX,
        ("content/_index.fr.md", r#"[a]({{< ref tug >}}) [b]({{< ref path="tug" >}}) [c](tug.md)"#),
        ("content/tug.md", ""),
        ("content/tug.fr.md", ""),
    ]);
    site.change_quietly("rm content/tug.fr.md --redirect-to content/tug.md");
    site.has_text(
        "content/_index.fr.md",
        r#"[a]({{< ref path=tug lang="en" >}}) [b]({{< ref path="tug" lang="en" >}}) [c](/tug/)"#,
    );
}

#[test]
fn a_bundle_and_a_single_file_move_as_one_page() {
    let site = Sandbox::new(&[
        BY_FOLDER,
        ("en/tug/index.md", ""),
        ("en/tug/a.png", ""),
        ("fr/tug.md", ""),
    ]);
    site.change_quietly("mv fr/tug.md fr/boats/tug.md");
    assert!(site.exists("en/boats/tug/a.png"));
    site.change_quietly("mv en/boats/tug en/barge");
    assert!(site.exists("fr/barge.md"));
    site.change_quietly("mv fr/barge.md fr/barge/index.md");
    assert!(site.exists("en/barge/index.md") && site.exists("en/barge/a.png"));
}

#[test]
fn a_translation_keeps_the_files_that_it_shares() {
    let site = Sandbox::new(&[
        BY_FOLDER,
        ("en/tug/index.md", "![](bow.png)"),
        ("en/tug/bow.png", ""),
        ("en/tug/aft.png", ""),
        ("en/quay/index.md", ""),
        ("fr/tug/index.md", "![](bow.png) ![](aft.png)"),
    ]);
    site.change_quietly("mv en/tug/bow.png en/tug/img/front.png");
    site.change_quietly("mv en/tug/aft.png en/quay/");
    site.has_text("fr/tug/index.md", "![](img/front.png) ![](/quay/aft.png)");
    site.refuses("rm en/tug/img/front.png", "fr/tug/index.md:1");
    site.refuses("rm en/tug/index.md", "fr/tug/index.md:1");

    let site = Sandbox::new(&[
        BY_SUFFIX,
        ("content/tug/index.md", ""),
        ("content/tug/index.fr.md", "![](bow.png) ![](aft.png)"),
        ("content/tug/bow.png", ""),
        ("content/tug/aft.fr.png", ""),
    ]);
    site.warns("rm content/tug/index.md", &["bow.png: this is published with the deleted page"]);
}

#[test]
fn a_link_that_climbs_out_of_a_bundle_is_read_as_the_link_hook_reads_it() {
    let site = Sandbox::new(&[
        BY_SUFFIX,
        ("content/boats/_index.md", ""),
        ("content/boats/_index.fr.md", ""),
        ("content/boats/old/tug/index.md", "[up](../../)"),
        ("content/quay/index.fr.md", "[English](../../boats/)"),
    ]);
    site.change_quietly("mv content/boats content/ships");
    site.has_text("content/ships/old/tug/index.md", "[up](../../)");
    site.has_text("content/quay/index.fr.md", "[English](../../ships/)");
}

#[test]
fn a_link_to_the_file_of_another_bundle_follows_the_url_of_its_page() {
    let site = Sandbox::new(&[
        BY_SUFFIX,
        ("content/tug/index.md", "---\n---\n![](../quay/a.png)"),
        ("content/quay/index.md", ""),
        ("content/quay/a.png", ""),
    ]);
    site.change_quietly("set content/tug/index.md url=/boats/tug/");
    assert!(site.read("content/tug/index.md").ends_with("![](../../quay/a.png)"));
}

#[test]
fn an_alias_outside_the_prefix_climbs_out_of_it() {
    let site = Sandbox::new(&[BY_SUFFIX, ("content/tug.fr.md", "---\nurl: /bac/\n---\n")]);
    site.change_quietly("set content/tug.fr.md url=/fr/bac/ --alias");
    site.has_text("content/tug.fr.md", "---\nurl: /fr/bac/\naliases:\n  - /../bac/\n---\n");
}

#[test]
fn only_a_language_that_had_the_same_order_is_reordered() {
    let site =
        Sandbox::new(&[("hugo.toml", &format!("{}[languages.de]\nweight = 3\n", BY_SUFFIX.1))]);
    let page = |weight| format!("---\nweight: {weight}\n---\n");
    for (name, weight) in [("a", 10), ("b", 20), ("c", 30), ("b.fr", 4), ("c.fr", 8)] {
        site.write(&format!("content/{name}.md"), page(weight));
    }
    for (name, weight) in [("b.de", 1), ("a.de", 2), ("c.de", 3)] {
        site.write(&format!("content/{name}.md"), page(weight));
    }
    site.change_quietly("reorder content/c.md --before content/a.md");
    site.has_text("content/c.md", &page(5));
    site.has_text("content/c.fr.md", &page(2));
    site.has_text("content/c.de.md", &page(3));
    site.change_quietly("reorder content/c.md --into content/b.md");
    assert!(site.exists("content/b/c.fr.md") && site.exists("content/b/_index.de.md"));
}
