//! The user's own choices: keymap, colours, and what the terminal can do.

mod colour;
mod file;
mod keymap;
mod scheme;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use colour::Depth;
use file::{Setting, TomlFile};
#[cfg(test)]
pub use keymap::BUILT_IN as BUILT_IN_KEYMAPS;
pub use keymap::{Keymap, Lookup};
pub use scheme::Scheme;

use crate::front_matter::{self, Format, Value};
use crate::source::{Encoding, Error, Result, SourceFile, write_atomically};

const FILE: &str = "settings.toml";
const NAMES: [&str; 5] = ["keymap", "scheme", "ascii", "mouse", "line_numbers"];

pub struct Settings {
    pub keymap: Keymap,
    pub scheme: Rc<Scheme>,
    pub ascii: bool,
    pub mouse: bool,
    pub line_numbers: bool,
    pub keymap_name: String,
    pub scheme_name: String,
    depth: Depth,
    folder: PathBuf,
}

impl Settings {
    /// Never fails: the default stands in for each of the mistakes that are returned.
    pub fn load(folder: &Path, variable: &dyn Fn(&str) -> String) -> (Self, Vec<Error>) {
        let depth = Depth::detect(variable);
        let has_few_colours = matches!(depth, Depth::None | Depth::Sixteen);
        // COLORFGBG is the one word on the background that needs no reply from the terminal.
        let is_light = [";15", ";7"].iter().any(|end| variable("COLORFGBG").ends_with(end));
        let scheme = if is_light { "light" } else { "dark" };
        let mut settings = Self {
            keymap: Keymap::default(),
            scheme: Rc::default(),
            ascii: variable("TERM").starts_with("vt"),
            mouse: true,
            line_numbers: true,
            keymap_name: "default".into(),
            scheme_name: if has_few_colours { "terminal" } else { scheme }.into(),
            depth,
            folder: folder.to_owned(),
        };
        let mut mistakes = match TomlFile::of_user(&folder.join(FILE)) {
            Ok(file) => {
                let lines = file.iter().flat_map(TomlFile::settings);
                lines.filter_map(|setting| settings.take(&setting).err()).collect()
            }
            Err(error) => vec![error],
        };
        mistakes.extend(settings.load_files());
        (settings, mistakes)
    }

    /// Reads the keymap and the scheme that are named, and returns the mistakes in them.
    pub fn load_files(&mut self) -> Vec<Error> {
        let mut mistakes = Vec::new();
        self.keymap = Keymap::load(&self.folder.join("keymaps"), &self.keymap_name, &mut mistakes);
        // Without colours, only a scheme that marks things in other ways can be read.
        let scheme = if self.depth == Depth::None { "terminal" } else { &self.scheme_name };
        let folder = self.folder.join("schemes");
        self.scheme = Rc::new(Scheme::load(&folder, scheme, self.depth, &mut mistakes));
        mistakes
    }

    pub fn keymap_names(&self) -> Vec<String> {
        file::names(keymap::BUILT_IN, &self.folder.join("keymaps"))
    }

    pub fn scheme_names(&self) -> Vec<String> {
        file::names(scheme::BUILT_IN, &self.folder.join("schemes"))
    }

    /// Writes one setting into the user's file, and leaves the rest of it as it is.
    pub fn remember(&self, name: &str, value: Value) -> Result<()> {
        let path = self.folder.join(FILE);
        let source = match path.exists() {
            true => SourceFile::read(&self.folder, FILE)?,
            false => SourceFile::new(FILE, "", Encoding::Utf8),
        };
        let mut editor = front_matter::Editor::of_file(&source, Format::Toml)?;
        editor.set(&[name.into()], &value)?;
        let bytes = source.with_text(editor.into_text()).encode()?;
        write_atomically(&path, &bytes).map_err(|cause| Error::io("write", &path, &cause))
    }

    fn take(&mut self, setting: &Setting) -> Result<()> {
        let one_of = |names: Vec<String>| match setting.text()? {
            name if names.iter().any(|known| known == name) => Ok(name.to_owned()),
            name => Err(setting.unknown(setting.name, name, names.iter().map(String::as_str))),
        };
        match setting.name {
            "keymap" => self.keymap_name = one_of(self.keymap_names())?,
            "scheme" => self.scheme_name = one_of(self.scheme_names())?,
            "ascii" => self.ascii = setting.flag()?,
            "mouse" => self.mouse = setting.flag()?,
            "line_numbers" => self.line_numbers = setting.flag()?,
            other => return Err(setting.unknown("setting", other, NAMES)),
        }
        Ok(())
    }
}
