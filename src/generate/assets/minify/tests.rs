use super::*;

fn check(language: Language, cases: &[(&str, &str)]) {
    let minifier = Minifier::new(Settings::default());
    for (text, expected) in cases {
        assert_eq!(minifier.minify(language, text).as_deref(), Some(*expected));
    }
}

#[test]
fn css_keeps_the_spaces_that_mean_something() {
    check(
        Language::Css,
        &[
            (
                "/*! k */ a > b , c :hover { d : e  f ! important ; } /* x */",
                "/*! k */a>b,c :hover{d:e f!important}",
            ),
            (
                "a { b: calc( 1px + 2px ) url( x;y ) ' ; ' }",
                "a{b:calc(1px + 2px) url( x;y ) ' ; '}",
            ),
            (
                "@media a and (b: 1) { c { d: e; & :f { g: h } } }",
                "@media a and (b:1){c{d:e;& :f{g:h}}}",
            ),
            ("a { --b: ; --c: { d: e } ; --f:  1,  2 }", "a{--b: ;--c:{ d: e };--f:1,  2}"),
            (".\\31  a, b/**/c { d: e }", ".\\31  a,b/**/c{d:e}"),
            ("@import 'a' ;", "@import 'a';"),
        ],
    );
}

#[test]
fn scripts_keep_their_tokens_and_implied_semicolons() {
    check(
        Language::Js,
        &[
            ("let a = 1 // x\nlet b = a\n++\na", "let a=1\nlet b=a\n++a"),
            ("function f() {\n return\n 1; }", "function f(){return\n1}"),
            ("a = b\n(c)\n.d", "a=b(c).d"),
            ("a = b + +c - -d / /[/] x/g . e + 1 .f", "a=b+ +c- -d/ /[/] x/g.e+1 .f"),
            (
                "a = `x  ${ b + `  ` } // y` ; /a/ instanceof B",
                "a=`x  ${b+`  `} // y`;/a/ instanceof B",
            ),
            ("{ if (a) ; }  { for (var b ; ; ) ; }", "{if(a);}{for(var b;;);}"),
            ("class A { b\n static c = 1\n *d\n e() {} }", "class A{b\nstatic c=1*d\ne(){}}"),
            ("/*! k */ a = b >> c >= d ; import('e')", "/*! k */a=b>>c>=d;import('e')"),
            ("export default a\nexport { b }\nawait c", "export default a\nexport{b}\nawait c"),
        ],
    );
    assert_eq!(js::minify("var a = ;"), None);
    let deep = format!("{}a{}", "(".repeat(5_000), ")".repeat(5_000));
    assert_eq!(js::minify(&deep), Some(deep));
}

// From here on, the expected texts are Hugo's.

#[test]
fn json_has_short_numbers() {
    let text = r#"{ "a \" b" : [1.0, 1000, 100, 0.5, 1.50, -0, 1200000, true] }"#;
    check(Language::Json, &[(text, r#"{"a \" b":[1,1e3,100,0.5,1.5,0,12e5,true]}"#)]);
}

#[test]
fn xml_loses_the_spaces_before_tags() {
    check(
        Language::Xml,
        &[
            (
                "<a> x <b> y </b> z <c/> w <![CDATA[ <<<<<< ]]> v <!-- c --> u </a>",
                "<a>x<b> y</b> z<c/> w<![CDATA[ <<<<<< ]]>v u</a>",
            ),
            (
                "<?xml version=\"1.0\"?>\n<a b = 'c'>\n <d> </d><e>&#34;&#60;&#xA;<![CDATA[<]]></e></a>",
                "<?xml version=\"1.0\"?><a b='c'><d/><e>\"&lt;&#10;&lt;</e></a>",
            ),
        ],
    );
}

#[test]
fn html_loses_what_hugo_takes_from_it() {
    check(
        Language::Html,
        &[
            (
                "<!DOCTYPE html>\n<html>\n<head>\n<title> a  &amp; b </title>\n</head>\n<body>\n a\n\n b <!-- c --> d\n</body>\n</html>\n",
                "<!doctype html><html><head><title>a & b</title></head><body>a\nb d</body></html>",
            ),
            (
                "a <b>b </b> <img> c <b>d </b> <p>e <i></i> <br>",
                "a <b>b </b><img> c <b>d</b><p>e <i></i><br>",
            ),
            (
                "<pre>\n a &quot; <b> x </b></pre> <textarea> <a> </textarea>",
                "<pre>\n a &quot; <b> x </b></pre><textarea> <a> </textarea>",
            ),
            (
                "&hellip; &middot; &#43; &#x21a9; &amp;lt; &#60; &gt; &nbsp;",
                "&mldr; &#183; + &#8617; &amp;lt; &lt; > &nbsp;",
            ),
            (
                r#"<A HREF=" HTTP://e.org/ " id="" class=" a  b " hidden title="it&#39;s &quot;x&quot;" name="n" id="n">"#,
                r#"<a href=http://e.org/ class="a b" hidden title='it&#39;s "x"' name=n id=n>"#,
            ),
            (r#"<input type="text" value="" disabled="disabled" />"#, "<input type=text disabled>"),
            (
                r#"<meta name="viewport" content="width=device-width, initial-scale=1.0">"#,
                r#"<meta name=viewport content="width=device-width,initial-scale=1">"#,
            ),
            (
                r#"<script></script><script type="application/ld+json"> { "a" : 1 } </script><style> a { b : c } </style>"#,
                r#"<script type=application/ld+json>{"a":1}</script><style>a{b:c}</style>"#,
            ),
            (
                "<table><colgroup><col></colgroup></table><select> <option> a </option> </select>",
                "<table><col></table><select><option>a</option></select>",
            ),
            (
                "<!--[if IE]> <p> a </p> <![endif]--><!--# b -->",
                "<!--[if IE]><p>a</p><![endif]--><!--# b -->",
            ),
            (
                r#"a <svg xmlns="http://www.w3.org/2000/svg" version="1.1"> <metadata>m</metadata> <g a:b="c"> </g> <text> d </text></svg> e"#,
                "a <svg><g/><text>d</text></svg> e",
            ),
            (
                r#"<img src="data:image/svg+xml;base64,PHN2Zz48L3N2Zz4=">"#,
                "<img src=data:image/svg+xml,%3Csvg/%3E>",
            ),
        ],
    );
}

#[test]
fn optional_tags_go_where_the_settings_say_so() {
    let html = HtmlSettings {
        keeps_end_tags: false,
        keeps_document_tags: false,
        keeps_default_values: false,
        ..HtmlSettings::default()
    };
    let minifier = Minifier::new(Settings { html, ..Settings::default() });
    let page =
        "<html lang=en><body><p>a</p> <p>b</p><a><p>c</p></a><li><input type=text></li></body>";
    let expected = "<html lang=en><p>a<p>b</p><a><p>c</p></a><li><input>";
    assert_eq!(minifier.minify(Language::Html, page).unwrap(), expected);
}

#[test]
fn any_text_is_minified_without_a_panic() {
    let parts = [
        "<",
        ">",
        "</",
        "/",
        "a",
        "é",
        " ",
        "\n",
        "=",
        "\"",
        "'",
        "&",
        "#",
        ";",
        "<svg",
        "</svg>",
        "<!--",
        "-->",
        "<![CDATA[",
        "]]>",
        "<script>",
        "</script>",
        "<a ",
        "\\",
        "url(",
        ")",
        "{",
        "}",
        "/*",
        "--",
        ":",
        "<?",
        "<!doctype",
        "\0",
        "\r",
    ];
    let minifier = Minifier::new(Settings::default());
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..12)).map(|_| parts[random.usize(..parts.len())]).collect();
        for language in [Language::Css, Language::Svg, Language::Xml, Language::Html] {
            assert!(minifier.minify(language, &text).is_some());
        }
    }
}
