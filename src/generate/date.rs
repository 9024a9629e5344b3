//! Dates as template values hold them.

use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

pub use crate::model::date_layout::{as_templates_do as format, rfc3339};

/// Reads RFC 3339, of which the zone and time may be left out.
pub fn parse(text: &str) -> Option<ZonedDateTime> {
    let pieces = Pieces::parse(text.trim()).ok()?;
    let zone = TimeZone::fixed(pieces.to_numeric_offset().unwrap_or(Offset::UTC));
    pieces.date().to_datetime(pieces.time().unwrap_or_default()).to_zoned_datetime(zone).ok()
}

/// The present, unless `SOURCE_DATE_EPOCH` fixes the time so that a build can be repeated.
pub fn build_time() -> Timestamp {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
    let fixed = fixed.and_then(|seconds| Timestamp::from_second(seconds.parse().ok()?).ok());
    fixed.unwrap_or_else(Timestamp::now)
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
