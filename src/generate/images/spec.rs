//! A line such as `fill 600x400 top webp q80`, and the settings that give its defaults.

use std::str::FromStr;

use image::DynamicImage;

use super::codec::{Encoding, Hint};
use super::geometry::{Anchor, Area};
use super::resample::{Kernel, resample};
use super::{Color, Format, Size, compose, invalid, smart_crop};
use crate::front_matter::Node;
use crate::source::Result;

#[derive(Clone, Debug)]
pub struct Settings {
    kernel: Kernel,
    anchor: Anchor,
    background: Color,
    jpeg_quality: u8,
    webp: Encoding,
    pub(super) first_frame_only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Resize,
    Fit,
    Fill,
    Crop,
}

#[derive(Clone, Debug)]
pub struct Spec {
    /// The words in lower case. Two specs give one file only if these are the same.
    words: String,
    action: Option<Action>,
    size: Size,
    /// The turn is counter-clockwise, and comes before the action.
    degrees: i32,
    kernel: Kernel,
    anchor: Anchor,
    /// The smart anchor keeps the middle, since the frames of an animation must be cut alike.
    pub(super) is_steady: bool,
    pub(super) format: Option<Format>,
    background: Option<Color>,
    quality: Option<u8>,
    hint: Option<Hint>,
    is_lossless: Option<bool>,
}

impl Settings {
    /// `imaging` is a map with the keys of Hugo's setting of that name.
    pub fn new(imaging: &Node) -> Result<Self> {
        let word = |key: &str| imaging.text_at(key).map(|it| it.to_lowercase());
        let of_format = |format: &str, key: &str| word(&format!("{format}.{key}")).or(word(key));
        let quality_of = |format| of_format(format, "quality").map_or(Ok(75), |it| quality(&it));
        let unknown = |key: &str| invalid(format!("the value of imaging.{key} is unknown"));
        let kernel = word("resampleFilter").map_or(Some(Kernel::Box), |it| Kernel::named(&it));
        let anchor = word("anchor").map_or(Some(Anchor::Smart), |it| Anchor::named(&it));
        let webp = Encoding {
            quality: quality_of("webp")?,
            is_lossless: of_format("webp", "compression").is_some_and(|it| it == "lossless"),
            hint: of_format("webp", "hint").and_then(|it| Hint::named(&it)).unwrap_or(Hint::Photo),
            effort: word("webp.method").map_or(Ok(2), |it| number(&it))?.min(6),
            has_sharp_yuv: imaging.flag_at("webp.useSharpYuv").unwrap_or(false),
            ..Encoding::new(Format::Webp)
        };
        Ok(Self {
            kernel: kernel.ok_or_else(|| unknown("resampleFilter"))?,
            anchor: anchor.ok_or_else(|| unknown("anchor"))?,
            background: word("bgColor").map_or(Ok(Color::WHITE), |it| Color::parse(&it))?,
            jpeg_quality: quality_of("jpeg")?,
            webp,
            first_frame_only: imaging.flag_at("firstFrameOnly").unwrap_or(false),
        })
    }

    /// How a result is written. Of several specs, the later ones count.
    pub(super) fn encoding(&self, format: Format, specs: &[&Spec]) -> Encoding {
        let mut encoding = match format {
            Format::Webp => self.webp,
            Format::Jpeg => Encoding {
                quality: self.jpeg_quality,
                background: Some(self.background),
                ..Encoding::new(format)
            },
            _ => Encoding::new(format),
        };
        for spec in specs {
            encoding.background = spec.background.or(encoding.background);
            encoding.quality = spec.quality.unwrap_or(encoding.quality);
            encoding.hint = spec.hint.unwrap_or(encoding.hint);
            encoding.is_lossless = spec.is_lossless.unwrap_or(encoding.is_lossless);
        }
        encoding
    }
}

impl Spec {
    /// Words that mean nothing are skipped, as Hugo skips them.
    pub fn parse(text: &str, settings: &Settings) -> Result<Self> {
        let text = text.to_lowercase();
        let mut spec = Self {
            words: text.split_whitespace().collect::<Vec<_>>().join(" "),
            action: None,
            size: Size::new(0, 0),
            degrees: 0,
            kernel: settings.kernel,
            anchor: settings.anchor,
            is_steady: false,
            format: None,
            background: None,
            quality: None,
            hint: None,
            is_lossless: None,
        };
        for word in text.split_whitespace() {
            spec.read_word(word)?;
        }
        let Size { width, height } = spec.size;
        let need = match spec.action {
            None if width > 0 || height > 0 => "one of resize, fit, fill and crop",
            Some(Action::Resize) if width == 0 && height == 0 => "a size such as 600x or x400",
            Some(Action::Fit | Action::Fill | Action::Crop) if width == 0 || height == 0 => {
                "a width and a height, such as 600x400"
            }
            _ => return Ok(spec),
        };
        Err(invalid(format!("\"{}\" needs {need}", spec.words)))
    }

    fn read_word(&mut self, word: &str) -> Result<()> {
        match word {
            "resize" => self.action = Some(Action::Resize),
            "fit" => self.action = Some(Action::Fit),
            "fill" => self.action = Some(Action::Fill),
            "crop" => self.action = Some(Action::Crop),
            "lossy" | "lossless" => self.is_lossless = Some(word == "lossless"),
            _ if let Some(anchor) = Anchor::named(word) => self.anchor = anchor,
            _ if let Some(kernel) = Kernel::named(word) => self.kernel = kernel,
            _ if let Some(hint) = Hint::named(word) => self.hint = Some(hint),
            _ if let Some(format) = Format::of_extension(word) => self.format = Some(format),
            _ if word.starts_with('#') => self.background = Some(Color::parse(word)?),
            _ if let Some(digits) = word.strip_prefix('q') => self.quality = Some(quality(digits)?),
            _ if let Some(digits) = word.strip_prefix('r') => self.degrees = number(digits)?,
            _ if let Some((width, height)) = word.split_once('x') => {
                let side = |digits: &str| if digits.is_empty() { Ok(0) } else { number(digits) };
                self.size = Size::new(side(width)?, side(height)?);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn size_after(&self, size: Size) -> Result<Size> {
        Ok(self.size_after_action(size.rotated(self.degrees).checked(1)?))
    }

    fn size_after_action(&self, size: Size) -> Size {
        let is_too_small = size.width < self.size.width && size.height < self.size.height;
        match self.action {
            None => size,
            Some(Action::Resize) => size.resized(self.size),
            Some(Action::Fit) => size.fitted(self.size),
            Some(Action::Fill) => self.size,
            Some(Action::Crop) if is_too_small && self.anchor == Anchor::Smart => {
                size.largest_like(self.size)
            }
            Some(Action::Crop) => size.clipped(self.size),
        }
    }

    pub(super) fn apply(&self, pixels: &DynamicImage) -> DynamicImage {
        let turned = compose::rotate(pixels, self.degrees);
        let whole = Size::of(&*turned);
        let size = self.size_after_action(whole);
        let area = match self.action {
            Some(Action::Fill) => self.place(&turned, whole.largest_like(size)),
            Some(Action::Crop) => self.place(&turned, size),
            _ => Area::whole(whole),
        };
        if area.size == size {
            return turned.crop_imm(area.left, area.top, size.width, size.height);
        }
        resample(&turned, area, size, self.kernel)
    }

    fn place(&self, pixels: &DynamicImage, size: Size) -> Area {
        let (across, down) = match self.anchor {
            Anchor::At(across, down) => (across, down),
            Anchor::Smart if self.is_steady => (1, 1),
            Anchor::Smart => return smart_crop::best_area(pixels, size),
        };
        let left = (pixels.width() - size.width) * across / 2;
        Area { left, top: (pixels.height() - size.height) * down / 2, size }
    }
}

fn number<T: FromStr>(digits: &str) -> Result<T> {
    digits
        .parse()
        .map_err(|_| invalid(format!("\"{digits}\" is not a whole number that fits here")))
}

fn quality(digits: &str) -> Result<u8> {
    let quality = digits.parse().ok().filter(|quality| (1..=100).contains(quality));
    quality.ok_or_else(|| invalid(format!("a quality is from 1 to 100, not \"{digits}\"")))
}
