//! Copies of remote documents, one file each. A damaged or outdated one counts as absent.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use super::{Answer, Origin, Response};
use crate::source::{folders, write_atomically};

const VERSION: u32 = 1;

pub struct Cache {
    folder: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
struct CachedResponse<T> {
    version: u32,
    /// The time is in seconds since 1970.
    fetched: i64,
    document: T,
}

impl Cache {
    pub fn new(site_cache: Option<&Path>) -> Self {
        Self { folder: site_cache.map(|folder| folder.join("remote")) }
    }

    /// The copy and its age.
    pub fn read(&self, url: &str, origin: Origin) -> Option<(Response, Duration)> {
        load(&self.path(url, origin)?)
    }

    pub fn write(&self, url: &str, origin: Origin, document: &Response) {
        if let Some(path) = self.path(url, origin) {
            store(&path, document);
        }
    }

    pub fn read_answer(&self, key: u128) -> Option<(Answer, Duration)> {
        load(&self.answer_path(key)?)
    }

    pub fn write_answer(&self, key: u128, answer: &Answer) {
        if let Some(path) = self.answer_path(key) {
            store(&path, answer);
        }
    }

    fn answer_path(&self, key: u128) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("answer-{key:032x}.json")))
    }

    /// The origin is part of the name, so that a stranger cannot ask for a private server's copy.
    pub fn path(&self, url: &str, origin: Origin) -> Option<PathBuf> {
        let prefix = if origin == Origin::Site { "site" } else { "public" };
        Some(self.folder.as_ref()?.join(format!("{prefix}-{:032x}.json", xxh3_128(url.as_bytes()))))
    }
}

fn load<T: DeserializeOwned>(path: &Path) -> Option<(T, Duration)> {
    let entry: CachedResponse<T> = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
    // A time in the future means that a clock was wrong, and says nothing of the age.
    let age = u64::try_from(now().saturating_sub(entry.fetched)).unwrap_or(u64::MAX);
    (entry.version == VERSION).then_some((entry.document, Duration::from_secs(age)))
}

/// A cache that cannot be written only costs another fetch.
fn store(path: &Path, document: &impl Serialize) {
    let entry = CachedResponse { version: VERSION, fetched: now(), document };
    if path.parent().is_some_and(|folder| folders::create_private(folder).is_ok())
        && let Ok(json) = serde_json::to_vec(&entry)
    {
        let _ = write_atomically(path, &json);
    }
}

fn now() -> i64 {
    jiff::Timestamp::now().as_second()
}
