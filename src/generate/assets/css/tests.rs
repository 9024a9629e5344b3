use super::*;
use crate::generate::assets::files::MemoryFiles;

#[test]
fn a_bundle_holds_its_imports_under_their_conditions() {
    let files = MemoryFiles(&[
        (
            "assets/c/main.css",
            "@layer a, b; @import 'x.css' layer(a) supports(top: 0) print; @import url(//e.org/y.css);
             @import 'kit'; m { a: url(/i.png); b: url( '../i.png#c' ); c: url(#d) url(k.gif) }",
        ),
        ("assets/c/x.css", "@import './main.css'; x { top: 0 }"),
        ("assets/i.png", "hi\n"),
        ("assets/c/k.gif", "k"),
        ("node_modules/kit/package.json", r#"{"name": "kit", "main": "a.js", "style": "a.css"}"#),
        ("node_modules/kit/a.css", "k { top: 0 }"),
    ]);
    let options = Options {
        minifies: true,
        main_fields: vec!["style".into()],
        loaders: vec![(".gif".into(), "dataurl".into())],
        folder_url: "/c/".into(),
        ..Options::default()
    };
    let compiled = bundle(&files, &files.entry(), &options).unwrap();
    let expected = "@layer a,b;@import url(//e.org/y.css);\
        @media print{@supports (top:0){@layer a{x{top:0}}}}k{top:0}\
        m{a:url(\"/c/i-2UCGHXMS.png\");b:url(\"/c/i-2UCGHXMS.png#c\");\
        c:url(#d) url(\"data:image/gif;base64,aw==\")}\n";
    assert_eq!(compiled.text, expected);
    assert_eq!(compiled.copies, [("i-2UCGHXMS.png".to_owned(), b"hi\n".to_vec())]);
}

#[test]
fn inlining_takes_each_file_once_and_leaves_the_rest() {
    let files = MemoryFiles(&[
        (
            "assets/main.css",
            "@import 'p/a.css';@import 'b.css';@import 'b.css' print;\n@import 'kit';",
        ),
        ("assets/p/a.css", "@import '../b.css';a{}"),
        ("assets/b.css", "b{}"),
    ]);
    let inlined = inline_imports(&files, &files.entry(), &|name| name == "kit").unwrap();
    assert_eq!(inlined, "b{}a{}@import 'b.css' print;\n@import 'kit';");
    let error = inline_imports(&files, &files.entry(), &|_| false).unwrap_err();
    assert_eq!(error.to_string(), "assets/main.css:2:1: cannot find kit, which this imports");
}
