//! Small text filters, which templates in every language share.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use tera::Value;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Lower case, with a hyphen for each run of anything but `a-z0-9`.
pub fn slugify(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}

/// Drops all that stands between `<` and `>`, and leaves entities. This is Verne's `plainify`,
/// which must give what Verne gives; [`plain_text`](super::html::plain_text) reads HTML properly.
pub fn plainify(html: &str) -> String {
    let mut in_tag = false;
    let shown = html.chars().filter(|&character| {
        let was_in_tag = in_tag;
        in_tag = character == '<' || (in_tag && character != '>');
        !in_tag && !was_in_tag
    });
    shown.collect()
}

/// Encodes all but letters, digits and `-_.~`.
pub fn urlencode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Puts commas between thousands.
pub fn format_number(number: i64) -> String {
    let mut digits = number.unsigned_abs().to_string();
    for index in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(index, ',');
    }
    if number < 0 { format!("-{digits}") } else { digits }
}

/// Compact JSON with sorted keys that cannot end a `<script>` element around it.
pub fn jsonify(value: &Value) -> String {
    let mut json = serde_json::to_value(value).unwrap_or_default();
    json.sort_all_objects();
    json.to_string().replace("</", "<\\/").replace("<!--", "\\u003c!--")
}

/// One line, with single spaces.
pub fn collapse(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
