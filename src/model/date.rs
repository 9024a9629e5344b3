//! Dates as people write them in front matter.

use jiff::civil::{Date, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const NOT_A_DATE: &str = "it is not a date; write it as 2026-04-12 or 2026-04-12T09:30:00+02:00";

/// Reads year-first numbers, or any order with the month as a word. A date without an offset is
/// in `zone`. The error says what is wrong and what to write.
pub fn parse_date(text: &str, zone: &TimeZone) -> Result<ZonedDateTime, &'static str> {
    let text = text.trim();
    if let Some(instant) = unix_time(text) {
        return Ok(instant.to_zoned_datetime(zone.clone()));
    }
    let ((year, month, day), clock) = numeric(text).or_else(|| in_words(text)).ok_or(NOT_A_DATE)?;
    let date = Date::new(year, month, day)
        .map_err(|_| "that day does not exist; check the month and day")?;
    let (time, offset) =
        time_of_day(&clock).ok_or("the time cannot be read; write it as 09:30:00+02:00")?;
    let zone = offset.map_or_else(|| zone.clone(), TimeZone::fixed);
    // The last day of 9999 is a common way to say "never", and lies just past the last instant.
    let zoned = date.to_datetime(time).to_zoned_datetime(zone.clone());
    Ok(zoned.unwrap_or_else(|_| Timestamp::MAX.to_zoned_datetime(zone)))
}

/// Seconds since 1970, as exports from databases have them. A shorter number may be a year or a
/// day without its dashes.
fn unix_time(text: &str) -> Option<Timestamp> {
    if !matches!(text.len(), 9 | 10) || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Timestamp::from_second(text.parse().ok()?).ok()
}

/// Year, month and day, and the text that is left for the time.
type Parts = ((i16, i8, i8), String);

fn numeric(text: &str) -> Option<Parts> {
    let (date, clock) = text.split_once(['T', 't', ' ']).unwrap_or((text, ""));
    let mut numbers = date.splitn(3, ['-', '/', '.']);
    // Any other order is ambiguous.
    let year = numbers.next().filter(|year| year.len() == 4)?.parse().ok()?;
    Some(((year, numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?), clock.to_owned()))
}

/// `04 Mar 2021`, `March 4, 2021`, and the forms of mail headers and `date`.
fn in_words(text: &str) -> Option<Parts> {
    let mut month = None;
    let mut numbers = Vec::new();
    let mut clock = String::new();
    for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
        if word.contains(':') || word.starts_with(['+', '-']) {
            clock.extend([word, " "]);
            continue;
        }
        for part in word.to_lowercase().split(['-', '.']).filter(|part| !part.is_empty()) {
            if part.starts_with(|c: char| c.is_ascii_digit()) {
                numbers.push(part.trim_end_matches(char::is_alphabetic).parse::<i16>().ok()?);
            } else if part.len() >= 3 {
                month = month.or(MONTHS.iter().position(|name| name.starts_with(part)));
            } else if matches!(part, "am" | "pm") {
                return None;
            }
        }
    }
    let (year, day) = match numbers[..] {
        [year @ 100..=9999, day] | [day, year @ 100..=9999] => (year, day),
        [day, year] => (year + if year < 69 { 2000 } else { 1900 }, day),
        _ => return None,
    };
    Some(((year, month? as i8 + 1, day.try_into().ok()?), clock))
}

fn time_of_day(clock: &str) -> Option<(Time, Option<Offset>)> {
    let clock = clock.trim();
    let end = clock.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(clock.len());
    let (digits, zone) = clock.split_at(end);
    let mut numbers = digits.split('.').next()?.split_terminator(':').map(str::parse);
    let mut next = || numbers.next().unwrap_or(Ok(0)).ok();
    let time = Time::new(next()?, next()?, next()?, 0).ok()?;
    let seconds = match zone.split_whitespace().next() {
        None => return Some((time, None)),
        Some("Z" | "z" | "UTC" | "GMT") => 0,
        Some(offset) => {
            let digits = offset.strip_prefix(['+', '-'])?;
            let split = digits.split_once(':').or_else(|| digits.split_at_checked(2));
            let (hours, minutes) = split.unwrap_or((digits, ""));
            let minutes = if minutes.is_empty() { 0 } else { minutes.parse::<u8>().ok()? };
            let seconds = i32::from(hours.parse::<u8>().ok()?) * 3600 + i32::from(minutes) * 60;
            if offset.starts_with('-') { -seconds } else { seconds }
        }
    };
    Some((time, Some(Offset::from_seconds(seconds).ok()?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        Some(parse_date(text, &TimeZone::UTC).ok()?.strftime("%F %T %z").to_string())
    }

    #[test]
    fn spellings_give_the_day_as_written() {
        for (text, expected) in [
            ("2021-03-04", "2021-03-04 00:00:00 +0000"),
            ("2021/3/4", "2021-03-04 00:00:00 +0000"),
            ("2021-03-04T23:30:00.5-0700", "2021-03-04 23:30:00 -0700"),
            ("2021-03-04 00:30 +09:00 JST", "2021-03-04 00:30:00 +0900"),
            ("March 4th, 2021", "2021-03-04 00:00:00 +0000"),
            ("Thu, 04 Mar 2021 10:00:00 +0100", "2021-03-04 10:00:00 +0100"),
            ("Thursday, 04-Mar-21 10:00:00 GMT", "2021-03-04 10:00:00 +0000"),
            ("1614852000", "2021-03-04 10:00:00 +0000"),
            ("9999-12-31T23:59:59Z", "9999-12-30 22:00:00 +0000"),
            ("Thu Mar  4 10:00:00 2021", "2021-03-04 10:00:00 +0000"),
        ] {
            assert_eq!(read(text).as_deref(), Some(expected), "{text}");
        }
    }

    #[test]
    fn impossible_and_ambiguous_dates_are_refused() {
        for text in ["2021-02-30", "01/02/2024", "2021-03-04T25:00", "soon", "", "2021-03-04 é"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
