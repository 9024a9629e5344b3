//! The functions that make filters for pictures.

use std::sync::Arc;

use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Object, Result, TemplateError, Value, exactly};
use super::resource::Resource;
use super::{one_or_many, option, pictures};
use crate::generate::images::{Adjustment, Color, Dither, Filter, Picture, Spec};

const PADDING_LIMIT: u64 = 5000;

pub const FUNCTIONS: FunctionTable = &[
    ("images.AutoOrient", |_, given| of_numbers(given, |[]| Filter::AutoOrient)),
    ("images.Brightness", |_, given| adjust(given, |[it]| Adjustment::Brightness(it))),
    ("images.ColorBalance", |_, given| adjust(given, Adjustment::ColorBalance)),
    ("images.Colorize", |_, given| {
        adjust(given, |[hue, saturation, amount]| Adjustment::Colorize { hue, saturation, amount })
    }),
    ("images.Contrast", |_, given| adjust(given, |[it]| Adjustment::Contrast(it))),
    ("images.Dither", dither),
    ("images.Gamma", |_, given| adjust(given, |[it]| Adjustment::Gamma(it))),
    ("images.GaussianBlur", |_, given| of_numbers(given, |[it]| Filter::Blur(it))),
    ("images.Grayscale", |_, given| adjust(given, |[]| Adjustment::Grayscale)),
    ("images.Hue", |_, given| adjust(given, |[it]| Adjustment::Hue(it))),
    ("images.Invert", |_, given| adjust(given, |[]| Adjustment::Invert)),
    ("images.Mask", mask),
    ("images.Opacity", |_, given| adjust(given, |[it]| Adjustment::Opacity(it))),
    ("images.Overlay", overlay),
    ("images.Padding", padding),
    ("images.Pixelate", |_, given| of_numbers(given, |[it]| Filter::Pixelate(it as u32))),
    ("images.Process", process),
    ("images.Saturation", |_, given| adjust(given, |[it]| Adjustment::Saturation(it))),
    ("images.Sepia", |_, given| adjust(given, |[it]| Adjustment::Sepia(it))),
    ("images.Sigmoid", |_, given| {
        adjust(given, |[midpoint, factor]| Adjustment::Sigmoid { midpoint, factor })
    }),
    ("images.Text", |_, _| Err(TemplateError::unsupported("drawing text with images.Text"))),
    ("images.UnsharpMask", |_, given| {
        of_numbers(given, |[sigma, amount, threshold]| Filter::UnsharpMask {
            sigma,
            amount,
            threshold,
        })
    }),
];

impl Object for Filter {
    fn type_name(&self) -> &'static str {
        "images.filter"
    }

    fn call(&self, _: &dyn Env, _: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(None)
    }

    fn list_type(&self) -> Option<&'static str> {
        Some("[]images.filter")
    }
}

/// Each argument is a filter or a list of filters.
pub fn list(arguments: &[Value]) -> Result<Vec<Filter>> {
    if arguments.is_empty() {
        return Err(TemplateError::new("it needs at least one filter"));
    }
    let values = arguments.iter().flat_map(one_or_many);
    values.map(|it| it.downcast().cloned().ok_or_else(|| it.is_not("a filter"))).collect()
}

fn of_numbers<const N: usize>(
    arguments: &[Value],
    make: impl Fn([f32; N]) -> Filter,
) -> Result<Value> {
    // Hugo takes what is not a number for zero.
    let numbers = exactly(arguments)?.each_ref().map(|it| it.to_float().unwrap_or(0.0) as f32);
    Ok(Value::object(make(numbers)))
}

fn adjust<const N: usize>(
    arguments: &[Value],
    make: impl Fn([f32; N]) -> Adjustment,
) -> Result<Value> {
    of_numbers(arguments, |numbers| Filter::Adjust(make(numbers)))
}

fn process(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [spec] = exactly(arguments)?;
    let spec = Spec::parse(&spec.to_text()?, pictures::settings(Scope::of(env)?)?)?;
    Ok(Value::object(Filter::Process(spec)))
}

fn picture(env: &dyn Env, resource: &Value) -> Result<Arc<Picture>> {
    pictures::readable(Scope::of(env)?, Resource::of(resource)?)?.picture()
}

fn mask(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [resource] = exactly(arguments)?;
    Ok(Value::object(Filter::Mask(picture(env, resource)?)))
}

fn overlay(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [resource, left, top] = exactly(arguments)?;
    let picture = picture(env, resource)?;
    Ok(Value::object(Filter::Overlay { picture, left: left.to_int()?, top: top.to_int()? }))
}

fn padding(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let (widths, color) = match arguments {
        [widths @ .., last @ (Value::Text(_) | Value::Object(_))] => (widths, color(last)?),
        _ => (arguments, Color::WHITE),
    };
    let width = |value: &Value| match value.to_int()? {
        width if width.unsigned_abs() <= PADDING_LIMIT => Ok(width as i32),
        _ => Err(TemplateError::new(format!("a padding is at most {PADDING_LIMIT} pixels wide"))),
    };
    let widths = match widths.iter().map(width).collect::<Result<Vec<_>>>()?[..] {
        [all] => [all; 4],
        [ends, sides] => [ends, sides, ends, sides],
        [top, sides, bottom] => [top, sides, bottom, sides],
        [top, right, bottom, left] => [top, right, bottom, left],
        _ => return Err(TemplateError::new("it takes one to four widths, and perhaps a colour")),
    };
    Ok(Value::object(Filter::Padding(widths, color)))
}

fn dither(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let options = arguments.first().unwrap_or(&Value::Nil);
    let palette = match option(options, "colors").and_then(Value::as_list) {
        Some(colors) => colors.items.iter().map(color).collect::<Result<_>>()?,
        None => vec![Color::BLACK, Color::WHITE],
    };
    let method = option(options, "method").map_or(Ok("FloydSteinberg".into()), Value::to_text)?;
    let strength = option(options, "strength").map_or(Ok(1.0), Value::to_float)?;
    let is_serpentine = option(options, "serpentine").is_none_or(Value::is_true);
    Ok(Value::object(Filter::Dither(Dither::new(&method, palette, strength, is_serpentine)?)))
}

fn color(value: &Value) -> Result<Color> {
    Ok(Color::parse(&value.to_text()?)?)
}
