//! From a request to its response. Paths are only ever looked up among the site's outputs, never
//! joined to a folder, so no other file can be reached.

use std::io;
use std::net::{IpAddr, TcpStream};
use std::time::Duration;

use super::http::{self, Request, Response};
use super::reload;
use super::state::State;
use crate::generate::{Body, Preview};
use crate::source::{Error, Result, escape, log, paths};

const TIMEOUT: Duration = Duration::from_secs(30);

pub fn answer(mut stream: TcpStream, state: &State) -> io::Result<()> {
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.set_nodelay(true)?;
    let Some(request) = Request::read(&mut stream) else { return Ok(()) };
    let response = if !matches!(request.method.as_str(), "GET" | "HEAD") {
        Response::text(405, "The preview answers only GET and HEAD.\n")
    } else if state.options.bind.is_loopback() && !request.host.as_deref().is_none_or(is_local) {
        Response::text(403, "Open the preview as localhost, or serve it with --bind 0.0.0.0.\n")
    } else if request.path == reload::EVENTS_PATH {
        return reload::stream_events(&mut stream, state);
    } else if request.path == reload::SCRIPT_PATH {
        Response::new(200, http::media_type(reload::SCRIPT_PATH), reload::SCRIPT)
    } else {
        let (revision, preview) = state.preview();
        let found = preview.and_then(|preview| look_up(&request, &preview, revision));
        found.unwrap_or_else(|error| {
            log::error(&error);
            page_of_our_own(500, "This page cannot be built", &error.to_string(), revision)
        })
    };
    response.send(&request, &mut stream)
}

/// A page on another site can point its own host name at this machine, and would then be allowed
/// to read the drafts. It cannot do that with these names.
fn is_local(host: &str) -> bool {
    let name = match host.strip_prefix('[') {
        Some(rest) => rest.split(']').next(),
        None => host.split(':').next(),
    };
    let name = name.unwrap_or_default().to_ascii_lowercase();
    name == "localhost" || name.ends_with(".localhost") || name.parse::<IpAddr>().is_ok()
}

fn look_up(request: &Request, preview: &Preview, revision: u64) -> Result<Response> {
    let home = preview.site().config().base_url.rooted("/");
    let redirect = |path: &str| Response::redirect([&home, path, &request.query].concat());
    let base = paths::percent_decode(&home);
    let Some(path) = request.path.strip_prefix(&*base) else {
        if request.path == "/" || request.path == base.trim_end_matches('/') {
            return Ok(redirect(""));
        }
        return not_found(request, preview, "", revision);
    };
    let is_folder = path.is_empty() || path.ends_with('/');
    let endings: &[&str] = if is_folder { &["index.html"] } else { &["", ".html"] };
    if let Some(file) = endings.iter().map(|end| [path, end].concat()).find(|f| preview.has(f)) {
        return send(request, preview, &file, 200, revision);
    }
    if preview.has(&format!("{path}/index.html")) {
        return Ok(redirect(&format!("{}/", paths::percent_encode(path))));
    }
    not_found(request, preview, path, revision)
}

/// The 404 page of the language that `path` is in, else the site's, else one of our own.
fn not_found(request: &Request, preview: &Preview, path: &str, revision: u64) -> Result<Response> {
    let of_language = paths::join(path.split('/').next().unwrap_or_default(), "404.html");
    match [of_language.as_str(), "404.html"].into_iter().find(|file| preview.has(file)) {
        Some(file) => send(request, preview, file, 404, revision),
        None => Ok(page_of_our_own(404, "Page not found", &request.path, revision)),
    }
}

fn send(
    request: &Request,
    preview: &Preview,
    file: &str,
    status: u16,
    revision: u64,
) -> Result<Response> {
    let own_type = preview.content_type(file).filter(|kind| !kind.contains(char::is_control));
    let media_type = own_type.as_deref().unwrap_or(http::media_type(file));
    let mut bytes = match preview.body(file)? {
        Body::File(source) if media_type != http::HTML => {
            let response = Response::file(request, media_type, &source);
            return response.map_err(|cause| Error::io("read", file, &cause));
        }
        Body::File(source) => std::fs::read(source).map_err(|e| Error::io("read", file, &e))?,
        Body::Bytes(bytes) => bytes,
    };
    if media_type == http::HTML {
        reload::add_to_page(&mut bytes, revision, &preview.errors(file));
    }
    Ok(Response::new(status, media_type, bytes))
}

/// It reloads like any other, so the real page appears as soon as there is one.
fn page_of_our_own(status: u16, title: &str, detail: &str, revision: u64) -> Response {
    let detail = escape::html(detail);
    let mut html = format!(
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><title>{title}</title>\
         <meta name=\"viewport\" content=\"width=device-width\"><link rel=\"icon\" href=\"data:,\">\
         <body style=\"max-width:48rem;margin:12vh auto;padding:0 1rem;font:1rem/1.6 system-ui\">\
         <h1>{title}</h1><pre style=\"white-space:pre-wrap\">{detail}</pre></body></html>"
    )
    .into_bytes();
    reload::add_to_page(&mut html, revision, &[]);
    Response::new(status, http::HTML, html)
}
