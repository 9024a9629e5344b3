//! `data:` URLs in the shorter of their two encodings.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};

use crate::generate::assets::minify::{Language, Minifier};

const ESCAPED: &AsciiSet = &{
    let signs = b" \"#%&<>[\\]^`{|}";
    let mut set = CONTROLS.add(signs[0]);
    let mut index = 1;
    while index < signs.len() {
        set = set.add(signs[index]);
        index += 1;
    }
    set
};

/// `url` is what follows `data:`. The result is `None` if it is shortest as it is.
pub fn shorten(minifier: &Minifier, url: &str) -> Option<String> {
    let (header, encoded) = url.split_once(',')?;
    let (media_type, mut data) = match header.strip_suffix(";base64") {
        Some(media_type) => (media_type, BASE64_STANDARD.decode(encoded).ok()?),
        None => (header, percent_decode_str(encoded).collect()),
    };
    let language = Language::of(media_type.split(';').next()?);
    // A page could hold a URL that holds a page, without end.
    if let Some(language) = language.filter(|language| *language != Language::Html)
        && let Ok(text) = str::from_utf8(&data)
        && let Some(minified) = minifier.minify_repeated(language, text)
    {
        data = minified.into_bytes();
    }
    let base64 = format!(";base64,{}", BASE64_STANDARD.encode(&data));
    let percent = format!(",{}", percent_encode(&data, ESCAPED));
    let shorter = if base64.len() < percent.len() { base64 } else { percent };
    if "data:".len() + url.len() < shorter.len() - 1 {
        return None;
    }
    let media_type = media_type.trim_start_matches("text/plain").replace(";charset=us-ascii", "");
    Some(format!("data:{media_type}{shorter}"))
}
