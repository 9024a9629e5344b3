//! JSON without spaces.

use serde::de::IgnoredAny;

/// The result is `None` if the text is not JSON.
pub fn minify(text: &str, keeps_numbers: bool) -> Option<String> {
    serde_json::from_str::<IgnoredAny>(text).ok()?;
    let bytes = text.as_bytes();
    let mut out = String::with_capacity(text.len());
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'"' => {
                loop {
                    at += memchr::memchr2(b'"', b'\\', &bytes[at..])? + 1;
                    if bytes[at - 1] == b'"' {
                        break;
                    }
                    at += 1;
                }
                out.push_str(&text[start..at]);
            }
            b'-' | b'0'..=b'9' if !keeps_numbers => {
                at += bytes[at..].iter().take_while(|it| b"0123456789.eE+-".contains(it)).count();
                write_number(&mut out, &text[start..at]);
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => out.push(char::from(byte)),
        }
    }
    Some(out)
}

fn write_number(out: &mut String, number: &str) {
    if number.contains(['e', 'E']) {
        return out.push_str(number);
    }
    let has_fraction = number.contains('.');
    let number =
        if has_fraction { number.trim_end_matches('0').trim_end_matches('.') } else { number };
    let digits = number.trim_end_matches('0');
    match number.len() - digits.len() {
        _ if number == "-0" => out.push('0'),
        zeros @ 3.. => out.push_str(&format!("{digits}e{zeros}")),
        _ => out.push_str(number),
    }
}
