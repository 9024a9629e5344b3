//! `deckle theme`.

use crate::cli::{Location, output};
use crate::generate::PUBLISHER;
use crate::generate::{BUILT_IN_THEMES, built_in_files};
use crate::model::LoadOptions;
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, counted, paths, write_atomically};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the built-in themes, or the files of one
    List {
        /// A built-in theme
        #[arg(value_parser = BUILT_IN_THEMES)]
        theme: Option<String>,
    },
    /// Copy a built-in theme into themes/, or some of its files into the site's root
    Copy(Copying),
}

#[derive(clap::Args)]
pub struct Copying {
    /// A built-in theme
    #[arg(value_parser = BUILT_IN_THEMES)]
    theme: String,
    /// Only these files or folders, such as partials/footer.html
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    /// Call the copy by this name
    #[arg(long = "as", value_name = "NAME", value_parser = folder_name, conflicts_with = "files")]
    name: Option<String>,
    /// Replace files that are already there
    #[arg(long)]
    force: bool,
    /// Print the files as a diff, and write nothing
    #[arg(long)]
    dry_run: bool,
}

impl Command {
    pub fn run(self, location: &Location) -> Result<()> {
        let lines: Vec<String> = match self {
            Self::Copy(copying) => return copying.run(location),
            Self::List { theme: None } => BUILT_IN_THEMES.map(String::from).into(),
            Self::List { theme: Some(theme) } => {
                built_in_files(&theme, &[])?.into_iter().map(|(path, _)| path).collect()
            }
        };
        output::print_lines(lines)
    }
}

impl Copying {
    fn run(self, location: &Location) -> Result<()> {
        let (root, options) = location.find(None, LoadOptions::default())?;
        let site = Site::open(&root, options, PUBLISHER)?;
        let name = self.name.as_ref().unwrap_or(&self.theme);
        let is_whole = self.files.is_empty();
        let destination = |path: &str| {
            if is_whole || !path.contains('/') {
                format!("themes/{name}/{path}")
            } else {
                path.to_owned()
            }
        };
        let files = built_in_files(&self.theme, &self.files)?;
        let files: Vec<_> =
            files.into_iter().map(|(path, bytes)| (destination(&path), bytes)).collect();
        for (path, _) in &files {
            site.boundary().writable(path)?;
        }
        let old = |path: &str| std::fs::read(root.join(path)).ok();
        let edited = files.iter().find(|(path, bytes)| old(path).is_some_and(|old| old != *bytes));
        if !self.force
            && let Some((path, _)) = edited
        {
            return Err(Error::of(
                ErrorKind::AlreadyExists,
                format!("{path} is already there, and differs"),
            )
            .with_help("pass --force to replace it"));
        }
        if self.dry_run {
            return output::print(|out| {
                for (path, bytes) in &files {
                    write!(out, "{}", diff(path, old(path), bytes))?;
                }
                Ok(())
            });
        }
        for (path, bytes) in &files {
            write_atomically(&root.join(path), bytes)
                .map_err(|cause| Error::io("write", path, &cause))?;
        }
        if !is_whole {
            return output::print_lines(files.iter().map(|(path, _)| format!("Copied {path}")));
        }
        let count = counted(files.len(), "file");
        output::print(|out| writeln!(out, "Copied {count} into themes/{name}/"))?;
        if site.config().theme.as_deref().unwrap_or(BUILT_IN_THEMES[0]) != name {
            output::say(format_args!("To use it, set `theme: {name}` in deckle.yaml"));
        }
        Ok(())
    }
}

fn diff(path: &str, old: Option<Vec<u8>>, new: &[u8]) -> String {
    let before = if old.is_some() { format!("a/{path}") } else { "/dev/null".to_owned() };
    let old = old.unwrap_or_default();
    let old = String::from_utf8_lossy(&old);
    let new = String::from_utf8_lossy(new);
    let changes = similar::TextDiff::from_lines(&*old, &*new);
    changes.unified_diff().header(&before, &format!("b/{path}")).to_string()
}

fn folder_name(name: &str) -> Result<String, &'static str> {
    let is_plain =
        paths::follow("", name).is_some_and(|path| path == name) && !name.contains(['/', '\\']);
    if is_plain && !name.is_empty() {
        Ok(name.to_owned())
    } else {
        Err("it must be a folder's name")
    }
}
