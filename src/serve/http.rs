//! As much HTTP as a browser needs to look at a site: one request on each connection.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::net::TcpStream;
use std::path::Path;

use crate::source::paths;

const LONGEST_HEAD: usize = 64 * 1024;
pub const HTML: &str = "text/html; charset=utf-8";

#[derive(Debug)]
pub struct Request {
    pub method: String,
    /// The path, percent-decoded.
    pub path: String,
    /// The query with its question mark, which is empty if there is none.
    pub query: String,
    pub host: Option<String>,
    range: Option<String>,
}

pub struct Response {
    status: u16,
    headers: Vec<(&'static str, String)>,
    body: Box<dyn Read>,
    length: u64,
}

impl Request {
    /// The result is `None` if what arrives is not a request.
    pub fn read(stream: &mut TcpStream) -> Option<Self> {
        let mut head = Vec::new();
        let mut block = [0; 4096];
        while head.len() < LONGEST_HEAD {
            let size = stream.read(&mut block).ok().filter(|&size| size > 0)?;
            head.extend_from_slice(&block[..size]);
            let mut headers = [httparse::EMPTY_HEADER; 100];
            let mut request = httparse::Request::new(&mut headers);
            if request.parse(&head).ok()?.is_complete() {
                let header = |name: &str| {
                    let found = request.headers.iter().find(|h| h.name.eq_ignore_ascii_case(name));
                    found.map(|header| String::from_utf8_lossy(header.value).into_owned())
                };
                let target = request.path?;
                let (path, query) = target.split_at(target.find('?').unwrap_or(target.len()));
                return Some(Self {
                    method: request.method?.to_owned(),
                    path: paths::percent_decode(path).into_owned(),
                    query: query.to_owned(),
                    host: header("host"),
                    range: header("range"),
                });
            }
        }
        None
    }

    /// The first and last byte asked for, as media players do when they seek.
    fn range_within(&self, length: u64) -> Option<(u64, u64)> {
        let (first, last) = self.range.as_ref()?.strip_prefix("bytes=")?.split_once('-')?;
        let last = if last.is_empty() { u64::MAX } else { last.parse().ok()? };
        let first = first.parse().ok()?;
        let last = last.min(length.checked_sub(1)?);
        (first <= last).then_some((first, last))
    }
}

impl Response {
    pub fn new(status: u16, media_type: &str, body: impl AsRef<[u8]> + 'static) -> Self {
        let headers = vec![("Content-Type", media_type.to_owned())];
        let length = body.as_ref().len() as u64;
        Self { status, headers, length, body: Box::new(io::Cursor::new(body)) }
    }

    pub fn text(status: u16, text: &'static str) -> Self {
        Self::new(status, "text/plain; charset=utf-8", text)
    }

    pub fn redirect(location: String) -> Self {
        let mut response = Self::text(302, "");
        response.headers.push(("Location", location));
        response
    }

    pub fn file(request: &Request, media_type: &str, path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut response = Self::new(200, media_type, "");
        response.length = file.metadata()?.len();
        if let Some((first, last)) = request.range_within(response.length) {
            file.seek(SeekFrom::Start(first))?;
            let range = format!("bytes {first}-{last}/{}", response.length);
            response.headers.push(("Content-Range", range));
            response.status = 206;
            response.length = last - first + 1;
        }
        response.headers.push(("Accept-Ranges", "bytes".to_owned()));
        Ok(Self { body: Box::new(file), ..response })
    }

    pub fn send(mut self, request: &Request, stream: &mut TcpStream) -> io::Result<()> {
        self.headers.push(("Content-Length", self.length.to_string()));
        send_head(stream, self.status, &self.headers)?;
        if request.method != "HEAD" {
            io::copy(&mut self.body.take(self.length), stream)?;
        }
        Ok(())
    }
}

pub fn send_head(
    stream: &mut TcpStream,
    status: u16,
    headers: &[(&str, String)],
) -> io::Result<()> {
    let reason = match status {
        200 => "OK",
        206 => "Partial Content",
        302 => "Found",
        403 => "Forbidden",
        404 => "Not Found",
        405 => "Method Not Allowed",
        _ => "Internal Server Error",
    };
    let mut head = format!("HTTP/1.1 {status} {reason}\r\n");
    head.extend(headers.iter().flat_map(|(name, value)| [name, ": ", value, "\r\n"]));
    head.push_str("Cache-Control: no-cache\r\nConnection: close\r\n\r\n");
    stream.write_all(head.as_bytes())
}

pub fn media_type(path: &str) -> &'static str {
    match paths::extension(path).to_ascii_lowercase().as_str() {
        "html" | "htm" => HTML,
        "css" => "text/css; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "txt" | "md" | "csv" | "yaml" | "yml" | "toml" | "" => "text/plain; charset=utf-8",
        "json" | "map" | "webmanifest" => "application/json",
        "xml" | "rss" | "atom" | "xsl" => "application/xml",
        "pdf" => "application/pdf",
        "wasm" => "application/wasm",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "ico" => "image/x-icon",
        "woff" => "font/woff",
        "woff2" => "font/woff2",
        "ttf" => "font/ttf",
        "otf" => "font/otf",
        "mp4" => "video/mp4",
        "webm" => "video/webm",
        "mp3" => "audio/mpeg",
        "ogg" => "audio/ogg",
        "wav" => "audio/wav",
        "vtt" => "text/vtt",
        _ => "application/octet-stream",
    }
}
