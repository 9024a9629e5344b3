//! The expected values are those of Hugo 0.168.

use super::super::testing::{build, eval, load};
use super::{has_layouts, missing_module};

const WHO: &str = "{{ partial \"who.html\" }}";

#[test]
fn modules_count_before_themes_and_each_before_what_it_imports() {
    let files = [
        ("hugo.toml", "theme = ['t', 'u']\nparams.a.x = 1\n[[module.imports]]\npath = 'w'"),
        ("themes/t/hugo.toml", "theme = 'v'\ntitle = 'T'\nparams.a = {x = 2, y = 2}"),
        ("themes/t/data/o.yaml", "{a: t, b: t}"),
        ("themes/u/data/o.yaml", "{b: u, c: u, d: u}"),
        ("themes/v/data/o.yaml", "{b: v, c: v}"),
        ("themes/w/data/o.yaml", "{a: w}"),
        ("data/o/inner.json", "[1]"),
    ];
    assert_eq!(
        eval(&files, "{{ hugo.Data }} {{ site.Params.a }} [{{ site.Title }}]"),
        "map[o:map[a:w b:t c:v d:u inner:[1]]] map[x:1 y:2] []"
    );
}

#[test]
fn a_module_is_found_wherever_the_settings_put_it() {
    let import = "[[module.imports]]\npath = 'a.org/m'";
    let replaced = format!("module.replacements = 'a.org/m -> ../own'\n{import}");
    let workspace = format!("module.workspace = 'hugo.work'\n{import}");
    for (settings, more, folder) in [
        (import, ("_vendor/modules.txt", "# a.org/m v1.0.0"), "_vendor/a.org/m"),
        (import, ("go.mod", "module s\nreplace a.org/m => ./own"), "own"),
        (&replaced, ("go.mod", "module s"), "own"),
        (&workspace, ("hugo.work", "use (\n.\n./own\n)"), "own"),
        ("theme = 'm'\nthemesDir = 'other'", ("go.mod", "module s"), "other/m"),
    ] {
        let partial = format!("{folder}/layouts/_partials/who.html");
        let go_mod = format!("{folder}/go.mod");
        let files = [("hugo.toml", settings), more, (&partial, "m"), (&go_mod, "module a.org/m")];
        assert_eq!(eval(&files, WHO), "m", "{settings}");
    }
}

#[test]
fn an_example_site_reads_the_theme_around_it_only_in_a_repository() {
    let theme = [
        ("hugo.toml", "themesDir = '..'\ntheme = '.'"),
        ("../layouts/all.html", "{{ .Title }}"),
        ("../static/a.txt", "a"),
        ("../content/page.md", "---\ntitle: Page\n---\n[x](/gone/)"),
    ];
    let (_folder, site) = load(&theme);
    assert_eq!(missing_module(&site).as_deref(), Some("."));
    let in_repository = [&theme[..], &[("../.git/HEAD", "")]].concat();
    let output = build(&in_repository).unwrap();
    assert_eq!([&output["page/index.html"], &output["a.txt"]], ["Page", "a"]);
    let (_folder, site) = load(&in_repository);
    assert!(site.config().folders.is_foreign("../content/page.md"));
}

#[test]
fn a_module_that_names_mounts_has_no_others() {
    let mounts = "[[module.mounts]]\nsource = 'a.html'\ntarget = 'layouts/_partials/who.html'\n\
                  [[module.mounts]]\nsource = 'dist'\ntarget = 'static/js'\nfiles = ['! *.map']";
    let output = build(&[
        ("hugo.toml", "theme = 't'"),
        ("layouts/home.html", WHO),
        ("themes/t/hugo.toml", mounts),
        ("themes/t/a.html", "a"),
        ("themes/t/dist/a.js", ""),
        ("themes/t/dist/a.map", ""),
        ("themes/t/static/b.txt", ""),
    ])
    .unwrap();
    assert_eq!(output["index.html"], "a");
    let is_there = ["js/a.js", "js/a.map", "b.txt"].map(|path| output.contains_key(path));
    assert_eq!(is_there, [true, false, false]);
}

#[test]
fn helpers_alone_are_no_layouts() {
    for (path, expected) in [
        ("layouts/shortcodes/a.html", false),
        ("layouts/_default/_markup/render-link.html", false),
        ("layouts/robots.txt", false),
        ("themes/t/layouts/_default/single.html", true),
    ] {
        let (_folder, site) = load(&[("hugo.toml", "theme = 't'"), (path, "")]);
        assert_eq!(has_layouts(&site), expected, "{path}");
    }
}

#[test]
fn each_format_has_its_own_address() {
    let settings = "baseURL = 'https://x.org/b/'\noutputs.page = ['html', 'json', 'in', 'ug']\n\
        mediaTypes.'text/foo'.suffixes = ['foo']\n\
        outputFormats.in = {mediaType = 'text/foo', path = 'fp', baseName = 'bn'}\n\
        outputFormats.ug = {mediaType = 'text/foo', ugly = true}\n";
    let template = "{{ range (site.GetPage \"s/p\").OutputFormats }}{{ .RelPermalink }} {{ end }}";
    for (more, keys, expected) in [
        ("", "", "/b/s/p/ /b/s/p/index.json /b/fp/s/p/bn.foo /b/s/p.foo "),
        ("uglyURLs = true", "", "/b/s/p.html /b/s/p.json /b/fp/s/p.foo /b/s/p.foo "),
        ("uglyURLs = true", "url: /z", "/b/z/ /b/z/index.json /b/fp/z/bn.foo /b/z/index.foo "),
        ("", "url: /y.html", "/b/y.html /b/y.html /b/fp/y.html /b/y.html "),
        ("", "outputs: [json]", "/b/s/p/index.json "),
        ("", "build: {render: link}", "/b/s/p/ "),
        ("", "build: {render: never}", ""),
    ] {
        let settings = [settings, more].concat();
        let page = format!("---\n{keys}\n---\n");
        let files = [("hugo.toml", &*settings), ("content/s/p.md", &*page)];
        assert_eq!(eval(&files, template), expected, "{more} {keys}");
    }
}

#[test]
fn messages_come_in_every_shape_and_plural_form() {
    let own = "a = 'A {{ . }}'\ng.x = 'gx'\n[n]\none = 'one {{ .Count }}'\nother = 'many'";
    let files = [
        ("hugo.toml", "theme = 't'"),
        ("i18n/en.toml", own),
        ("themes/t/i18n/en.yaml", "- {id: a, translation: t}\n- {id: p, translation: {one: p1}}"),
    ];
    for (call, expected) in [
        ("\"a\" 2", "A 2"),
        ("\"g.x\"", "gx"),
        ("\"n\" 1", "one 1"),
        ("\"n\" (dict \"Count\" 1)", "one 1"),
        ("\"n\" 2", "many"),
        ("\"n\"", "many"),
        ("\"p\" 1", "p1"),
        ("\"p\" 2", ""),
        ("\"unknown\"", ""),
    ] {
        assert_eq!(eval(&files, &format!("{{{{ T {call} }}}}")), expected, "{call}");
    }
}

#[test]
fn a_missing_message_comes_from_the_default_language_or_is_marked() {
    for (placeholders, expected) in [(false, "un two"), (true, "un [i18n] b")] {
        let settings = format!(
            "enableMissingTranslationPlaceholders = {placeholders}\nlanguages = {{en = {{}}, fr = {{}}}}"
        );
        let output = build(&[
            ("hugo.toml", &settings),
            ("i18n/en.yaml", "{a: one, b: two}"),
            ("i18n/fr.yaml", "a: un"),
            ("layouts/home.html", "{{ T \"a\" }} {{ T \"b\" }}"),
        ]);
        assert_eq!(output.unwrap()["fr/index.html"], expected);
    }
}

#[test]
fn services_have_defaults_and_older_names() {
    let template = "{{ with site.Config }}{{ .Services.Disqus.Shortname }} {{ .Services.RSS.Limit }} \
                    {{ .Privacy.YouTube.Disable }} {{ .Privacy.X.Simple }}{{ end }}";
    let settings = "disqusShortname = 'd'\nprivacy.twitter.simple = true";
    assert_eq!(eval(&[("hugo.toml", settings)], template), "d -1 false true");
}

#[test]
fn an_adapter_adds_pages_where_no_file_has_one() {
    let adapter = r#"
        {{ $more := dict "dates" (dict "date" (time.AsTime "2020-01-02")) "params" (dict "tags" (slice "x")) }}
        {{ .AddPage (merge $more (dict "path" "A B" "title" "T" "content" (dict "value" "*hi*"))) }}
        {{ .AddPage (dict "path" "real" "title" "Added") }}"#;
    let output = build(&[
        ("content/b/_content.gotmpl", adapter),
        ("content/b/real.md", "---\ntitle: File\n---\n"),
        ("layouts/all.html", "{{ .Title }} {{ .Date.Year }} {{ .Content }}"),
    ])
    .unwrap();
    assert_eq!(output["b/a-b/index.html"], "T 2020 <p><em>hi</em></p>\n");
    assert_eq!(output["b/real/index.html"], "File 1 ");
    assert!(output.contains_key("tags/x/index.html"));
}

#[test]
fn the_last_commit_dates_a_page() {
    let template = "{{ with .GitInfo }}{{ .Subject }} {{ .AuthorName }} {{ .Parent.Subject }}{{ end }} \
                    {{ .Lastmod.Format \"2006-01-02T15-07\" }}";
    let (_folder, site) =
        load(&[("hugo.toml", "enableGitInfo = true"), ("layouts/page.html", template)]);
    let git = |arguments: &[&str]| {
        let mut command = std::process::Command::new("git");
        command.current_dir(site.root()).args([
            "-c",
            "user.name=Ann",
            "-c",
            "user.email=a@example.org",
        ]);
        assert!(command.args(arguments).output().unwrap().status.success());
    };
    git(&["init"]);
    std::fs::create_dir(site.root().join("content")).unwrap();
    for subject in ["First", "Second"] {
        std::fs::write(site.root().join("content/é.md"), subject).unwrap();
        git(&["add", "."]);
        git(&["commit", "--no-gpg-sign", "-m", subject, "--date", "2020-01-02T03:00:00-05:00"]);
    }
    let site = site.with_options(Default::default());
    let site = site.with_changes(vec![crate::site::Change::Reload(String::new())]);
    let renderer = super::super::testing::renderer(&site, None).unwrap();
    let output = super::super::testing::output(&site, &*renderer).unwrap();
    assert_eq!(output["é/index.html"], "Second Ann First 2020-01-02T03-05");
}

#[test]
fn languages_on_several_hosts_are_refused() {
    let settings =
        "languages.en.baseURL = 'https://a.org/'\nlanguages.fr.baseURL = 'https://b.org/'";
    assert!(eval(&[("hugo.toml", settings)], "").contains("does not support"));
}

#[test]
fn a_date_from_the_name_stands_in_for_the_other_dates() {
    let files = [
        ("hugo.toml", "frontmatter.date = [':filename']\ndisableKinds = ['taxonomyTerm']"),
        ("content/2020-01-02-a.md", "---\nslug: -one-\ntags: [x]\n---\n"),
        ("layouts/all.html", "{{ .Lastmod.Year }} {{ .PublishDate.Year }}"),
    ];
    let output = build(&files).unwrap();
    assert_eq!(output["one/index.html"], "2020 2020");
    assert!(output.contains_key("tags/x/index.html") && !output.contains_key("tags/index.html"));
}
