use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use tiny_http::{Header, Method, Request, Response};

use super::{HOME, findings};
use crate::support::Sandbox;

/// A server on loopback whose paths say how it answers.
struct Server {
    http: Arc<tiny_http::Server>,
    log: Arc<Log>,
}

#[derive(Default)]
struct Log {
    requests: Mutex<Vec<(String, Instant)>>,
    open: AtomicUsize,
    most_open: AtomicUsize,
}

impl Server {
    fn start() -> Self {
        let http = Arc::new(tiny_http::Server::http("127.0.0.1:0").unwrap());
        let server = Self { http: Arc::clone(&http), log: Arc::default() };
        let log = Arc::clone(&server.log);
        thread::spawn(move || {
            for request in http.incoming_requests() {
                let log = Arc::clone(&log);
                thread::spawn(move || answer(request, &log));
            }
        });
        server
    }

    /// A site with a link to each path, one on each line.
    fn site(&self, settings: &str, paths: &[&str]) -> Sandbox {
        let link = |path| format!("[a](http://{}/{path})\n", self.http.server_addr());
        Sandbox::new(&[
            ("deckle.yaml", settings),
            (HOME, &paths.iter().map(link).collect::<String>()),
        ])
    }

    fn times_of(&self, request: &str) -> Vec<Instant> {
        let requests = self.log.requests.lock().unwrap();
        requests
            .iter()
            .filter(|(known, _)| known.contains(request))
            .map(|(_, time)| *time)
            .collect()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.http.unblock();
    }
}

fn answer(request: Request, log: &Log) {
    let line = format!("{} {}", request.method(), request.url());
    let is_first = log.requests.lock().unwrap().iter().all(|(known, _)| *known != line);
    log.requests.lock().unwrap().push((line, Instant::now()));
    log.most_open.fetch_max(log.open.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
    let after = |milliseconds| {
        thread::sleep(Duration::from_millis(milliseconds));
        (200, None)
    };
    let (status, header) = match &request.url()[1..] {
        "no-head" if *request.method() == Method::Head => (404, None),
        "moved" => (301, Some("Location: ./200")),
        "moved-away" => (302, Some("Location: /404")),
        "loop" => (302, Some("Location: /loop")),
        "busy" if is_first => (429, Some("Retry-After: 1")),
        "swamped" => (429, Some("Retry-After: 3600")),
        "silent" => after(3000),
        slow if slow.starts_with("slow") => after(100),
        other => (other.parse().unwrap_or(200), None),
    };
    log.open.fetch_sub(1, Ordering::SeqCst);
    let mut response = Response::empty(status);
    header.into_iter().for_each(|header| response.add_header(header.parse::<Header>().unwrap()));
    // A client that gave up is gone by now.
    let _ = request.respond(response);
}

#[test]
fn only_pages_that_are_gone_are_reported_and_only_when_asked() {
    let server = Server::start();
    let paths = [
        "404",
        "410",
        "moved-away",
        "loop",
        "200",
        "200#part",
        "no-head",
        "moved",
        "401",
        "403",
        "skip",
    ];
    let site = server.site("audit: {ignore: ['*/skip']}", &paths);
    assert_eq!((findings(&site, &[]).len(), server.times_of("").len()), (0, 0));
    let gone = [1, 2, 3, 4].map(|line| format!("external-link {HOME}:{line}"));
    assert_eq!(findings(&site, &["--external"]), gone);
    assert_eq!(["GET /200", "skip", "loop"].map(|it| server.times_of(it).len()), [0, 0, 11]);

    let again = site.succeed(&["check", "--external"]).stdout;
    assert!(again.contains("9 URLs, 3 from the cache, could not tell for 2"), "{again}");
    assert_eq!(["no-head", "GET /410"].map(|it| server.times_of(it).len()), [2, 2]);
}

#[test]
fn a_pause_is_kept_and_a_long_one_leaves_the_host_alone() {
    let server = Server::start();
    server.site("", &["busy"]).succeed(&["check", "--external", "--strict"]);
    let [first, second] = server.times_of("busy")[..] else { panic!("not asked twice") };
    assert!(second - first >= Duration::from_secs(1));

    let run = server.site("", &["swamped"]).succeed(&["check", "--external", "--strict"]);
    assert!(run.stdout.contains("could not tell for 1"), "{}", run.stdout);
    assert_eq!(server.times_of("swamped").len(), 1);
}

#[test]
fn a_host_gets_no_more_than_its_share_of_requests_at_once() {
    let server = Server::start();
    let paths = ["slow1", "slow2", "slow3", "slow4", "slow5", "slow6"];
    server.site("", &paths).succeed(&["check", "--external", "--strict"]);
    assert_eq!(server.times_of("slow").len(), 6);
    assert!(server.log.most_open.load(Ordering::SeqCst) <= 2);
}

#[test]
fn a_time_out_is_no_proof_that_a_page_is_gone() {
    let server = Server::start();
    let site = server.site("audit: {external: {timeout: 1}}", &["silent"]);
    let run = site.succeed(&["check", "--external", "--strict"]);
    assert!(run.stdout.contains("/silent (the server took too long)"), "{}", run.stdout);
}
