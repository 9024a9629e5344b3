use super::*;

/// The source of the value at a path such as `a.0.b`.
fn written<'a>(text: &'a str, path: &str) -> &'a str {
    let steps = path.split('.').map(|step| step.parse().map_or_else(|_| step.into(), Step::Index));
    let front = FrontMatter::of_page(text);
    &text[front.root.follow(&steps.collect::<Vec<_>>()).unwrap().range.clone()]
}

#[test]
fn every_shape_of_block_is_found() {
    for (text, format, body) in [
        ("---\ntitle: A\n---\nText", Format::Yaml, "Text"),
        ("\n\n---  \r\ntitle: A\r\n--- \r\nText", Format::Yaml, "Text"),
        ("---\rtitle: A\r---\rText", Format::Yaml, "Text"),
        ("---\ntitle: A\n---", Format::Yaml, ""),
        ("---\ntitle: A\n...\n---\n", Format::Yaml, "---\n"),
        ("+++ \ntitle = 'A'\n+++\n\nText", Format::Toml, "\nText"),
        ("{\n \"title\": \"A\", \"b\": \"}\"\n}\n{Text}", Format::Json, "{Text}"),
    ] {
        let front = FrontMatter::of_page(text);
        assert_eq!((front.format, &text[front.body_start..]), (Some(format), body), "{text:?}");
        assert_eq!(front.root.text_at("title").as_deref(), Some("A"), "{text:?}");
        assert_eq!(front.findings, []);
    }
    let empty = FrontMatter::of_page("---\n---\nText");
    assert_eq!((empty.body_start, empty.findings.len()), (8, 0));
}

#[test]
fn text_is_not_taken_for_front_matter() {
    for text in ["", "---\n\nA rule.\n", "{{< note >}}\n", "Words\n---\na: b\n---\n", "----\n"] {
        let front = FrontMatter::of_page(text);
        assert_eq!((front.format, front.body_start), (None, 0), "{text:?}");
    }
}

#[test]
fn yaml_values_know_their_bytes() {
    let text = "---\né: 'ü'  # c\nempty: # c\nblock: >- # c\n  one\n\n  two\n\nflow: [ a, {b: c} ] # c\n\
        list: # - c\n- x\n-\n- - y\n  - z\n- k: v\n  l: ~\n# c\nanchor: &n \"t\"\nalias: *n\n---\n";
    for (path, source) in [
        ("é", "'ü'"),
        ("empty", ""),
        ("block", ">- # c\n  one\n\n  two"),
        ("flow", "[ a, {b: c} ]"),
        ("flow.1", "{b: c}"),
        ("list", "- x\n-\n- - y\n  - z\n- k: v\n  l: ~"),
        ("list.2", "- y\n  - z"),
        ("list.3", "k: v\n  l: ~"),
        ("anchor", "\"t\""),
        ("alias", "*n"),
    ] {
        assert_eq!(written(text, path), source, "{path}");
    }
}

#[test]
fn toml_and_json_values_know_their_bytes() {
    let toml = "+++\n'é' = 'ü' # c\ndate = 2021-03-04T10:00:00Z\n[[menu.main]]\nname = \"a\"\n\n\
        [[menu.main]]\nlist = [ 1.10 ]\n+++\n";
    assert_eq!(written(toml, "é"), "'ü'");
    assert_eq!(written(toml, "menu.main.0"), "[[menu.main]]\nname = \"a\"");
    assert_eq!(written(toml, "menu.main.1.list.0"), "1.10");
    assert_eq!(FrontMatter::of_page(toml).root.text_at("date").unwrap(), "2021-03-04T10:00:00Z");
    assert_eq!(written("{\"é\": [1, {\"a\": \"\\u00e9\" } ]}", "é.1.a"), "\"\\u00e9\"");
}

#[test]
fn plain_values_get_their_types() {
    let text = "a: 1.10\nb: 007\nc: '3'\nd: -3\ne: !!str 4\nf: 2021-03-04\ng: no\nh: 1e999";
    let root = FrontMatter::of_file(text, Format::Yaml).root;
    let values: Vec<Value> = root.entries().iter().map(|e| e.node.value.clone()).collect();
    let text = |text: &str| Value::Text(text.to_owned());
    assert_eq!(values[..2], [Value::Float(1.1, "1.10".into()), Value::Float(7.0, "007".into())]);
    assert_eq!(values[2..5], [text("3"), Value::Integer(-3), text("4")]);
    assert_eq!(values[5..], [text("2021-03-04"), text("no"), text("1e999")]);
}

#[test]
fn merged_keys_give_way_and_the_last_duplicate_wins() {
    let text = "base: &b {x: 1, y: 2}\nuse:\n  y: 3\n  <<: *b\nbase: 4\n";
    let front = FrontMatter::of_file(text, Format::Yaml);
    let number = |key| front.root.lookup(key).and_then(Node::integer);
    assert_eq!(["use.x", "use.y", "base"].map(number), [Some(1), Some(3), Some(4)]);
    assert_eq!(front.findings.len(), 1);
    assert_eq!(front.findings[0].range.start, text.rfind("base").unwrap());
    assert!(front.error().is_none());
}

#[test]
fn a_half_typed_block_keeps_its_title_and_slug() {
    for text in [
        "---\ntitle: \"A: b\ntags: [x, y\nslug: s\n---\nText",
        "---\ntitle: A: b\nwei\nslug: s\n---\nText",
        "+++\ntitle = \"A: b\ntags = ['x',\nslug = 's'\nslug = 't'\n+++\nText",
        "{\n\"title\": \"A: b\", \"slug\": \"s\",\n\"tags\": [\n}\nText",
        "---\ntitle: 'A: b'\nslug: s\n\nText",
    ] {
        let front = FrontMatter::of_page(text);
        assert!(front.error().is_some(), "{text}");
        assert_eq!(front.root.text_at("title").as_deref(), Some("A: b"), "{text}");
        assert_eq!(front.root.text_at("slug").as_deref(), Some("s"), "{text}");
        assert_eq!(text[front.body_start..].trim(), "Text");
    }
}

#[test]
fn deep_nesting_and_runaway_aliases_are_errors() {
    let mut laughs = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n".to_owned();
    for level in 1..12 {
        laughs += &format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9));
    }
    let deep = "[".repeat(5000);
    for (text, format) in [
        (laughs, Format::Yaml),
        ("a: &a [*a]".to_owned(), Format::Yaml),
        (format!("a: {deep}"), Format::Yaml),
        (format!("a = {deep}"), Format::Toml),
        (deep, Format::Json),
    ] {
        assert!(FrontMatter::of_file(&text, format).error().is_some());
    }
}

#[test]
fn every_range_fits_the_text_whatever_is_typed() {
    fn check(text: &str, node: &Node) {
        assert!(text.get(node.range.clone()).is_some(), "{text:?}");
        for entry in node.entries() {
            assert!(text.get(entry.key_range.clone()).is_some(), "{text:?}");
            check(text, &entry.node);
        }
        if let Value::List(items) = &node.value {
            for item in items {
                check(text, item);
            }
        }
    }
    let pieces: Vec<&str> =
        "a,é,: ,:, = ,\n,\n,\r\n,  ,- ,[,],{,},\",',|,>,#,&a ,*a,? ,<<,!t ,~,.,\t,\u{a0},“,：,\u{1},—"
            .split(',')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..4000 {
        let text: String =
            (0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for format in [Format::Yaml, Format::Toml, Format::Json] {
            let front = FrontMatter::of_file(&text, format).or_lenient(&text);
            check(&text, &front.root);
            assert!(front.findings.iter().all(|finding| text.get(finding.range.clone()).is_some()));
        }
        for opening in ["---\n", "---", "\u{200b}—\ntitle: ", "｛\"title\":"] {
            let page = format!("{opening}{text}\n---\n");
            let front = FrontMatter::of_page(&page).or_lenient(&page);
            check(&page, &front.root);
            assert!(front.findings.iter().all(|finding| page.get(finding.range.clone()).is_some()));
        }
    }
}

#[test]
fn an_error_names_its_true_cause_and_place() {
    for (text, cause, before) in [
        ("---\ntitle:\u{a0}A\nweight: 1\n---\n", "no-break space", "---\ntitle:"),
        ("---\na:\u{a0}1\nb:\u{a0}2\nc: 3\n---\n", "no-break space", "---\na:\u{a0}1\nb:"),
        ("---\ndraft：true\n---\n", "full-width colon", "---\ndraft"),
        ("---\na: Don’t\ndraft：true\n---\n", "full-width colon", "---\na: Don’t\ndraft"),
        ("---\ntitle: “A: b”\n---\n", "curly quote", "---\ntitle: "),
        ("---\ntitle: Don’t: b\n---\n", "holds a colon", "---\ntitle: "),
        ("---\ntitle:A\nweight: 1\n---\n", "needs a space", "---\ntitle:"),
        ("---\ntitle: A\n weight: 1\n---\n", "indented", "---\ntitle: A\n"),
        ("---\ntitle = 'A'\n---\n", "`key: value`", "---\ntitle "),
        ("---\ntitle: a\u{92}\n---\n", "control character", "---\ntitle: a"),
        ("+++\ntitle = “A”\n+++\n", "curly quote", "+++\ntitle = "),
        ("+++\ndraft\u{a0}= true\n+++\n", "no-break space", "+++\ndraft"),
        ("+++\ndraft: true\n+++\n", "`key = value`", "+++\ndraft"),
        ("{\n“draft”: true\n}\n", "curly quote", "{\n"),
    ] {
        let front = FrontMatter::of_page(text);
        let error = front.error().expect(text);
        assert!(error.message.contains(cause), "{text:?}: {}", error.message);
        assert_eq!(&text[..error.range.start], before);
    }
}

#[test]
fn half_a_surrogate_pair_is_forgiven_in_json() {
    let text = "{\"title\": \"\\ud83d \\ud83d\\ude00\"}\nText";
    let front = FrontMatter::of_page(text).or_lenient(text);
    assert_eq!(front.root.text_at("title").as_deref(), Some("\u{fffd} 😀"));
    assert_eq!(&text[front.body_start..], "Text");
}

#[test]
fn rules_and_dashes_in_the_text_are_no_fences() {
    for text in [
        "----\nNote: a rule above.\n----\n",
        "— Hello\ntitle: said she\n—\n",
        "- title: a list\n---\n",
        "{% raw %}\ntitle: A\n",
        "{{ title: A }}\n",
    ] {
        assert_eq!(FrontMatter::of_page(text).format, None, "{text:?}");
    }
}

#[test]
fn what_hugo_forgives_is_read_with_its_places() {
    for (yaml, value, written) in [
        ("a: x\u{1}\u{92}y", "x\u{1}\u{92}y", "x\u{1}\u{92}y"),
        ("a: \nSpring tides ", "Spring tides", "Spring tides"),
        ("a:\n\"b: c\"", "b: c", "\"b: c\""),
        ("b:\n[c]\na: d", "d", "d"),
        ("b: [\n\tc,\n\td\n]\na: e", "e", "e"),
        ("a: \"b\"# c", "b", "\"b\""),
        ("b:\n- c:\n  d\n-\ne\n- %f\na: g", "g", "g"),
        ("b:\n  \t- c\n  - d\na: e", "e", "e"),
        ("a: , it's", ", it's", ", it's"),
        ("a: |\n  b:\n  c\nd:\ne", "b:\nc\n", "|\n  b:\n  c"),
    ] {
        let text = format!("---\n{yaml}\nlast: z\n---\n");
        assert!(FrontMatter::of_page(&text).error().is_some(), "{yaml:?}");
        let front = FrontMatter::of_page(&text).or_lenient(&text);
        assert!(front.error().is_none() && front.findings.len() == 1, "{yaml:?}");
        let read =
            |key| front.root.get(key).map(|it| (it.text().unwrap(), &text[it.range.clone()]));
        assert_eq!(read("a"), Some((value.into(), written)));
        assert_eq!(read("last"), Some(("z".into(), "z")));
    }
    for text in ["---\na: b\nc\n---\n", "---\na:\n\tb: 1\n---\n", "---\na:\nb\n"] {
        assert!(FrontMatter::of_page(text).or_lenient(text).error().is_some(), "{text:?}");
    }
}
