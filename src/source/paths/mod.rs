//! Paths inside a site and in URLs: strings with `/`, on every platform.

mod boundary;

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use icu_normalizer::ComposingNormalizerBorrowed;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

pub use boundary::{Boundary, is_home_or_root, is_private};

const ESCAPED_IN_URL_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'\'')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The most bytes that common file systems allow in the name of a file.
pub const NAME_LIMIT: usize = 255;
/// The most bytes in a published path. The system's limit leaves room for the output folder.
pub const PATH_LIMIT: usize = 3800;

/// Whether no file could be written at `path`, for its length or that of a part.
pub fn is_overlong(path: &str) -> bool {
    path.len() > NAME_LIMIT
        && (path.len() > PATH_LIMIT || path.split('/').any(|name| name.len() > NAME_LIMIT))
}

/// Everything before the last `/`; empty at the top.
pub fn parent(path: &str) -> &str {
    &path[..last(path, b'/').unwrap_or(0)]
}

pub fn file_name(path: &str) -> &str {
    last(path, b'/').map_or(path, |at| &path[at + 1..])
}

/// The extension without its dot, which is empty if there is none.
pub fn extension(path: &str) -> &str {
    let name = file_name(path);
    last(name, b'.').map_or("", |at| &name[at + 1..])
}

/// On strings as short as paths, a plain loop beats the standard search.
fn last(text: &str, ascii: u8) -> Option<usize> {
    text.bytes().rposition(|byte| byte == ascii)
}

pub fn without_extension(path: &str) -> &str {
    match extension(path) {
        "" => path,
        extension => &path[..path.len() - extension.len() - 1],
    }
}

pub fn stem(path: &str) -> &str {
    without_extension(file_name(path))
}

pub fn is_markdown(path: &str) -> bool {
    let extension = extension(path);
    ["md", "markdown", "mdown"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// `folder/name`, where the empty folder is the top.
pub fn join(folder: &str, name: &str) -> String {
    let separator = if folder.is_empty() || name.is_empty() { "" } else { "/" };
    [folder, separator, name].concat()
}

/// What is left of `path` below `folder`, if it is that folder or inside it.
pub fn inside<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    let rest = path.strip_prefix(folder)?;
    if folder.is_empty() || rest.is_empty() { Some(rest) } else { rest.strip_prefix('/') }
}

/// Whether a path from the site's root starts by leaving it.
pub fn is_outside(path: &str) -> bool {
    inside("..", path).is_some()
}

/// Follows `relative` from `folder` through any `.` and `..`. The result is `None` if it climbs
/// past the top.
pub fn follow(folder: &str, relative: &str) -> Option<String> {
    let mut path = String::with_capacity(folder.len() + relative.len() + 1);
    for part in folder.split('/').chain(relative.split('/')) {
        match part {
            "" | "." => {}
            ".." if path.is_empty() => return None,
            ".." => path.truncate(parent(&path).len()),
            _ if path.is_empty() => path.push_str(part),
            _ => path.extend(["/", part]),
        }
    }
    Some(path)
}

/// The way from `folder` to `target`, which [`follow`] takes back. Empty if they are the same.
pub fn relative(folder: &str, target: &str) -> String {
    let from: Vec<&str> = folder.split('/').filter(|part| !part.is_empty()).collect();
    let to: Vec<&str> = target.split('/').filter(|part| !part.is_empty()).collect();
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let steps = std::iter::repeat_n("..", from.len() - shared).chain(to[shared..].iter().copied());
    steps.collect::<Vec<_>>().join("/")
}

/// The form in which names are compared, so that composed and decomposed accents match.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        Cow::Borrowed(text)
    } else {
        ComposingNormalizerBorrowed::new_nfc().normalize(text)
    }
}

/// The `https` of `https://…`, or of any other address that has a scheme.
pub fn scheme(address: &str) -> Option<&str> {
    let end = address.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c))?;
    let starts_well = address.starts_with(|c: char| c.is_ascii_alphabetic());
    (starts_well && address[end..].starts_with(':')).then(|| &address[..end])
}

/// Whether an address has a scheme or a host of its own, and so takes no part of the page's path.
pub fn is_full_address(address: &str) -> bool {
    address.starts_with("//") || scheme(address).is_some()
}

/// A fragment's id, and the `:~:text=…` that tells a browser what to highlight.
pub fn split_fragment(fragment: &str) -> (&str, &str) {
    fragment.split_at(fragment.find(":~:").unwrap_or(fragment.len()))
}

pub fn percent_decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8().unwrap_or(Cow::Borrowed(text))
}

/// Whether a path plainly needs no encoding. It is a quick test, and false for some that need none.
pub fn is_url_safe(path: &str) -> bool {
    path.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'/' | b'-' | b'_' | b'.'))
}

/// Encodes a decoded URL path, or a fragment, for use in a link.
pub fn percent_encode(path: &str) -> Cow<'_, str> {
    if is_url_safe(path) {
        path.into()
    } else {
        utf8_percent_encode(path, ESCAPED_IN_URL_PATH).into()
    }
}

/// The absolute path with symbolic links resolved as far as it exists, for paths that may not.
pub fn canonical(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut resolved = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                resolved.pop();
            }
            other => {
                resolved.push(other);
                resolved = resolved.canonicalize().unwrap_or(resolved);
            }
        }
    }
    resolved
}

/// The top of the git work tree that holds `root`, if one does. It is the nearest folder with a
/// `.git`, which is a file in a submodule or a linked work tree. Git itself is not run.
pub fn work_tree(root: &Path) -> Option<PathBuf> {
    let root = canonical(root);
    root.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned)
}

/// The site path of `path`, if it lies under `root` and is Unicode.
pub fn in_site(root: &Path, path: &Path) -> Option<String> {
    let inner = path.strip_prefix(root).ok()?.to_str()?;
    Some(inner.replace(std::path::MAIN_SEPARATOR, "/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn following_undoes_relative() {
        for (folder, target, way) in [
            ("a/b", "a/c/d.md", "../c/d.md"),
            ("", "a.md", "a.md"),
            ("a", "a", ""),
            ("a", "", ".."),
        ] {
            assert_eq!(relative(folder, target), way);
            assert_eq!(follow(folder, way).as_deref(), Some(target));
        }
        assert_eq!(follow("a", "../../b"), None);
    }

    #[test]
    fn the_work_tree_is_the_nearest_folder_with_a_git_entry() {
        let folder = tempfile::tempdir().unwrap();
        let top = canonical(folder.path());
        std::fs::create_dir_all(top.join(".git")).unwrap();
        std::fs::create_dir_all(top.join("module/site")).unwrap();
        assert_eq!(work_tree(&top.join("module/site")), Some(top.clone()));
        std::fs::write(top.join("module/.git"), "gitdir: ../.git/modules/module").unwrap();
        assert_eq!(work_tree(&top.join("module/site")), Some(top.join("module")));
    }

    #[test]
    fn a_longer_name_is_not_inside() {
        assert_eq!(inside("content", "content/a.md"), Some("a.md"));
        assert_eq!(inside("content", "content-old/a.md"), None);
        assert_eq!(inside("", "a.md"), Some("a.md"));
    }
}
