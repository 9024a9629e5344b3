//! The media type of a file.

use std::sync::Arc;

use super::super::project::MediaType;
use super::super::scope::Scope;
use crate::generate::images::Format;
use crate::source::paths;

/// Hugo asks the system about extensions that it has no type for. These are a Linux system's answers.
const SYSTEM_TYPES: &[(&str, &str)] = &[
    ("", "application/octet-stream"),
    ("7z", "application/x-7z-compressed"),
    ("aac", "audio/aac"),
    ("apk", "application/vnd.android.package-archive"),
    ("apng", "image/apng"),
    ("asc", "text/plain"),
    ("bib", "text/x-bibtex"),
    ("bz2", "application/x-bzip"),
    ("c", "text/x-csrc"),
    ("deb", "application/vnd.debian.binary-package"),
    ("doc", "application/msword"),
    ("docx", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    ("epub", "application/epub+zip"),
    ("exe", "application/octet-stream"),
    ("flac", "audio/flac"),
    ("geojson", "application/geo+json"),
    ("glb", "model/gltf-binary"),
    ("go", "text/x-go"),
    ("gpx", "application/gpx+xml"),
    ("gz", "application/gzip"),
    ("ico", "image/vnd.microsoft.icon"),
    ("ipynb", "application/x-ipynb+json"),
    ("iso", "application/x-cd-image"),
    ("java", "text/x-java"),
    ("jxl", "image/jxl"),
    ("kml", "application/vnd.google-earth.kml+xml"),
    ("log", "text/x-log"),
    ("m4a", "audio/mp4"),
    ("mkv", "video/x-matroska"),
    ("mov", "video/quicktime"),
    ("mp3", "audio/mpeg"),
    ("odt", "application/vnd.oasis.opendocument.text"),
    ("ogg", "audio/ogg"),
    ("opus", "audio/ogg"),
    ("ppt", "application/vnd.ms-powerpoint"),
    ("pptx", "application/vnd.openxmlformats-officedocument.presentationml.presentation"),
    ("py", "text/x-python"),
    ("rb", "application/x-ruby"),
    ("rs", "text/rust"),
    ("rtf", "application/rtf"),
    ("sh", "application/x-shellscript"),
    ("sig", "application/pgp-signature"),
    ("sql", "application/sql"),
    ("srt", "application/x-subrip"),
    ("stl", "model/stl"),
    ("tar", "application/x-tar"),
    ("tex", "text/x-tex"),
    ("tgz", "application/x-compressed-tar"),
    ("tsv", "text/tab-separated-values"),
    ("vtt", "text/vtt"),
    ("wav", "audio/wav"),
    ("woff", "font/woff"),
    ("woff2", "font/woff2"),
    ("xls", "application/vnd.ms-excel"),
    ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("xsl", "text/xml"),
    ("xz", "application/x-xz"),
    ("zip", "application/zip"),
];

/// An unknown extension gives a type without a name.
pub fn of_path(scope: &Scope, path: &str) -> Arc<MediaType> {
    let project = &scope.state.project;
    let suffix = paths::extension(path).to_lowercase();
    // Feeds share this suffix, but a file is taken for plain XML.
    let xml = if suffix == "xml" { project.media_type_named("application/xml") } else { None };
    if let Some(known) = xml.or_else(|| project.media_type_of_suffix(&suffix)) {
        return Arc::clone(known);
    }
    Arc::new(match SYSTEM_TYPES.iter().find(|(known, _)| *known == suffix) {
        Some((_, name)) => MediaType::new(name, vec![suffix]),
        None => MediaType::new("", Vec::new()),
    })
}

pub fn of_format(scope: &Scope, format: Format) -> Arc<MediaType> {
    of_path(scope, &format!("picture.{}", format.extension()))
}
