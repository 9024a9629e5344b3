//! What spares work on pictures: finished files on the disk, and the latest decoded ones in memory.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

use super::codec::Frame;
use crate::source::{Result, folders};

/// How many decoded pictures are kept for the next sizes of them, and how many pixels in all.
const DECODED_LIMIT: usize = 8;
const DECODED_PIXEL_LIMIT: u64 = 50_000_000;

pub struct Cache {
    folder: Option<PathBuf>,
    /// The one that was used last comes first.
    decoded: Mutex<Vec<Decoded>>,
}

struct Decoded {
    hash: u128,
    pixels: u64,
    frames: Arc<OnceLock<Result<Arc<[Frame]>>>>,
}

impl Cache {
    /// Without a cache folder nothing is kept between builds.
    pub fn new(site_cache: Option<&Path>) -> Self {
        Self { folder: site_cache.map(|folder| folder.join("images")), decoded: Mutex::default() }
    }

    /// A stored file ends with a checksum, so that one cut short by a crash counts as absent.
    pub(super) fn file(
        &self,
        hash: u128,
        make: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let Some(folder) = &self.folder else { return make() };
        let path = folder.join(format!("{hash:032x}"));
        if let Ok(stored) = fs::read(&path)
            && let Some((bytes, checksum)) = stored.split_last_chunk()
            && xxh3_64(bytes).to_le_bytes() == *checksum
        {
            return Ok(bytes.to_vec());
        }
        let bytes = make()?;
        // A cache that cannot be written only costs the work again.
        if folders::create_private(folder).is_ok()
            && let Ok(mut file) = NamedTempFile::new_in(folder)
            && file.write_all(&bytes).is_ok()
            && file.write_all(&xxh3_64(&bytes).to_le_bytes()).is_ok()
        {
            let _ = file.persist(path);
        }
        Ok(bytes)
    }

    pub(super) fn frames(
        &self,
        hash: u128,
        pixels: u64,
        decode: impl FnOnce() -> Result<Vec<Frame>>,
    ) -> Result<Arc<[Frame]>> {
        let mut decoded = self.decoded.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = match decoded.iter().position(|it| it.hash == hash) {
            Some(index) => decoded.remove(index),
            None => Decoded { hash, pixels, frames: Arc::default() },
        };
        let frames = Arc::clone(&entry.frames);
        decoded.insert(0, entry);
        decoded.truncate(DECODED_LIMIT);
        while decoded.len() > 1
            && decoded.iter().map(Decoded::all_pixels).sum::<u64>() > DECODED_PIXEL_LIMIT
        {
            decoded.pop();
        }
        drop(decoded);
        frames.get_or_init(|| decode().map(Arc::from)).clone()
    }
}

impl Decoded {
    fn all_pixels(&self) -> u64 {
        let frames = self.frames.get().and_then(|frames| frames.as_ref().ok());
        self.pixels * frames.map_or(1, |frames| frames.len() as u64)
    }
}
