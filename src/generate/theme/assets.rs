//! A theme's styles and scripts, each joined into one file that is named by its content.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

use super::layers::{self, Layer, ThemeFile};
use crate::source::Result;
use crate::source::paths::{self, Boundary};

#[derive(Debug, PartialEq)]
pub struct Bundle {
    /// The path in the output folder.
    pub path: String,
    pub integrity: String,
    pub bytes: Vec<u8>,
}

#[derive(Debug, PartialEq)]
pub struct Assets {
    pub styles: Bundle,
    pub scripts: Bundle,
}

impl Assets {
    /// Every file of the theme, by name, with `custom` last. The site's own `assets/` may hold
    /// anything, so it can only replace those files and add `custom`.
    pub fn of_layers(boundary: &Boundary, theme: &[Layer], site: Option<&Layer>) -> Result<Self> {
        let parts = |extension: &str| {
            let folder = format!("assets/{extension}");
            let custom = format!("custom.{extension}");
            let mut files = layers::merged(theme, boundary, &folder);
            for (name, file) in site.iter().flat_map(|site| site.files(boundary, &folder)) {
                if name == custom || files.contains_key(&name) {
                    files.insert(name, file);
                }
            }
            files.retain(|name, _| paths::extension(name) == extension);
            let last = files.remove(&custom);
            files.into_values().chain(last).collect()
        };
        Self::new(parts("css"), parts("js"))
    }

    pub fn new(styles: Vec<ThemeFile>, scripts: Vec<ThemeFile>) -> Result<Self> {
        Ok(Self {
            styles: Bundle::new("css/bundle", "css", &styles)?,
            scripts: Bundle::new("js/app", "js", &scripts)?,
        })
    }
}

impl Bundle {
    fn new(stem: &str, extension: &str, parts: &[ThemeFile]) -> Result<Self> {
        let bytes = parts.iter().map(ThemeFile::bytes).collect::<Result<Vec<_>>>()?.concat();
        let digest = Sha256::digest(&bytes);
        let short = u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]);
        let integrity = format!("sha256-{}", STANDARD.encode(digest));
        Ok(Self { path: format!("{stem}.{short:08x}.{extension}"), integrity, bytes })
    }
}
