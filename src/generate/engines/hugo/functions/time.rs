//! The functions of `time` that give and format times.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::arguments::check_count;
use super::locale::Conventions;
use super::template::{Env, FunctionTable, Result, TemplateError, Value, exactly};
use super::time_parse::parse_time;
use crate::generate::date::build_time;
use crate::model::date_layout::{as_go_does, zone_name};

pub const FUNCTIONS: FunctionTable = &[
    ("time.AsTime", as_time),
    ("time", as_time),
    ("time.Format", format),
    ("dateFormat", format),
    ("time.In", in_zone),
    ("time.Now", now),
    ("now", now),
];

/// Hugo's names for layouts, in the order of [`Conventions::layout`].
const NAMED_LAYOUTS: [&str; 8] = [
    ":date_full",
    ":date_long",
    ":date_medium",
    ":date_short",
    ":time_full",
    ":time_long",
    ":time_medium",
    ":time_short",
];

fn now(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [] = exactly(arguments)?;
    // Themes make unique ids of the nanoseconds, so the clock moves unless it is fixed.
    Ok(build_time().to_zoned_datetime(env.locale().now.time_zone().clone()).into())
}

fn zone(name: &Value) -> Result<TimeZone> {
    match &*name.to_text()? {
        "" | "UTC" => Ok(TimeZone::UTC),
        "Local" => Ok(TimeZone::system()),
        name => TimeZone::get(name)
            .map_err(|_| TemplateError::new(format!("there is no time zone {name:?}"))),
    }
}

pub fn out_of_range(_: jiff::Error) -> TemplateError {
    TemplateError::unsupported("times beyond the year 9999")
}

/// A time, a text or a number of seconds as a time.
pub fn to_time(env: &dyn Env, value: &Value) -> Result<ZonedDateTime> {
    convert(value, &env.locale().time_zone)
}

fn convert(value: &Value, zone: &TimeZone) -> Result<ZonedDateTime> {
    match value {
        Value::Nil => convert(&Value::zero_time(), zone),
        // Hugo keeps only the whole seconds and the offset.
        Value::Time(time) => {
            let whole = time.with().subsec_nanosecond(0).build().map_err(out_of_range)?;
            Ok(whole.timestamp().to_zoned_datetime(TimeZone::fixed(time.offset())))
        }
        Value::Int(seconds) => {
            let instant = Timestamp::from_second(*seconds).map_err(out_of_range)?;
            Ok(instant.to_zoned_datetime(TimeZone::system()))
        }
        Value::Text(text) => parse_time(text, zone).ok_or_else(|| {
            let forms = "2026-04-12 or 2026-04-12T09:30:00+02:00";
            TemplateError::new(format!("\"{text:.80}\" is not a date; write it as {forms}"))
        }),
        _ => Err(value.is_not("a date")),
    }
}

fn as_time(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=2)?;
    match arguments {
        [value, name] => convert(value, &zone(name)?).map(Value::from),
        _ => to_time(env, &arguments[0]).map(Value::from),
    }
}

fn in_zone(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    match exactly(arguments)? {
        [name, Value::Time(time)] => Ok(time.with_time_zone(zone(name)?).into()),
        [_, other] => Err(other.is_not("a time")),
    }
}

fn format(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [layout, value] = exactly(arguments)?;
    format_time(env, &to_time(env, value)?, &layout.to_text()?).map(Value::from)
}

/// A time in one of Go's layouts or Hugo's names for one, with the names of the language.
pub fn format_time(env: &dyn Env, time: &ZonedDateTime, layout: &str) -> Result<String> {
    let conventions = || Conventions::of(&env.locale().tag);
    if let Some(index) = NAMED_LAYOUTS.iter().position(|name| name.eq_ignore_ascii_case(layout)) {
        return Ok(localized(time, conventions()?, index));
    }
    // Hugo replaces English names in the result: the long one if the layout has it, else the short.
    let mut text = as_go_does(time, layout);
    let mut translate =
        |tokens: [&str; 2], name: fn(&Conventions, &ZonedDateTime, bool) -> &'static str| {
            if let Some(token) = tokens.into_iter().find(|token| layout.contains(token)) {
                let is_long = token == tokens[0];
                let english = name(Conventions::of("en")?, time, is_long);
                text = text.replace(english, name(conventions()?, time, is_long));
            }
            Result::Ok(())
        };
    translate(["January", "Jan"], Conventions::month)?;
    translate(["Monday", "Mon"], Conventions::weekday)?;
    Ok(text)
}

fn localized(time: &ZonedDateTime, conventions: &Conventions, layout: usize) -> String {
    let mut parts = conventions.layout(layout).split('%');
    let mut out = parts.next().unwrap_or("").to_owned();
    for (directive, text) in parts.filter_map(|part| part.split_at_checked(1)) {
        match directive {
            "B" | "b" => out.push_str(conventions.month(time, directive == "B")),
            "A" | "a" => out.push_str(conventions.weekday(time, directive == "A")),
            "Y" => out.push_str(&time.year().to_string()),
            "k" => out.push_str(&time.hour().to_string()),
            "K" => out.push_str(&(time.hour() % 12).to_string()),
            "Z" => out.push_str(&zone_name(time)),
            _ => out.push_str(&as_go_does(time, go_token(directive))),
        }
        out.push_str(text);
    }
    out
}

fn go_token(directive: &str) -> &'static str {
    match directive {
        "y" => "06",
        "m" => "01",
        "n" => "1",
        "d" => "02",
        "e" => "2",
        "H" => "15",
        "I" => "03",
        "l" => "3",
        "M" => "04",
        "i" => "4",
        "S" => "05",
        "s" => "5",
        _ => "pm",
    }
}
