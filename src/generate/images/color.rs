//! Colours, and those that dominate a picture.

use std::fmt;

use image::{DynamicImage, GenericImageView};

use super::invalid;
use crate::source::Result;

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 4]);

impl Color {
    pub const BLACK: Self = Self([0, 0, 0, 255]);
    pub const WHITE: Self = Self([255; 4]);

    /// Reads three, four, six or eight hexadecimal digits, with or without `#`.
    pub fn parse(text: &str) -> Result<Self> {
        let digits = text.trim_start_matches('#').chars().map(|c| Some(c.to_digit(16)? as u8));
        let digits = digits.collect::<Option<Vec<u8>>>().unwrap_or_default();
        let per_channel = match digits.len() {
            3 | 4 => 1,
            6 | 8 => 2,
            _ => return Err(invalid(format!("{text} is not a colour such as #ff8800"))),
        };
        let mut channels = [255; 4];
        for (channel, digits) in channels.iter_mut().zip(digits.chunks(per_channel)) {
            *channel = digits[0] << 4 | digits[per_channel - 1];
        }
        Ok(Self(channels))
    }

    /// The relative luminance, as WCAG defines it.
    pub fn luminance(self) -> f64 {
        let [red, green, blue, _] = self.0.map(linear);
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl fmt::Display for Color {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u32::from_be_bytes(self.0) {
            opaque if self.0[3] == 255 => write!(out, "#{:06x}", opaque >> 8),
            all => write!(out, "#{all:08x}"),
        }
    }
}

/// The amount of light, from 0 to 1, that an sRGB channel stands for.
pub fn linear(channel: u8) -> f64 {
    let value = f64::from(channel) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

/// The mean colour of each eighth of the colour cube that covers over 1% of the picture, the
/// commonest first.
pub fn dominant(pixels: &DynamicImage) -> Vec<Color> {
    const SAMPLES_PER_SIDE: u32 = 224;
    let steps = |side: u32| (0..side).step_by((side / SAMPLES_PER_SIDE).max(1) as usize);
    // Each has the sums of red, green and blue, and their weight.
    let mut buckets = [[0.0f64; 4]; 8];
    for y in steps(pixels.height()) {
        for x in steps(pixels.width()) {
            let [red, green, blue, alpha] = pixels.get_pixel(x, y).0;
            let weight = f64::from(alpha) / 255.0;
            let [red, green, blue] = [red, green, blue].map(|it| (f64::from(it) * weight) as u8);
            let bucket = &mut buckets[usize::from(red >> 7 << 2 | green >> 7 << 1 | blue >> 7)];
            for (sum, channel) in bucket.iter_mut().zip([red, green, blue, 1]) {
                *sum += f64::from(channel) * weight;
            }
        }
    }
    let total: f64 = buckets.iter().map(|bucket| bucket[3]).sum();
    buckets.sort_by(|a, b| b[3].total_cmp(&a[3]));
    let mean = |bucket: &[f64; 4]| {
        let [red, green, blue, _] = bucket.map(|sum| (sum / bucket[3]).round() as u8);
        Color([red, green, blue, 255])
    };
    buckets.iter().filter(|bucket| bucket[3] > total / 100.0).map(mean).collect()
}
