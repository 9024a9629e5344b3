use std::any::Any;
use std::sync::Arc;

use fastrand::Rng;

use super::super::testing::{build, eval, load, output, renderer};
use super::HugoRenderer;
use crate::generate::engine::SiteRenderer;
use crate::site::{Change, Site};
use crate::source::{Encoding, ErrorKind, SourceFile};

const PAGE: &str = "---\ntitle: Tide\n---\n";

fn edited(site: &Site, path: &str, body: &str) -> Site {
    let file = SourceFile::new(path, [PAGE, body].concat(), Encoding::Utf8);
    site.with_changes(vec![Change::Text(file)])
}

/// The files of the jobs that `new` did not take over from `old`.
fn rendered_again(old: &dyn SiteRenderer, new: &dyn SiteRenderer) -> Vec<String> {
    let [old, new] = [old, new].map(|it| (it as &dyn Any).downcast_ref::<HugoRenderer>().unwrap());
    let jobs = old.rendered.iter().zip(&new.rendered).filter(|(a, b)| !Arc::ptr_eq(a, b));
    jobs.flat_map(|(_, job)| job.files.iter().map(|file| file.path.clone())).collect()
}

#[test]
fn lists_get_their_further_pages_and_redirects() {
    let output = build(&[
        ("hugo.toml", "baseURL = 'https://quay.test/'\ndisableKinds = ['taxonomy', 'term', 'rss']\npagination.pagerSize = 1"),
        ("content/a.md", "---\ntitle: A\naliases: [/old, /older.html]\n---\n"),
        ("content/b.md", "---\ntitle: B\n---\n"),
        ("layouts/home.html", "{{ range .Paginator.Pages }}{{ .Title }}{{ end }}"),
        ("layouts/single.html", "{{ if eq .Title `A` }}a{{ end }}"),
        ("layouts/alias.html", "to {{ .Permalink }} {{ .Page.Title }}"),
    ])
    .unwrap();
    let files: Vec<_> = output
        .iter()
        .filter(|(path, _)| path.ends_with(".html"))
        .map(|(path, text)| format!("{path}: {text}"))
        .collect();
    let wanted = [
        "a/index.html: a",
        "index.html: A",
        "old/index.html: to https://quay.test/a/ A",
        "older.html: to https://quay.test/a/ A",
        "page/1/index.html: to https://quay.test/ ",
        "page/2/index.html: B",
    ];
    assert_eq!(files, wanted);
}

#[test]
fn settings_are_read_at_any_depth_and_a_menu_may_name_the_404_page() {
    let files = [
        ("config/_default/hugo.toml", "baseURL = 'https://quay.test'"),
        ("config/_default/menus/menu.en.toml", "main = [{ name = 'Lost', pageRef = '/404.html' }]"),
        ("config/_default/languages.toml", "[en]"),
    ];
    let template =
        "{{ range site.Menus.main }}{{ .Name }} {{ .URL }}{{ end }} {{ relURL site.BaseURL }}";
    assert_eq!(eval(&files, template), "Lost /404.html /");
}

#[test]
fn a_page_called_404_takes_the_place_of_the_layout() {
    let layouts = [("layouts/404.html", "lost"), ("layouts/single.html", "page")];
    assert_eq!(build(&layouts).unwrap()["404.html"], "lost");
    let output = build(&[&layouts[..], &[("content/404.md", PAGE)]].concat()).unwrap();
    assert!(output.contains_key("404/index.html") && !output.contains_key("404.html"));
}

#[test]
fn a_page_without_a_translation_key_finds_one_that_has_it() {
    let output = build(&[
        ("hugo.toml", "languages = { en.weight = 1, fr.weight = 2 }"),
        ("content/_index.md", "---\ntranslationKey: home\n---\n"),
        ("layouts/home.html", "{{ len .Translations }}"),
    ]);
    let output = output.unwrap();
    assert_eq!([&output["index.html"], &output["fr/index.html"]], ["0", "1"]);
}

#[test]
fn dates_pass_a_dated_section_and_a_leading_zero_is_octal() {
    let files = [
        ("content/a/b/_index.md", "---\ndate: 2020-01-01\nweight: 010\n---\n"),
        ("content/a/b/p.md", "---\ndate: 2024-01-01\nweight: 08\nparams: {n: 08}\n---\n"),
    ];
    let template = "{{ range sort site.Pages `Path` }}{{ .Path }} {{ .Date.Year }} {{ .Weight }}{{ .Params.n }};{{ end }}";
    let wanted = "/ 2024 0;/a 2024 0;/a/b 2020 8;/a/b/p 2024 008;/categories 1 0;/tags 1 0;";
    assert_eq!(eval(&files, template), wanted);
}

#[test]
fn dates_pass_a_dated_term() {
    let files = [
        ("content/tags/sea/_index.md", "---\ndate: 2020-01-01\n---\n"),
        ("content/a.md", "---\ndate: 2024-01-01\ntags: [sea]\n---\n"),
    ];
    let template =
        "{{ range slice `/tags` `/tags/sea` }}{{ (site.GetPage .).Date.Year }} {{ end }}";
    assert_eq!(eval(&files, template), "2024 2020 ");
}

#[test]
fn urls_are_made_full_or_relative_after_rendering() {
    let layout = r#"<a href="/x"><a href='/docs/y'><img srcset="/a 1x,  /b 2x" src=//h> url(/u)"#;
    for (setting, wanted) in [
        (
            "canonifyURLs",
            r#"<a href="https://q.test/docs/x"><a href='https://q.test/docs/y'><img srcset="https://q.test/docs/a 1x, https://q.test/docs/b 2x" src=//h> url(/u)"#,
        ),
        (
            "relativeURLs",
            r#"<a href="../x"><a href='../docs/y'><img srcset="../a 1x, ../b 2x" src=//h> url(/u)"#,
        ),
    ] {
        let settings = format!("baseURL = 'https://q.test/docs/'\n{setting} = true");
        let output = build(&[
            ("hugo.toml", &settings),
            ("content/a.md", PAGE),
            ("layouts/single.html", layout),
        ]);
        assert_eq!(output.unwrap()["a/index.html"], wanted);
    }
}

#[test]
fn a_deferred_block_sees_what_every_page_has_stored() {
    let files = [
        ("content/a.md", PAGE),
        ("content/b.md", PAGE),
        ("layouts/single.html", "{{ site.Store.Add `count` 1 }}x"),
    ];
    let home = "{{ with (templates.Defer (dict `data` `n`)) }}{{ . }}={{ site.Store.Get `count` }}{{ end }}";
    assert_eq!(eval(&files, home), "n=2");
}

#[test]
fn an_error_names_the_template_and_the_page() {
    let files = [
        ("content/a.md", PAGE),
        ("layouts/single.html", "{{ partial `p` . }}"),
        ("layouts/partials/p.html", "\n\n  {{ .Tide }}"),
    ];
    let error = build(&files).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    let text = error.to_string();
    assert!(
        text.starts_with("layouts/partials/p.html:3:") && text.contains("content/a.md"),
        "{text}"
    );
    assert!(eval(&[], "\n{{ errorf `no %d` 4 }}").starts_with("error: layouts/home.html:2:"));
}

#[test]
fn endless_partials_are_stopped() {
    for call in ["partial", "partialCached"] {
        let partial = format!("{{{{ {call} `p` . }}}}");
        let result = eval(&[("layouts/_partials/p.html", &partial)], "{{ try (partial `p` .) }}");
        assert!(result.starts_with("error: layouts/_partials/p.html:1:"), "{result}");
    }
}

#[test]
fn an_edit_renders_only_what_read_the_page() {
    let (_folder, site) = load(&[
        ("hugo.toml", "disableKinds = ['taxonomy', 'term', 'rss']"),
        ("content/s/a.md", PAGE),
        ("content/s/b.md", PAGE),
        ("content/t/c.md", PAGE),
        ("layouts/single.html", "{{ partialCached `menu` . }}{{ .Content }}"),
        ("layouts/section.html", "-{{ range .Pages }}{{ .Summary }}{{ end }}"),
        ("layouts/home.html", "{{ partialCached `menu` . }}"),
        (
            "layouts/_partials/menu.html",
            "{{ .Kind }}{{ range site.RegularPages }}{{ .Title }}{{ end }}",
        ),
    ]);
    let old = renderer(&site, None).unwrap();
    let site = edited(&site, "content/s/a.md", "High water.");
    let new = renderer(&site, Some(&*old)).unwrap();
    assert_eq!(rendered_again(&*old, &*new), ["s/index.html", "s/a/index.html"]);
    assert_eq!(
        output(&site, &*new).unwrap()["s/a/index.html"],
        "homeTideTideTide<p>High water.</p>\n"
    );
}

#[test]
fn a_build_that_follows_edits_equals_a_first_one() {
    const PAGES: [&str; 4] =
        ["content/a.md", "content/s/_index.md", "content/s/b.md", "content/s/c.md"];
    const TEXTS: [&str; 8] = [
        "",
        "rope",
        "## Keel",
        "{{< flag >}}",
        "{{< count >}}",
        "{{< style >}}",
        "{{< raw >}}",
        "a <!--more--> b",
    ];
    let mut files = vec![
        ("hugo.toml", "outputs.home = ['html', 'json']"),
        ("assets/a.css", "a {}"),
        (
            "layouts/all.html",
            "{{ .Content }}{{ .Store.Get `flag` }}{{ .Store.Set `words` .WordCount }}{{ partialCached `p` . }}",
        ),
        (
            "layouts/home.json",
            "{{ site.Store.Get `count` }}{{ range site.Pages }}{{ .Store.Get `words` }}{{ .Store.Get `flag` }}{{ end }}",
        ),
        ("layouts/_partials/p.html", "{{ (site.GetPage `/s/c`).RawContent }}"),
        ("layouts/_shortcodes/flag.html", "{{ .Page.Store.Set `flag` true }}"),
        ("layouts/_shortcodes/count.html", "{{ site.Store.Add `count` 1 }}"),
        ("layouts/_shortcodes/style.html", "{{ (resources.Get `a.css`).RelPermalink }}"),
        ("layouts/_shortcodes/raw.html", "{{ readFile `content/a.md` | len }}"),
    ];
    files.extend(PAGES.map(|path| (path, PAGE)));
    let (_folder, mut site) = load(&files);
    let mut last = renderer(&site, None).unwrap();
    let mut random = Rng::with_seed(7);
    for round in 0..60 {
        site =
            edited(&site, PAGES[random.usize(..PAGES.len())], TEXTS[random.usize(..TEXTS.len())]);
        last = renderer(&site, Some(&*last)).unwrap();
        let first = renderer(&site, None).unwrap();
        assert_eq!(
            output(&site, &*last).unwrap(),
            output(&site, &*first).unwrap(),
            "round {round}"
        );
    }
}
