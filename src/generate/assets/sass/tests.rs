use super::*;
use crate::generate::assets::files::MemoryFiles;

fn run(files: &[(&str, &str)], is_libsass: bool) -> Result<String> {
    let files = MemoryFiles(files);
    let options = Options {
        load_paths: vec![Location::Site("node_modules".into())],
        modules: vec![("site:vars".into(), "$size: 2px;".into())],
        is_libsass,
        is_compressed: true,
    };
    compile(&files, &files.entry(), &options).map(|it| it.text.trim_end().to_owned())
}

fn libsass(text: &str) -> Result<String> {
    run(&[("assets/main.scss", text)], true)
}

#[test]
fn imports_are_found_beside_the_file_the_entry_and_the_load_paths() {
    let files = [
        (
            "assets/s/main.scss",
            "@import 'parts/a', 'ui.min'; @import 'kit/k.scss'; @import 'left.css';
             @import '../../vendor/v'; @import 'site:vars'; z { top: $size }",
        ),
        ("assets/s/parts/_a.scss", "@import 'b'; @import 'top';"),
        ("assets/s/parts/b/_index.sass", "b\n  top: 0\n"),
        ("assets/s/_top.scss", "t { top: 0 }"),
        ("assets/s/ui.min.css", "u { top: 0 }"),
        ("assets/s/left.css", "wrong { top: 0 }"),
        ("node_modules/kit/_k.scss", "k { top: 0 }"),
        ("vendor/v.scss", "v { top: 0 }"),
    ];
    let expected = "@import 'left.css';b{top:0}t{top:0}u{top:0}k{top:0}v{top:0}z{top:2px}";
    assert_eq!(run(&files, true).unwrap().replace('"', "'"), expected);
}

#[test]
fn a_stray_semicolon_and_the_constants_of_css_are_accepted() {
    let files =
        [("assets/main.scss", "@import 'a';"), ("assets/a.sass", "a\n  top: 0;\n  left: 0\n")];
    assert_eq!(run(&files, true).unwrap(), "a{top:0;left:0}");
    let round = run(&[("assets/main.scss", "a { top: calc(infinity * 1px) }")], false);
    assert_eq!(round.unwrap(), "a{top:calc(infinity * 1px)}");
}

#[test]
fn modules_keep_their_namespaces() {
    let files = [
        (
            "assets/main.scss",
            "@use 'sass:meta'; @use 'kit' with ($a: 3); @use 'site:vars'; @use 'main' as m;
             a { b: kit.$a vars.$size } @include meta.load-css('more');",
        ),
        ("assets/kit/_index.scss", "@forward 'inner';"),
        ("assets/kit/_inner.scss", "$a: 1 !default;"),
        ("assets/_main.scss", "m { top: 0 }"),
        ("assets/_more.scss", "c { top: 0 }"),
    ];
    assert_eq!(run(&files, false).unwrap(), "m{top:0}a{b:3 2px}c{top:0}");
}

#[test]
fn what_only_libsass_accepts_compiles() {
    for (text, expected) in [
        (
            "$a: 2px; a { b: calc(100%-#{$a}) calc(1 + \n 2px) }",
            "a{b:calc(100%-2px) calc(1 + 2px)}",
        ),
        ("a:hover { b: c } a { e: f } .x { @extend a:hover }", "a:hover,.x{b:c}a,.x{e:f}"),
        ("a { b: #{1px} * 2 unquote(3) unquote('c, d') } * { e: f }", "a{b:1px * 2 3 c,d}*{e:f}"),
        ("a { --b: calc(1px + #{1 + 1}px) }", "a{--b:calc(1px + 2px)}"),
        (
            "@media screen and(min-width: 1px) { a { b: c } }",
            "@media screen and (min-width:1px){a{b:c}}",
        ),
        ("a { b: random(1); c: url(//e.org/a) }", "a{b:1;c:url(//e.org/a)}"),
        ("@for $i from 1 through 2 { .a#{$i} { b: c } }", ".a1{b:c}.a2{b:c}"),
    ] {
        assert_eq!(libsass(text).unwrap(), expected);
    }
}

#[test]
fn an_error_has_the_place_in_the_imported_file() {
    let files = [("assets/main.scss", "@import 'a';"), ("assets/_a.scss", "\na { b: $c }")];
    let error = run(&files, true).unwrap_err();
    assert_eq!(error.to_string(), "assets/_a.scss:2:8: Undefined variable.");
    assert_eq!(libsass("\n\n@import 'none';").unwrap_err().position.unwrap().line, 3);
}

#[test]
fn loops_and_recursion_end() {
    for text in [
        "@while true { }",
        "@mixin a { @include a; } @include a;",
        "@function f($a) { @return f($a); } a { b: f(1) }",
    ] {
        assert_eq!(libsass(text).unwrap_err().kind(), ErrorKind::Refused, "{text}");
    }
    assert!(libsass("@import 'main';").is_err());
}
