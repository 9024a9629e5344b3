//! Sites for unit tests.

use tempfile::TempDir;

use super::Site;
use crate::model::LoadOptions;
use crate::source::Progress;

/// Writes the files into `site/` of a temporary folder, which lasts as long as the first value.
pub fn load(files: &[(&str, &str)]) -> (TempDir, Site) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("site");
    std::fs::create_dir(&root).unwrap();
    for (path, text) in files {
        std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        std::fs::write(root.join(path), text).unwrap();
    }
    let site = Site::load(&root, LoadOptions::default(), &Progress::default()).unwrap();
    (folder, site)
}
