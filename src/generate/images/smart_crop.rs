//! Choosing the part of a picture that a crop should keep.

use image::{DynamicImage, RgbImage};

use super::adjust::gray;
use super::geometry::{Area, Size};
use super::resample::{Kernel, resample};

const THUMBNAIL: Size = Size::new(96, 96);

/// The place for a window of `size` with the most edges, colour and skin tones near its middle.
pub fn best_area(pixels: &DynamicImage, size: Size) -> Area {
    let whole = Size::of(pixels);
    if size == whole {
        return Area::whole(whole);
    }
    let small = whole.fitted(THUMBNAIL);
    let thumbnail = resample(pixels, Area::whole(whole), small, Kernel::Box).into_rgb8();
    let mut columns = vec![0.0; small.width as usize];
    let mut rows = vec![0.0; small.height as usize];
    for y in 0..small.height {
        for x in 0..small.width {
            let interest = interest(&thumbnail, x, y);
            columns[x as usize] += interest;
            rows[y as usize] += interest;
        }
    }
    let left = best_start(&columns, size.width, whole.width);
    Area { left, top: best_start(&rows, size.height, whole.height), size }
}

fn interest(thumbnail: &RgbImage, x: u32, y: u32) -> f32 {
    let light = |x: u32, y: u32| {
        let pixel =
            thumbnail.get_pixel(x.min(thumbnail.width() - 1), y.min(thumbnail.height() - 1));
        gray(pixel.0.map(f32::from))
    };
    let around = light(x.saturating_sub(1), y)
        + light(x + 1, y)
        + light(x, y.saturating_sub(1))
        + light(x, y + 1);
    let edge = (4.0 * light(x, y) - around).abs();
    let [red, green, blue] = thumbnail.get_pixel(x, y).0.map(f32::from);
    let chroma = red.max(green).max(blue) - red.min(green).min(blue);
    let is_skin = red > 95.0 && green > blue && (15.0..80.0).contains(&(red - green));
    edge * if is_skin { 3.0 } else { 1.0 } + chroma / 20.0
}

/// Where a window of `length` should start on a side of `whole`. Of equal places, the most
/// central wins.
fn best_start(interest: &[f32], length: u32, whole: u32) -> u32 {
    let window = (interest.len() as f32 * length as f32 / whole as f32).round().max(1.0) as usize;
    let spare = interest.len().saturating_sub(window);
    if spare == 0 {
        return (whole - length) / 2;
    }
    let score = |start: usize| -> f32 {
        let weight = |index: usize| 1.0 - ((index as f32 + 0.5) / window as f32 - 0.5).abs();
        interest[start..][..window].iter().enumerate().map(|(at, it)| it * weight(at)).sum()
    };
    let from_middle = |start: usize| (2 * start).abs_diff(spare);
    let best = (0..=spare)
        .max_by(|&a, &b| score(a).total_cmp(&score(b)).then(from_middle(b).cmp(&from_middle(a))));
    (u64::from(whole - length) * best.unwrap_or(0) as u64 / spare as u64) as u32
}
