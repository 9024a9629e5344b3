//! Dates in Go's layouts, which show how Monday, 2 January 2006, 15:04:05 would be written.

use jiff::ZonedDateTime;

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

/// Formats a date with the tokens of Hugo's archetypes.
pub fn as_go_does(date: &ZonedDateTime, layout: &str) -> String {
    format(date, layout, &TOKENS)
}

/// Formats a date with the tokens of Verne's templates and Deckle's, in which a lone 3, 4 or 5 is
/// just a digit.
pub fn as_templates_do(date: &ZonedDateTime, layout: &str) -> String {
    format(date, layout, &TOKENS[..TOKENS.len() - 3])
}

pub fn rfc3339(date: &ZonedDateTime) -> String {
    let format =
        if date.offset().is_zero() { "%Y-%m-%dT%H:%M:%SZ" } else { "%Y-%m-%dT%H:%M:%S%:z" };
    date.strftime(format).to_string()
}

fn format(date: &ZonedDateTime, layout: &str, tokens: &[(&str, &str)]) -> String {
    let mut out = String::new();
    let mut rest = layout;
    while let Some(character) = rest.chars().next() {
        let Some(&(token, directive)) = tokens.iter().find(|(token, _)| rest.starts_with(token))
        else {
            out.push(character);
            rest = &rest[character.len_utf8()..];
            continue;
        };
        match token {
            "Z07:00" | "Z0700" if date.offset().is_zero() => out.push('Z'),
            "06" => out.push_str(&format!("{:02}", date.year().rem_euclid(100))),
            _ => out.push_str(&jiff::fmt::strtime::format(directive, date).unwrap_or_default()),
        }
        rest = &rest[token.len()..];
    }
    out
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
