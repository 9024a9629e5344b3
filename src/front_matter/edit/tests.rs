use super::*;
use crate::source::Encoding;

/// Runs `key=value`, `-key` or `from->list@index`, under both line ends.
#[track_caller]
fn check(format: Format, before: &str, command: &str, after: &str) {
    for line_end in ["\n", "\r\n"].into_iter().filter(|end| *end == "\n" || before.contains('\n')) {
        let file = SourceFile::new("file", before.replace('\n', line_end), Encoding::Utf8);
        let mut editor = Editor::of_file(&file, format).unwrap();
        let root = editor.root().clone();
        let steps = |key| steps_of(&root, key);
        let outcome = if let Some((key, typed)) = command.split_once('=') {
            editor.set_typed(&steps(key), typed)
        } else if let Some((from, to)) = command.split_once("->") {
            let (list, index) = to.split_once('@').unwrap();
            editor.move_item(&steps(from), &steps(list), index.parse().unwrap()).map(drop)
        } else {
            editor.unset(&steps(&command[1..]))
        };
        assert_eq!(outcome, Ok(()), "{command} in {before:?}");
        assert_eq!(editor.into_text(), after.replace('\n', line_end), "{command} in {before:?}");
    }
}

#[test]
fn yaml_values_are_set_in_their_own_style() {
    for (before, command, after) in [
        ("é: a   # c\n", "é=b", "é: b   # c\n"),
        ("a: 'x'\n", "a=it's", "a: 'it''s'\n"),
        ("a: x\n", "a=Pier #2: north", "a: \"Pier #2: north\"\n"),
        ("a: 1\n", "a=1.10", "a: 1.10\n"),
        ("a: x\n", "a='007'", "a: '007'\n"),
        ("a: # c\nb: 1\n", "a=x", "a: x # c\nb: 1\n"),
        ("Title: a\n", "title=b", "Title: b\n"),
        ("a: >-\n  x\n  y\n\nb: 1\n", "a=z", "a: z\n\nb: 1\n"),
        ("a: >- # c\n    x\nb: 1\n", "a=\"z\\n\"", "a: > # c\n    z\nb: 1\n"),
        ("a: | # c\n  x\nb: 1\n", "a=2", "a: 2 # c\nb: 1\n"),
        ("a: |+\n  x\n\n", "b=1", "a: |+\n  x\n\nb: 1\n"),
        ("a:\n  # c\n  x\nb: 1\n", "a=y", "a:\n  # c\n  y\nb: 1\n"),
        ("a: x # c\n", "a=one\n\ntwo", "a: |- # c\n  one\n\n  two\n"),
        ("a: &n x\nb: *n\n", "a=y", "a: &n y\nb: *n\n"),
        ("a: &n {x: 1}\nb: *n\n", "b.x=2", "a: &n {x: 1}\nb:\n  x: 2\n"),
        ("a: &n {x: 1}\nb:\n  <<: *n\n", "b.x=2", "a: &n {x: 1}\nb:\n  <<: *n\n  x: 2\n"),
        ("a:\n- x\nb: 1\n", "a=y", "a: y\nb: 1\n"),
        ("a: 1", "b.c=2", "a: 1\nb:\n  c: 2"),
        ("# c\n", "a=[x, y]", "# c\na: [x, y]\n"),
        ("a:\n    b: 1\n# c\n", "a.c=2", "a:\n    b: 1\n    c: 2\n# c\n"),
        ("a: {b: 1}\n", "a.c=x, y", "a: {b: 1, c: \"x, y\"}\n"),
        ("a:\n- 'x' # c\n- y\n", "a=[w, x]", "a:\n- 'w'\n- 'x' # c\n"),
        ("a: [ x,y ]\n", "a=[x, y, z]", "a: [ x,y,z ]\n"),
    ] {
        check(Format::Yaml, before, command, after);
    }
}

#[test]
fn yaml_members_are_removed_without_their_neighbours() {
    for (before, command, after) in [
        ("# c\na:\n- x\n  # d\n\nb: 1\n", "-a", "# c\n\nb: 1\n"),
        ("a: 1\nb: 2\na: 3\n", "-a", "b: 2\n"),
        ("a: # c\n  - x\n", "-a.0", "a: [] # c\n"),
        ("- a: 1\n  b: 2\n", "-0.a", "- b: 2\n"),
        ("a: [x, y, z]\n", "-a.2", "a: [x, y]\n"),
        ("a: 1\n", "-b", "a: 1\n"),
    ] {
        check(Format::Yaml, before, command, after);
    }
}

#[test]
fn items_move_with_their_comments() {
    let list = "s:\n  # one\n  - t: a # x\n\n  - t: b\n    c:\n    - t: d # y\n";
    let swapped = "s:\n  - t: b\n    c:\n    - t: d # y\n\n  # one\n  - t: a # x\n";
    check(Format::Yaml, list, "s.0->s@2", swapped);
    let nested = "s:\n\n  - t: b\n    c:\n    - t: d # y\n    # one\n    - t: a # x\n";
    check(Format::Yaml, list, "s.0->s.1.c@1", nested);
    let lifted = "s:\n  - t: d # y\n  # one\n  - t: a # x\n\n  - t: b\n    c: []\n";
    check(Format::Yaml, list, "s.1.c.0->s@0", lifted);
    let flow = "- {t: a}\n- {t: b} # x\n";
    check(
        Format::Yaml,
        &flow.replace("- {t: a}", "- t: a"),
        "1->0.c@0",
        "- t: a\n  c:\n    - {t: b} # x\n",
    );
    let folded = "- {t: a, c: [x]} # 1\n- {t: b} # 2\n";
    check(Format::Yaml, folded, "1->0.c@1", "- t: a # 1\n  c:\n    - x\n    - {t: b} # 2\n");
    check(Format::Toml, "a = [\n  1, # x\n  2\n]\n", "a.1->a@0", "a = [\n  2,\n  1 # x\n]\n");
    let tables = "[[m]]\nn = 1\n\n# c\n[[m]]\nn = 2\n";
    check(Format::Toml, tables, "m.1->m@0", "# c\n[[m]]\nn = 2\n\n[[m]]\nn = 1\n");
}

#[test]
fn toml_keys_land_in_their_own_table() {
    for (before, command, after) in [
        ("a  = 'x' # c\n", "a=y", "a  = 'y' # c\n"),
        ("a = 'x'\n", "a=it's", "a = \"it's\"\n"),
        ("a = 1\n\n[p]\nb = 2\n", "d=2021-03-04", "a = 1\nd = 2021-03-04\n\n[p]\nb = 2\n"),
        ("# c\n[p]\n", "a=007", "a = \"007\"\n\n# c\n[p]\n"),
        ("[p]\n  b = 2\n[q]\n", "p.c=[x]", "[p]\n  b = 2\n  c = [\"x\"]\n[q]\n"),
        ("[p]\n[q]\n", "p.c=1.10", "[p]\nc = 1.10\n[q]\n"),
        ("[p.q]\nb = 2\n", "p.c=1", "[p]\nc = 1\n\n[p.q]\nb = 2\n"),
        ("p.b = 2\nz = 1\n", "p.c=1", "p.b = 2\np.c = 1\nz = 1\n"),
        ("a = 1\n", "p.q.c=1", "a = 1\n\n[p.q]\nc = 1\n"),
        ("p = { b = 2 }\n", "p.c=1", "p = { b = 2, c = 1 }\n"),
        ("[[m]]\n  n = 1\n", "m.1={n: 2}", "[[m]]\n  n = 1\n\n[[m]]\n  n = 2\n"),
        ("a = 1\n\n[p]\nb = 2\n", "p=3", "a = 1\np = 3\n"),
        ("[[m]]\nn = 1\n\n[[m]]\nn = 2\n", "-m.1", "[[m]]\nn = 1\n"),
        ("a = [\n  1,\n]\nb = 2\n", "-a", "b = 2\n"),
    ] {
        check(Format::Toml, before, command, after);
    }
}

#[test]
fn json_keeps_its_commas_right() {
    for (before, command, after) in [
        ("{\n    \"a\": 1\n}\n", "b=x", "{\n    \"a\": 1,\n    \"b\": \"x\"\n}\n"),
        ("{\n \"a\": 1,\n \"b\": 2\n}\n", "-b", "{\n \"a\": 1\n}\n"),
        ("{\"a\": [1,2]}\n", "-a.0", "{\"a\": [2]}\n"),
        ("{}\n", "a.b=true", "{\n  \"a\": {\"b\": true}\n}\n"),
    ] {
        check(Format::Json, before, command, after);
    }
}

#[test]
fn a_page_gets_a_block_and_a_refused_change_leaves_no_trace() {
    let file = SourceFile::new("a.md", "Text\n", Encoding::Utf8);
    let mut editor = Editor::of_page(&file, Format::Toml).unwrap();
    assert!(editor.set(&["a".into()], &Value::Null).is_err());
    assert_eq!(editor.text, file.text);
    editor.set(&["a".into()], &"x".into()).unwrap();
    assert!(editor.set(&["a".into(), "b".into()], &"y".into()).is_err());
    editor.insert_item(&["a".into()], 1, &"y".into()).unwrap();
    assert_eq!(editor.into_text(), "+++\na = [\"x\", \"y\"]\n+++\nText\n");
}

#[test]
fn any_text_reads_back_in_any_place() {
    let texts = [
        "",
        " a ",
        "no",
        "1.0",
        "a: b",
        "#",
        "'\"\\",
        "a\nb\n",
        "\n",
        "\u{7f}\u{85}",
        "---",
        "[",
        "*a",
    ];
    for (format, page) in [
        (Format::Yaml, "---\na: x\nb: ['x']\nc: |\n  x\nd:\n- x\n---\n"),
        (Format::Toml, "+++\na = 'x'\nb = ['x']\nc = '''\nx'''\nd = [1]\n+++\n"),
        (Format::Json, "{\"a\": 1, \"b\": [1], \"d\": []}\n"),
    ] {
        let file = SourceFile::new("a.md", page, Encoding::Utf8);
        for (key, text) in ["a", "b.0", "c", "d.0", "e"].iter().flat_map(|k| texts.map(|t| (k, t)))
        {
            let mut editor = Editor::of_page(&file, format).unwrap();
            let steps = steps_of(editor.root(), key);
            assert_eq!(editor.set(&steps, &text.into()), Ok(()), "{text:?}");
            let read = FrontMatter::of_page(&editor.into_text());
            assert_eq!(read.root.follow(&steps).unwrap().value, text.into());
        }
    }
}

#[test]
fn any_edit_of_any_text_reads_back_or_is_refused() {
    let pieces: Vec<&str> =
        "a: |b: |a = |b = |a.b = 1\n|é|1|\n|\n|\r\n|\n  |\n- |- |[|]|{|}|, |'x'| # é|&n |*n|\
        <<: |? |>\n  x|[a]\n|[[a]]\n|\"a\": |\"b\""
            .split('|')
            .collect();
    let mut random = fastrand::Rng::with_seed(3);
    let mut made = 0;
    for _ in 0..3000 {
        let text: String =
            (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let file = SourceFile::new("file", text, Encoding::Utf8);
        for format in [Format::Yaml, Format::Toml, Format::Json] {
            let Ok(mut editor) = Editor::of_file(&file, format) else { continue };
            let keys = ["a", "b", "a.b", "a.0", "a.1", "0", "1", "0.a", "b.a"];
            let [one, other] =
                [(); 2].map(|()| steps_of(editor.root(), keys[random.usize(..keys.len())]));
            let _ = match random.u8(..3) {
                0 => editor.unset(&one),
                1 => editor.insert_item(&one, random.usize(..2), &Value::map([("k", "v".into())])),
                _ => editor.move_item(&one, &other[..other.len() - 1], random.usize(..3)).map(drop),
            };
            if editor.set(&other, &"new".into()).is_ok() {
                let read = FrontMatter::of_file(&editor.into_text(), format);
                assert_eq!(
                    read.root.follow(&other).unwrap().value,
                    "new".into(),
                    "{:?}",
                    file.text
                );
                made += 1;
            }
        }
    }
    assert!(made > 100);
}
