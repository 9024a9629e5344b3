//! A picture, and the recipe for one that is made from it.

use std::borrow::Cow;
use std::fmt;
use std::fs::{self, File};
use std::io::{BufReader, Cursor};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use xxhash_rust::xxh3::xxh3_128;

use super::codec::{self, Encoding, Frame};
use super::{Cache, Color, Filter, Format, Metadata, Settings, Size, color, header};
use crate::source::{Error, ErrorKind, Result};

/// Counts up whenever the same recipe comes to give other pixels.
const VERSION: u32 = 1;
/// The most pictures in a row that are each made from the one before.
const DEPTH_LIMIT: usize = 50;

pub struct Picture {
    size: Size,
    format: Format,
    origin: Origin,
    depth: usize,
    hash: OnceLock<Result<u128>>,
    metadata: OnceLock<Result<Metadata>>,
    colors: OnceLock<Result<Vec<Color>>>,
}

enum Origin {
    File(PathBuf),
    Bytes(Arc<[u8]>),
    Derived(Arc<Picture>, Recipe),
}

#[derive(Debug)]
struct Recipe {
    filters: Vec<Filter>,
    encoding: Encoding,
    /// The original's Exif orientation, if a filter goes by it.
    orientation: u8,
    keeps_animation: bool,
}

impl Picture {
    /// Reads no more than the header.
    pub fn open(path: PathBuf) -> Result<Self> {
        let file = File::open(&path).map_err(|cause| Error::io("read", &path, &cause))?;
        let (format, size) = header::read(BufReader::new(file))?;
        Ok(Self::new(size, format, Origin::File(path), 0))
    }

    pub fn of_bytes(bytes: Arc<[u8]>) -> Result<Self> {
        let (format, size) = header::read(Cursor::new(&*bytes))?;
        Ok(Self::new(size, format, Origin::Bytes(bytes), 0))
    }

    fn new(size: Size, format: Format, origin: Origin, depth: usize) -> Self {
        let (hash, metadata, colors) = Default::default();
        Self { size, format, origin, depth, hash, metadata, colors }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// The picture that `filters` make of this one, in `format` unless they name another.
    pub fn filtered(
        self: &Arc<Self>,
        filters: Vec<Filter>,
        format: Format,
        settings: &Settings,
    ) -> Result<Self> {
        let mut depth = 0;
        for input in filters.iter().filter_map(Filter::input).chain([&**self]) {
            input.format.check_codec()?;
            input.size.checked(1)?;
            input.hash()?;
            depth = depth.max(input.depth + 1);
        }
        if depth > DEPTH_LIMIT {
            let message = format!("a picture is processed more than {DEPTH_LIMIT} times in a row");
            return Err(Error::of(ErrorKind::Refused, message));
        }
        let mut specs = Vec::new();
        let mut orientation = 0;
        let mut size = self.size;
        for filter in &filters {
            match filter {
                Filter::Process(spec) => specs.push(spec),
                Filter::AutoOrient => orientation = self.metadata()?.orientation,
                _ => {}
            }
            size = filter.size_after(size, orientation)?.checked(1)?;
        }
        let format = specs.iter().rev().find_map(|spec| spec.format).unwrap_or(format);
        format.check_codec()?;
        let encoding = settings.encoding(format, &specs);
        let keeps_animation = format.can_animate() && !settings.first_frame_only;
        let recipe = Recipe { filters, encoding, orientation, keeps_animation };
        Ok(Self::new(size, format, Origin::Derived(Arc::clone(self), recipe), depth))
    }

    /// A hash of the original's content and of all that is done to it.
    pub fn hash(&self) -> Result<u128> {
        let work = || match &self.origin {
            Origin::Derived(source, recipe) => {
                Ok(xxh3_128(format!("{VERSION} {source:?} {recipe:?}").as_bytes()))
            }
            _ => Ok(xxh3_128(&self.original_bytes()?)),
        };
        self.hash.get_or_init(work).clone()
    }

    /// The metadata is that of the original.
    pub fn metadata(&self) -> Result<&Metadata> {
        if let Origin::Derived(source, _) = &self.origin {
            return source.metadata();
        }
        let metadata = self.metadata.get_or_init(|| Ok(Metadata::read(&self.original_bytes()?)));
        metadata.as_ref().map_err(Error::clone)
    }

    /// The colours that dominate it, the commonest first.
    pub fn colors(&self, cache: &Cache) -> Result<&[Color]> {
        let work = || {
            let hash = xxh3_128(format!("{VERSION} colours {}", self.hash()?).as_bytes());
            let bytes = cache.file(hash, || {
                let colors = color::dominant(&self.frames(cache)?[0].pixels);
                Ok(colors.iter().flat_map(|color| color.0).collect())
            })?;
            Ok(bytes.as_chunks().0.iter().copied().map(Color).collect())
        };
        self.colors.get_or_init(work).as_deref().map_err(Error::clone)
    }

    /// The content of its file.
    pub fn bytes(&self, cache: &Cache) -> Result<Cow<'_, [u8]>> {
        let Origin::Derived(_, recipe) = &self.origin else { return self.original_bytes() };
        Ok(cache.file(self.hash()?, || recipe.encoding.encode(&self.frames(cache)?))?.into())
    }

    /// A picture in the middle of a chain is never encoded, which saves time and detail.
    pub(super) fn frames(&self, cache: &Cache) -> Result<Arc<[Frame]>> {
        cache.frames(self.hash()?, self.size.pixels(), || match &self.origin {
            Origin::Derived(source, recipe) => recipe.run(&source.frames(cache)?, cache),
            _ => codec::decode(&self.original_bytes()?),
        })
    }

    fn original_bytes(&self) -> Result<Cow<'_, [u8]>> {
        match &self.origin {
            Origin::File(path) => {
                Ok(fs::read(path).map_err(|cause| Error::io("read", path, &cause))?.into())
            }
            Origin::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Origin::Derived(source, _) => source.original_bytes(),
        }
    }
}

/// A recipe is hashed as it is printed, so a picture in it stands for its content.
impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Picture({:032x})", self.hash().unwrap_or_default())
    }
}

impl Recipe {
    fn run(&self, source: &[Frame], cache: &Cache) -> Result<Vec<Frame>> {
        let source = if self.keeps_animation { source } else { &source[..1] };
        let mut filters = Cow::Borrowed(&self.filters[..]);
        if source.len() > 1 {
            for filter in filters.to_mut() {
                if let Filter::Process(spec) = filter {
                    spec.is_steady = true;
                }
            }
        }
        let mut frames = Vec::new();
        for frame in source {
            let mut pixels = Cow::Borrowed(&frame.pixels);
            for filter in &*filters {
                filter.size_after(Size::of(&*pixels), self.orientation)?.checked(source.len())?;
                pixels = Cow::Owned(filter.apply(&pixels, self.orientation, cache)?);
            }
            let pixels = self.encoding.flatten(pixels.into_owned());
            frames.push(Frame { pixels, milliseconds: frame.milliseconds });
        }
        Ok(frames)
    }
}
