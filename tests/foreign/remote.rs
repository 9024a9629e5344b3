use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use tiny_http::{Response, Server};

use super::{assert_has, lazysite};

/// A server on loopback. What it has no text for is a 404.
struct Host {
    server: Arc<Server>,
    texts: Arc<Mutex<HashMap<String, String>>>,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Host {
    fn start() -> Self {
        let server = Arc::new(Server::http("127.0.0.1:0").unwrap());
        let host =
            Self { server: Arc::clone(&server), texts: Arc::default(), requests: Arc::default() };
        let texts = Arc::clone(&host.texts);
        let requests = Arc::clone(&host.requests);
        std::thread::spawn(move || {
            for request in server.incoming_requests() {
                requests.lock().unwrap().push(request.url().to_owned());
                let text = texts.lock().unwrap().get(request.url()).cloned();
                let status = if text.is_some() { 200 } else { 404 };
                let _ = request.respond(
                    Response::from_string(text.unwrap_or_default()).with_status_code(status),
                );
            }
        });
        host
    }

    /// Returns the text's address.
    fn serve(&self, path: &str, text: &str) -> String {
        self.texts.lock().unwrap().insert(path.to_owned(), text.to_owned());
        self.url(path)
    }

    fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.server.server_addr())
    }

    /// The requests since the last call.
    fn asked(&self) -> Vec<String> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

#[test]
fn a_remote_page_is_fetched_on_build_only_and_kept_for_its_ttl() {
    let host = Host::start();
    let url = host.serve("/a.md", "---\ntitle: Far\n---\n*[% page_title %]*\n");
    let site = lazysite(&[("a.url", &url)]);
    site.succeed(&["list"]);
    site.succeed(&["check"]);
    let run = site.succeed(&["build", "--offline"]);
    assert!(run.stderr.contains("the cache has no copy"), "{run:?}");
    assert_has(&site, "dist/a.html", &["class=\"errorbox\""]);
    assert!(host.asked().is_empty());

    for arguments in [&["build"][..], &["build"], &["build", "--offline"]] {
        site.succeed(arguments);
        assert_eq!(site.read("dist/a.html"), "<p><em>Far</em></p>\n");
    }
    assert_eq!(host.asked(), ["/a.md"]);
}

#[test]
fn a_page_past_its_ttl_is_fetched_again_or_else_its_copy_is_used() {
    let host = Host::start();
    let site = lazysite(&[("a.url", &host.url("/a.md"))]);
    for text in ["one", "two"] {
        host.serve("/a.md", &format!("---\nttl: 0\n---\n{text}\n"));
        site.succeed(&["build"]);
        assert_has(&site, "dist/a.html", &[text]);
    }
    host.texts.lock().unwrap().clear();
    let run = site.succeed(&["build"]);
    assert!(run.stderr.contains("404 Not Found; an older copy is used"), "{run:?}");
    assert_has(&site, "dist/a.html", &["two"]);
}

#[test]
fn remote_values_and_includes_are_data() {
    let host = Host::start();
    let version = host.serve("/VERSION", " 2.1 [% 1 + 1 %]\n");
    let feed = host.serve("/feed.json", r#"{"items": [{"title": "<New>"}]}"#);
    let notes = host.serve("/notes.md", "---\ntitle: Notes\n---\n*[% version %]*\n");
    let page = format!(
        "---\ntt_page_var:\n  feed: url:{feed}\n  gone: url:{}\n---\n[% version %]|[% gone %]\n\n\
         [% USE JSON( pretty => 0 ) %]\n[% FOREACH item IN JSON.deserialize(feed).items %]\n\
         - [% item.title | html %]\n[% END %]\n\n::: include ttl=60\n{notes}\n:::\n",
        host.url("/gone")
    );
    let variables = format!("version: url:{version}\n");
    let site = lazysite(&[("templates/layout.vars", &variables), ("a.md", &page), ("b.md", &page)]);
    let run = site.succeed(&["build"]);
    assert!(run.stderr.contains("public_html/a.md:4:9"), "{run:?}");
    let wanted =
        ["<p>2.1 [% 1 + 1 %]|</p>", "<li>&lt;New&gt;</li>", "<p><em>[% version %]</em></p>"];
    assert_has(&site, "dist/a.html", &wanted);
    assert_eq!(host.asked().len(), 4);
}

#[test]
fn a_remote_page_reads_no_local_file_and_keeps_its_guard() {
    let host = Host::start();
    let texts = [
        "::: include\n/notes.txt\n:::\n",
        "[% INCLUDE notes.txt %]",
        "{{< include \"notes.txt\" >}}",
        "---\ntt_page_var:\n  a: json:/notes.txt\n---\n[% a %]",
        "---\nauth: required\n---\n",
    ];
    let site = lazysite(&[("notes.txt", "\"local\"")]);
    for (index, text) in texts.iter().enumerate() {
        site.write(&format!("public_html/{index}.url"), host.serve(&format!("/{index}"), text));
    }
    site.succeed(&["build"]);
    (0..4).for_each(|index| assert!(!site.read(&format!("dist/{index}.html")).contains("local")));
    assert!(!site.exists("dist/4.html"));
}

#[test]
fn embeds_come_from_a_named_or_discovered_provider_or_stay_links() {
    let host = Host::start();
    host.serve(
        "/named?url=https%3A%2F%2Fwww.example.org%2Fv%3Fa%3D1&format=json",
        r#"{"html": "<iframe>[% 1 %]</iframe>"}"#,
    );
    host.serve("/found", r#"{"html": "<video></video>"}"#);
    let watch =
        host.serve("/watch", "<link rel=alternate type='application/json+oembed' href=/found>");
    let gone = host.url("/gone?a&b");
    let blocks = ["https://www.example.org/v?a=1", &watch, &gone]
        .map(|url| format!("::: oembed\n{url}\n:::\n"));
    let site = lazysite(&[("a.md", &blocks.join("\n"))]);
    site.write(
        "deckle.yaml",
        format!("build:\n  oembed:\n    example.org: {}\n", host.url("/named")),
    );
    let run = site.succeed(&["build"]);
    assert!(run.stderr.contains("public_html/a.md:10:1"), "{run:?}");
    let gone = gone.replace('&', "&amp;");
    let wanted = [
        "<div class=\"oembed\"><iframe>[% 1 %]</iframe></div>",
        "<div class=\"oembed\"><video></video></div>",
        &format!("<div class=\"oembed oembed--failed\"><a href=\"{gone}\">{gone}</a></div>"),
    ];
    assert_has(&site, "dist/a.html", &wanted);
}
