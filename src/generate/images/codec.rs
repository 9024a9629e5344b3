//! From the bytes of a file to pixels, and back.

use std::fmt::Display;
use std::io::Cursor;

use image::codecs::bmp::BmpEncoder;
use image::codecs::gif::{GifDecoder, GifEncoder, Repeat};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{AnimationDecoder, Delay, DynamicImage, ImageFormat, ImageReader, Limits};
use image::{RgbImage, RgbaImage};
use webp::{AnimDecoder, AnimEncoder, AnimFrame, PixelLayout, WebPConfig};

use super::geometry::PIXEL_LIMIT;
use super::{Color, Size, compose, header, invalid, unsupported};
use crate::source::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Jpeg,
    Png,
    Gif,
    Bmp,
    Webp,
    Tiff,
    Avif,
    Heif,
}

/// What a picture shows, for the WebP encoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Picture,
    Photo,
    Drawing,
    Icon,
    Text,
}

#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub format: Format,
    /// What is put behind transparent pixels.
    pub background: Option<Color>,
    pub quality: u8,
    pub is_lossless: bool,
    pub hint: Hint,
    /// WebP's `method`, from 0 to 6.
    pub effort: u8,
    pub has_sharp_yuv: bool,
}

/// A still picture has one.
pub struct Frame {
    pub pixels: DynamicImage,
    pub milliseconds: u32,
}

impl Format {
    /// `extension` is in lower case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "jpg" | "jpeg" | "jpe" | "jif" | "jfif" => Self::Jpeg,
            "png" => Self::Png,
            "gif" => Self::Gif,
            "bmp" => Self::Bmp,
            "webp" => Self::Webp,
            "tif" | "tiff" => Self::Tiff,
            "avif" => Self::Avif,
            "heic" | "heif" => Self::Heif,
            _ => return None,
        })
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Jpeg => "jpg",
            Self::Png => "png",
            Self::Gif => "gif",
            Self::Bmp => "bmp",
            Self::Webp => "webp",
            Self::Tiff => "tif",
            Self::Avif => "avif",
            Self::Heif => "heif",
        }
    }

    /// Fails for a format whose pixels cannot be read or written.
    pub(super) fn check_codec(self) -> Result<()> {
        if matches!(self, Self::Tiff | Self::Avif | Self::Heif) {
            Err(self.no_codec())
        } else {
            Ok(())
        }
    }

    pub(super) fn can_animate(self) -> bool {
        matches!(self, Self::Gif | Self::Webp)
    }

    fn no_codec(self) -> Error {
        unsupported(format_args!("processing .{} pictures", self.extension()))
    }
}

impl Hint {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "picture" => Self::Picture,
            "photo" => Self::Photo,
            "drawing" => Self::Drawing,
            "icon" => Self::Icon,
            "text" => Self::Text,
            _ => return None,
        })
    }
}

/// There is at least one frame, and each has the size that the header states.
pub fn decode(bytes: &[u8]) -> Result<Vec<Frame>> {
    let (format, size) = header::read(Cursor::new(bytes))?;
    size.checked(1)?;
    let frames = match format {
        Format::Jpeg => decode_still(bytes, ImageFormat::Jpeg)?,
        Format::Png => decode_still(bytes, ImageFormat::Png)?,
        Format::Bmp => decode_still(bytes, ImageFormat::Bmp)?,
        Format::Gif => decode_gif(bytes, size)?,
        Format::Webp => decode_webp(bytes, size)?,
        Format::Tiff | Format::Avif | Format::Heif => return Err(format.no_codec()),
    };
    if frames.is_empty() || frames.iter().any(|frame| Size::of(&frame.pixels) != size) {
        return Err(damaged("its pixels do not match its header"));
    }
    Ok(frames)
}

fn decode_still(bytes: &[u8], format: ImageFormat) -> Result<Vec<Frame>> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(PIXEL_LIMIT * 4);
    reader.limits(limits);
    let pixels = reader.decode().map_err(damaged)?;
    let pixels: DynamicImage =
        if pixels.has_alpha() { pixels.into_rgba8().into() } else { pixels.into_rgb8().into() };
    Ok(vec![Frame { pixels, milliseconds: 0 }])
}

fn decode_gif(bytes: &[u8], size: Size) -> Result<Vec<Frame>> {
    let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
    image::ImageDecoder::set_limits(&mut decoder, Limits::default()).map_err(damaged)?;
    let mut frames = Vec::new();
    for frame in decoder.into_frames() {
        size.checked(frames.len() + 1)?;
        let frame = frame.map_err(damaged)?;
        let (numerator, denominator) = frame.delay().numer_denom_ms();
        let milliseconds = numerator / denominator.max(1);
        frames.push(Frame { pixels: frame.into_buffer().into(), milliseconds });
    }
    Ok(frames)
}

fn decode_webp(bytes: &[u8], size: Size) -> Result<Vec<Frame>> {
    let pixels = |bytes: &[u8], layout: PixelLayout| {
        let pixels = if layout.is_alpha() {
            RgbaImage::from_raw(size.width, size.height, bytes.to_vec()).map(DynamicImage::from)
        } else {
            RgbImage::from_raw(size.width, size.height, bytes.to_vec()).map(DynamicImage::from)
        };
        pixels.unwrap_or_default()
    };
    if let Some(still) = webp::Decoder::new(bytes).decode() {
        return Ok(vec![Frame { pixels: pixels(&still, still.layout()), milliseconds: 0 }]);
    }
    check_webp_frames(bytes, size)?;
    let mut frames = Vec::new();
    let mut start = 0;
    for frame in &AnimDecoder::new(bytes).decode().map_err(damaged)? {
        let milliseconds = frame.get_time_ms().abs_diff(start);
        frames.push(Frame { pixels: pixels(frame.get_image(), frame.get_layout()), milliseconds });
        start = frame.get_time_ms();
    }
    Ok(frames)
}

/// The decoder of animations never returns from a damaged frame, so each is tried alone first.
fn check_webp_frames(bytes: &[u8], size: Size) -> Result<()> {
    const FRAME_HEADER: usize = 16;
    let mut count = 0;
    let mut rest = bytes.get(12..).unwrap_or_default();
    while let Some(([name @ .., a, b, c, d], after)) = rest.split_first_chunk::<8>() {
        let length = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
        if name == b"ANMF" {
            count += 1;
            size.checked(count)?;
            let frame = after.get(FRAME_HEADER..length).unwrap_or_default();
            if webp::Decoder::new(frame).decode().is_none() {
                return Err(damaged("a frame cannot be read"));
            }
        }
        rest = after.get(length.next_multiple_of(2)..).unwrap_or_default();
    }
    if count == 0 { Err(damaged("its pixels cannot be read")) } else { Ok(()) }
}

fn damaged(cause: impl Display) -> Error {
    invalid(format!("the picture is damaged: {cause}"))
}

fn unwritable(cause: impl Display) -> Error {
    invalid(format!("the picture cannot be written: {cause}"))
}

impl Encoding {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            background: None,
            quality: 75,
            is_lossless: false,
            hint: Hint::Photo,
            effort: 2,
            has_sharp_yuv: false,
        }
    }

    /// `frames` is not empty, and has been through [`flatten`](Self::flatten).
    pub fn encode(&self, frames: &[Frame]) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        let first = &frames[0].pixels;
        let outcome = match self.format {
            Format::Jpeg => {
                first.write_with_encoder(JpegEncoder::new_with_quality(&mut out, self.quality))
            }
            Format::Png => first.write_with_encoder(PngEncoder::new_with_quality(
                &mut out,
                CompressionType::Default,
                FilterType::Adaptive,
            )),
            Format::Bmp => first.write_with_encoder(BmpEncoder::new(&mut out)),
            Format::Gif => self.write_gif(frames, &mut out),
            Format::Webp => return self.encode_webp(frames),
            Format::Tiff | Format::Avif | Format::Heif => return Err(self.format.no_codec()),
        };
        outcome.map_err(unwritable)?;
        Ok(out)
    }

    /// Fills in the background, and drops an alpha channel that says nothing.
    pub fn flatten(&self, pixels: DynamicImage) -> DynamicImage {
        let Some(rgba) = pixels.as_rgba8() else { return pixels };
        if rgba.pixels().all(|pixel| pixel[3] == 255) {
            return pixels.into_rgb8().into();
        }
        let Some(color) = self.background else { return pixels };
        let filled = DynamicImage::from(compose::on_canvas(&pixels, Size::of(rgba), color, 0, 0));
        let is_opaque = color.0[3] == 255 || self.format == Format::Jpeg;
        if is_opaque { filled.into_rgb8().into() } else { filled }
    }

    fn write_gif(&self, frames: &[Frame], out: &mut Vec<u8>) -> image::ImageResult<()> {
        let mut encoder = GifEncoder::new_with_speed(out, 20);
        if frames.len() > 1 {
            encoder.set_repeat(Repeat::Infinite)?;
        }
        encoder.encode_frames(frames.iter().map(|frame| {
            let delay = Delay::from_numer_denom_ms(frame.milliseconds, 1);
            image::Frame::from_parts(frame.pixels.to_rgba8(), 0, 0, delay)
        }))
    }

    fn encode_webp(&self, frames: &[Frame]) -> Result<Vec<u8>> {
        let config = self.webp_config()?;
        let Size { width, height } = Size::of(&frames[0].pixels);
        let layout = |pixels: &DynamicImage| {
            if pixels.has_alpha() { PixelLayout::Rgba } else { PixelLayout::Rgb }
        };
        if let [Frame { pixels: still, .. }] = frames {
            let encoder = webp::Encoder::new(still.as_bytes(), layout(still), width, height);
            let bytes = encoder.encode_advanced(&config);
            return Ok(bytes.map_err(|cause| unwritable(format!("{cause:?}")))?.to_vec());
        }
        let mut encoder = AnimEncoder::new(width, height, &config);
        let mut start = 0i32;
        for Frame { pixels, milliseconds } in frames {
            let bytes = pixels.as_bytes();
            encoder.add_frame(AnimFrame::new(bytes, layout(pixels), width, height, start, None));
            start = start.saturating_add_unsigned(*milliseconds);
        }
        Ok(encoder.try_encode().map_err(|cause| unwritable(format!("{cause:?}")))?.to_vec())
    }

    /// The `webp` crate does not export libwebp's presets, so their values are set here.
    fn webp_config(&self) -> Result<WebPConfig> {
        let mut config = WebPConfig::new().map_err(|()| unwritable("libwebp does not start"))?;
        config.quality = self.quality.into();
        config.lossless = self.is_lossless.into();
        config.method = self.effort.into();
        config.use_sharp_yuv = self.has_sharp_yuv.into();
        (config.sns_strength, config.filter_sharpness, config.filter_strength) = match self.hint {
            Hint::Picture => (80, 4, 35),
            Hint::Photo => (80, 3, 30),
            Hint::Drawing => (25, 6, 10),
            Hint::Icon | Hint::Text => (0, 0, 0),
        };
        Ok(config)
    }
}
