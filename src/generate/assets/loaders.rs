//! How a bundle holds a file that is neither a script nor a style sheet.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use xxhash_rust::xxh64::xxh64;

use super::{Files, Location};
use crate::source::{Result, paths};

/// The loader that the options name for a file. The longest matching end wins.
pub fn named<'a>(loaders: &'a [(String, String)], path: &str) -> Option<&'a str> {
    let matching =
        loaders.iter().filter(|(end, loader)| path.ends_with(end) && loader != "default");
    matching.max_by_key(|(end, _)| end.len()).map(|(_, loader)| loader.as_str())
}

pub fn data_url(files: &dyn Files, file: &Location) -> Result<String> {
    let media_type = files.media_type(file.path());
    let media_type = media_type.as_deref().unwrap_or("application/octet-stream");
    Ok(format!("data:{media_type};base64,{}", BASE64_STANDARD.encode(files.read(file)?)))
}

/// Adds the file to `copies`, and gives its name there, which has a hash of its content.
pub fn copy(
    files: &dyn Files,
    file: &Location,
    copies: &mut Vec<(String, Vec<u8>)>,
) -> Result<String> {
    const BASE32: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    let bytes = files.read(file)?;
    let hash = xxh64(&bytes, 0);
    let digits = (1..=8).map(|place| char::from(BASE32[(hash >> (64 - 5 * place)) as usize % 32]));
    let path = file.path();
    let name =
        format!("{}-{}.{}", paths::stem(path), String::from_iter(digits), paths::extension(path));
    if copies.iter().all(|(known, _)| *known != name) {
        copies.push((name.clone(), bytes));
    }
    Ok(name)
}
