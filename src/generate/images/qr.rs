//! QR codes as PNG files.

use image::{GrayImage, Luma};
use qrcodegen::{Mask, QrCode, QrCodeEcc, QrSegment, Version};

use super::codec::{Encoding, Frame};
use super::{Format, Size, invalid};
use crate::source::Result;

/// The empty border that readers need, in modules.
const QUIET_ZONE: i32 = 4;

/// `level` is that of error correction, and `scale` the pixels along one module.
pub fn qr_code(text: &str, level: &str, scale: u32) -> Result<Vec<u8>> {
    let level = match level {
        "low" => QrCodeEcc::Low,
        "medium" => QrCodeEcc::Medium,
        "quartile" => QrCodeEcc::Quartile,
        "high" => QrCodeEcc::High,
        _ => return Err(invalid("the level of a QR code is low, medium, quartile or high")),
    };
    if text.is_empty() || scale < 2 {
        return Err(invalid("a QR code needs some text, and a scale of 2 or more"));
    }
    let segments = QrSegment::make_segments(text);
    let mask = Some(Mask::new(0));
    let code =
        QrCode::encode_segments_advanced(&segments, level, Version::MIN, Version::MAX, mask, false)
            .map_err(|_| invalid("the text is too long for a QR code"))?;
    let side = (code.size() + 2 * QUIET_ZONE).unsigned_abs().saturating_mul(scale);
    Size::new(side, side).checked(1)?;
    let module = |pixel: u32| (pixel / scale).cast_signed() - QUIET_ZONE;
    let pixels = GrayImage::from_fn(side, side, |x, y| {
        Luma([if code.get_module(module(x), module(y)) { 0 } else { 255 }])
    });
    Encoding::new(Format::Png).encode(&[Frame { pixels: pixels.into(), milliseconds: 0 }])
}
