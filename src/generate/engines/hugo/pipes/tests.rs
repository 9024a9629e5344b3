use crate::generate::engines::hugo::testing::{build, eval};

const ASSETS: [(&str, &str); 6] = [
    ("assets/s/t.scss", "@import 'hugo:vars';\n$a: 1 !default;\na { b: type-of($a) $a }"),
    ("assets/j/a.ts", "import * as params from '@params'; console.log(params as any)"),
    ("assets/c/a.css", "@import 'b.css';\na { b: url(i.png) }"),
    ("assets/c/b.css", "b { c: d }"),
    ("assets/c/i.png", "hi\n"),
    ("assets/a.txt", ""),
];

#[test]
fn results_have_the_paths_and_types_that_hugo_gives() {
    for (call, expected) in [
        (r#""s/t.scss" | toCSS"#, "/s/t.css text/css"),
        (r#""s/t.scss" | toCSS "k/l.css" | minify | minify"#, "/k/l.min.min.css text/css"),
        (r#""s/t.scss" | resources.ToCSS (dict "targetpath" "/x/y.z")"#, "/x/y.z text/css"),
        (r#""j/a.ts" | js.Build"#, "/j/a.js text/javascript"),
        (r#""j/a.ts" | js.Build "o/b""#, "/o/b text/javascript"),
        (r#""c/a.css" | css.Build"#, "/c/a.css text/css"),
    ] {
        let template = format!(
            "{{{{ with resources.Get {call} }}}}{{{{ .RelPermalink }}}} {{{{ .MediaType }}}}{{{{ end }}}}"
        );
        assert_eq!(eval(&ASSETS, &template), expected);
    }
    assert!(
        eval(&ASSETS, r#"{{ (resources.Get "a.txt" | minify).Content }}"#).starts_with("error")
    );
}

#[test]
fn sass_variables_have_the_types_that_hugo_gives() {
    for (value, expected) in [
        (r#""24px""#, "number 24px"),
        (r##""#fff""##, "color #fff"),
        (r#""blue""#, "string blue"),
        (r#""1.5""#, "string 1.5"),
        ("3", "number 3"),
        (r#"(css.Quoted "x")"#, "string \"x\""),
    ] {
        let options = format!(r#"(dict "outputStyle" "compressed" "vars" (dict "a" {value}))"#);
        let template =
            format!(r#"{{{{ (resources.Get "s/t.scss" | toCSS {options}).Content | safeHTML }}}}"#);
        assert_eq!(eval(&ASSETS, &template), format!("a{{b:{expected}}}\n"));
    }
}

#[test]
fn maps_and_copies_are_published_with_the_result() {
    let home = r#"
        {{ (resources.Get "s/t.scss" | toCSS (dict "enableSourceMap" true) | minify).Permalink }}
        {{ (resources.Get "j/a.ts" | js.Build (dict "sourceMap" "linked" "params" (slice 7))).Permalink }}
        {{ (resources.Get "c/a.css" | css.Build "z/z.css").Permalink }}"#;
    let output = build(&[&ASSETS[..], &[("layouts/home.html", home)]].concat()).unwrap();
    for path in ["s/t.min.css", "s/t.css.map", "j/a.js.map", "z/i-2UCGHXMS.png"] {
        assert!(output.contains_key(path), "{path}");
    }
    assert!(output["j/a.js"].contains("[7]"));
    assert!(output["j/a.js"].ends_with("//# sourceMappingURL=a.js.map\n"));
    assert!(output["z/z.css"].contains("url(\"/z/i-2UCGHXMS.png\")"));
}

#[test]
fn the_output_is_minified_but_for_disabled_languages() {
    let settings = ("hugo.toml", "[minify]\nminifyOutput = true\ndisableCSS = true");
    let page = "<p class=\"a\">\n b </p> <style> c { d: e } </style>";
    assert_eq!(eval(&[settings], page), "<p class=a>b</p><style> c { d: e } </style>");
}

#[cfg(unix)]
#[test]
fn a_program_runs_only_once_its_command_is_approved() {
    use std::os::unix::fs::PermissionsExt;

    use crate::generate::engines::hugo::testing::load;
    use crate::generate::{BuildOptions, Generator};
    use crate::source::{Approvals, Progress};

    let home = r#"{{ $options := dict "inlineImports" true "use" "a b;c" }}
        {{- (resources.Get "c/a.css" | postCSS $options).Content | safeHTML }}"#;
    let program = "#!/bin/sh\ntouch ran; echo \"$3 $5 $HUGO_ENVIRONMENT [$CARGO_PKG_NAME]\"; cat";
    let files = [
        ("layouts/home.html", home),
        ("postcss.config.js", ""),
        ("node_modules/.bin/postcss", program),
    ];
    let (_folder, site) = load(&[&ASSETS[..], &files].concat());
    let program = site.root().join("node_modules/.bin/postcss");
    std::fs::set_permissions(program, PermissionsExt::from_mode(0o755)).unwrap();
    let state = tempfile::tempdir().unwrap();
    let approvals = Approvals::new(state.path().to_owned());
    let options = BuildOptions { approvals: approvals.clone(), ..BuildOptions::default() };
    let mut generator = Generator::new(None);

    let built = generator.build(&site, &options, &Progress::default()).unwrap();
    let command = "node_modules/.bin/postcss --config ./postcss.config.js --use a 'b;c'";
    assert_eq!(approvals.last_refused().as_deref(), Some(command));
    assert!(built.notices[0].contains(command), "{:?}", built.notices);
    assert!(!site.root().join("ran").exists());

    approvals.approve(command).unwrap();
    let built = generator.build(&site, &options, &Progress::default()).unwrap();
    let page = std::fs::read_to_string(built.output.join("index.html")).unwrap();
    assert_eq!(page, "--use b;c production []\nb { c: d }\na { b: url(i.png) }");
}
