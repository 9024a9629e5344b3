//! The sizes and places that resizing, cropping and rotating give.

use image::GenericImageView;

use crate::source::{Error, ErrorKind, Result};

/// The most pixels in one picture, with all its frames. They take four bytes each.
pub const PIXEL_LIMIT: u64 = 200_000_000;
const SIDE_LIMIT: u32 = 65_535;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub left: u32,
    pub top: u32,
    pub size: Size,
}

/// The part of a picture that a crop keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// The part with the most detail.
    Smart,
    /// How many halves of the spare width and height are cut off before it.
    At(u32, u32),
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub fn of(pixels: &impl GenericImageView) -> Self {
        Self::new(pixels.width(), pixels.height())
    }

    pub fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Refuses a picture that would take too much memory.
    pub fn checked(self, frames: usize) -> Result<Self> {
        let pixels = self.pixels().saturating_mul(frames as u64);
        if pixels > PIXEL_LIMIT || self.width.max(self.height) > SIDE_LIMIT {
            let Self { width, height } = self;
            let frames = if frames > 1 { format!(" in {frames} frames") } else { String::new() };
            let message = format!("{width}×{height} pixels{frames} are too many for one picture");
            return Err(Error::of(ErrorKind::Refused, message));
        }
        Ok(self)
    }

    pub fn transposed(self) -> Self {
        Self::new(self.height, self.width)
    }

    /// A side of `wanted` that is zero follows from the other.
    pub fn resized(self, wanted: Self) -> Self {
        let scaled = |side: u32, to: u32, from: u32| {
            (f64::from(to) * f64::from(side) / f64::from(from)).round().max(1.0) as u32
        };
        match wanted {
            Self { width: 0, height } => Self::new(scaled(self.width, height, self.height), height),
            Self { width, height: 0 } => Self::new(width, scaled(self.height, width, self.width)),
            _ => wanted,
        }
    }

    /// Shrinks it until it fits into `bounds`. It never grows.
    pub fn fitted(self, bounds: Self) -> Self {
        if self.clipped(bounds) == self {
            self
        } else if self.is_wider_than(bounds) {
            self.resized(Self::new(bounds.width, 0)).clipped(bounds)
        } else {
            self.resized(Self::new(0, bounds.height)).clipped(bounds)
        }
    }

    pub fn clipped(self, bounds: Self) -> Self {
        Self::new(self.width.min(bounds.width), self.height.min(bounds.height))
    }

    /// The largest part of it that has the proportions of `shape`.
    pub fn largest_like(self, shape: Self) -> Self {
        let scaled = |side: u32, to: u32, from: u32| {
            (u64::from(side) * u64::from(to) / u64::from(from)).max(1) as u32
        };
        if self.is_wider_than(shape) {
            Self::new(scaled(shape.width, self.height, shape.height), self.height)
        } else {
            Self::new(self.width, scaled(shape.height, self.width, shape.width))
        }
    }

    /// The size that holds it after a turn, with a margin for the smoothed edges.
    pub fn rotated(self, degrees: i32) -> Self {
        match degrees.rem_euclid(360) {
            0 | 180 => return self,
            90 | 270 => return self.transposed(),
            _ => {}
        }
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let side = |along: u32, across: u32| {
            let exact = f64::from(along - 1) * cos.abs() + f64::from(across - 1) * sin.abs() + 1.0;
            exact as u32 + if exact.fract() > 0.01 { 2 } else { 0 }
        };
        Self::new(side(self.width, self.height), side(self.height, self.width))
    }

    fn is_wider_than(self, other: Self) -> bool {
        u64::from(self.width) * u64::from(other.height)
            > u64::from(other.width) * u64::from(self.height)
    }
}

impl Area {
    pub fn whole(size: Size) -> Self {
        Self { left: 0, top: 0, size }
    }
}

impl Anchor {
    /// `name` is in lower case.
    pub fn named(name: &str) -> Option<Self> {
        const GRID: [[&str; 3]; 3] = [
            ["topleft", "top", "topright"],
            ["left", "center", "right"],
            ["bottomleft", "bottom", "bottomright"],
        ];
        if name == "smart" {
            return Some(Self::Smart);
        }
        let index = GRID.as_flattened().iter().position(|it| *it == name)? as u32;
        Some(Self::At(index % 3, index / 3))
    }
}
