//! Changes of colour that look at one pixel at a time.

use image::{DynamicImage, RgbaImage};

/// Amounts are in percent, and hues in degrees.
#[derive(Clone, Copy, Debug)]
pub enum Adjustment {
    Brightness(f32),
    ColorBalance([f32; 3]),
    Colorize {
        hue: f32,
        saturation: f32,
        amount: f32,
    },
    Contrast(f32),
    Gamma(f32),
    Grayscale,
    Hue(f32),
    Invert,
    /// The factor is from 0 to 1.
    Opacity(f32),
    Saturation(f32),
    Sepia(f32),
    /// Contrast along an S-curve. A negative factor lowers it.
    Sigmoid {
        midpoint: f32,
        factor: f32,
    },
}

type Rgb = [f32; 3];

impl Adjustment {
    pub(super) fn apply(self, pixels: &DynamicImage) -> RgbaImage {
        let mut result = pixels.to_rgba8();
        for pixel in result.pixels_mut() {
            let [red, green, blue, mut alpha] = pixel.0.map(|it| f32::from(it) / 255.0);
            let [red, green, blue] = self.change([red, green, blue]);
            if let Self::Opacity(factor) = self {
                alpha *= factor.clamp(0.0, 1.0);
            }
            pixel.0 = [red, green, blue, alpha].map(|it| (it * 255.0 + 0.5) as u8);
        }
        result
    }

    fn change(self, rgb: Rgb) -> Rgb {
        let share = |percent: f32, least: f32, most: f32| percent.clamp(least, most) / 100.0;
        match self {
            Self::Brightness(amount) => rgb.map(|it| it + share(amount, -100.0, 100.0)),
            Self::ColorBalance(amounts) => {
                [0, 1, 2].map(|at| rgb[at] * (1.0 + share(amounts[at], -100.0, 500.0)))
            }
            Self::Colorize { hue, saturation, amount } => {
                let tinted = from_hsl([hue, share(saturation, 0.0, 100.0), to_hsl(rgb)[2]]);
                mix(rgb, tinted, share(amount, 0.0, 100.0))
            }
            Self::Contrast(amount) => {
                let amount = share(amount, -100.0, 99.99);
                let slope = if amount > 0.0 { 1.0 / (1.0 - amount) } else { 1.0 + amount };
                rgb.map(|it| 0.5 + (it - 0.5) * slope)
            }
            Self::Gamma(gamma) => rgb.map(|it| it.powf(1.0 / gamma.max(1e-5))),
            Self::Grayscale => [gray(rgb); 3],
            Self::Hue(shift) => {
                let [hue, saturation, lightness] = to_hsl(rgb);
                from_hsl([hue + shift, saturation, lightness])
            }
            Self::Invert => rgb.map(|it| 1.0 - it),
            Self::Opacity(_) => rgb,
            Self::Saturation(amount) => {
                let [hue, saturation, lightness] = to_hsl(rgb);
                let saturation = saturation * (1.0 + share(amount, -100.0, 500.0));
                from_hsl([hue, saturation.min(1.0), lightness])
            }
            Self::Sepia(amount) => {
                let rows = [[0.393, 0.769, 0.189], [0.349, 0.686, 0.168], [0.272, 0.534, 0.131]];
                mix(rgb, rows.map(|row| dot(row, rgb)), share(amount, 0.0, 100.0))
            }
            Self::Sigmoid { midpoint, factor } => {
                rgb.map(|it| sigmoid(it, midpoint.clamp(0.0, 1.0), factor))
            }
        }
    }
}

pub fn gray(rgb: Rgb) -> f32 {
    dot([0.299, 0.587, 0.114], rgb)
}

fn dot(a: Rgb, b: Rgb) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    [0, 1, 2].map(|at| from[at] + (to[at] - from[at]) * share)
}

fn sigmoid(value: f32, midpoint: f32, factor: f32) -> f32 {
    if factor == 0.0 {
        return value;
    }
    let curve = |x: f32| 1.0 / (1.0 + (factor.abs() * (midpoint - x)).exp());
    let span = curve(1.0) - curve(0.0);
    if factor > 0.0 {
        return (curve(value) - curve(0.0)) / span;
    }
    let height = (span * value + curve(0.0)).clamp(1e-7, 1.0 - 1e-7);
    midpoint - (1.0 / height - 1.0).ln() / factor.abs()
}

fn to_hsl([red, green, blue]: Rgb) -> [f32; 3] {
    let most = red.max(green).max(blue);
    let chroma = most - red.min(green).min(blue);
    let lightness = most - chroma / 2.0;
    if chroma == 0.0 {
        return [0.0, 0.0, lightness];
    }
    let sixths = if most == red {
        (green - blue) / chroma
    } else if most == green {
        (blue - red) / chroma + 2.0
    } else {
        (red - green) / chroma + 4.0
    };
    [sixths * 60.0, chroma / (1.0 - (2.0 * lightness - 1.0).abs()), lightness]
}

fn from_hsl([hue, saturation, lightness]: [f32; 3]) -> Rgb {
    let reach = saturation * lightness.min(1.0 - lightness);
    [0.0, 8.0, 4.0].map(|offset: f32| {
        let twelfths = (offset + hue / 30.0).rem_euclid(12.0);
        lightness - reach * (twelfths - 3.0).min(9.0 - twelfths).clamp(-1.0, 1.0)
    })
}
