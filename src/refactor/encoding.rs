//! Changes to files that are not Unicode.

use super::{FileChange, Plan};
use crate::site::Site;
use crate::source::{Encoding, SourceFile, counted};

/// Stores the text of each file as UTF-8.
pub fn convert_to_utf8(site: &Site, files: &[SourceFile]) -> Plan {
    let mut plan = Plan::new(match files {
        [file] => format!("Convert {} to UTF-8", file.path),
        _ => format!("Convert {} to UTF-8", counted(files.len(), "file")),
    });
    for old in files.iter().filter(|file| !file.encoding.is_utf8()) {
        let new = SourceFile::new(&old.path, &old.text, Encoding::Utf8);
        plan.files.push(FileChange::Edit { old: old.clone(), new });
    }
    plan.write_each_file_once(site.root());
    plan.with_stale_output_removed(site)
}

impl Plan {
    /// Under a wrong guess, an edit can change half of a character or add unreadable ones.
    pub(super) fn warn_of_guessed_encodings(&mut self) {
        for change in &self.files {
            if let FileChange::Edit { old, new } = change
                && new.encoding.is_guessed()
                && old.text != new.text
            {
                self.warnings.push(format!(
                    "{}: it is edited as {}, which is only a guess; `deckle encoding` corrects \
                     that with --as, and converts it to UTF-8 with --convert",
                    old.path,
                    old.encoding.name()
                ));
            }
        }
    }
}
