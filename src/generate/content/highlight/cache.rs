//! Tokens by the content of their code block, in memory and in one file.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use foldhash::HashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128_with_seed};

use super::{Class, Token};
use crate::source::folders;

const FILE_NAME: &str = "highlight.bin";
/// Seeds the checksum, so that a file from any other release or layout reads as damaged.
const EDITION: &str = concat!("1 ", env!("CARGO_PKG_VERSION"));
/// How many blocks that no page used any longer are kept, for the sake of other branches.
const UNUSED_LIMIT: usize = 20_000;
const UNKNOWN_LANGUAGE: u32 = u32::MAX;

struct CachedBlock {
    tokens: Option<Arc<[Token]>>,
    used: bool,
}

type CachedBlocks = HashMap<u128, CachedBlock>;

pub struct Cache {
    folder: Option<PathBuf>,
    entries: OnceLock<Mutex<CachedBlocks>>,
    grown: AtomicBool,
}

impl Cache {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, entries: OnceLock::new(), grown: AtomicBool::new(false) }
    }

    pub fn get_or_insert(
        &self,
        language: &str,
        code: &str,
        compute: impl FnOnce() -> Option<Vec<Token>>,
    ) -> Option<Arc<[Token]>> {
        let key = xxh3_128_with_seed(code.as_bytes(), xxh3_64(language.as_bytes()));
        if let Some(entry) = self.lock().get_mut(&key) {
            entry.used = true;
            return entry.tokens.clone();
        }
        let tokens = compute().map(Arc::from);
        self.lock().insert(key, CachedBlock { tokens: tokens.clone(), used: true });
        self.grown.store(true, Ordering::Relaxed);
        tokens
    }

    /// The file is read when the first block of code needs it.
    fn lock(&self) -> MutexGuard<'_, CachedBlocks> {
        let load = || decode(&fs::read(self.folder.as_ref()?.join(FILE_NAME)).ok()?);
        let entries = self.entries.get_or_init(|| Mutex::new(load().unwrap_or_default()));
        entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A cache that cannot be written only costs time, so a failure is not reported.
    pub fn save(&self) {
        if let Some(folder) = &self.folder
            && self.grown.swap(false, Ordering::Relaxed)
        {
            let _ = store(folder, &encode(&self.lock()));
        }
    }
}

fn store(folder: &Path, bytes: &[u8]) -> Option<()> {
    folders::create_private(folder).ok()?;
    let mut file = tempfile::NamedTempFile::new_in(folder).ok()?;
    file.write_all(bytes).ok()?;
    file.persist(folder.join(FILE_NAME)).ok().map(drop)
}

fn checksum(bytes: &[u8]) -> [u8; 8] {
    xxh3_64_with_seed(bytes, xxh3_64(EDITION.as_bytes())).to_le_bytes()
}

fn encode(entries: &CachedBlocks) -> Vec<u8> {
    let unused = entries.iter().filter(|(_, entry)| !entry.used).take(UNUSED_LIMIT);
    let mut bytes = Vec::new();
    for (key, entry) in entries.iter().filter(|(_, entry)| entry.used).chain(unused) {
        bytes.extend(key.to_le_bytes());
        bytes.extend(
            entry
                .tokens
                .as_ref()
                .map_or(UNKNOWN_LANGUAGE, |tokens| tokens.len() as u32)
                .to_le_bytes(),
        );
        for token in entry.tokens.iter().flat_map(|tokens| tokens.iter()) {
            bytes.extend(token.start.to_le_bytes());
            bytes.extend(token.length.to_le_bytes());
            bytes.push(token.class as u8);
        }
    }
    bytes.extend(checksum(&bytes));
    bytes
}

fn decode(bytes: &[u8]) -> Option<CachedBlocks> {
    let (mut rest, sum) = bytes.split_last_chunk::<8>()?;
    if *sum != checksum(rest) {
        return None;
    }
    let mut entries = CachedBlocks::default();
    while !rest.is_empty() {
        let key = u128::from_le_bytes(take(&mut rest)?);
        let count = u32::from_le_bytes(take(&mut rest)?);
        let mut token = || {
            let start = u32::from_le_bytes(take(&mut rest)?);
            let length = u16::from_le_bytes(take(&mut rest)?);
            Some(Token {
                start,
                length,
                class: Class::from_index(u8::from_le_bytes(take(&mut rest)?))?,
            })
        };
        let tokens = if count == UNKNOWN_LANGUAGE {
            None
        } else {
            Some((0..count).map(|_| token()).collect::<Option<_>>()?)
        };
        entries.insert(key, CachedBlock { tokens, used: false });
    }
    Some(entries)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_cache_answers_and_a_damaged_one_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Cache::new(Some(folder.path().to_owned()));
        let tokens: Vec<Token> = (0..19)
            .map(|index| Token {
                start: index.into(),
                length: 1,
                class: Class::from_index(index).unwrap(),
            })
            .collect();
        let first = open();
        first.get_or_insert("rust", "code", || Some(tokens.clone()));
        first.save();
        assert_eq!(open().get_or_insert("rust", "code", || None).as_deref(), Some(&tokens[..]));
        assert_eq!(open().get_or_insert("go", "code", || None), None);

        let path = folder.path().join(FILE_NAME);
        let mut bytes = fs::read(&path).unwrap();
        bytes[21] ^= 1;
        fs::write(&path, bytes).unwrap();
        assert_eq!(open().get_or_insert("rust", "code", || None), None);
    }
}
