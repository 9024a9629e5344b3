//! A plan in bytes, as the journal stores it. Every later release must read version 1.

use std::fs;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use xxhash_rust::xxh3::xxh3_128;

use super::disk::Disk;
use crate::refactor::patch::{FilePatch, Patch};
use crate::refactor::{FileChange, Move, PatchText, Plan};
use crate::source::{Error, ErrorKind, Result, SourceFile};

const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    version: u64,
    pub title: String,
    /// The number of the record that this one takes back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undoes: Option<u64>,
    pub renames: Vec<Move>,
    pub files: Vec<FileRecord>,
    /// The folders that have to be made, the deepest first.
    pub made: Vec<String>,
    #[serde(skip)]
    pub vacated: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct FileRecord {
    /// `None` for a new file.
    pub from: Option<String>,
    /// `None` for one that is removed.
    pub to: Option<String>,
    /// What it held, if that is overwritten or removed.
    pub old: Option<Bytes>,
    /// The permissions of a file that is removed, or that an undo brings back.
    pub mode: Option<u32>,
    /// The fingerprint of what it holds afterwards. `None` if it is not read.
    pub fingerprint: Option<String>,
    /// What is written. Taking it back does not need it.
    #[serde(skip)]
    pub new: Option<Vec<u8>>,
}

pub struct Bytes(pub Vec<u8>);

pub fn fingerprint(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}

impl Record {
    pub fn of_plan(plan: &Plan, disk: &Disk) -> Result<Self> {
        let files = plan.files.iter().map(|change| FileRecord::of_change(change, disk));
        let files = files.collect::<Result<_>>()?;
        Ok(Self::new(plan.title.clone(), plan.renames.clone(), files, plan.vacated.clone(), disk))
    }

    fn new(
        title: String,
        renames: Vec<Move>,
        files: Vec<FileRecord>,
        vacated: Vec<String>,
        disk: &Disk,
    ) -> Self {
        let created = files.iter().filter(|file| file.from.is_none()).flat_map(|file| &file.to);
        let made = disk.missing_folders(created.chain(renames.iter().map(|rename| &rename.to)));
        Self { version: VERSION, title, undoes: None, renames, files, made, vacated }
    }

    /// Refuses if a file is no longer as this record left it.
    pub fn inverse(self, number: u64, disk: &Disk) -> Result<Self> {
        let refusal = |path: &str| {
            Error::of(ErrorKind::Conflict, format!("the file has changed since “{}”", self.title))
                .in_file(path)
                .with_help("take that edit back first, or pass over this step with `undo --skip`")
        };
        let mut files = Vec::with_capacity(self.files.len());
        for FileRecord { from, to, old, mode, fingerprint: expected, .. } in self.files {
            let mut now = None;
            if let (Some(path), Some(expected)) = (&to, &expected) {
                let found = disk.read(path)?.filter(|bytes| fingerprint(bytes) == *expected);
                now = Some(found.ok_or_else(|| refusal(path))?);
            }
            let new = old.map(|old| old.0);
            files.push(FileRecord {
                old: if new.is_some() || from.is_none() { now.map(Bytes) } else { None },
                fingerprint: from.as_ref().and(new.as_deref().map(fingerprint).or(expected)),
                from: to,
                to: from,
                mode,
                new,
            });
        }
        let renames = self.renames.into_iter().rev().map(|it| Move::new(it.to, it.from)).collect();
        let inverse = Self::new(format!("Undo “{}”", self.title), renames, files, self.made, disk);
        Ok(Self { undoes: Some(number), ..inverse })
    }

    pub fn to_plan(&self) -> Plan {
        let text = |path: &str, bytes: &[u8]| {
            SourceFile::decode(path, bytes.to_vec()).ok().filter(|file| !file.text.contains('\0'))
        };
        let unread = |path: &str| SourceFile::new(path, "", Default::default());
        let files = self.files.iter().filter_map(|file| {
            let old = file.from.as_ref().zip(file.old.as_ref()).and_then(|(p, b)| text(p, &b.0));
            let new = file.to.as_ref().zip(file.new.as_ref()).and_then(|(p, b)| text(p, b));
            Some(match (&file.from, &file.to, old, new) {
                (_, _, Some(old), Some(new)) => FileChange::Edit { old, new },
                (Some(from), Some(to), ..) => FileChange::Carry(Move::new(from, to)),
                (Some(path), None, old, _) => FileChange::Remove { path: path.clone(), old },
                (None, to, _, new) => FileChange::Create(new.unwrap_or(unread(to.as_ref()?))),
            })
        });
        Plan { renames: self.renames.clone(), files: files.collect(), ..Plan::new(&self.title) }
    }

    pub fn to_patch(&self, disk: &Disk, text: PatchText) -> Vec<u8> {
        let files = self.files.iter().map(|file| FilePatch {
            from: file.from.as_deref(),
            to: file.to.as_deref(),
            old: file.old.as_ref().map(|old| old.0.as_slice()),
            new: file.new.as_deref(),
            is_executable: file.mode.is_some_and(|mode| mode & 0o100 != 0),
        });
        Patch::of(disk.root(), &files.collect::<Vec<_>>(), text)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
        let refusal = |message: &str, help: &str| {
            Error::of(ErrorKind::InvalidInput, message)
                .in_file(path.display().to_string())
                .with_help(help)
        };
        let damaged = |_| refusal("this record of a change is damaged", "remove it to go on");
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        if serde_json::from_slice::<Versioned>(&bytes).map_err(damaged)?.version > VERSION {
            return Err(refusal("a newer Deckle recorded this change", "use that version"));
        }
        serde_json::from_slice(&bytes).map_err(damaged)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        serde_json::to_vec(self).map_err(|cause| Error::new(cause.to_string()))
    }
}

impl FileRecord {
    fn of_change(change: &FileChange, disk: &Disk) -> Result<Self> {
        let (from, to) = change.paths();
        let (old, new) = match change {
            FileChange::Edit { old, new } => (Some(old.encode()?), Some(new.encode()?)),
            FileChange::Carry(_) => (None, None),
            FileChange::Create(new) => (None, Some(new.encode()?)),
            FileChange::Copy(copy) => (None, disk.read(&copy.from)?),
            FileChange::Remove { old: Some(old), .. } => (Some(old.encode()?), None),
            FileChange::Remove { path, old: None } => (disk.read(path)?, None),
        };
        let is_rewritten = old != new;
        Ok(Self {
            from: from.map(str::to_owned),
            to: to.map(str::to_owned),
            old: if is_rewritten { old.map(Bytes) } else { None },
            mode: if to.is_none() { from.and_then(|path| disk.mode(path)) } else { None },
            fingerprint: new.as_deref().map(fingerprint),
            new: if is_rewritten { new } else { None },
        })
    }
}

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        STANDARD.decode(text).map(Self).map_err(serde::de::Error::custom)
    }
}
