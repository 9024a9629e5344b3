//! The addresses that were lately found to be there. One that failed is always asked again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;

use crate::source::{folders, write_atomically};

/// The number is the format's version.
const FILE: &str = "external-links-1.json";

pub struct Cache {
    path: Option<PathBuf>,
    /// When each address was last there, in seconds since 1970.
    seen: BTreeMap<String, i64>,
    now: i64,
}

impl Cache {
    /// A damaged file is an empty cache.
    pub fn open(folder: Option<&Path>, lifetime: Duration) -> Self {
        let path = folder.map(|folder| folder.join(FILE));
        let now = Timestamp::now().as_second();
        let stored =
            path.as_ref().and_then(|path| serde_json::from_slice(&std::fs::read(path).ok()?).ok());
        let mut seen: BTreeMap<String, i64> = stored.unwrap_or_default();
        seen.retain(|_, time| {
            u64::try_from(now.saturating_sub(*time)).is_ok_and(|age| age < lifetime.as_secs())
        });
        Self { path, seen, now }
    }

    pub fn has(&self, url: &str) -> bool {
        self.seen.contains_key(url)
    }

    pub fn insert(&mut self, url: &str) {
        self.seen.insert(url.to_owned(), self.now);
    }

    /// A cache that cannot be written costs only time, so that is no error.
    pub fn save(&self) {
        if let Some(path) = &self.path
            && path.parent().is_some_and(|folder| folders::create_private(folder).is_ok())
        {
            let _ = write_atomically(path, serde_json::json!(self.seen).to_string().as_bytes());
        }
    }
}
