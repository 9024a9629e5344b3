//! The steps from one picture to another.

use std::sync::Arc;

use image::metadata::Orientation;
use image::{DynamicImage, RgbaImage};

use super::geometry::Area;
use super::resample::{Kernel, resample};
use super::{Adjustment, Cache, Color, Dither, Picture, Size, Spec, compose, invalid};
use crate::source::Result;

/// The time that a blur takes grows with its radius.
const SIGMA_LIMIT: f32 = 300.0;

#[derive(Clone, Debug)]
pub enum Filter {
    Process(Spec),
    /// Turns and flips it as the Exif data of the original says.
    AutoOrient,
    Adjust(Adjustment),
    /// A Gaussian blur with this standard deviation.
    Blur(f32),
    UnsharpMask {
        sigma: f32,
        amount: f32,
        threshold: f32,
    },
    Pixelate(u32),
    Dither(Dither),
    Overlay {
        picture: Arc<Picture>,
        left: i64,
        top: i64,
    },
    Mask(Arc<Picture>),
    /// The widths are those at the top, right, bottom and left. A negative one crops.
    Padding([i32; 4], Color),
}

impl Filter {
    /// The other picture that it reads.
    pub(super) fn input(&self) -> Option<&Picture> {
        match self {
            Self::Overlay { picture, .. } | Self::Mask(picture) => Some(picture),
            _ => None,
        }
    }

    /// `orientation` is the value of the Exif tag.
    pub(super) fn size_after(&self, size: Size, orientation: u8) -> Result<Size> {
        match self {
            Self::Process(spec) => spec.size_after(size),
            Self::AutoOrient if (5..=8).contains(&orientation) => Ok(size.transposed()),
            Self::Padding([top, right, bottom, left], _) => {
                let side = |side: u32, before: i32, after: i32| {
                    let padded = side.checked_add_signed(before.saturating_add(after));
                    let padded = padded.filter(|&it| it > 0);
                    padded.ok_or_else(|| invalid("the padding leaves nothing of the picture"))
                };
                Ok(Size::new(side(size.width, *left, *right)?, side(size.height, *top, *bottom)?))
            }
            _ => Ok(size),
        }
    }

    pub(super) fn apply(
        &self,
        pixels: &DynamicImage,
        orientation: u8,
        cache: &Cache,
    ) -> Result<DynamicImage> {
        Ok(match self {
            Self::Process(spec) => spec.apply(pixels),
            Self::AutoOrient => {
                let mut result = pixels.clone();
                if let Some(orientation) = Orientation::from_exif(orientation) {
                    result.apply_orientation(orientation);
                }
                result
            }
            Self::Adjust(adjustment) => adjustment.apply(pixels).into(),
            Self::Blur(sigma) => blur(pixels, *sigma),
            Self::UnsharpMask { sigma, amount, threshold } => {
                sharpen(pixels, *sigma, *amount, *threshold).into()
            }
            Self::Pixelate(0 | 1) => pixels.clone(),
            Self::Pixelate(side) => compose::pixelate(pixels, *side).into(),
            Self::Dither(dither) => dither.apply(pixels).into(),
            Self::Overlay { picture, left, top } => {
                let mut canvas = pixels.to_rgba8();
                compose::overlay(&mut canvas, &picture.frames(cache)?[0].pixels, *left, *top);
                canvas.into()
            }
            Self::Mask(picture) => compose::mask(pixels, &picture.frames(cache)?[0].pixels).into(),
            Self::Padding([top, .., left], color) => {
                let size = self.size_after(Size::of(pixels), orientation)?;
                compose::on_canvas(pixels, size, *color, (*left).into(), (*top).into()).into()
            }
        })
    }
}

fn blur(pixels: &DynamicImage, sigma: f32) -> DynamicImage {
    let size = Size::of(pixels);
    resample(pixels, Area::whole(size), size, Kernel::Gaussian(sigma.clamp(0.0, SIGMA_LIMIT)))
}

fn sharpen(pixels: &DynamicImage, sigma: f32, amount: f32, threshold: f32) -> RgbaImage {
    let mut result = pixels.to_rgba8();
    for (channel, &blurred) in result.iter_mut().zip(blur(pixels, sigma).into_rgba8().iter()) {
        let change = (f32::from(*channel) - f32::from(blurred)) * amount;
        if change.abs() > threshold.abs() * 255.0 {
            *channel = (f32::from(*channel) + change + 0.5) as u8;
        }
    }
    result
}
