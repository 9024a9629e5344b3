//! The spellings of a time that `time.AsTime` takes. They are fewer than those of front matter.

use std::sync::LazyLock;

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};
use regex::{Captures, Regex};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// In these, a word in capitals stands for its pattern in `PARTS`.
const FORMS: [&str; 5] = [
    "YEAR-(?<month>##)-(?<day>##)(?:(?:T| +)CLOCK(?: *OFFSET(?: ZONE)?)?)?",
    "(?:WEEKDAY, )?(?<day>##)[ -]MONTH[ -](?<year>##|####)(?: +SHORT (?:OFFSET|ZONE))?",
    "WEEKDAY MONTH +(?<day>##?) CLOCK(?: OFFSET| ZONE)? YEAR",
    "MONTH +(?<day>##?) CLOCK",
    "(?<hour>##?):(?<minute>##)(?<half>[AP]M)",
];
const PARTS: [(&str, &str); 8] = [
    ("YEAR", "(?<year>####)"),
    ("MONTH", "(?<name>[A-Za-z]{3})"),
    ("WEEKDAY", "[A-Za-z]{3,9}"),
    ("CLOCK", "(?<hour>##?):(?<minute>##):(?<second>##)(?:[.,](?<fraction>#+))?"),
    ("SHORT", "(?<hour>##?):(?<minute>##)(?::(?<second>##))?"),
    ("OFFSET", "(?:(?<utc>Z)|(?<sign>[+-])(?<hours>##):?(?<minutes>##))"),
    ("ZONE", "(?<zone>[A-Z]{3,5})"),
    ("#", "[0-9]"),
];

static PATTERNS: LazyLock<[Regex; 5]> = LazyLock::new(|| {
    FORMS.map(|form| {
        let pattern =
            PARTS.iter().fold(form.to_owned(), |form, (word, part)| form.replace(word, part));
        Regex::new(&format!("^{pattern}$")).expect("the pattern is valid")
    })
});

/// A time without an offset is in `zone`, even if it names another by its abbreviation.
pub fn parse_time(text: &str, zone: &TimeZone) -> Option<ZonedDateTime> {
    let parts = PATTERNS.iter().find_map(|pattern| pattern.captures(text))?;
    let zone = stated_zone(&parts).unwrap_or_else(|| zone.clone());
    // The last day of 9999 is a common way to say "never", and lies just past the last instant.
    let time = in_zone(clock_time(&parts)?, &zone);
    Some(time.unwrap_or_else(|_| Timestamp::MAX.to_zoned_datetime(zone)))
}

fn part<'a>(parts: &Captures<'a>, name: &str) -> &'a str {
    parts.name(name).map_or("", |found| found.as_str())
}

fn clock_time(parts: &Captures<'_>) -> Option<DateTime> {
    let number = |name, absent: i8| part(parts, name).parse().unwrap_or(absent);
    let written_year = part(parts, "year");
    let year = match written_year.parse().unwrap_or(0) {
        year @ 69.. if written_year.len() == 2 => year + 1900,
        year if written_year.len() == 2 => year + 2000,
        year => year,
    };
    let month = match part(parts, "name") {
        "" => number("month", 1),
        name => MONTHS.iter().position(|month| month.eq_ignore_ascii_case(name))? as i8 + 1,
    };
    let hour = match part(parts, "half") {
        "" => number("hour", 0),
        half => number("hour", 0) % 12 + if half == "PM" { 12 } else { 0 },
    };
    let nanoseconds = format!("{:0<9.9}", part(parts, "fraction")).parse().ok()?;
    let [day, minute, second] = [number("day", 1), number("minute", 0), number("second", 0)];
    DateTime::new(year, month, day, hour, minute, second, nanoseconds).ok()
}

fn stated_zone(parts: &Captures<'_>) -> Option<TimeZone> {
    if parts.name("utc").is_some() {
        return Some(TimeZone::UTC);
    }
    let hours: i32 = part(parts, "hours").parse().ok()?;
    let minutes: i32 = part(parts, "minutes").parse().ok()?;
    let is_west = part(parts, "sign") == "-";
    let name = part(parts, "zone");
    if !matches!(name, "" | "UTC") {
        // POSIX counts westwards.
        let sign = if is_west { "+" } else { "-" };
        return TimeZone::posix(&format!("{name}{sign}{hours}:{minutes:02}")).ok();
    }
    let seconds = (hours * 60 + minutes) * if is_west { -60 } else { 60 };
    Offset::from_seconds(seconds).ok().map(TimeZone::fixed)
}

/// The instant that Go picks, also when the clocks show this time twice or never.
pub fn in_zone(clock: DateTime, zone: &TimeZone) -> Result<ZonedDateTime, jiff::Error> {
    let with_offset_at = |instant| zone.to_offset(instant).to_timestamp(clock);
    let guess = with_offset_at(Offset::UTC.to_timestamp(clock)?)?;
    Ok(with_offset_at(guess)?.to_zoned_datetime(zone.clone()))
}
