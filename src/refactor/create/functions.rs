//! Hugo's functions for text and time, as far as archetypes use them.

use jiff::ZonedDateTime;
use regex::Regex;

use crate::dialect::title_from_name;
use crate::model::date_layout::{as_go_does, rfc3339};
use crate::source::{capitalise, paths};

/// Every value is text; a time is the text of [`rfc3339`].
pub fn call(name: &str, arguments: &[&str], now: &ZonedDateTime) -> Option<String> {
    let name = name.trim_start_matches("strings.").trim_start_matches("time.").to_lowercase();
    let utc = now.with_time_zone(jiff::tz::TimeZone::UTC);
    Some(match (name.as_str(), arguments) {
        ("replace", [text, old, new]) => text.replace(old, new),
        ("replacere", [pattern, new, text]) => {
            Regex::new(pattern).ok()?.replace_all(text, *new).into_owned()
        }
        ("title", [text]) => title_case(text),
        ("humanize", [text]) => title_from_name(text),
        ("firstupper", [text]) => capitalise(text),
        ("lower" | "tolower", [text]) => text.to_lowercase(),
        ("upper" | "toupper", [text]) => text.to_uppercase(),
        ("urlize" | "anchorize", [text]) => slug(text),
        ("trim", [text, signs]) => text.trim_matches(|c| signs.contains(c)).to_owned(),
        ("trimleft", [signs, text]) => text.trim_start_matches(|c| signs.contains(c)).to_owned(),
        ("trimright", [signs, text]) => text.trim_end_matches(|c| signs.contains(c)).to_owned(),
        ("trimprefix", [prefix, text]) => text.strip_prefix(prefix).unwrap_or(text).to_owned(),
        ("trimsuffix", [suffix, text]) => text.strip_suffix(suffix).unwrap_or(text).to_owned(),
        ("substr" | "slicestr", [text, start]) => text.chars().skip(start.parse().ok()?).collect(),
        ("substr", [text, start, length]) => {
            text.chars().skip(start.parse().ok()?).take(length.parse().ok()?).collect()
        }
        ("slicestr", [text, start, end]) => {
            text.chars().take(end.parse().ok()?).skip(start.parse().ok()?).collect()
        }
        ("path.base", [path]) => paths::file_name(path.trim_end_matches('/')).to_owned(),
        ("default", [fallback, ""]) => (*fallback).to_owned(),
        ("default", [_, text]) => (*text).to_owned(),
        ("jsonify", [text]) => serde_json::to_string(text).ok()?,
        ("print", parts) => parts.concat(),
        ("printf", [format, values @ ..]) => print_formatted(format, values)?,
        ("now", []) => rfc3339(now),
        ("now.year", []) => now.year().to_string(),
        ("now.unix", []) => now.timestamp().as_second().to_string(),
        ("now.format", [layout]) => as_go_does(now, layout),
        ("now.utc.format", [layout]) => as_go_does(&utc, layout),
        ("dateformat" | "format", [layout, time]) if *time == rfc3339(now) => {
            as_go_does(now, layout)
        }
        _ => return None,
    })
}

fn print_formatted(format: &str, values: &[&str]) -> Option<String> {
    let mut parts = format.split('%');
    let mut out = parts.next()?.to_owned();
    for (index, part) in parts.enumerate() {
        let (verb, rest) = part.split_at_checked(1)?;
        match verb {
            "s" | "d" | "v" => out.push_str(values.get(index)?),
            "q" => out.push_str(&serde_json::to_string(values.get(index)?).ok()?),
            _ => return None,
        }
        out.push_str(rest);
    }
    Some(out)
}

fn title_case(text: &str) -> String {
    const SMALL: &str = "a an and as at but by en for if in nor of on or per the to vs via";
    let last = text.matches(' ').count();
    let word = |(index, word): (usize, &str)| {
        let is_small = (1..last).contains(&index) && SMALL.split(' ').any(|small| small == word);
        if is_small { word.to_owned() } else { capitalise(word) }
    };
    text.split(' ').enumerate().map(word).collect::<Vec<_>>().join(" ")
}

/// A title as a file name.
pub fn slug(title: &str) -> String {
    let title = title.to_lowercase().replace(['\'', '’'], "");
    let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}
