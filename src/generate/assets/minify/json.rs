//! JSON without spaces.

use serde::de::IgnoredAny;

/// The result is `None` if the text is not JSON. A comma before a closing bracket is dropped, as it
/// is by Hugo: themes write JSON with them and count on that.
pub fn minify(text: &str, keeps_numbers: bool) -> Option<String> {
    let bytes = text.as_bytes();
    let mut out = String::with_capacity(text.len());
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'"' => {
                loop {
                    at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)? + 1;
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
            b'}' | b']' if out.ends_with(',') => {
                out.pop();
                out.push(char::from(byte));
            }
            _ if byte.is_ascii_whitespace() => {
                // Two numbers must not run together into one.
                let follows_digit = out.ends_with(|last: char| last.is_ascii_digit());
                if follows_digit && bytes.get(at).is_some_and(u8::is_ascii_digit) {
                    return None;
                }
            }
            _ => out.push(char::from(byte)),
        }
    }
    serde_json::from_str::<IgnoredAny>(&out).ok()?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_last_comma_is_dropped_and_other_faults_are_refused() {
        assert_eq!(minify(r#"[{"a": ",", }, 1, ]"#, false).unwrap(), r#"[{"a":","},1]"#);
        for text in ["[1 2]", "\"a\\", "{a: 1}", "é"] {
            assert_eq!(minify(text, false), None, "{text}");
        }
    }
}
