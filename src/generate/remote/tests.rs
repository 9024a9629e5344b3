use std::sync::atomic::{AtomicUsize, Ordering};

use tiny_http::{Header, Response, Server};

use super::*;

/// A server on loopback that counts its requests.
struct Host {
    server: Arc<Server>,
    requests: Arc<AtomicUsize>,
}

impl Host {
    fn start() -> Self {
        let server = Arc::new(Server::http("127.0.0.1:0").unwrap());
        let host = Self { server: Arc::clone(&server), requests: Arc::default() };
        let requests = Arc::clone(&host.requests);
        std::thread::spawn(move || {
            let mut unanswered = Vec::new();
            for request in server.incoming_requests() {
                let count = requests.fetch_add(1, Ordering::SeqCst) + 1;
                let to = |place: &str| {
                    let location = Header::from_bytes("Location", place).unwrap();
                    Response::from_string("").with_status_code(302).with_header(location)
                };
                let response = match request.url() {
                    "/count" => Response::from_string(count.to_string()),
                    "/once" if count == 1 => Response::from_string("first"),
                    "/old/place" => to("../count"),
                    "/circle" => to("/circle"),
                    "/to-ftp" => to("ftp://127.0.0.1/a"),
                    "/large" => Response::from_string("a".repeat(3000)),
                    "/video" => Response::from_string(
                        "<link href='api?a=1&amp;b=2' type=application/json+oembed>",
                    ),
                    "/api?a=1&b=2" => Response::from_string(r#"{"html": "<iframe>"}"#),
                    "/silent" => {
                        unanswered.push(request);
                        continue;
                    }
                    _ => Response::from_string("").with_status_code(503),
                };
                let _ = request.respond(response);
            }
        });
        host
    }

    fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.server.server_addr())
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

#[test]
fn a_copy_serves_until_its_time_is_up_and_always_offline() {
    let host = Host::start();
    let cache = tempfile::tempdir().unwrap();
    let build = |offline, ttl| {
        let remote = Remote::new(Some(cache.path()), offline);
        let [first, second] =
            [(); 2].map(|()| remote.fetch(&host.url("/count"), ttl, Origin::Site));
        assert_eq!(first.problem, second.problem);
        second.content.map(|document| document.text)
    };
    assert_eq!(build(true, DEFAULT_TTL), None);
    assert_eq!(build(false, DEFAULT_TTL).unwrap(), "1");
    assert_eq!(build(false, DEFAULT_TTL).unwrap(), "1");
    assert_eq!(build(false, Duration::ZERO).unwrap(), "2");
    assert_eq!(build(true, Duration::ZERO).unwrap(), "2");
}

#[test]
fn a_stale_copy_stands_in_with_a_warning() {
    let host = Host::start();
    let cache = tempfile::tempdir().unwrap();
    let [_, second] = [(); 2].map(|()| {
        Remote::new(Some(cache.path()), false).fetch(
            &host.url("/once"),
            Duration::ZERO,
            Origin::Site,
        )
    });
    assert_eq!(second.content.unwrap().text, "first");
    assert!(second.problem.unwrap().ends_with("503 Service Unavailable; an older copy is used"));
}

#[test]
fn a_version_1_copy_is_read_and_a_damaged_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let remote = Remote::new(Some(folder.path()), true);
    let read = |stored: &str| {
        let path = remote.cache.path("https://example.org/v", Origin::Site).unwrap();
        crate::source::write_atomically(&path, stored.as_bytes()).unwrap();
        remote.fetch("https://example.org/v", DEFAULT_TTL, Origin::Site).content
    };
    let stored = r#"{"version":1,"fetched":1700000000,
        "document":{"url":"https://example.org/v","text":"1.2","origin":"public"}}"#;
    assert_eq!(read(stored).unwrap().text, "1.2");
    assert!(read(&stored[..40]).is_none());
}

#[test]
fn downloads_keep_to_their_limits() {
    let host = Host::start();
    let remote =
        Remote { limits: Limits { bytes: 2048, ..Limits::default() }, ..Remote::new(None, false) };
    let moved = remote.fetch(&host.url("/old/place"), DEFAULT_TTL, Origin::Site);
    assert_eq!(moved.content.unwrap().url, host.url("/count"));
    for (path, reason) in [
        ("/circle", "it redirects more than 5 times"),
        ("/to-ftp", "only http and https addresses are fetched"),
        ("/large", "it is larger than 2 kB"),
    ] {
        let problem = remote.fetch(&host.url(path), DEFAULT_TTL, Origin::Site).problem.unwrap();
        assert!(problem.ends_with(reason), "{problem}");
    }
    let hasty = Limits { time: Duration::from_millis(50), ..Limits::default() };
    let silence = client::download(&host.url("/silent"), Origin::Site, &hasty);
    assert_eq!(silence.unwrap_err(), "the server took too long");
}

#[test]
fn a_public_source_reaches_neither_a_private_server_nor_its_copy() {
    let host = Host::start();
    let cache = tempfile::tempdir().unwrap();
    let remote = Remote::new(Some(cache.path()), false);
    assert!(remote.fetch(&host.url("/count"), DEFAULT_TTL, Origin::Site).content.is_some());
    let refused = remote.fetch(&host.url("/count"), DEFAULT_TTL, Origin::Public);
    assert!(refused.content.is_none() && refused.problem.unwrap().contains("private address"));
    assert_eq!(host.requests.load(Ordering::SeqCst), 1);
}

#[test]
fn an_embed_is_discovered_from_its_page() {
    let host = Host::start();
    let remote = Remote::new(None, false);
    let embed = |path| remote.embed(&host.url(path), &[], DEFAULT_TTL, Origin::Site);
    assert_eq!(embed("/video").content.unwrap(), "<iframe>");
    assert!(embed("/count").problem.unwrap().ends_with("names no oEmbed provider"));
}
