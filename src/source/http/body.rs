//! From the body of an answer to its text.

use std::io::{self, Read};
use std::sync::LazyLock;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use regex::bytes::Regex;
use ureq::Body;
use ureq::http::{HeaderMap, Response, header};

use super::Failure;
use crate::source::Encoding;

/// How far into a page a browser looks for the name of its charset.
const PRESCAN_LENGTH: usize = 1024;

static DECLARATION: LazyLock<Result<Regex, regex::Error>> = LazyLock::new(|| {
    Regex::new(r#"(?i-u)(?:<meta\s[^>]*charset|^<\?xml\s[^>]*encoding)\s*=\s*["']?([\w:.-]+)"#)
});

/// `limit` bounds the bytes both as they are sent and unpacked. The error can follow a colon.
pub fn read_text(response: Response<Body>, limit: u64) -> Result<String, String> {
    let (head, bytes) = read_bytes(response, limit)?.into_parts();
    decode(bytes, &head.headers)
}

/// Like [`read_text`], but the bytes are only unpacked.
pub fn read_bytes(response: Response<Body>, limit: u64) -> Result<Response<Vec<u8>>, String> {
    let (head, body) = response.into_parts();
    let broken = |cause| Failure::from(ureq::Error::from(cause)).to_string();
    let mut bytes = read_within(body.into_reader(), limit, broken)?;
    if !bytes.is_empty() {
        bytes = unpack(bytes, &head.headers, limit)?;
    }
    Ok(Response::from_parts(head, bytes))
}

fn read_within(
    reader: impl Read,
    limit: u64,
    describe: impl FnOnce(io::Error) -> String,
) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    if reader.take(limit + 1).read_to_end(&mut bytes).map_err(describe)? as u64 > limit {
        return Err(format!("it is larger than {} kB", limit >> 10));
    }
    Ok(bytes)
}

fn unpack(mut bytes: Vec<u8>, headers: &HeaderMap, limit: u64) -> Result<Vec<u8>, String> {
    let values = headers.get_all(header::CONTENT_ENCODING).iter();
    let values: Vec<_> = values.map(|value| String::from_utf8_lossy(value.as_bytes())).collect();
    let list = values.join(",").to_ascii_lowercase();
    let codings = list.rsplit(',').map(str::trim).filter(|name| !matches!(*name, "" | "identity"));
    for (layer, coding) in codings.enumerate() {
        let reader: Box<dyn Read> = match coding {
            _ if layer == 2 => return Err("it is packed more than twice".to_owned()),
            "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(&bytes[..])),
            "deflate" if has_zlib_header(&bytes) => Box::new(ZlibDecoder::new(&bytes[..])),
            // Some servers leave out the header that the standard asks for.
            "deflate" => Box::new(DeflateDecoder::new(&bytes[..])),
            _ => return Err(format!("it is packed with {coding}, which Deckle cannot unpack")),
        };
        bytes = read_within(reader, limit, |_| format!("its {coding} data is damaged"))?;
    }
    Ok(bytes)
}

fn has_zlib_header(bytes: &[u8]) -> bool {
    matches!(*bytes, [first, second, ..] if first & 15 == 8 && u16::from_be_bytes([first, second]) % 31 == 0)
}

/// As in a browser, a byte-order mark wins over the header, and that over the page's own word.
fn decode(bytes: Vec<u8>, headers: &HeaderMap) -> Result<String, String> {
    let kind = headers.get(header::CONTENT_TYPE).map(|value| value.as_bytes()).unwrap_or_default();
    let kind = String::from_utf8_lossy(kind).to_ascii_lowercase();
    let encoding = match (encoding_rs::Encoding::for_bom(&bytes), charset(&kind)) {
        (Some((marked, _)), _) => Some(marked),
        (None, Some(label)) => {
            let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
            Some(known.ok_or_else(|| format!("its charset, {label}, is unknown"))?)
        }
        (None, None) if kind.contains("html") || kind.contains("xml") => declared(&bytes),
        (None, None) => None,
    };
    let text = match encoding {
        Some(encoding) => {
            let (text, is_damaged) = encoding.decode_with_bom_removal(&bytes);
            if is_damaged {
                return Err(format!("it is not the {} that it claims to be", encoding.name()));
            }
            text.into_owned()
        }
        None => Encoding::decode(bytes).map_err(|reason| format!("it is not text: {reason}"))?.0,
    };
    if text.contains('\0') {
        return Err("it is not text".to_owned());
    }
    Ok(text)
}

fn charset(content_type: &str) -> Option<&str> {
    let mut parameters = content_type.split(';').filter_map(|part| part.split_once('='));
    let (_, value) = parameters.find(|(name, _)| name.trim() == "charset")?;
    Some(value.trim().trim_matches(['"', '\''])).filter(|label| !label.is_empty())
}

fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let found = DECLARATION.as_ref().ok()?.captures(&bytes[..bytes.len().min(PRESCAN_LENGTH)])?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Some(encoding_rs::Encoding::for_label_no_replacement(&found[1])?.output_encoding())
}

#[cfg(test)]
mod tests {
    use flate2::Compression;
    use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};

    use super::*;

    fn text_of(name: &str, value: &str, bytes: &[u8]) -> Result<String, String> {
        let response = Response::builder().header(name, value).body(Body::builder().data(bytes));
        read_text(response.unwrap(), 2048)
    }

    fn all(mut reader: impl Read) -> Vec<u8> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).unwrap();
        bytes
    }

    #[test]
    fn packed_bodies_are_unpacked_within_the_limit_or_refused() {
        let unpacked = |coding, bytes: &[u8]| text_of("content-encoding", coding, bytes);
        let gzip = |bytes: &[u8]| all(GzEncoder::new(bytes, Compression::best()));
        for (coding, bytes) in [
            ("GZIP", gzip(b"tide")),
            ("gzip, gzip", gzip(&gzip(b"tide"))),
            ("deflate", all(ZlibEncoder::new(&b"tide"[..], Compression::best()))),
            ("deflate", all(DeflateEncoder::new(&b"tide"[..], Compression::best()))),
            ("identity", b"tide".to_vec()),
        ] {
            assert_eq!(unpacked(coding, &bytes).unwrap(), "tide", "{coding}");
        }
        assert_eq!(
            unpacked("gzip", &gzip(&[b'a'; 100_000])).unwrap_err(),
            "it is larger than 2 kB"
        );
        assert_eq!(unpacked("gzip", &gzip(b"tide")[..14]).unwrap_err(), "its gzip data is damaged");
        assert!(unpacked("br", b"tide").unwrap_err().contains("packed with br"));
        assert!(unpacked("identity", &gzip(b"tide")).unwrap_err().starts_with("it is not text"));
    }

    #[test]
    fn the_stated_charset_is_decoded_or_refused() {
        let decoded = |kind, bytes: &[u8]| text_of("content-type", kind, bytes);
        assert_eq!(decoded("text/plain; Charset=\"KOI8-R\"", b"\xcd\xc9\xd2").unwrap(), "мир");
        assert_eq!(decoded("text/plain;charset=shift_jis", b"\x8aC").unwrap(), "海");
        assert_eq!(decoded("text/plain; charset=latin1", "\u{feff}é".as_bytes()).unwrap(), "é");
        assert!(decoded("text/html", b"<meta charset='koi8-r'>\xcd").unwrap().ends_with('м'));
        assert!(decoded("text/plain; charset=runes", b"a").unwrap_err().contains("runes"));
        assert!(decoded("text/plain; charset=utf-8", b"\xe9").unwrap_err().contains("UTF-8"));
    }
}
