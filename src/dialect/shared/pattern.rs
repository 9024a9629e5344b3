//! URL patterns such as `/:year/:slug/`.

use jiff::ZonedDateTime;
use jiff::civil::Date;

/// Replaces each `:token`, with any `[…]` after it. `None` if `value_of` does not know one.
pub fn expand_pattern(pattern: &str, value_of: impl Fn(&str) -> Option<String>) -> Option<String> {
    let mut url = String::with_capacity(pattern.len() + 32);
    let mut rest = pattern;
    while let Some((before, after)) = rest.split_once(':') {
        let mut length =
            after.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(after.len());
        if after[length..].starts_with('[') {
            length += after[length..].find(']')? + 1;
        }
        match before.strip_suffix('\\') {
            None if length > 0 => url.extend([before, &value_of(&after[..length])?]),
            plain => url.extend([plain.unwrap_or(before), ":", &after[..length]]),
        }
        rest = &after[length..];
    }
    Some(url + rest)
}

/// The value of a token that comes from the date. An undated page is dated the year 1.
pub fn date_token(token: &str, date: Option<&ZonedDateTime>) -> Option<String> {
    let date = date.map_or(Date::constant(1, 1, 1), ZonedDateTime::date);
    let format = match token {
        "year" => return Some(date.year().to_string()),
        "2006" => "%Y",
        "06" => "%y",
        "month" | "01" => "%m",
        "1" => "%-m",
        "monthname" | "January" => "%B",
        "Jan" => "%b",
        "day" | "02" => "%d",
        "2" => "%-d",
        "weekday" => "%w",
        "weekdayname" | "Monday" => "%A",
        "Mon" => "%a",
        "yearday" => "%-j",
        "20060102" => "%Y%m%d",
        _ => return None,
    };
    jiff::fmt::strtime::format(format, date).ok()
}
