//! The namespace `math`.

use std::f64::consts::PI;

use super::arguments::{check_count, flattened, plain};
use super::template::{Env, FunctionTable, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("math.Add", |env, arguments| fold(env, Operator::Add, arguments)),
    ("add", |env, arguments| fold(env, Operator::Add, arguments)),
    ("math.Sub", |env, arguments| fold(env, Operator::Subtract, arguments)),
    ("sub", |env, arguments| fold(env, Operator::Subtract, arguments)),
    ("math.Mul", |env, arguments| fold(env, Operator::Multiply, arguments)),
    ("mul", |env, arguments| fold(env, Operator::Multiply, arguments)),
    ("math.Div", |env, arguments| fold(env, Operator::Divide, arguments)),
    ("div", |env, arguments| fold(env, Operator::Divide, arguments)),
    ("math.Mod", |_, arguments| Ok(remainder(arguments)?.into())),
    ("mod", |_, arguments| Ok(remainder(arguments)?.into())),
    ("math.ModBool", |_, arguments| Ok((remainder(arguments)? == 0).into())),
    ("modBool", |_, arguments| Ok((remainder(arguments)? == 0).into())),
    ("math.Pow", |_, arguments| binary(arguments, f64::powf)),
    ("pow", |_, arguments| binary(arguments, f64::powf)),
    ("math.Atan2", |_, arguments| binary(arguments, f64::atan2)),
    ("math.Abs", |_, arguments| unary(arguments, f64::abs)),
    ("math.Acos", |_, arguments| unary(arguments, |number| PI / 2.0 - number.asin())),
    ("math.Asin", |_, arguments| unary(arguments, f64::asin)),
    ("math.Atan", |_, arguments| unary(arguments, f64::atan)),
    ("math.Ceil", |_, arguments| unary(arguments, f64::ceil)),
    ("math.Cos", |_, arguments| unary(arguments, f64::cos)),
    ("math.Floor", |_, arguments| unary(arguments, f64::floor)),
    ("math.Log", |_, arguments| unary(arguments, f64::ln)),
    ("math.Round", |_, arguments| unary(arguments, f64::round)),
    ("math.Sin", |_, arguments| unary(arguments, f64::sin)),
    ("math.Sqrt", |_, arguments| unary(arguments, f64::sqrt)),
    ("math.Tan", |_, arguments| unary(arguments, f64::tan)),
    ("math.ToDegrees", |_, arguments| unary(arguments, |radians| radians * 180.0 / PI)),
    ("math.ToRadians", |_, arguments| unary(arguments, |degrees| degrees * PI / 180.0)),
    ("math.Max", |_, arguments| reduce(arguments, f64::max)),
    ("math.Min", |_, arguments| reduce(arguments, f64::min)),
    ("math.Sum", |_, arguments| reduce(arguments, |a, b| a + b)),
    ("math.Product", |_, arguments| reduce(arguments, |a, b| a * b)),
    ("math.MaxInt64", |_, _| Ok(i64::MAX.into())),
    ("math.Pi", |_, _| Ok(PI.into())),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

fn fold(env: &dyn Env, operator: Operator, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=usize::MAX)?;
    let first = arguments[0].clone();
    arguments[1..].iter().try_fold(first, |result, next| calculate(env, operator, &result, next))
}

/// Whole numbers stay whole, and texts can be added.
pub fn calculate(env: &dyn Env, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
    let [a, b] = [a, b].map(plain);
    if operator == Operator::Add
        && let (Some(a), Some(b)) = (a.as_str(), b.as_str())
    {
        env.budget().check_size(a.len() + b.len())?;
        return Ok([a, b].concat().into());
    }
    let number = |value: &Value| match value {
        Value::Int(_) | Value::Float(_) => value.to_float(),
        _ => Err(value.is_not("a number")),
    };
    let left = number(&a)?;
    let right = number(&b)?;
    if operator == Operator::Divide && right == 0.0 {
        return Err(division_by_zero());
    }
    if let (Value::Int(a), Value::Int(b)) = (&*a, &*b) {
        return Ok(Value::Int(match operator {
            Operator::Add => a.wrapping_add(*b),
            Operator::Subtract => a.wrapping_sub(*b),
            Operator::Multiply => a.wrapping_mul(*b),
            Operator::Divide => a.wrapping_div(*b),
        }));
    }
    Ok(Value::Float(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
    }))
}

fn division_by_zero() -> TemplateError {
    TemplateError::new("a number cannot be divided by 0")
}

fn remainder(arguments: &[Value]) -> Result<i64> {
    let [a, b] = exactly(arguments)?;
    match b.to_int()? {
        0 => Err(division_by_zero()),
        divisor => Ok(a.to_int()?.wrapping_rem(divisor)),
    }
}

fn unary(arguments: &[Value], function: fn(f64) -> f64) -> Result<Value> {
    let [number] = exactly(arguments)?;
    Ok(function(number.to_float()?).into())
}

fn binary(arguments: &[Value], function: fn(f64, f64) -> f64) -> Result<Value> {
    let [a, b] = exactly(arguments)?;
    Ok(function(a.to_float()?, b.to_float()?).into())
}

fn reduce(arguments: &[Value], function: fn(f64, f64) -> f64) -> Result<Value> {
    check_count(arguments, 1..=usize::MAX)?;
    let numbers = flattened(arguments).map(Value::to_float).collect::<Result<Vec<_>>>()?;
    Ok(numbers.into_iter().reduce(function).unwrap_or(0.0).into())
}
