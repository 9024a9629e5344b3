use super::edits::Script;
use super::*;
use crate::generate::assets::files::MemoryFiles;
use crate::source::{Encoding, SourceFile};

fn compact(text: &str) -> String {
    minify::js::minify(text).unwrap_or_else(|| panic!("this does not parse: {text}"))
}

fn bundled(files: &[(&str, &str)], options: Options) -> Result<String> {
    let entry_loader = crate::source::paths::extension(files[0].0).to_owned();
    let options = Options { entry_loader, platform: "browser", minifies: true, ..options };
    let files = MemoryFiles(files);
    Ok(bundle(&files, &files.entry(), &options)?.text)
}

fn assert_holds(bundle: &str, parts: &[&str]) {
    for part in parts {
        assert!(bundle.contains(part), "{part} is not in {bundle}");
    }
}

#[test]
fn types_are_erased() {
    for (text, expected) in [
        ("let a: B<C> = d as E, f!: G\n;[1]", "let a=d,f;[1];"),
        (
            "const f = async <T,>(a?: T, ...b: T[])\n: T => <U>{ c: a! }",
            "const f=async(a,...b)=>({c:a});",
        ),
        (
            "function f(this: A, b): void;\nfunction f<T>(this: A, b) { g<T>(b satisfies C) }",
            ";function f(b){g(b)}",
        ),
        (
            "interface A {} type B = A; const c = 1; export { A, type B, c }; declare const d: 1",
            ";;const c=1;export{c};;",
        ),
        (
            "export default abstract class A<T> extends B<T> implements C, D { private static readonly e?: T\n declare f; abstract g(): void; constructor(public h = 1) { super() } }",
            "export default class A extends B{static e;;;constructor(h=1){super();this.h=h;;}}",
        ),
    ] {
        let file = SourceFile::new("a.ts", text, Encoding::default());
        let stripped = typescript::strip(Script { file: &file, text }, false).unwrap();
        assert_eq!(compact(&stripped), expected);
    }
}

#[test]
fn jsx_becomes_calls() {
    let text =
        "/** @jsx h */ <a b='&lt;' c={<D.E />} f {...g}>\n  one\n  two {i} {/* j */}<></>\n</a>";
    let file = SourceFile::new("a.jsx", text, Encoding::default());
    let lowered = jsx::lower(Script { file: &file, text }, &Jsx::default()).unwrap();
    let expected = r#"h("a",{"b":"<","c":h(D.E,null),"f":true,...g,},"one two ",i," ",h(React.Fragment,null))"#;
    assert_eq!(compact(&lowered), expected);
}

#[test]
fn an_import_is_read_from_its_module_unless_it_is_shadowed() {
    let main = "import d, { a, b as c } from './lib'; import * as all from 'lib';
        a(c, { c }, all.a, new d); function f(a, e = c) { var c; return a + c }
        try {} catch (c) { c } switch (c) { default: let c }";
    let lib = "export let a, b; export default class {}";
    let bundle =
        bundled(&[("assets/main.js", main), ("assets/lib/index.ts", lib)], Options::default());
    assert_holds(
        &bundle.unwrap(),
        &[
            "__d_same(__d_1.a)(__d_1.b,{c:__d_1.b},__d_1.a,new __d_1.default)",
            "function f(a,e=__d_1.b){var c;return a+c}try{}catch(c){c}switch(__d_1.b)",
            "{a:()=>a,b:()=>b,default:()=>__d_default}",
        ],
    );
}

#[test]
fn packages_give_their_files_for_browsers() {
    let files = [
        (
            "assets/main.ts",
            "import type T from 'none'; import U from 'none'; import '@s/a/x'; require('b')",
        ),
        (
            "node_modules/@s/a/package.json",
            r#"{"name": "a", "exports": {"./*": {"node": "./no.js", "import": "./esm/*.js"}}}"#,
        ),
        ("node_modules/@s/a/esm/x.js", "first(process.env.MODE)"),
        (
            "node_modules/b/package.json",
            r#"{"name": "b", "main": "m", "browser": {"./m.js": "./web.js", "fs": false}}"#,
        ),
        ("node_modules/b/m.js", "wrong()"),
        ("node_modules/b/web.js", "second(require('fs'), require('c'))"),
        ("node_modules/b/node_modules/c/index.js", "third()"),
    ];
    let defines = vec![("process.env.MODE".into(), "\"on\"".into())];
    let bundle = bundled(&files, Options { defines, ..Options::default() }).unwrap();
    assert_holds(&bundle, &["first(\"on\")", "second(__d_load(3),__d_load(4))", "third()"]);
}

#[test]
fn faults_have_their_places() {
    for (main, expected) in [
        ("\nlet = = 1", "assets/main.ts:2:7: Unexpected token"),
        ("let a: B\nimport './none'", "assets/main.ts:2:8: cannot find ./none, which this imports"),
        ("import { b } from './lib'; b()", "assets/main.ts:1:10: ./lib does not export b"),
        (
            "await a;\nexport {}",
            "assets/main.ts:1:1: `await` outside a function needs the format esm",
        ),
        (
            "namespace A { a() }",
            "assets/main.ts:1:1: Deckle does not support a namespace with values in a script",
        ),
    ] {
        let files = [("assets/main.ts", main), ("assets/lib.js", "export let a")];
        assert_eq!(bundled(&files, Options::default()).unwrap_err().to_string(), expected);
    }
}
