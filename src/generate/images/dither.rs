//! Reducing a picture to a few colours by error diffusion.

use image::{DynamicImage, RgbaImage};

use super::color::{Color, linear};
use super::{invalid, unsupported};
use crate::source::Result;

/// The shares of a pixel's error that go to its own row and the next two. It is in the middle of
/// the first.
type Matrix = [[u8; 5]; 3];

#[derive(Clone, Debug)]
pub struct Dither {
    palette: Vec<Color>,
    matrix: Matrix,
    /// What one share is worth.
    share: f64,
    /// Every other row runs from right to left.
    is_serpentine: bool,
}

impl Dither {
    pub fn new(
        method: &str,
        palette: Vec<Color>,
        strength: f64,
        is_serpentine: bool,
    ) -> Result<Self> {
        if !(2..=256).contains(&palette.len()) {
            return Err(invalid("dithering needs from 2 to 256 colours"));
        }
        let (matrix, shares): (Matrix, u8) = match &*method.to_lowercase() {
            "atkinson" => ([[0, 0, 0, 1, 1], [0, 1, 1, 1, 0], [0, 0, 1, 0, 0]], 8),
            "burkes" => ([[0, 0, 0, 8, 4], [2, 4, 8, 4, 2], [0; 5]], 32),
            "falsefloydsteinberg" => ([[0, 0, 0, 3, 0], [0, 0, 3, 2, 0], [0; 5]], 8),
            "floydsteinberg" => ([[0, 0, 0, 7, 0], [0, 3, 5, 1, 0], [0; 5]], 16),
            "jarvisjudiceninke" => ([[0, 0, 0, 7, 5], [3, 5, 7, 5, 3], [1, 3, 5, 3, 1]], 48),
            "sierra" | "sierra3" => ([[0, 0, 0, 5, 3], [2, 4, 5, 4, 2], [0, 2, 3, 2, 0]], 32),
            "sierra2" | "tworowsierra" => ([[0, 0, 0, 4, 3], [1, 2, 3, 2, 1], [0; 5]], 16),
            "sierra2_4a" | "sierralite" => ([[0, 0, 0, 2, 0], [0, 1, 1, 0, 0], [0; 5]], 4),
            "simple2d" => ([[0, 0, 0, 1, 0], [0, 0, 1, 0, 0], [0; 5]], 2),
            "stevenpigeon" => ([[0, 0, 0, 2, 1], [0, 2, 2, 2, 0], [1, 0, 1, 0, 1]], 14),
            "stucki" => ([[0, 0, 0, 8, 4], [2, 4, 8, 4, 2], [1, 2, 4, 2, 1]], 42),
            _ => return Err(unsupported(format_args!("the dithering method {method}"))),
        };
        Ok(Self { palette, matrix, share: strength / f64::from(shares), is_serpentine })
    }

    /// Errors are amounts of light, so that an area keeps its brightness.
    pub(super) fn apply(&self, pixels: &DynamicImage) -> RgbaImage {
        let levels: Vec<f64> = (0..=255).map(linear).collect();
        let light = |color: [u8; 4]| [0, 1, 2].map(|at| levels[usize::from(color[at])]);
        let mut result = pixels.to_rgba8();
        let width = result.width() as usize;
        let mut errors = [(); 3].map(|()| vec![[0.0; 3]; width + 4]);
        for y in 0..result.height() {
            let is_reversed = self.is_serpentine && y % 2 == 1;
            for step in 0..width {
                let x = if is_reversed { width - 1 - step } else { step };
                let pixel = result.get_pixel_mut(x as u32, y);
                let own = light(pixel.0);
                let wanted = [0, 1, 2].map(|at| (own[at] + errors[0][x + 2][at]).clamp(0.0, 1.0));
                let miss = |color: &Color| [0, 1, 2].map(|at| wanted[at] - light(color.0)[at]);
                let nearest = (self.palette.iter())
                    .min_by(|a, b| distance(miss(a)).total_cmp(&distance(miss(b))))
                    .unwrap_or(&Color::BLACK);
                pixel.0[..3].copy_from_slice(&nearest.0[..3]);
                self.spread(miss(nearest), &mut errors, x, is_reversed);
            }
            errors.rotate_left(1);
            errors[2].fill([0.0; 3]);
        }
        result
    }

    fn spread(
        &self,
        error: [f64; 3],
        errors: &mut [Vec<[f64; 3]>; 3],
        x: usize,
        is_reversed: bool,
    ) {
        for (row, shares) in errors.iter_mut().zip(self.matrix) {
            for (offset, shares) in shares.into_iter().enumerate() {
                let sums = &mut row[x + if is_reversed { 4 - offset } else { offset }];
                for (sum, error) in sums.iter_mut().zip(error) {
                    *sum += error * f64::from(shares) * self.share;
                }
            }
        }
    }
}

fn distance([red, green, blue]: [f64; 3]) -> f64 {
    0.2126 * red * red + 0.7152 * green * green + 0.0722 * blue * blue
}
