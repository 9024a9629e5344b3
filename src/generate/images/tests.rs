use std::sync::Arc;

use image::{DynamicImage, GenericImageView, Rgba, RgbaImage};

use super::codec::{self, Encoding, Frame};
use super::*;
use crate::front_matter::Node;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn settings() -> Settings {
    Settings::new(&Node::default()).unwrap()
}

fn encode(format: Format, frames: &[RgbaImage]) -> Vec<u8> {
    let encoding = Encoding::new(format);
    let flat = frames.iter().map(|pixels| encoding.flatten(pixels.clone().into()));
    let frames: Vec<_> = flat.map(|pixels| Frame { pixels, milliseconds: 100 }).collect();
    encoding.encode(&frames).unwrap()
}

fn open(bytes: Vec<u8>) -> Arc<Picture> {
    Arc::new(Picture::of_bytes(bytes.into()).unwrap())
}

fn png(width: u32, height: u32, color: impl Fn(u32, u32) -> [u8; 4]) -> Arc<Picture> {
    open(encode(Format::Png, &[RgbaImage::from_fn(width, height, |x, y| Rgba(color(x, y)))]))
}

/// The left half is red, and the right half blue.
fn halves(width: u32, height: u32) -> Arc<Picture> {
    png(width, height, |x, _| if x < width / 2 { RED } else { BLUE })
}

fn process(picture: &Arc<Picture>, spec: &str) -> crate::source::Result<Picture> {
    let filters = vec![Filter::Process(Spec::parse(spec, &settings())?)];
    picture.filtered(filters, picture.format(), &settings())
}

fn pixels(picture: &Picture) -> DynamicImage {
    codec::decode(&picture.bytes(&Cache::new(None)).unwrap()).unwrap().remove(0).pixels
}

fn filtered(picture: &Arc<Picture>, filter: Filter) -> DynamicImage {
    pixels(&picture.filtered(vec![filter], Format::Png, &settings()).unwrap())
}

#[test]
fn results_have_the_sizes_that_hugo_gives() {
    let picture = halves(101, 67);
    for (spec, width, height) in [
        ("resize 50x", 50, 33),
        ("RESIZE x10 lanczos", 15, 10),
        ("resize 1x", 1, 1),
        ("resize 500x catmullrom", 500, 332),
        ("resize 50x r90 jpg", 50, 75),
        ("r10 resize 50x webp", 50, 38),
        ("fit 500x500 gif", 101, 67),
        ("fit 33x20 bmp", 30, 20),
        ("fit 70x300 nearestneighbor", 70, 46),
        ("fill 500x300", 500, 300),
        ("fill 50x50 bottomright", 50, 50),
        ("crop 500x50", 101, 50),
        ("crop 80x80 top", 80, 67),
        ("crop 500x500", 67, 67),
        ("crop 300x70", 101, 23),
        ("r45", 120, 120),
        ("r-30 whatever", 122, 110),
    ] {
        let result = process(&picture, spec).unwrap();
        assert_eq!(result.size(), Size::new(width, height), "{spec}");
        assert_eq!(Size::of(&pixels(&result)), result.size(), "{spec}");
    }
}

#[test]
fn mistakes_excess_and_missing_codecs_are_told_apart() {
    let kind = |spec| process(&halves(4, 4), spec).unwrap_err().kind();
    for spec in ["50x", "resize", "fit 50x", "resize 5x q0", "resize 5x #ab", "resize 1x2x3"] {
        assert_eq!(kind(spec), ErrorKind::InvalidInput, "{spec}");
    }
    assert_eq!(kind("resize 60000x"), ErrorKind::Refused);
    assert_eq!(kind("resize 4000000000x1"), ErrorKind::Refused);
    assert_eq!(kind("resize 2x avif"), ErrorKind::Unsupported);
}

#[test]
fn anchors_and_turns_keep_the_right_part() {
    let at = |spec, x, y| pixels(&process(&halves(40, 10), spec).unwrap()).get_pixel(x, y).0;
    assert_eq!(at("fill 5x5 left", 4, 4), RED);
    assert_eq!(at("crop 5x5 bottomright", 0, 0), BLUE);
    assert_eq!(at("r90", 0, 0), BLUE);
    assert_eq!(at("r80", 8, 5), BLUE);
    assert_eq!(at("r45", 0, 0), [0; 4]);
    assert_eq!(at("r45 #0f0", 0, 0), [0, 255, 0, 255]);
    let detailed =
        png(120, 30, |x, y| if x >= 90 && (x / 3 + y / 3) % 2 == 0 { RED } else { BLUE });
    let kept = pixels(&process(&detailed, "fill 30x30").unwrap());
    assert!(kept.pixels().filter(|(_, _, pixel)| pixel.0 == RED).count() > 300);
}

#[test]
fn invisible_pixels_do_not_tint_their_neighbours() {
    let picture = png(2, 1, |x, _| if x == 0 { RED } else { [0, 255, 0, 0] });
    assert_eq!(
        pixels(&process(&picture, "resize 1x1").unwrap()).get_pixel(0, 0).0,
        [255, 0, 0, 128]
    );
}

#[test]
fn filters_change_the_pixels() {
    let picture = halves(4, 2);
    for (filter, expected) in [
        (Filter::Adjust(Adjustment::Invert), [0, 255, 255, 255]),
        (Filter::Adjust(Adjustment::Grayscale), [76, 76, 76, 255]),
        (Filter::Adjust(Adjustment::Hue(120.0)), [0, 255, 0, 255]),
        (Filter::Adjust(Adjustment::Opacity(0.5)), [255, 0, 0, 128]),
        (Filter::Blur(0.0), RED),
        (Filter::Pixelate(4), [128, 0, 128, 255]),
        (Filter::Padding([1, 0, 0, 0], Color::WHITE), [255; 4]),
        (Filter::Padding([0, 0, 0, -2], Color::WHITE), BLUE),
        (Filter::Overlay { picture: halves(4, 2), left: -2, top: 0 }, BLUE),
        (Filter::Mask(png(1, 1, |_, _| [51, 51, 51, 255])), [255, 0, 0, 51]),
    ] {
        assert_eq!(filtered(&picture, filter.clone()).get_pixel(0, 0).0, expected, "{filter:?}");
    }
}

#[test]
fn animations_keep_their_frames_where_the_format_can() {
    let frames = [RED, BLUE].map(|color| RgbaImage::from_pixel(8, 8, Rgba(color)));
    for source in [Format::Gif, Format::Webp] {
        for (spec, count) in [("resize 4x gif", 2), ("resize 4x webp", 2), ("resize 4x png", 1)] {
            let result = process(&open(encode(source, &frames)), spec).unwrap();
            let frames = codec::decode(&result.bytes(&Cache::new(None)).unwrap()).unwrap();
            assert_eq!(frames.len(), count, "{source:?} {spec}");
        }
    }
}

#[test]
fn exif_gives_the_orientation_and_the_date() {
    let jpeg = encode(Format::Jpeg, &[RgbaImage::from_pixel(8, 4, Rgba(RED))]);
    let exif = b"\xff\xe1\0\x42Exif\0\0MM\0*\0\0\0\x08\0\x02\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\
                 \x01\x32\0\x02\0\0\0\x14\0\0\0\x26\0\0\0\x002020:01:02 03:04:05\0";
    let picture = open([&jpeg[..2], exif, &jpeg[2..]].concat());
    assert_eq!(picture.size(), Size::new(8, 4));
    assert_eq!(picture.metadata().unwrap().date(), Some("2020:01:02 03:04:05"));
    assert_eq!(filtered(&picture, Filter::AutoOrient).dimensions(), (4, 8));
}

#[test]
fn a_damaged_file_gives_an_error_or_a_picture_of_its_stated_size() {
    let frames = [RED, BLUE].map(|color| RgbaImage::from_pixel(9, 7, Rgba(color)));
    let mut random = fastrand::Rng::with_seed(1);
    for format in [Format::Jpeg, Format::Png, Format::Gif, Format::Bmp, Format::Webp] {
        let whole = encode(format, &frames);
        for _ in 0..100 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] ^= 1 << random.u8(..8);
            bytes.truncate(random.usize(..whole.len() * 3));
            if let Ok(picture) = Picture::of_bytes(bytes.clone().into())
                && picture.size().pixels() < 100_000
                && let Ok(frames) = codec::decode(&bytes)
            {
                assert_eq!(Size::of(&frames[0].pixels), picture.size());
            }
        }
    }
}

#[test]
fn the_disk_cache_is_used_unless_it_is_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let file =
        |bytes: &[u8]| Cache::new(Some(folder.path())).file(7, || Ok(bytes.to_vec())).unwrap();
    assert_eq!(file(b"first"), b"first");
    assert_eq!(file(b"second"), b"first");
    std::fs::write(folder.path().join(format!("images/{:032x}", 7)), "cut short").unwrap();
    assert_eq!(file(b"third"), b"third");
}
