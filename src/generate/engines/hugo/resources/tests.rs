//! The expected values are Hugo's answers.

use std::collections::BTreeMap;
use std::sync::Arc;

use tiny_http::{Header, Response, Server};

use super::super::HugoEngine;
use super::super::testing::{build, eval, load, output};
use crate::generate::engine::{Engine, Request, Tools};
use crate::generate::images::qr_code;
use crate::source::Progress;

const ASSETS: &[(&str, &str)] = &[
    ("hugo.toml", "baseURL = 'https://example.org/base/'"),
    ("assets/css/a.css", "a{}\n"),
    ("assets/css/B.css", "b{}\n"),
    ("assets/a.js", "x\n"),
    ("assets/b.js", "y"),
    ("assets/t.txt", "<{{ . }}"),
    ("assets/Hé (1).zip", ""),
];

fn check(files: &[(&str, &str)], table: &[(&str, &str)]) {
    let templates: Vec<String> =
        table.iter().map(|(call, _)| format!("{{{{ {call} }}}}")).collect();
    let prelude =
        r#"{{ $a := resources.Get "css/a.css" }}{{ $q := images.QR "https://gohugo.io" }}"#;
    let output = eval(files, &(prelude.to_owned() + &templates.join("¦")));
    let answers: Vec<&str> = output.split('¦').collect();
    assert_eq!(answers.len(), table.len(), "{output}");
    for ((call, expected), answer) in table.iter().zip(answers) {
        assert_eq!(answer, *expected, "{call}");
    }
}

#[test]
fn assets_are_found_by_path_pattern_and_type() {
    let table = [
        (r#"resources.Get "./css/../css/B.css""#, "/css/B.css"),
        (r#"resources.Get "css/b.css""#, ""),
        (r#"resources.Get "../hugo.toml""#, ""),
        (r#"resources.Match "**""#, "[/css/a.css /css/B.css /Hé (1).zip /t.txt /a.js /b.js]"),
        (r#"resources.Match "/CSS/[!a].*""#, "[/css/B.css]"),
        (r#"resources.Match "**/t.txt""#, "[]"),
        (r#"resources.GetMatch "{b,a}.js""#, "/a.js"),
        (r#"(resources.GetMatch "*.zip").RelPermalink"#, "/base/H%C3%A9%20%281%29.zip"),
        (r#"(index (resources.ByType "application") 0).MediaType"#, "application/zip"),
        (r#"eq $a (resources.Get "/css/a.css")"#, "true"),
        ("$a.Permalink", "https://example.org/base/css/a.css"),
        ("$a.Err", ""),
        ("reflect.IsResource $a", "true"),
        ("reflect.IsImageResource $a", "false"),
    ];
    check(ASSETS, &table);
}

#[test]
fn resources_are_made_once_for_each_of_hugos_keys() {
    let hash = "b05dff2bb378f4dfb3f3ec14d31b4a13";
    let table = [
        (r#"($a | fingerprint "md5").RelPermalink"#, &*format!("/base/css/a.{hash}.css")),
        (r#"($a | fingerprint "md5").Data.Integrity"#, "md5-sF3/K7N49N&#43;z8&#43;wU0xtKEw=="),
        (r#"($a | fingerprint "md5").Name"#, "/css/a.css"),
        (
            r#"($a | fingerprint "md5" | resources.Copy "c.css").RelPermalink"#,
            &format!("/base/c.{hash}.css"),
        ),
        (r#"(resources.Concat "all.js" (resources.Match "*.js")).Content"#, "x\n\n;\ny"),
        (r#"(resources.Concat "all.js" (slice $a)).Content"#, "x\n\n;\ny"),
        (r#"(resources.FromString "s.txt" "one").Content"#, "one"),
        (r#"(resources.FromString "s.txt" "two").Content"#, "two"),
        (r#"(resources.FromString "/../x/../y" "").RelPermalink"#, "/base/y"),
        (r#"(resources.Get "t.txt" | resources.ExecuteAsTemplate "o" 1).Content"#, "&lt;1"),
        (r#"(resources.Get "t.txt" | resources.ExecuteAsTemplate "o" 2).Content"#, "&lt;1"),
        (
            r#"($a | fingerprint "md5" | resources.PostProcess).RelPermalink"#,
            &format!("/base/css/a.{hash}.css"),
        ),
        (r#"not (try (resources.Concat "m" (slice $a (resources.Get "a.js")))).Err"#, "false"),
    ];
    check(ASSETS, &table);
}

#[test]
fn pictures_have_sizes_before_they_have_pixels() {
    let table = [
        ("$q.RelPermalink", "/base/qr_924bf7d80a564b23.png"),
        ("$q.Width", "132"),
        (r#"($q.Fill "20x10 webp").MediaType"#, "image/webp"),
        (r#"($q.Filter (images.Padding 1 2 3 -4 "f00")).Height"#, "136"),
        (r#"($q | images.Filter (slice images.Invert (images.Process "fit 9x90"))).Height"#, "9"),
        (r#"eq ($q.Resize "5X") ($q.Process "resize  5x")"#, "true"),
        (r#"eq ($q.Resize "5x") ($q.Process "5x resize")"#, "false"),
        (r#"eq ($q.Resize "5x") ($q.Filter (images.Process "resize 5x"))"#, "false"),
        ("$q.Colors", "[#ffffff #000000]"),
        ("$q.Meta.Date.IsZero", "true"),
        ("substr ($q.Content | base64Encode) 0 11", "iVBORw0KGgo"),
        ("not (try $a.Width).Err", "false"),
    ];
    check(ASSETS, &table);
    let output = eval(&[], r#"{{ try ((images.QR "a").Resize "5x avif") }}"#);
    assert!(output.contains("does not support processing .avif"), "{output}");
}

#[test]
fn only_what_a_template_links_to_is_published() {
    let home = r#"{{ $a := resources.Get "css/a.css" }}{{ $a.Content }}
        {{ (resources.Get "a.js").Publish }}{{ ($a | resources.Copy "c.css").RelPermalink }}
        {{ $unused := $a | fingerprint "unknown" }}"#;
    let output = build(&[ASSETS, &[("layouts/home.html", home)]].concat()).unwrap();
    let is_asset = |path: &&String| path.ends_with(".css") || path.ends_with(".js");
    assert_eq!(output.keys().filter(is_asset).collect::<Vec<_>>(), ["a.js", "c.css"]);
}

#[test]
fn a_bundle_has_its_files_pages_and_those_of_its_translations() {
    let front_matter = "---\nresources:\n\
        - {src: '*.TXT', name: 't-:counter', params: {A: 1, b: 1}}\n\
        - {src: b.txt, title: 'T :counter', params: {a: 2}}\n---\n";
    let files = [
        ("hugo.toml", "[languages.en]\nweight = 1\n[languages.de]\nweight = 2"),
        ("content/p/index.md", front_matter),
        ("content/p/index.de.md", "---\nslug: anders\n---\n"),
        ("content/p/A b.txt", ""),
        ("content/p/b.txt", ""),
        ("content/p/b.de.txt", ""),
        ("content/p/sub/z.json", ""),
        ("content/p/note.md", "---\ntitle: Note\n---\n"),
    ];
    let layout = r#"{{ range .Resources }}{{ .Name }}|{{ .Title }}|{{ .RelPermalink }}; {{ end }}
{{ (.Resources.Get "./B.txt").Params }} {{ .Resources.GetMatch "a-*" }} {{ .Resources.Match "**/*" }}
{{- (.Resources.Mount "sub" "/m").Get "/m/z.json" }} {{ len (.Resources.ByType "page") }}"#;
    let output = build(&[&files[..], &[("layouts/page.html", layout)]].concat()).unwrap();
    assert_eq!(
        output["p/index.html"],
        "sub/z.json|sub/z.json|/p/sub/z.json; t-1|A b.txt|/p/A%20b.txt; t-2|T 1|/p/b.txt; \
         note.md|Note|; \nmap[a:2 b:1] t-1 [sub/z.json]sub/z.json 1"
    );
    let german = &output["de/anders/index.html"];
    assert!(german.contains("A b.txt|/p/A%20b.txt; b.de.txt|b.de.txt|/de/anders/b.de.txt; \n"));
}

/// A server on loopback. `/echo` answers with the request's method, token and body.
struct Host(Arc<Server>);

impl Host {
    fn start() -> Self {
        let server = Arc::new(Server::http("127.0.0.1:0").unwrap());
        let host = Self(Arc::clone(&server));
        std::thread::spawn(move || {
            for mut request in server.incoming_requests() {
                let response = answer(&mut request);
                let _ = request.respond(response);
            }
        });
        host
    }

    fn url(&self) -> String {
        format!("http://{}", self.0.server_addr())
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.0.unblock();
    }
}

fn answer(request: &mut tiny_http::Request) -> Response<std::io::Cursor<Vec<u8>>> {
    let header = |name: &str, value: &str| Header::from_bytes(name, value).unwrap();
    let typed =
        |bytes: Vec<u8>, kind| Response::from_data(bytes).with_header(header("Content-Type", kind));
    let status = |code: u16| Response::from_data([]).with_status_code(code);
    let body = std::io::read_to_string(request.as_reader()).unwrap();
    let token = request.headers().iter().find(|it| it.field.equiv("Token"));
    let echo = format!("{} {} {body}", request.method(), token.map_or("-", |it| it.value.as_str()));
    match request.url() {
        "/echo" => typed(echo.into(), "text/plain"),
        "/data.json" => typed(br#"{"a": [1, 2]}"#.into(), "text/plain"),
        "/picture" => typed(qr_code("a", "low", 2).unwrap(), "application/octet-stream"),
        "/program" => typed(vec![0, 1, 2], "application/octet-stream"),
        "/broken" => status(500),
        path if let Some(place) = path.strip_prefix("/to?") => {
            status(302).with_header(header("Location", place))
        }
        _ => status(404),
    }
}

fn build_with(tools: &Tools, settings: &str, home: &str) -> BTreeMap<String, String> {
    let (_folder, site) = load(&[("hugo.toml", settings), ("layouts/home.html", home)]);
    let progress = &Progress::default();
    let request = Request { site: &site, tools, assets: &[].into(), previous: None, progress };
    output(&site, &*HugoEngine.renderer(request).unwrap()).unwrap()
}

#[test]
fn remote_resources_keep_to_the_settings_and_are_cached() {
    let host = Host::start();
    let other = Host::start();
    let folder = tempfile::tempdir().unwrap();
    let online = Tools { cache: Some(folder.path().into()), offline: false, ..Tools::detached() };
    let offline = Tools { offline: true, ..online.clone() };
    let allowed = r"security.http.urls = ['^http://127\.0\.0\.1:', '! :\d+/secret']";
    let get = |tools, settings: &str, path: &str, options: &str, action: &str| {
        let call = format!(r#"resources.GetRemote "{}{path}" (dict {options})"#, host.url());
        let home = format!(
            "{{{{ with try ({call}) }}}}{{{{ with .Err }}}}failed{{{{ else with .Value }}}}{action}\
             {{{{ else }}}}none{{{{ end }}}}{{{{ end }}}}"
        );
        build_with(tools, settings, &home).remove("index.html").unwrap()
    };
    let content = "{{ .Content }}";
    let post = r#""method" "post" "body" "b" "headers" (dict "Token" "t")"#;
    assert_eq!(get(&offline, allowed, "/echo", post, content), "failed");
    assert_eq!(get(&online, "", "/echo", post, content), "failed");
    for (path, options, action, expected) in [
        ("/echo", post, content, "POST t b"),
        ("/echo", r#""method" "put""#, content, "failed"),
        ("/to?/echo", post, content, "GET t "),
        (&format!("/to?{}/echo", other.url()), post, content, "GET - "),
        ("/to?/secret", "", content, "failed"),
        ("/data.json", "", "{{ .MediaType }} {{ .Data.Status }}", "application/json 200 OK"),
        ("/picture", "", r#"{{ (.Resize "9x").Height }} {{ path.Ext .RelPermalink }}"#, "9 .png"),
        ("/program", "", content, "failed"),
        ("/broken", "", content, "failed"),
        ("/missing", "", content, "none"),
    ] {
        assert_eq!(get(&online, allowed, path, options, action), expected, "{path}");
    }
    assert_eq!(get(&offline, allowed, "/echo", post, content), "POST t b");
    let old = format!(r#"{{{{ (getJSON "{}/" "data.json").a }}}}"#, host.url());
    assert_eq!(build_with(&online, allowed, &old)["index.html"], "[1 2]");
}

#[test]
fn a_folder_for_a_disabled_language_is_left_out() {
    let output = build(&[
        ("hugo.toml", "disableLanguages = ['fr']\nlanguages = { en.weight = 1, fr.weight = 2 }"),
        ("layouts/page.html", "{{ range .Resources }}{{ .Name }} {{ end }}"),
        ("content/a/index.md", ""),
        ("content/a/index.fr.files/x.txt", ""),
        ("content/a/d.fr/y.txt", ""),
        ("static/d.fr.e/z.txt", ""),
    ])
    .unwrap();
    assert_eq!(output["a/index.html"], "d.fr/y.txt ");
    let texts: Vec<_> = output.keys().filter(|path| path.ends_with(".txt")).collect();
    assert_eq!(texts, ["a/d.fr/y.txt", "d.fr.e/z.txt"]);
}
