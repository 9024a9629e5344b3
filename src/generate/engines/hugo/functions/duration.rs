//! Lengths of time.

use super::arguments::{plain, texts};
use super::template::{Env, FunctionTable, Object, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable =
    &[("time.Duration", duration), ("duration", duration), ("time.ParseDuration", parse_duration)];

const MICROSECOND: i64 = 1_000;
const MILLISECOND: i64 = 1_000_000;
const SECOND: i64 = 1_000_000_000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
/// Each unit with its symbols and its name.
const UNITS: [(i64, &[&str], &str); 6] = [
    (1, &["ns"], "nanosecond"),
    (MICROSECOND, &["us", "µs", "μs"], "microsecond"),
    (MILLISECOND, &["ms"], "millisecond"),
    (SECOND, &["s"], "second"),
    (MINUTE, &["m"], "minute"),
    (HOUR, &["h"], "hour"),
];

/// A number of nanoseconds.
pub struct Duration(i64);

/// The one argument of a method that takes a duration.
pub fn nanoseconds(arguments: &[Value]) -> Result<i128> {
    let [duration] = exactly(arguments)?;
    match *plain(duration) {
        Value::Int(nanoseconds) => Ok(nanoseconds.into()),
        _ => Err(duration.is_not("a duration")),
    }
}

fn duration(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [unit, number] = exactly(arguments)?;
    let unit = &*unit.to_text()?;
    let (size, ..) = UNITS
        .iter()
        .find(|(_, symbols, name)| symbols.contains(&unit) || *name == unit)
        .ok_or_else(|| TemplateError::new(format!("{unit:?} is not a unit of time, as hour is")))?;
    Ok(Value::object(Duration(number.to_int()?.wrapping_mul(*size))))
}

fn parse_duration(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    let wrong = || TemplateError::new(format!("{text:?} is not a duration; write it as 1h30m"));
    Duration::parse(&text).map(Value::object).ok_or_else(wrong)
}

impl Duration {
    pub fn saturating(nanoseconds: i128) -> Self {
        Self(nanoseconds.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }

    fn parse(text: &str) -> Option<Self> {
        let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
        if rest == "0" {
            return Some(Self(0));
        }
        let is_numeric = |character: char| character.is_ascii_digit() || character == '.';
        let mut total = 0_i64;
        loop {
            let (number, after) = rest.split_at(rest.find(|it| !is_numeric(it))?);
            let (symbol, after) = after.split_at(after.find(is_numeric).unwrap_or(after.len()));
            let (size, ..) = UNITS.iter().find(|(_, symbols, _)| symbols.contains(&symbol))?;
            let whole = number.parse::<f64>().ok()? as i64;
            let fraction = number.find('.').and_then(|dot| number[dot..].parse::<f64>().ok());
            let part = (fraction.unwrap_or(0.0) * *size as f64).round() as i64;
            total = total.checked_add(whole.checked_mul(*size)?)?.checked_add(part)?;
            rest = after;
            if rest.is_empty() {
                return Some(Self(if text.starts_with('-') { -total } else { total }));
            }
        }
    }

    fn in_units(&self, unit: i64) -> Value {
        Value::Float((self.0 / unit) as f64 + (self.0 % unit) as f64 / unit as f64)
    }
}

/// `length / unit` with no more decimals than it needs. The unit is a power of ten.
fn decimal(length: i64, unit: i64) -> String {
    let exact = format!("{}.{:02$}", length / unit, length % unit, unit.ilog10() as usize);
    exact.trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Object for Duration {
    fn type_name(&self) -> &'static str {
        "time.Duration"
    }

    fn call(&self, _: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Abs" => Value::object(Self(self.0.saturating_abs())),
            "Hours" => self.in_units(HOUR),
            "Minutes" => self.in_units(MINUTE),
            "Seconds" => self.in_units(SECOND),
            "Milliseconds" => (self.0 / MILLISECOND).into(),
            "Microseconds" => (self.0 / MICROSECOND).into(),
            "Nanoseconds" => self.0.into(),
            "String" => self.text().into(),
            "Round" | "Truncate" => {
                let unit = nanoseconds(arguments)?.max(1);
                let length = i128::from(self.0).abs() + if name == "Round" { unit / 2 } else { 0 };
                Value::object(Self::saturating(length / unit * unit * i128::from(self.0.signum())))
            }
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        let sign = if self.0 < 0 { "-" } else { "" };
        let length = self.0.saturating_abs();
        let seconds = decimal(length % MINUTE, SECOND);
        Some(match length {
            0 => "0s".into(),
            ..MICROSECOND => format!("{sign}{length}ns"),
            MICROSECOND..MILLISECOND => format!("{sign}{}µs", decimal(length, MICROSECOND)),
            MILLISECOND..SECOND => format!("{sign}{}ms", decimal(length, MILLISECOND)),
            SECOND..MINUTE => format!("{sign}{seconds}s"),
            MINUTE..HOUR => format!("{sign}{}m{seconds}s", length / MINUTE),
            HOUR.. => format!("{sign}{}h{}m{seconds}s", length / HOUR, length % HOUR / MINUTE),
        })
    }

    fn is_true(&self) -> bool {
        self.0 != 0
    }

    fn underlying(&self) -> Option<Value> {
        Some(self.0.into())
    }
}
