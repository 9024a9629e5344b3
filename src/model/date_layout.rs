//! Dates in Go's layouts, which show how Monday, 2 January 2006, 15:04:05 would be written.

use jiff::ZonedDateTime;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// Each token with its `strftime` directive. A token comes before those that it starts with.
const TOKENS: [(&str, &str); 26] = [
    ("January", "%B"),
    ("Jan", "%b"),
    ("Monday", "%A"),
    ("Mon", "%a"),
    ("MST", "%Z"),
    ("2006", "%Y"),
    ("Z07:00", "%:z"),
    ("Z0700", "%z"),
    ("-07:00", "%:z"),
    ("-0700", "%z"),
    ("01", "%m"),
    ("02", "%d"),
    ("03", "%I"),
    ("04", "%M"),
    ("05", "%S"),
    ("06", "%y"),
    ("15", "%H"),
    ("1", "%-m"),
    ("2", "%-d"),
    ("3:", "%-I:"),
    ("_2", "%e"),
    ("PM", "%p"),
    ("pm", "%P"),
    ("3", "%-I"),
    ("4", "%-M"),
    ("5", "%-S"),
];

/// How an offset may be shown after `Z` or `-`. A form comes before those that it starts with.
const OFFSETS: [&str; 5] = ["07:00:00", "070000", "07:00", "0700", "07"];

/// Formats a date with all of Go's tokens.
pub fn as_go_does(date: &ZonedDateTime, layout: &str) -> String {
    let mut out = String::new();
    let mut rest = layout;
    while !rest.is_empty() {
        let length = write_go_token(date, rest, &mut out)
            .unwrap_or_else(|| write_token(date, rest, &TOKENS, &mut out));
        rest = &rest[length..];
    }
    out
}

/// Formats a date with the tokens of Verne's templates and Deckle's, in which a lone 3, 4 or 5 is
/// just a digit.
pub fn as_templates_do(date: &ZonedDateTime, layout: &str) -> String {
    let mut out = String::new();
    let mut rest = layout;
    while !rest.is_empty() {
        rest = &rest[write_token(date, rest, &TOKENS[..TOKENS.len() - 3], &mut out)..];
    }
    out
}

pub fn rfc3339(date: &ZonedDateTime) -> String {
    let format =
        if date.offset().is_zero() { "%Y-%m-%dT%H:%M:%SZ" } else { "%Y-%m-%dT%H:%M:%S%:z" };
    date.strftime(format).to_string()
}

/// The abbreviation of the date's zone. A bare offset has none.
pub fn zone_name(date: &ZonedDateTime) -> String {
    let zone = date.time_zone();
    let info = zone.to_offset_info(date.timestamp());
    let is_bare = zone.iana_name().is_none() && info.abbreviation().starts_with(['+', '-']);
    if is_bare { String::new() } else { info.abbreviation().to_owned() }
}

/// Writes the token or the character that `layout` starts with, and gives its length.
fn write_token(
    date: &ZonedDateTime,
    layout: &str,
    tokens: &[(&str, &str)],
    out: &mut String,
) -> usize {
    let Some(&(token, directive)) = tokens.iter().find(|(token, _)| layout.starts_with(token))
    else {
        let length = layout.ceil_char_boundary(1);
        out.push_str(&layout[..length]);
        return length;
    };
    match token {
        "Z07:00" | "Z0700" if date.offset().is_zero() => out.push('Z'),
        "06" => out.push_str(&format!("{:02}", date.year().rem_euclid(100))),
        _ => out.push_str(&jiff::fmt::strtime::format(directive, date).unwrap_or_default()),
    }
    token.len()
}

/// This is like [`write_token`], for what only Go has or reads in its own way.
fn write_go_token(date: &ZonedDateTime, layout: &str, out: &mut String) -> Option<usize> {
    let starts_with = |token| layout.starts_with(token);
    let (text, length) = match layout.as_bytes() {
        [b'J', b'a', b'n', b'a'..=b'z', ..] if !starts_with("January") => ("Jan".into(), 3),
        [b'M', b'o', b'n', b'a'..=b'z', ..] if !starts_with("Monday") => ("Mon".into(), 3),
        [b'M', b'S', b'T', ..] => match zone_name(date) {
            name if name.is_empty() => (offset(date, "0700"), 3),
            name => (name, 3),
        },
        [b'_', ..] if starts_with("_2006") => ("_".into(), 1),
        [b'_', b'_', b'2', ..] => (format!("{:3}", date.day_of_year()), 3),
        [b'0', b'0', b'2', ..] => (format!("{:03}", date.day_of_year()), 3),
        [sign @ (b'Z' | b'-'), ..] => {
            let form = OFFSETS.iter().find(|form| layout[1..].starts_with(**form))?;
            let is_utc = *sign == b'Z' && date.offset().is_zero();
            (if is_utc { "Z".into() } else { offset(date, form) }, 1 + form.len())
        }
        [b'.' | b',', digit @ (b'0' | b'9'), ..] => {
            let after = layout[1..].trim_start_matches(char::from(*digit));
            if after.starts_with(|next: char| next.is_ascii_digit()) {
                return None;
            }
            let length = layout.len() - after.len();
            let mut text = format!("{}{:09}", &layout[..1], date.subsec_nanosecond());
            text.truncate(length);
            if *digit == b'9' {
                text.truncate(text.trim_end_matches(['0', '.', ',']).len());
            }
            (text, length)
        }
        _ => return None,
    };
    out.push_str(&text);
    Some(length)
}

fn offset(date: &ZonedDateTime, form: &str) -> String {
    let sign = if date.offset().is_negative() { '-' } else { '+' };
    let colon = if form.contains(':') { ":" } else { "" };
    let total = date.offset().seconds().abs();
    let [hours, minutes, seconds] = [total / 3600, total / 60 % 60, total % 60];
    let mut text = format!("{sign}{hours:02}{colon}{minutes:02}{colon}{seconds:02}");
    text.truncate(1 + form.len());
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_go_reads_lone_digits_as_the_time() {
        let date: ZonedDateTime = "2024-11-30T17:08:09+00:00[UTC]".parse().unwrap();
        assert_eq!(as_go_does(&date, "3 4 5 Z07:00 Z0700 %"), "5 8 9 Z Z %");
        assert_eq!(as_templates_do(&date, "3 4 5 3:04"), "3 4 5 5:08");
        assert_eq!(rfc3339(&date), "2024-11-30T17:08:09Z");
    }
}
