//! Resizing and blurring, as one weighted sum down the columns and one along the rows.

use std::f32::consts::PI;

use image::{DynamicImage, ImageBuffer};

use super::geometry::{Area, Size};

/// A resampling filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    Nearest,
    Box,
    Linear,
    /// A cubic with Mitchell and Netravali's parameters B and C.
    Cubic(f32, f32),
    /// A bell curve with this standard deviation.
    Gaussian(f32),
    Sinc(Window),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Window {
    Lanczos,
    Bartlett,
    Welch,
    Cosine,
    /// The coefficients of a sum of cosines.
    Cosines(f32, f32, f32),
}

/// The source pixels that one pixel of the result is made of.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

impl Kernel {
    /// `name` is in lower case.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "nearestneighbor" => Self::Nearest,
            "box" => Self::Box,
            "linear" => Self::Linear,
            "hermite" => Self::Cubic(0.0, 0.0),
            "mitchellnetravali" => Self::Cubic(1.0 / 3.0, 1.0 / 3.0),
            "catmullrom" => Self::Cubic(0.0, 0.5),
            "bspline" => Self::Cubic(1.0, 0.0),
            "gaussian" => Self::Gaussian(0.5),
            "lanczos" => Self::Sinc(Window::Lanczos),
            "hann" => Self::Sinc(Window::Cosines(0.5, 0.5, 0.0)),
            "hamming" => Self::Sinc(Window::Cosines(0.54, 0.46, 0.0)),
            "blackman" => Self::Sinc(Window::Cosines(0.42, 0.5, 0.08)),
            "bartlett" => Self::Sinc(Window::Bartlett),
            "welch" => Self::Sinc(Window::Welch),
            "cosine" => Self::Sinc(Window::Cosine),
            _ => return None,
        })
    }

    fn radius(self) -> f32 {
        match self {
            Self::Nearest => 0.0,
            Self::Box => 0.5,
            Self::Linear => 1.0,
            Self::Cubic(..) => 2.0,
            Self::Gaussian(sigma) => (sigma * 3.0).ceil(),
            Self::Sinc(_) => 3.0,
        }
    }

    /// `x` is the distance from the centre, within the radius.
    fn weight(self, x: f32) -> f32 {
        match self {
            Self::Nearest | Self::Box => 1.0,
            Self::Linear => 1.0 - x,
            Self::Cubic(b, c) if x < 1.0 => {
                ((12.0 - 9.0 * b - 6.0 * c) * x + 12.0 * b + 6.0 * c - 18.0) * x * x + 6.0 - 2.0 * b
            }
            Self::Cubic(b, c) => (2.0 - x).powi(2) * (2.0 * b + 6.0 * c - (b + 6.0 * c) * x),
            Self::Gaussian(sigma) => (-x * x / (2.0 * sigma * sigma)).exp(),
            Self::Sinc(window) => sinc(x) * window.weight(x / 3.0),
        }
    }

    /// The taps of each of `count` pixels that are made from a run of `length`.
    fn taps(self, length: u32, count: u32) -> Vec<Taps> {
        let step = f64::from(length) / f64::from(count);
        let stretch = step.max(1.0);
        let radius = f64::from(self.radius()) * stretch;
        let last_pixel = length as usize - 1;
        let taps_at = |index: u32| {
            let centre = (f64::from(index) + 0.5) * step - 0.5;
            let first = (centre - radius).ceil() as usize;
            let last = ((centre + radius).floor() as usize).min(last_pixel);
            let distance = |at: usize| ((at as f64 - centre).abs() / stretch) as f32;
            let mut weights: Vec<f32> =
                (first..=last).map(distance).map(|x| self.weight(x)).collect();
            let sum: f32 = weights.iter().sum();
            if !sum.is_normal() {
                return Taps {
                    first: (centre.round() as usize).min(last_pixel),
                    weights: vec![1.0],
                };
            }
            for weight in &mut weights {
                *weight /= sum;
            }
            Taps { first, weights }
        };
        (0..count).map(taps_at).collect()
    }
}

impl Window {
    fn weight(self, x: f32) -> f32 {
        match self {
            Self::Lanczos => sinc(x),
            Self::Bartlett => 1.0 - x,
            Self::Welch => 1.0 - x * x,
            Self::Cosine => (PI / 2.0 * x).cos(),
            Self::Cosines(a, b, c) => a + b * (PI * x).cos() + c * (2.0 * PI * x).cos(),
        }
    }
}

fn sinc(x: f32) -> f32 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// Scales `area` of a picture to `size`.
pub fn resample(pixels: &DynamicImage, area: Area, size: Size, kernel: Kernel) -> DynamicImage {
    let Size { width, height } = size;
    let result = match pixels {
        DynamicImage::ImageRgb8(source) => {
            let bytes = convolve::<3>(source, source.width(), area, size, kernel);
            ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgb8)
        }
        DynamicImage::ImageRgba8(source) => {
            let bytes = convolve::<4>(source, source.width(), area, size, kernel);
            ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgba8)
        }
        other => Some(resample(&other.to_rgba8().into(), area, size, kernel)),
    };
    result.unwrap_or_default()
}

/// The columns come first, since whole rows are added with vector instructions.
fn convolve<const CHANNELS: usize>(
    source: &[u8],
    source_width: u32,
    area: Area,
    size: Size,
    kernel: Kernel,
) -> Vec<u8> {
    let across = kernel.taps(area.size.width, size.width);
    let mut sums = vec![0.0f32; area.size.width as usize * CHANNELS];
    let mut result = Vec::with_capacity(size.pixels() as usize * CHANNELS);
    for down in kernel.taps(area.size.height, size.height) {
        sums.fill(0.0);
        for (y, &weight) in (area.top as usize + down.first..).zip(&down.weights) {
            let start = (y * source_width as usize + area.left as usize) * CHANNELS;
            add_row::<CHANNELS>(&mut sums, &source[start..], weight);
        }
        let (columns, _) = sums.as_chunks::<CHANNELS>();
        for taps in &across {
            let mut pixel = [0.0f32; CHANNELS];
            for (column, weight) in columns[taps.first..].iter().zip(&taps.weights) {
                for channel in 0..CHANNELS {
                    pixel[channel] += column[channel] * weight;
                }
            }
            if let [red, green, blue, alpha] = &mut pixel[..] {
                let scale = if *alpha > 0.0 { 1.0 / *alpha } else { 0.0 };
                *red *= scale;
                *green *= scale;
                *blue *= scale;
            }
            result.extend(pixel.map(|channel| (channel + 0.5) as u8));
        }
    }
    result
}

/// Colours count by their opacity, so that those of invisible pixels do not bleed.
fn add_row<const CHANNELS: usize>(sums: &mut [f32], row: &[u8], weight: f32) {
    if CHANNELS == 3 {
        for (sum, &byte) in sums.iter_mut().zip(row) {
            *sum += f32::from(byte) * weight;
        }
        return;
    }
    let pixels = row.as_chunks::<4>().0;
    for (sum, &[red, green, blue, alpha]) in sums.as_chunks_mut::<4>().0.iter_mut().zip(pixels) {
        let weight = weight * f32::from(alpha);
        let channels = [red, green, blue, 1].map(f32::from);
        for channel in 0..4 {
            sum[channel] += channels[channel] * weight;
        }
    }
}
