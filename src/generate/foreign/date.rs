//! Dates in Go's layouts, which show how Monday, 2 January 2006, 15:04:05 would be written.

use jiff::ZonedDateTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};

/// Each token with its `strftime` directive. A token comes before those that it starts with.
const TOKENS: [(&str, &str); 22] = [
    ("January", "%B"),
    ("Jan", "%b"),
    ("Monday", "%A"),
    ("Mon", "%a"),
    ("MST", "%Z"),
    ("2006", "%Y"),
    ("Z07:00", "%:z"),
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
];

pub fn format(date: &ZonedDateTime, layout: &str) -> String {
    let (mut out, mut rest) = (String::new(), layout);
    while let Some(character) = rest.chars().next() {
        let Some(&(token, directive)) = TOKENS.iter().find(|(token, _)| rest.starts_with(token))
        else {
            out.push(character);
            rest = &rest[character.len_utf8()..];
            continue;
        };
        match token {
            "Z07:00" if date.offset().is_zero() => out.push('Z'),
            "06" => out.push_str(&format!("{:02}", date.year().rem_euclid(100))),
            _ => out.push_str(&jiff::fmt::strtime::format(directive, date).unwrap_or_default()),
        }
        rest = &rest[token.len()..];
    }
    out
}

/// A date as template values hold it.
pub fn rfc3339(date: &ZonedDateTime) -> String {
    format(date, "2006-01-02T15:04:05Z07:00")
}

/// Reads a date as template values hold it: RFC 3339, of which the zone and time may be left out.
pub fn parse(text: &str) -> Option<ZonedDateTime> {
    let pieces = Pieces::parse(text.trim()).ok()?;
    let zone = TimeZone::fixed(pieces.to_numeric_offset().unwrap_or(Offset::UTC));
    pieces.date().to_datetime(pieces.time().unwrap_or_default()).to_zoned_datetime(zone).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_token_is_replaced() {
        for (date, layout, expected) in [
            ("1967-03-05", "Monday 2 January 2006, é", "Sunday 5 March 1967, é"),
            ("1967-03-05", "Mon 02/01/06 1 Jan MST -0700", "Sun 05/03/67 3 Mar UTC +0000"),
            ("2024-11-30T17:08:09Z", "2006-01-02T15:04:05Z07:00", "2024-11-30T17:08:09Z"),
            ("2024-11-30T17:08:09+02:00", "3:04 PM Z07:00", "5:08 PM +02:00"),
        ] {
            assert_eq!(format(&parse(date).unwrap(), layout), expected);
        }
    }
}
