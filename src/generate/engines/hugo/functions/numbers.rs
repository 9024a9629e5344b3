//! The functions of `lang` that format numbers.

use super::arguments::check_count;
use super::locale::{Conventions, NumberStyle};
use super::template::{Env, FunctionTable, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("lang.FormatNumber", |env, arguments| number(env, NumberStyle::Plain, arguments)),
    ("lang.FormatPercent", |env, arguments| number(env, NumberStyle::Percent, arguments)),
    ("lang.FormatCurrency", |env, arguments| money(env, NumberStyle::Currency, arguments)),
    ("lang.FormatAccounting", |env, arguments| money(env, NumberStyle::Accounting, arguments)),
    ("lang.FormatNumberCustom", custom),
    ("lang.NumFmt", custom),
];

const PRECISION_LIMIT: i64 = 20;

fn number(env: &dyn Env, style: NumberStyle, arguments: &[Value]) -> Result<Value> {
    let [precision, number] = exactly(arguments)?;
    Ok(localized(env, style, precision, number)?.replace("%%", "%").into())
}

fn money(env: &dyn Env, style: NumberStyle, arguments: &[Value]) -> Result<Value> {
    let [precision, currency, number] = exactly(arguments)?;
    let symbol = Conventions::of(&env.locale().tag)?.symbol(&currency.to_text()?)?;
    Ok(localized(env, style, precision, number)?.replace("%c", symbol).into())
}

fn localized(
    env: &dyn Env,
    style: NumberStyle,
    precision: &Value,
    number: &Value,
) -> Result<String> {
    let conventions = Conventions::of(&env.locale().tag)?;
    let number = number.to_float()?;
    let digits = digits(number, precision, conventions.decimal_sign(), conventions.group_sign())?;
    Ok(conventions.pattern(style, number < 0.0).replace("%n", &digits))
}

fn custom(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=4)?;
    let number = arguments[1].to_float()?;
    let signs = arguments.get(2).map_or(Ok("- . ,".into()), Value::to_text)?;
    let divider = arguments.get(3).map_or(Ok(" ".into()), Value::to_text)?;
    let mut signs = signs.split(&*divider);
    let [minus, decimal, group] = std::array::from_fn(|_| signs.next().unwrap_or(""));
    if signs.next().is_some() {
        return Err(TemplateError::new("it takes at most three signs, as in \"- . ,\""));
    }
    let digits = digits(number, &arguments[0], decimal, group)?;
    Ok(if number < 0.0 { [minus, &digits].concat() } else { digits }.into())
}

/// The number without its sign. A half is rounded up.
fn digits(number: f64, precision: &Value, decimal: &str, group: &str) -> Result<String> {
    let precision = precision.to_int()?.max(0);
    if precision > PRECISION_LIMIT {
        return Err(TemplateError::new(format!("the precision is at most {PRECISION_LIMIT}")));
    }
    let scale = 10_f64.powi(precision as i32);
    let text = format!("{:.*}", precision as usize, (number.abs() * scale).round() / scale);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let mut out = String::new();
    for (index, digit) in whole.char_indices() {
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            out.push_str(group);
        }
        out.push(digit);
    }
    if !fraction.is_empty() {
        out.extend([decimal, fraction]);
    }
    Ok(out)
}
