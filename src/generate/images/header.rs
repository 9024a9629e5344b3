//! A picture's format and size, from the first bytes of its file.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use exif::{In, Tag};

use super::{Format, Size, invalid};
use crate::source::Result;

/// How far into an AVIF or HEIF file its size is looked for.
const PROPERTIES_LENGTH: u64 = 1 << 16;

/// The format goes by the content, since files are often named for another.
pub fn read(mut reader: impl BufRead + Seek) -> Result<(Format, Size)> {
    let found = identify(&mut reader).ok().flatten().filter(|(_, size)| size.pixels() > 0);
    found.ok_or_else(|| invalid("this is not a picture, or it is damaged"))
}

fn identify(reader: &mut (impl BufRead + Seek)) -> io::Result<Option<(Format, Size)>> {
    let mut start = Vec::with_capacity(32);
    reader.by_ref().take(32).read_to_end(&mut start)?;
    start.resize(32, 0);
    let little = |at: usize, length: usize| little_endian(&start[at..at + length]);
    let (format, size) = match start[..] {
        [0x89, b'P', b'N', b'G', ..] => (Format::Png, Some(two_sides(&start[16..24]))),
        [b'G', b'I', b'F', b'8', ..] => (Format::Gif, Some(Size::new(little(6, 2), little(8, 2)))),
        [b'B', b'M', ..] => {
            // The height is negative where the rows run from the top.
            let height = little(22, 4).cast_signed().unsigned_abs();
            (Format::Bmp, Some(Size::new(little(18, 4), height)))
        }
        [0xff, 0xd8, ..] => (Format::Jpeg, jpeg(reader)?),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => (Format::Tiff, tiff(reader)?),
        _ if &start[8..12] == b"WEBP" => (Format::Webp, webp(&start)),
        _ if &start[4..11] == b"ftypavi" => (Format::Avif, heif(reader)?),
        _ if &start[4..8] == b"ftyp" => (Format::Heif, heif(reader)?),
        _ => return Ok(None),
    };
    Ok(size.map(|size| (format, size)))
}

fn jpeg(reader: &mut (impl BufRead + Seek)) -> io::Result<Option<Size>> {
    reader.seek(SeekFrom::Start(2))?;
    loop {
        reader.skip_until(0xff)?;
        let [mut marker] = next(reader)?;
        while marker == 0xff {
            [marker] = next(reader)?;
        }
        match marker {
            0x00 | 0x01 | 0xd0..=0xd8 => {}
            0xd9 | 0xda => return Ok(None),
            0xc0..=0xcf if !matches!(marker, 0xc4 | 0xc8 | 0xcc) => {
                let frame: [u8; 7] = next(reader)?;
                return Ok(Some(two_sides(&frame[3..]).transposed()));
            }
            _ => {
                let length = u16::from_be_bytes(next(reader)?);
                reader.seek_relative(i64::from(length.saturating_sub(2)))?;
            }
        }
    }
}

fn webp(start: &[u8]) -> Option<Size> {
    let little = |at: usize, length: usize| little_endian(&start[at..at + length]);
    match &start[12..16] {
        b"VP8 " => Some(Size::new(little(26, 2) & 0x3fff, little(28, 2) & 0x3fff)),
        b"VP8L" => {
            let bits = little(21, 4);
            Some(Size::new((bits & 0x3fff) + 1, (bits >> 14 & 0x3fff) + 1))
        }
        b"VP8X" => Some(Size::new(little(24, 3) + 1, little(27, 3) + 1)),
        _ => None,
    }
}

fn tiff(reader: &mut (impl BufRead + Seek)) -> io::Result<Option<Size>> {
    reader.rewind()?;
    let Ok(fields) = exif::Reader::new().read_from_container(reader) else { return Ok(None) };
    let side = |tag| fields.get_field(tag, In::PRIMARY)?.value.get_uint(0);
    let sides = side(Tag::ImageWidth).zip(side(Tag::ImageLength));
    Ok(sides.map(|(width, height)| Size::new(width, height)))
}

/// Tiles and thumbnails state their sizes too, so the largest is the picture's.
fn heif(reader: &mut (impl BufRead + Seek)) -> io::Result<Option<Size>> {
    let mut bytes = Vec::new();
    reader.rewind()?;
    reader.take(PROPERTIES_LENGTH).read_to_end(&mut bytes)?;
    let places = memchr::memmem::find_iter(&bytes, b"\0\0\0\x14ispe");
    let sizes = places.filter_map(|at| bytes.get(at + 12..at + 20)).map(two_sides);
    Ok(sizes.max_by_key(|size| size.pixels()))
}

fn next<const N: usize>(reader: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Two big-endian numbers of equal length.
fn two_sides(bytes: &[u8]) -> Size {
    let number = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| sum << 8 | u32::from(byte));
    let (width, height) = bytes.split_at(bytes.len() / 2);
    Size::new(number(width), number(height))
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte))
}
