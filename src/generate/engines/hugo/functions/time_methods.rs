//! The methods of a time, and the months, weekdays and zones that they give.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::arguments::with_text;
use super::duration::{Duration, nanoseconds};
use super::template::{Env, Object, Result, TemplateError, Value, exactly, format};
use super::time::out_of_range;
use super::time_parse::in_zone;
use crate::model::date_layout::{MONTHS, WEEKDAYS, as_go_does, zone_name};

/// Go rounds times by their distance from the start of the year 1.
const YEAR_ONE: i128 = -62_135_596_800_000_000_000;

/// Calls a method of a time.
pub fn method(
    _: &dyn Env,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let Value::Time(time) = receiver else { return Ok(None) };
    let instant = time.timestamp().as_nanosecond();
    let other = || match exactly(arguments)? {
        [Value::Time(other)] => Ok(other.timestamp().as_nanosecond()),
        [other] => Err(other.is_not("a time")),
    };
    let moved = |nanoseconds: i128| {
        let instant = Timestamp::from_nanosecond(nanoseconds).map_err(out_of_range)?;
        Result::Ok(Value::from(instant.to_zoned_datetime(time.time_zone().clone())))
    };
    Ok(Some(match name {
        "Format" => with_text(arguments, |layout| as_go_does(time, layout))?,
        "After" => (instant > other()?).into(),
        "Before" => (instant < other()?).into(),
        "Equal" => (instant == other()?).into(),
        "Compare" => Value::Int(instant.cmp(&other()?) as i64),
        "Sub" => Value::object(Duration::saturating(instant - other()?)),
        "Add" => moved(instant + nanoseconds(arguments)?)?,
        "AddDate" => add_date(time, arguments)?.into(),
        "Round" | "Truncate" => {
            let unit = nanoseconds(arguments)?.max(1);
            let over = (instant - YEAR_ONE).rem_euclid(unit);
            moved(instant - over + if name == "Round" && 2 * over >= unit { unit } else { 0 })?
        }
        "In" => {
            let [zone] = exactly(arguments)?;
            let Location(zone) = zone.downcast().ok_or_else(|| zone.is_not("a time zone"))?;
            time.with_time_zone(zone.clone()).into()
        }
        "String" => format::print(receiver).into(),
        "GoString" | "MarshalJSON" | "MarshalText" | "MarshalBinary" | "AppendFormat" => {
            return Err(TemplateError::unsupported(format!("the method {name} of a time")));
        }
        _ => return Ok(property(time, name)),
    }))
}

fn property(time: &ZonedDateTime, name: &str) -> Option<Value> {
    let instant = time.timestamp().as_nanosecond();
    let since_1970 = |unit: i128| Value::Int(instant.div_euclid(unit) as i64);
    Some(match name {
        "Year" => Value::Int(time.year().into()),
        "Month" => month(time.month()),
        "Day" => Value::Int(time.day().into()),
        "Hour" => Value::Int(time.hour().into()),
        "Minute" => Value::Int(time.minute().into()),
        "Second" => Value::Int(time.second().into()),
        "Nanosecond" => Value::Int(time.subsec_nanosecond().into()),
        "YearDay" => Value::Int(time.day_of_year().into()),
        "Weekday" => {
            let number = time.weekday().to_sunday_zero_offset();
            Value::object(Named {
                type_name: "time.Weekday",
                name: WEEKDAYS[number as usize],
                number,
            })
        }
        "Unix" => since_1970(1_000_000_000),
        "UnixMilli" => since_1970(1_000_000),
        "UnixMicro" => since_1970(1_000),
        "UnixNano" => since_1970(1),
        "IsZero" => (instant == YEAR_ONE).into(),
        "IsDST" => time.time_zone().to_offset_info(time.timestamp()).dst().is_dst().into(),
        "UTC" => time.with_time_zone(TimeZone::UTC).into(),
        "Local" => time.with_time_zone(TimeZone::system()).into(),
        "Location" => Value::object(Location(time.time_zone().clone())),
        _ => return None,
    })
}

/// Days past the end of a month run over into the next, so 31 January and a month is in March.
fn add_date(time: &ZonedDateTime, arguments: &[Value]) -> Result<ZonedDateTime> {
    let mut numbers = [0; 3];
    for (number, argument) in numbers.iter_mut().zip(exactly::<3>(arguments)?) {
        // Anything larger is out of range anyway, and this keeps the sums from overflowing.
        *number = argument.to_int()?.clamp(i32::MIN.into(), i32::MAX.into());
    }
    let [years, months, days] = numbers;
    let months = (i64::from(time.year()) + years) * 12 + i64::from(time.month()) - 1 + months;
    let year = i16::try_from(months.div_euclid(12)).unwrap_or(i16::MAX);
    let days = SignedDuration::from_hours(24 * (i64::from(time.day()) - 1 + days));
    Date::new(year, months.rem_euclid(12) as i8 + 1, 1)
        .and_then(|first| first.to_datetime(time.time()).checked_add(days))
        .and_then(|clock| in_zone(clock, time.time_zone()))
        .map_err(out_of_range)
}

/// The month with this number, from 1 to 12.
pub fn month(number: i8) -> Value {
    let name = MONTHS[(number - 1).rem_euclid(12) as usize];
    Value::object(Named { type_name: "time.Month", name, number })
}

/// A month or a weekday, which is a number that prints as a name.
struct Named {
    type_name: &'static str,
    name: &'static str,
    number: i8,
}

impl Object for Named {
    fn type_name(&self) -> &'static str {
        self.type_name
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok((name == "String").then(|| self.name.into()))
    }

    fn text(&self) -> Option<String> {
        Some(self.name.to_owned())
    }

    fn is_true(&self) -> bool {
        self.number != 0
    }

    fn underlying(&self) -> Option<Value> {
        Some(Value::Int(self.number.into()))
    }
}

struct Location(TimeZone);

impl Object for Location {
    fn type_name(&self) -> &'static str {
        "*time.Location"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok((name == "String").then(|| self.text().into()))
    }

    fn text(&self) -> Option<String> {
        let abbreviation = || zone_name(&Timestamp::UNIX_EPOCH.to_zoned_datetime(self.0.clone()));
        Some(self.0.iana_name().map_or_else(abbreviation, str::to_owned))
    }
}
