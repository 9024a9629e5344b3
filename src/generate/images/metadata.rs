//! What a camera has noted in a picture's file.

use std::io::Cursor;

use exif::{Context, Exif, Field, In, Value};
use memchr::memmem;

#[derive(Debug, Default)]
pub struct Metadata {
    /// The value of the Exif tag, from 1 to 8, or 0 without one.
    pub orientation: u8,
    pub latitude: f64,
    pub longitude: f64,
    /// The Exif fields, under the names that ExifTool gives them.
    pub tags: Vec<(String, Tag)>,
    /// The file also has fields of these kinds, which are not read.
    pub has_iptc: bool,
    pub has_xmp: bool,
}

#[derive(Debug, PartialEq)]
pub enum Tag {
    Text(String),
    Integer(i64),
    Float(f64),
    /// A numerator and a denominator, in lowest terms.
    Ratio(i64, i64),
}

impl Metadata {
    /// Damaged metadata counts as none.
    pub(super) fn read(bytes: &[u8]) -> Self {
        let mut metadata = Self {
            has_iptc: memmem::find(bytes, b"8BIM\x04\x04").is_some(),
            has_xmp: memmem::find(bytes, b"<x:xmpmeta").is_some(),
            ..Self::default()
        };
        let read = exif::Reader::new()
            .continue_on_error(true)
            .read_from_container(&mut Cursor::new(bytes))
            .or_else(|error| error.distill_partial_result(drop));
        let Ok(exif) = read else { return metadata };
        let orientation = exif.get_field(exif::Tag::Orientation, In::PRIMARY);
        let orientation = orientation.and_then(|field| field.value.get_uint(0));
        metadata.orientation = orientation.and_then(|it| it.try_into().ok()).unwrap_or(0);
        metadata.latitude = degrees(&exif, exif::Tag::GPSLatitude, exif::Tag::GPSLatitudeRef);
        metadata.longitude = degrees(&exif, exif::Tag::GPSLongitude, exif::Tag::GPSLongitudeRef);
        let fields = exif.fields().filter(|field| field.ifd_num == In::PRIMARY);
        metadata.tags = fields.filter_map(|field| Some((name(field)?, value(field)?))).collect();
        metadata
    }

    /// When the picture was taken, or else last changed, as in `2024:12:31 23:59:59`.
    pub fn date(&self) -> Option<&str> {
        ["DateTimeOriginal", "CreateDate", "ModifyDate"].into_iter().find_map(|wanted| {
            match self.tags.iter().find(|(name, _)| name == wanted)? {
                (_, Tag::Text(text)) => Some(text.as_str()),
                _ => None,
            }
        })
    }
}

fn degrees(exif: &Exif, angle: exif::Tag, direction: exif::Tag) -> f64 {
    let get = |tag| exif.get_field(tag, In::PRIMARY);
    let Some(Field { value: Value::Rational(parts), .. }) = get(angle) else { return 0.0 };
    let parts = parts.iter().zip([1.0, 60.0, 3600.0]).filter(|(part, _)| part.denom != 0);
    let degrees = parts.fold(0.0, |sum, (part, divisor)| sum + part.to_f64() / divisor);
    match get(direction).and_then(value) {
        Some(Tag::Text(side)) if side == "S" || side == "W" => -degrees,
        _ => degrees,
    }
}

fn name(field: &Field) -> Option<String> {
    let name = match (field.tag.context(), field.tag.number()) {
        (Context::Tiff, 0x0101) => "ImageHeight",
        (Context::Tiff, 0x0132) => "ModifyDate",
        (Context::Exif, 0x8827) => "ISO",
        (Context::Exif, 0x9004) => "CreateDate",
        (Context::Exif, 0x9204) => "ExposureCompensation",
        (Context::Exif, 0xa002) => "ExifImageWidth",
        (Context::Exif, 0xa003) => "ExifImageHeight",
        (Context::Exif, 0xa405) => "FocalLengthIn35mmFormat",
        (Context::Exif, 0xa430) => "OwnerName",
        (Context::Exif, 0xa431) => "SerialNumber",
        (Context::Exif, 0xa432) => "LensInfo",
        _ => return field.tag.description().map(|_| field.tag.to_string()),
    };
    Some(name.to_owned())
}

fn value(field: &Field) -> Option<Tag> {
    let text = |bytes: &[u8]| {
        Tag::Text(String::from_utf8_lossy(bytes).trim_matches(['\0', ' ']).to_owned())
    };
    let ratios: Vec<(i64, i64)> = match &field.value {
        Value::Ascii(lines) => return lines.first().map(|line| text(line)),
        Value::Undefined(bytes, _) if field.tag == exif::Tag::UserComment => {
            return bytes.get(8..).map(text);
        }
        Value::Undefined(bytes, _) => {
            return match bytes[..] {
                [byte] => Some(Tag::Integer(byte.into())),
                _ if bytes.iter().all(u8::is_ascii_graphic) => Some(text(bytes)),
                _ => None,
            };
        }
        Value::Rational(all) => all.iter().map(|it| (it.num.into(), it.denom.into())).collect(),
        Value::SRational(all) => all.iter().map(|it| (it.num.into(), it.denom.into())).collect(),
        other => {
            let numbers: Vec<u32> = other.iter_uint()?.collect();
            if let [number] = numbers[..] {
                return Some(Tag::Integer(number.into()));
            }
            numbers.into_iter().map(|it| (it.into(), 1)).collect()
        }
    };
    let float = |&(numerator, denominator): &(i64, i64)| numerator as f64 / denominator as f64;
    Some(match (field.tag, &ratios[..]) {
        // These are stored as exposure values, which count in powers of two.
        (exif::Tag::ApertureValue | exif::Tag::MaxApertureValue, [one]) => {
            Tag::Float((float(one) / 2.0).exp2())
        }
        (exif::Tag::ShutterSpeedValue, [one]) => Tag::Float((-float(one)).exp2()),
        (_, &[(numerator, denominator)]) => {
            let divisor = greatest_common_divisor(numerator, denominator).max(1);
            Tag::Ratio(numerator / divisor, denominator / divisor)
        }
        _ => Tag::Text(ratios.iter().map(|it| float(it).to_string()).collect::<Vec<_>>().join(" ")),
    })
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { greatest_common_divisor(b, a % b) }
}
