//! The commands that the user has let a site run.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::{Error, Result, folders, write_atomically};

const FILE_NAME: &str = "approved.json";

/// The approvals of one site. The default has none, and can keep none.
#[derive(Clone, Debug, Default)]
pub struct Approvals {
    state_folder: Option<PathBuf>,
    /// Clones share this, so that whoever started a build learns what it was refused.
    refused: Arc<Mutex<Option<String>>>,
}

#[derive(Default, Serialize, Deserialize)]
struct Stored {
    version: u32,
    commands: Vec<String>,
}

impl Approvals {
    pub fn new(state_folder: PathBuf) -> Self {
        Self { state_folder: Some(state_folder), refused: Arc::default() }
    }

    /// Whether this very text has been approved.
    pub fn allows(&self, command: &str) -> bool {
        let is_approved = self.read().commands.iter().any(|approved| approved == command);
        if !is_approved {
            *self.refused.lock().unwrap_or_else(PoisonError::into_inner) = Some(command.to_owned());
        }
        is_approved
    }

    /// The last command that was asked about and is not approved.
    pub fn last_refused(&self) -> Option<String> {
        self.refused.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn approve(&self, command: &str) -> Result<()> {
        let folder = self.state_folder.as_ref();
        let folder = folder.ok_or_else(|| Error::new("there is no folder to keep approvals in"))?;
        let mut stored = Stored { version: 1, ..self.read() };
        stored.commands.retain(|approved| approved != command);
        stored.commands.push(command.to_owned());
        folders::create_private(folder)?;
        let file = folder.join(FILE_NAME);
        let written = serde_json::to_vec(&stored).map_err(io::Error::from);
        written
            .and_then(|it| write_atomically(&file, &it))
            .map_err(|cause| Error::io("write", &file, &cause))
    }

    fn read(&self) -> Stored {
        let file = self.state_folder.as_ref().map(|folder| folder.join(FILE_NAME));
        let stored = file.and_then(|file| std::fs::read(file).ok()).unwrap_or_default();
        serde_json::from_slice(&stored).unwrap_or_default()
    }
}
