use crate::generate::templating::{mutations, values};

use super::*;
use crate::generate::content::Shortcodes;
use crate::model::BaseUrl;
use crate::source::SourceFile;

const DATA: &str = r#"{
    "page": {"title": "Rope & \"Tar\"", "relpermalink": "/a/", "date": "2021-03-04T00:00:00Z",
             "lastmod": null, "tags": ["sea", "<b>"], "params": {"b": 2, "a": 1, "off": null}},
    "tree": [{"name": "x", "children": [{"name": "y", "children": []}]}, {"name": "z"}]
}"#;

const PARTIALS: [(&str, &str); 4] = [
    (
        "branch.html",
        "{% for n in nodes %}({{ n.name }}{% with nodes = n.children %}\
         {% include 'branch.html' %}{% endwith %}){% endfor %}",
    ),
    ("shortcodes/box.html", "[{{ args.kind | default('plain') }}:{{ body }}]"),
    ("shortcodes/native.html", "the file"),
    ("broken.html", "\n é {{ nobody }}"),
];

fn render(source: &str) -> Result<String> {
    let files = PARTIALS.into_iter().chain([("page.html", source)]).map(|(name, text)| {
        (name.to_owned(), SourceFile::new(format!("templates/{name}"), text, Default::default()))
    });
    let mut shortcodes = Shortcodes::default();
    shortcodes.register("native", |call| {
        Ok(format!("{}{}", call.body(), call.argument("n").unwrap_or("")))
    });
    let helpers = Helpers {
        base_url: BaseUrl::parse("https://example.org/manual/").unwrap(),
        markdownify: Arc::new(|text| format!("<p>{}</p>\n", text.trim_matches('\n'))),
        shortcodes,
    };
    let variables = values::from_json(DATA).unwrap().into_map().unwrap();
    VerneTemplates::parse(&files.collect(), helpers).render_named("page.html", &variables)
}

const CASES: &[(&str, &str)] = &[
    ("{{ page.title }} {{ page.tags }}", "Rope &amp; &#34;Tar&#34; sea&lt;b&gt;"),
    ("{{ page.nothing.more }}{{ page.tags[9] }}{{ page }}{{ page['tags'][0] }}", "sea"),
    ("{{ '<' | safe }}{{ '<' | escape }}{{ '<' | safe | upper }}", "<&amp;lt;&lt;"),
    ("a\n  {% if 1 %}\r\n  b\n  {% endif %}\nc {{- 1 -}} \n d{# {{ #}\n", "a\n  b\nc1d\n"),
    ("{% if 0 %}a{% elif '' %}b{% elif page.tags %}c{% else %}d{% endif %}", "c"),
    ("{{ '' | safe and page.lastmod }} {{ 0 or none }} {{ not 1 == 2 }}", "true false true"),
    ("{{ 1 == '1' }} {{ 1 < 'a' }} {{ -1 <= 0 }} {{ 'b' > 'a' }}", "false false true true"),
    ("{{ page.date == page.date }} {{ page.tags != page.tags }}", "false true"),
    ("{{ 'sea' in page.tags }} {{ 'op' in page.title }} {{ 1 in none }}", "true true false"),
    ("{{ x is defined }} {{ x is none }} {{ page.params.off is not defined }}", "false true true"),
    ("{{ none is empty }} {{ 0 is empty }} {{ page.date is string }}", "true false false"),
    ("{% for k, v in page.params %}{{ k }}{{ v }}{% endfor %}", "a1b2off"),
    ("{% for k in page.params %}{{ k }}{{ loop.reverse_index }}{% endfor %}", "a3b2off1"),
    ("{% for i, t in tree %}{{ i }}{{ loop.index }}{{ loop.last }}{% endfor %}", "01false12true"),
    ("{% with nodes = tree %}{% include './branch.html' %}{% endwith %}", "(x(y))(z)"),
    ("{{ '' | default('x') }}{{ 0 | default(1) }}{{ default(none, 'y') }}", "x0y"),
    ("{{ 'été' | length }} {{ 'été' | truncate(4) }} {{ 'ab' | truncate(2) }}", "5 ét… ab"),
    ("{{ ' Node.js, é! ' | slugify }} {{ 'a b/é~' | urlencode }}", "node-js a%20b%2F%C3%A9~"),
    ("{{ relurl('a/') }} {{ '/manual/a' | absurl }}", "/manual/a/ https://example.org/manual/a"),
    ("{{ 'a' | markdownify | plainify | trim }} {{ -1234567 | format_number }}", "a -1,234,567"),
    (
        "{{ page.date | format_date('Jan 2, 2006') }}{{ page.lastmod | format_date('2') }}",
        "Mar 4, 2021",
    ),
    ("{{ 7 | printf('%03d%% %s %v', 'a') }}", "007% a %v"),
    ("{{ 'a,b' | split(',') | join('\\t') | replace('a', 'c') }}", "c\tb"),
    ("{{ page.params | jsonify }}{{ '</x>' | jsonify }}", r#"{"a":1,"b":2,"off":null}"<\/x>""#),
    (
        "{% shortcode box %}{% shortcode box kind='tip' %}\n    {{ 1 }}\n{% endshortcode %}",
        "[plain:][tip:<p>1</p>]",
    ),
    ("{% shortcode native n=7 %}a{% endshortcode %}", "<p>a</p>7"),
];

#[test]
fn templates_render_as_in_verne() {
    for (source, expected) in CASES {
        assert_eq!(render(source).as_deref(), Ok(*expected), "{source}");
    }
}

#[test]
fn errors_name_the_file_line_and_column() {
    for (source, expected) in [
        ("\n{{ pag }}", "page.html:2:4: there is no variable `pag`"),
        ("{% include 'broken.html' %}", "broken.html:2:7: there is no variable `nobody`"),
        ("{% include '../x' %}", "page.html:1:1: there is no template ../x"),
        ("{{ 1 | uper }}", "page.html:1:8: there is no filter `uper`; did you mean `upper`?"),
        ("{{ 1 | default }}", "page.html:1:8: an argument is missing"),
        ("{{ page.title.x }}", "page.html:1:14: a string has no field `x`"),
        ("{{ 1 + 2 }}", "page.html:1:6: expected `}}`, found `+`; Verne templates have no arith"),
        ("a {% set x = 1 %}", "page.html:1:3: Verne templates have no `set` statement"),
        ("\n {% if 1 %}", "page.html:2:2: this is never closed; add {% endif %}"),
        ("{% if 1 %}{% endfor %}", "page.html:1:11: `endfor` does not belong here"),
        ("{% shortcode gone %}", "page.html:1:1: there is no shortcode gone"),
        ("{% include 'page.html' %}", "page.html:1:1: includes and blocks nest more than"),
    ] {
        let error = render(source).unwrap_err().to_string();
        assert!(error.starts_with(&format!("templates/{expected}")), "{source}: {error}");
    }
}

#[test]
fn no_input_overflows_the_stack() {
    let many = |part: &str| part.repeat(20_000);
    for source in [
        format!("{{{{ {}", many("(")),
        format!("{{{{ {}", many("not ")),
        many("{% if 1 %}"),
        many("{% shortcode box %}") + &many("{% endshortcode %}"),
    ] {
        assert!(render(&source).unwrap_err().message.contains("nest more than"));
    }
    let long = format!("{{{{ 'a'{} {} }}}}", many("|trim"), many("and 1 "));
    assert_eq!(render(&long).as_deref(), Ok("true"));
}

#[test]
fn mutated_templates_render_or_fail_at_a_place() {
    for source in mutations(CASES.iter().map(|(source, _)| *source).collect()) {
        assert!(render(&source).err().is_none_or(|error| error.position.is_some()), "{source}");
    }
}
