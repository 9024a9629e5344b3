use super::*;
use crate::generate::templating::{mutations, values};

const DATA: &str = r#"{
    "title": "Rope & \"Tar\"", "zero": "0", "off": false, "nothing": [], "sly": "[% title %]",
    "boats": [{"name": "tug", "tons": 90}, {"name": "Ferry", "tons": 400}],
    "feed": "{\"items\": [{\"n\": 1}, {\"n\": 2}]}"
}"#;

struct Files;

impl Host for Files {
    fn include(&self, name: &str) -> Result<Option<Arc<Template>>> {
        let text = match name {
            "parts/boat.tt" => "<[% boat.name %]>[% title = 'changed' %]",
            "broken.tt" => "\n é [% a b %]",
            "endless.tt" => "[% IF 1; x = BLOCK; INCLUDE endless.tt | html; END; END %]",
            _ => return Ok(None),
        };
        Template::parse(file(name, text)).map(|template| Some(Arc::new(template)))
    }

    fn markdown(&self, text: &str) -> String {
        format!("<p>md:{text}</p>\n")
    }
}

fn file(path: &str, text: &str) -> SourceFile {
    SourceFile::new(path, text, Default::default())
}

fn run(source: &str) -> Result<String> {
    let variables = values::from_json(DATA).unwrap().into_map().unwrap();
    render(&Template::parse(file("layout.tt", source))?, variables, &Files)
}

const CASES: &[(&str, &str)] = &[
    ("[% title %]|[% gone %][% gone.x %][% title.x %]|[% sly %]", "Rope & \"Tar\"||[% title %]"),
    ("[% title | html %] [% 'a b/é' | uri %]", "Rope &amp; &quot;Tar&quot; a%20b%2F%C3%A9"),
    ("[% '/a b?c=é' | url %] [% 'a' | markdown %]", "/a%20b?c=%C3%A9 md:a"),
    ("[% IF zero %]a[% ELSIF off %]b[% ELSIF nothing %]c[% ELSE %]d[% END %]", "c"),
    ("[% UNLESS nothing.size %]a[% END %][% 'b' IF !gone %][% 'c' UNLESS 1 %]", "ab"),
    ("[% gone || zero || 'x' %][% 1 && 'y' %][% 1 == '1' %][% 10 < 9 %]", "xy1"),
    ("[% a = 'x' _ 1; b = a _ \"-$a ${boats.0.name}.\\n\" %][% b %]", "x1-x1 tug.\n"),
    ("[% 1 + 2 * 3 - 1 %] [% 7 / 2 %] [% 7 div 2 %] [% 7 mod 4 %] [% 0.5 %]", "6 3.5 3 3 0.5"),
    ("[% gone ? 'a' : zero ? 'b' : 'it\\'s' %]", "it's"),
    (
        "[% FOREACH b IN boats %][% loop.count _ b.name %][% ',' UNLESS loop.last %][% END %]",
        "1tug,2Ferry",
    ),
    ("[% FOR n = [1, 2, 3, 4]; NEXT IF n == 1; LAST IF n > 3; n; END %]", "23"),
    ("[% m = [\n { k => 'v', 'a b' = 2 }, # note\n] %][% FOR p IN m.0; p.key; END %]", "a bk"),
    ("[% h.a.b = 1; key = 'a'; h.$key.b %][% DEFAULT key = 'z' new = 'n'; key _ new %]", "1an"),
    ("a\n  [%- 1 -%]  \r\nb\n[% x = 1 %]\n[%# 'c' %] [%~ 2 ~%] \n d", "a1b\n\n2d"),
    ("[% INCLUDE parts/boat.tt boat = boats.last %][% title.length %]", "<Ferry>12"),
    ("[% n = 'boat'; INCLUDE \"parts/${n}.tt\" | html %]", "&lt;&gt;"),
    ("[% x = BLOCK %]a[% 1 %][% END; y = x | upper; y %]", "A1"),
    ("[% USE JSON( pretty => 0 ) %][% JSON.deserialize(feed).items.1.n %]", "2"),
    ("[% USE JSON.Escape %][% boats.slice(0, 0).json %]", r#"[{"name":"tug","tons":90}]"#),
    ("[% boats.sort('name').first.name %][% boats.nsort('tons').reverse.0.tons %]", "Ferry400"),
    ("[% title.split(' ').grep('e').join('+') %] [% title.substr(-4, 3) %]", "Rope Tar"),
    (
        "[% title.match('^(R)o').0 _ title.search('z') %][% title.replace('(p)e.*', '$1s$') %]",
        "RRops$",
    ),
    ("[% title | lower | replace(' ', '-') | truncate(9) %]", "rope-&..."),
];

#[test]
fn templates_render_as_in_template_toolkit() {
    for (source, expected) in CASES {
        assert_eq!(run(source).as_deref(), Ok(*expected), "{source}");
    }
}

#[test]
fn anything_else_is_an_error_with_its_place() {
    for (source, expected) in [
        ("\n [% PERL %]1[% END %]", "layout.tt:2:5: Deckle does not run the directive PERL"),
        ("[% USE DBI %]", "layout.tt:1:8: expected `JSON`, found `DBI`"),
        ("[% title | eval %]", "layout.tt:1:12: Deckle has no filter `eval`"),
        ("[% boats.push(1) %]", "layout.tt:1:10: Deckle has no method `push` for a list"),
        ("a [% IF 1 %]", "layout.tt:1:6: this block is never closed"),
        ("[% END %]", "layout.tt:1:4: END does not belong here"),
        ("a [% b", "layout.tt:1:3: this tag is never closed"),
        ("[% 1 / 0 %]", "layout.tt:1:6: this divides by zero"),
        ("[% USE JSON; JSON.deserialize(title) %]", "layout.tt:1:19: this is not JSON"),
        ("[% INCLUDE gone.tt %]", "layout.tt:1:1: there is no file gone.tt"),
        ("[% INCLUDE broken.tt %]", "broken.tt:2:9: expected the end of the tag, found `b`"),
        ("[% INCLUDE endless.tt %]", "endless.tt:1:1: includes and blocks nest more than"),
    ] {
        let error = run(source).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{source}: {error}");
    }
}

#[test]
fn no_input_overflows_the_stack() {
    let many = |part: &str| part.repeat(20_000);
    let wrapping = |step| format!("[% FOR n IN [{}]; {step}; END %]", many("1,"));
    let openers = ["(", "[", "{a=>", "!", "1?1:", "a.${", "a.b(", "IF 1;", "a=BLOCK;"];
    let nested = openers.map(|opener| format!("[% {} %]", many(opener)));
    for source in nested.into_iter().chain([wrapping("x = [x]"), wrapping("x.y = x")]) {
        assert!(run(&source).unwrap_err().message.contains("nest more than"));
    }
    let long = format!("[% {} 1 {} %]", many("1 +"), many("| trim"));
    assert_eq!(run(&long).as_deref(), Ok("20001"));
}

#[test]
fn mutated_templates_render_or_fail_at_a_place() {
    for source in mutations(CASES.iter().map(|(source, _)| *source).collect()) {
        assert!(run(&source).err().is_none_or(|error| error.position.is_some()), "{source}");
    }
}
