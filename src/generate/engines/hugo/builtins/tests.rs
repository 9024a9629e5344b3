//! The expected values are those that Hugo 0.168 gives.

use super::super::testing::{build, eval};

#[test]
fn urls_get_the_base_path_and_the_language() {
    let settings = "baseURL = 'https://q.test/docs/'\ndefaultContentLanguageInSubdir = true\n[languages.en]\n[languages.fr]";
    // The input, then absURL, relURL, absLangURL and relLangURL, with `H` for the host.
    let table = [
        "|H/docs/|/docs/|H/docs/en/|/docs/en/",
        "/|H/|/|H/en/|/en/",
        "a/|H/docs/a/|/docs/a/|H/docs/en/a/|/docs/en/a/",
        "/docs/a|H/docs/a|/docs/a|H/en/docs/a|/en/docs/a",
        "é b|H/docs/%C3%A9%20b|/docs/é b|H/docs/en/%C3%A9%20b|/docs/en/é b",
        "a%20b|H/docs/a%20b|/docs/a%20b|H/docs/en/a%20b|/docs/en/a%20b",
        "#x|H/docs#x|/docs/#x|H/docs/en/#x|/docs/en/#x",
        "?q=1|H/docs?q=1|/docs/?q=1|H/docs/en/?q=1|/docs/en/?q=1",
        "//h/x|//h/x|//h/x|//h/x|//h/x",
        "H/docs/a|H/docs/a|/docs/a|H/docs/a|/docs/en/a",
        "H/b|H/b|H/b|H/b|H/b",
        "../a|H/a|/a|H/docs/a|/docs/a",
        "en/a|H/docs/en/a|/docs/en/a|H/docs/en/a|/docs/en/a",
        "english|H/docs/english|/docs/english|H/docs/en/english|/docs/en/english",
        "%zz|%zz|%zz|%zz|%zz",
    ];
    let table = table.map(|row| row.replace('H', "https://q.test"));
    let inputs =
        table.each_ref().map(|row| format!("`{}`", row.split('|').next().unwrap())).join(" ");
    let row =
        "delimit (slice . (absURL .) (relURL .) (absLangURL .) (relLangURL .)) `|` | safeHTML";
    let home = format!("{{{{ range slice {inputs} }}}}{{{{ {row} }}}}\n{{{{ end }}}}");
    let output = build(&[("hugo.toml", settings), ("layouts/home.html", &home)]).unwrap();
    assert_eq!(output["en/index.html"].lines().collect::<Vec<_>>(), table);
}

#[test]
fn a_base_url_without_a_host_gives_hugos_links() {
    let settings =
        "baseURL = '/'\ndefaultContentLanguageInSubdir = true\n[languages.en]\n[languages.fr]";
    let home = "{{ absURL `/a` }} {{ absLangURL `a` }} {{ absLangURL `/a` }}";
    let output = build(&[("hugo.toml", settings), ("layouts/home.html", home)]).unwrap();
    assert_eq!(output["en/index.html"], "/a /en/a en/a");
}

#[test]
fn a_script_that_a_template_has_made_can_be_bundled() {
    let files = [("assets/a.js.tmpl", "console.log({{ . }})")];
    let template = "{{ (resources.Get `a.js.tmpl` | resources.ExecuteAsTemplate `a.js` 42 | js.Build).Content }}";
    assert!(eval(&files, template).contains("console.log(42)"));
}

#[test]
fn urlize_makes_a_path() {
    let template =
        "{{ range slice `A B` `é/Ü x` `a&b?c#d` `a%20b` `100%` }}{{ urlize . }} {{ end }}";
    assert_eq!(eval(&[], template), "a-b %C3%A9/%C3%BC-x abc#d a%20b 100 ");
    let template = "{{ range slice `%C3%A9 X` `é%2Fx` `a%2` `50% off` }}{{ urlize . }} {{ end }}";
    assert_eq!(eval(&[], template), "%c3%a9-x %C3%A9/x a2 50-off ");
}

#[test]
fn partials_are_found_by_any_of_their_names() {
    let files = [
        ("layouts/partials/t.html", "html"),
        ("layouts/partials/t.txt", "text"),
        ("layouts/_partials/u.json", "{{ return 4 }}"),
        ("layouts/_partials/icons/a.b.svg", "svg"),
    ];
    for (template, wanted) in [
        (
            "{{ partial `t` }} {{ partial `T.html` }} {{ partial `/t.html` }} {{ partial `t.txt` }}",
            "html html html text",
        ),
        ("{{ add (partial `u`) (partial `u.html`) }} {{ partial `icons/a.b.svg` }}", "8 svg"),
        ("{{ printf `%T %T` (partial `t.txt`) (partial `t`) }}", "string template.HTML"),
        (
            "{{ template `partials/t.html` }} {{ partial `in` }}{{ define `partials/in.html` }}in{{ end }}",
            "html in",
        ),
        (
            "{{ templates.Exists `partials/t.html` }} {{ templates.Exists `partials/t` }}",
            "true false",
        ),
    ] {
        assert_eq!(eval(&files, template), wanted);
    }
    assert!(eval(&files, "{{ partial `v` }}").contains("there is no partial `v`"));
}

#[test]
fn templates_read_only_the_sites_own_files() {
    let files = [
        ("note.txt", "tide"),
        ("content/a.md", "text"),
        (".env", "secret"),
        ("../outside.txt", "secret"),
    ];
    let template = "{{ readFile `/note.txt` }} {{ readFile `a.md` }} {{ readFile `none` }}{{ fileExists `a` }} \
        {{ (os.Stat `note.txt`).Size }} {{ range readDir `.` }}{{ .Name }},{{ end }}";
    assert_eq!(eval(&files, template), "tide text false 4 content,hugo.toml,layouts,note.txt,");
    for path in [".env", "../outside.txt"] {
        let result = eval(&files, &format!("{{{{ readFile `{path}` }}}}"));
        assert!(
            result.starts_with("error: layouts/home.html:1:") && !result.contains("secret"),
            "{result}"
        );
    }
    let settings = [("hugo.toml", "security.funcs.getenv = ['.*']")];
    assert_eq!(eval(&settings, "-{{ getenv `PATH` }}"), "-");
}

#[test]
fn a_themes_files_lie_under_the_sites() {
    let files = [
        ("hugo.toml", "theme = 't'"),
        ("themes/t/static/icon.txt", "icon"),
        ("static/own.txt", ""),
    ];
    let template =
        "{{ readFile `static/icon.txt` }} {{ range readDir `static` }}{{ .Name }},{{ end }}";
    assert_eq!(eval(&files, template), "icon own.txt,");
}

#[test]
fn the_version_compares_as_a_version() {
    assert_eq!(
        eval(&[], "{{ ge hugo.Version `0.99.0` }} {{ lt hugo.Version `0.168.1` }}"),
        "true true"
    );
}
