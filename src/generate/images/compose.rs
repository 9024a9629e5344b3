//! Turning a picture, and putting it on a background or under another.

use std::borrow::Cow;

use image::{DynamicImage, Rgba, RgbaImage, imageops};

use super::geometry::{Area, Size};
use super::resample::{Kernel, resample};
use super::{Color, adjust};

/// The turn is counter-clockwise. What it uncovers is transparent.
pub fn rotate(pixels: &DynamicImage, degrees: i32) -> Cow<'_, DynamicImage> {
    Cow::Owned(match degrees.rem_euclid(360) {
        0 => return Cow::Borrowed(pixels),
        90 => pixels.rotate270(),
        180 => pixels.rotate180(),
        270 => pixels.rotate90(),
        _ => rotate_freely(&pixels.to_rgba8(), degrees).into(),
    })
}

fn rotate_freely(source: &RgbaImage, degrees: i32) -> RgbaImage {
    let size = Size::of(source).rotated(degrees);
    let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
    let middle = |side: u32| f64::from(side) / 2.0;
    RgbaImage::from_fn(size.width, size.height, |x, y| {
        let across = f64::from(x) + 0.5 - middle(size.width);
        let down = f64::from(y) + 0.5 - middle(size.height);
        let x = across * cos - down * sin + middle(source.width());
        let y = across * sin + down * cos + middle(source.height());
        if x < 0.0 || y < 0.0 {
            return Rgba([0; 4]);
        }
        source.get_pixel_checked(x as u32, y as u32).copied().unwrap_or(Rgba([0; 4]))
    })
}

/// Puts it at `left` and `top` on a canvas of one colour.
pub fn on_canvas(
    pixels: &DynamicImage,
    size: Size,
    color: Color,
    left: i64,
    top: i64,
) -> RgbaImage {
    let mut canvas = RgbaImage::from_pixel(size.width, size.height, Rgba(color.0));
    overlay(&mut canvas, pixels, left, top);
    canvas
}

/// The `image` crate's own blending rounds down, which leaves opaque pixels slightly transparent.
pub fn overlay(canvas: &mut RgbaImage, pixels: &DynamicImage, left: i64, top: i64) {
    for (x, y, above) in pixels.to_rgba8().enumerate_pixels() {
        let place = |at: u32, offset: i64| u32::try_from(offset.saturating_add(at.into())).ok();
        if let Some((x, y)) = place(x, left).zip(place(y, top))
            && let Some(below) = canvas.get_pixel_mut_checked(x, y)
        {
            *below = blend(*below, *above);
        }
    }
}

fn blend(below: Rgba<u8>, above: Rgba<u8>) -> Rgba<u8> {
    match above[3] {
        0 => return below,
        255 => return above,
        _ => {}
    }
    let upper = u32::from(above[3]) * 255;
    let lower = u32::from(below[3]) * u32::from(255 - above[3]);
    let total = upper + lower;
    let mix = |channel: usize| {
        ((u32::from(above[channel]) * upper + u32::from(below[channel]) * lower + total / 2)
            / total) as u8
    };
    Rgba([mix(0), mix(1), mix(2), ((total + 127) / 255) as u8])
}

/// Makes it transparent where `mask`, stretched over it, is dark.
pub fn mask(pixels: &DynamicImage, mask: &DynamicImage) -> RgbaImage {
    let mask = resample(mask, Area::whole(Size::of(mask)), Size::of(pixels), Kernel::Linear);
    let mut result = pixels.to_rgba8();
    for (pixel, mask) in result.pixels_mut().zip(mask.into_rgba8().pixels()) {
        let [red, green, blue, alpha] = mask.0.map(|it| f32::from(it) / 255.0);
        pixel[3] = (f32::from(pixel[3]) * adjust::gray([red, green, blue]) * alpha).round() as u8;
    }
    result
}

/// Gives each square of `side` pixels its mean colour.
pub fn pixelate(pixels: &DynamicImage, side: u32) -> RgbaImage {
    let mut result = pixels.to_rgba8();
    for top in (0..pixels.height()).step_by(side as usize) {
        for left in (0..pixels.width()).step_by(side as usize) {
            let rest = Size::new(pixels.width() - left, pixels.height() - top);
            let size = rest.clipped(Size::new(side, side));
            let mean = resample(pixels, Area { left, top, size }, Size::new(1, 1), Kernel::Box);
            let square = RgbaImage::from_pixel(size.width, size.height, mean.into_rgba8()[(0, 0)]);
            imageops::replace(&mut result, &square, left.into(), top.into());
        }
    }
    result
}
