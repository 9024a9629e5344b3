//! A change as the patch that `git apply` takes, and that gives the same bytes as the change.

mod binary;

use std::path::{Path, PathBuf};
use std::time::Instant;

use foldhash::HashMap;
use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline, group_diff_ops};

use self::binary::ObjectFormat;
use super::diff::DIFF_TIMEOUT;
use crate::source::paths;

const CONTEXT_LINES: usize = 3;

/// Which files a patch shows line by line. The others get a binary patch.
#[derive(Clone, Copy)]
pub enum PatchText {
    /// Each file without a zero byte is shown, as in git.
    AnyEncoding,
    /// Only UTF-8 files are shown, so that the whole patch is UTF-8.
    Utf8,
}

/// What happens to one file. Its paths count from the site's root.
#[derive(Clone, Copy)]
pub struct FilePatch<'a> {
    pub from: Option<&'a str>,
    pub to: Option<&'a str>,
    /// Both are `None` if the contents stay as they are.
    pub old: Option<&'a [u8]>,
    pub new: Option<&'a [u8]>,
    /// It is only asked of a file that is created or removed.
    pub is_executable: bool,
}

pub struct Patch<'a> {
    root: &'a Path,
    /// Git counts paths from the top of its work tree.
    top: PathBuf,
    /// The name that git has for each folder of the site that was met.
    folders: HashMap<String, String>,
    objects: ObjectFormat,
    text: PatchText,
    bytes: Vec<u8>,
}

impl<'a> Patch<'a> {
    /// `root` is canonical.
    pub fn of(root: &'a Path, files: &[FilePatch<'_>], text: PatchText) -> Vec<u8> {
        let top = paths::work_tree(root).unwrap_or_else(|| root.to_owned());
        let mut patch = Self {
            root,
            folders: HashMap::default(),
            objects: ObjectFormat::of(&top),
            top,
            text,
            bytes: Vec::new(),
        };
        // Git edits a file only under its real name, while a link to it is renamed as a link.
        let mut behind_links = Vec::new();
        let mut entries = Vec::new();
        for file in files {
            let from = file.from.map(|path| patch.name(path));
            let to = file.to.map(|path| patch.name(path));
            match file.from {
                Some(path) if file.new.is_some() && root.join(path).is_symlink() => {
                    behind_links.push((patch.in_tree(&paths::canonical(&root.join(path))), *file));
                    entries.push((from, to, FilePatch { old: None, new: None, ..*file }));
                }
                _ => entries.push((from, to, *file)),
            }
        }
        for (real, file) in behind_links {
            match entries.iter_mut().find(|(from, ..)| from.as_ref() == Some(&real)) {
                Some((_, Some(_), own)) => *own = file,
                Some((_, None, _)) => {}
                None => entries.push((Some(real.clone()), Some(real), file)),
            }
        }
        for (from, to, file) in entries {
            patch.add(from.as_deref(), to.as_deref(), &file);
        }
        patch.bytes
    }

    /// The name that git has for a path of the site, whose folders may be symbolic links.
    fn name(&mut self, path: &str) -> String {
        let folder = paths::parent(path);
        if !self.folders.contains_key(folder) {
            let real = self.in_tree(&paths::canonical(&self.root.join(folder)));
            self.folders.insert(folder.to_owned(), real);
        }
        paths::join(&self.folders[folder], paths::file_name(path))
    }

    fn in_tree(&self, path: &Path) -> String {
        paths::in_site(&self.top, path).unwrap_or_else(|| path.to_string_lossy().into_owned())
    }

    fn add(&mut self, from: Option<&str>, to: Option<&str>, file: &FilePatch<'_>) {
        let old = file.old.unwrap_or_default();
        let new = file.new.unwrap_or_default();
        if from == to && old == new {
            return;
        }
        let first = from.or(to).unwrap_or_default();
        let second = to.or(from).unwrap_or_default();
        let is_odd = needs_quotes(first) || needs_quotes(second);
        let name = |side: &str, path: &str| {
            if is_odd { quoted(&[side, path].concat()) } else { [side, path].concat() }
        };
        self.line(&format!("diff --git {} {}", name("a/", first), name("b/", second)));
        let mode = if file.is_executable { "100755" } else { "100644" };
        if from.is_none() {
            self.line(&format!("new file mode {mode}"));
        } else if to.is_none() {
            self.line(&format!("deleted file mode {mode}"));
        } else if from != to {
            self.line(&format!("rename from {}", name("", first)));
            self.line(&format!("rename to {}", name("", second)));
        }
        if old == new {
            return;
        }
        if !self.is_text(old) || !self.is_text(new) {
            let patch = binary::patch(self.objects, from.and(Some(old)), to.and(Some(new)));
            return self.bytes.extend(patch.as_bytes());
        }
        for (mark, side, path) in [("---", "a/", from), ("+++", "b/", to)] {
            self.line(&match path {
                // The tab tells `patch` where a name with spaces ends.
                Some(path) if path.contains(' ') => format!("{mark} {}\t", name(side, path)),
                Some(path) => format!("{mark} {}", name(side, path)),
                None => format!("{mark} /dev/null"),
            });
        }
        self.add_hunks(old, new);
    }

    fn is_text(&self, bytes: &[u8]) -> bool {
        !bytes.contains(&0)
            && (matches!(self.text, PatchText::AnyEncoding) || str::from_utf8(bytes).is_ok())
    }

    /// To git, only a line feed ends a line.
    fn add_hunks(&mut self, old: &[u8], new: &[u8]) {
        let old: Vec<&[u8]> = old.split_inclusive(|&byte| byte == b'\n').collect();
        let new: Vec<&[u8]> = new.split_inclusive(|&byte| byte == b'\n').collect();
        let deadline = Instant::now() + DIFF_TIMEOUT;
        let steps = capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
        for hunk in group_diff_ops(steps, CONTEXT_LINES) {
            self.line(&UnifiedHunkHeader::new(&hunk).to_string());
            for step in hunk {
                if step.tag() == DiffTag::Equal {
                    self.add_lines(b' ', &old[step.old_range()]);
                } else {
                    self.add_lines(b'-', &old[step.old_range()]);
                    self.add_lines(b'+', &new[step.new_range()]);
                }
            }
        }
    }

    fn add_lines(&mut self, sign: u8, lines: &[&[u8]]) {
        for line in lines {
            self.bytes.push(sign);
            self.bytes.extend(*line);
            if !line.ends_with(b"\n") {
                self.line("\n\\ No newline at end of file");
            }
        }
    }

    fn line(&mut self, text: &str) {
        self.bytes.extend(text.as_bytes());
        self.bytes.push(b'\n');
    }
}

fn needs_quotes(path: &str) -> bool {
    path.contains(|c: char| c.is_control() || c == '"' || c == '\\') || path.trim() != path
}

/// A name in quotes, with the escapes of C.
fn quoted(name: &str) -> String {
    let mut result = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => result.extend(['\\', character]),
            '\t' => result.push_str("\\t"),
            '\n' => result.push_str("\\n"),
            '\r' => result.push_str("\\r"),
            _ if character.is_control() => {
                result.extend(character.to_string().bytes().map(|byte| format!("\\{byte:03o}")));
            }
            _ => result.push(character),
        }
    }
    result + "\""
}
