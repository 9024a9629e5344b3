//! The one way to call git.
//!
//! A site may be a stranger's clone or archive, and a repository's settings can name programs for
//! git to run. Under [`Git`] it runs none of them and reaches no other machine. That includes the
//! user's own hooks and filters, since the repository can steer those.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::paths;

/// These override every settings file, here and in any git that git starts.
const OVERRIDES: &[(&str, &str)] = &[
    (BARE_REPOSITORY, "explicit"),
    ("core.fsmonitor", ""),
    ("core.hooksPath", "/dev/null"),
    ("core.alternateRefsCommand", ""),
    ("protocol.allow", "never"),
    ("submodule.recurse", "false"),
    ("diff.ignoreSubmodules", "all"),
    ("status.submoduleSummary", "false"),
    ("log.showSignature", "false"),
    ("commit.gpgSign", "false"),
    ("tag.gpgSign", "false"),
    ("gc.auto", "0"),
    ("maintenance.auto", "false"),
];

const BARE_REPOSITORY: &str = "safe.barerepository";

/// Settings that name programs, by the start and end of their keys. The repository makes up the
/// middle, so those that are set have to be looked up before they can be emptied.
const PROGRAM_KEYS: &[(&str, &str)] = &[
    ("filter.", ""),
    ("diff.", ".textconv"),
    ("diff.", ".command"),
    ("diff.", ".external"),
    ("merge.", ".driver"),
    ("gpg.", "program"),
    ("gpg.", "command"),
    ("hook.", ".command"),
    ("hook.", ".event"),
    ("trailer.", ".command"),
    ("trailer.", ".cmd"),
];

const VARIABLES: &[(&str, &str)] = &[
    // No protocol is on this list, whatever `protocol.NAME.allow` says.
    ("GIT_ALLOW_PROTOCOL", ""),
    ("GIT_NO_LAZY_FETCH", "1"),
    ("GIT_TERMINAL_PROMPT", "0"),
    ("GIT_EDITOR", ":"),
];

/// The user's other `GIT_` variables could point git at another repository.
const INHERITED: &[&str] = &[
    "GIT_AUTHOR_",
    "GIT_COMMITTER_",
    "GIT_CONFIG_GLOBAL",
    "GIT_CONFIG_SYSTEM",
    "GIT_CONFIG_NOSYSTEM",
    "GIT_EXEC_PATH",
];

/// Git, for the work tree that holds a site.
pub struct Git {
    program: PathBuf,
    search_path: OsString,
    top: PathBuf,
    /// The site's folder as git names it, which is empty at the top.
    prefix: String,
    emptied: Vec<OsString>,
}

impl Git {
    /// The result is `None` if `root` is in no work tree, or git is missing or too old to be
    /// restrained.
    pub fn open(root: &Path) -> Option<Self> {
        Self::with_search_path(root, &std::env::var_os("PATH")?)
    }

    fn with_search_path(root: &Path, search_path: &OsStr) -> Option<Self> {
        // Git's own search would take a folder with `HEAD`, `objects` and `refs` for a repository.
        let top = &paths::work_tree(root)?;
        // A home folder that is a work tree holds the user's own programs.
        let untrusted = if paths::is_home_or_root(top) { root } else { top };
        let folders: Vec<PathBuf> = std::env::split_paths(search_path)
            .filter(|it| it.is_absolute() && !paths::canonical(it).starts_with(untrusted))
            .collect();
        let name = format!("git{}", std::env::consts::EXE_SUFFIX);
        let mut git = Self {
            program: folders.iter().map(|folder| folder.join(&name)).find(|it| it.is_file())?,
            search_path: std::env::join_paths(folders).ok()?,
            top: top.to_owned(),
            prefix: paths::in_site(top, &paths::canonical(root))?,
            emptied: Vec::new(),
        };
        let listing = git.run("config", &["--list", "--name-only", "-z"])?;
        let keys: Vec<&[u8]> = listing.split(|&byte| byte == 0).collect();
        // Before version 2.31, git does not take settings from the environment.
        if !keys.contains(&BARE_REPOSITORY.as_bytes()) {
            return None;
        }
        for key in keys.into_iter().filter(|key| names_a_program(key)) {
            git.emptied.push(os_string(key)?);
        }
        Some(git)
    }

    /// The top of the work tree, from which paths count in arguments and output.
    pub fn top(&self) -> &Path {
        &self.top
    }

    /// The site's folder from the top, which is empty if they are the same.
    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    /// The standard output of one of git's built-in commands, if it succeeds. `add` and `commit`
    /// must be given files, not folders: in a submodule they would start a git that obeys the
    /// submodule's own settings.
    pub fn run(&self, subcommand: &str, arguments: &[&str]) -> Option<Vec<u8>> {
        let mut command = self.command();
        command.arg(subcommand).args(restraints(subcommand)).args(arguments);
        let output = command.output().ok()?;
        output.status.success().then_some(output.stdout)
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(["--no-pager", "--no-optional-locks", "--literal-pathspecs", "--work-tree=."]);
        command.current_dir(&self.top).stdin(Stdio::null());
        // Outside the terminal's process group, an included `/dev/tty` cannot read the user's keys.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        for (name, _) in std::env::vars_os() {
            let text = name.to_string_lossy();
            if text.starts_with("GIT_") && !INHERITED.iter().any(|kept| text.starts_with(kept)) {
                command.env_remove(&name);
            }
        }
        command.envs(VARIABLES.iter().copied()).env("PATH", &self.search_path);
        command.env("GIT_CEILING_DIRECTORIES", self.top.parent().unwrap_or(&self.top));
        let fixed = OVERRIDES.iter().map(|(key, value)| (OsStr::new(key), *value));
        let emptied = self.emptied.iter().map(|key| (key.as_os_str(), ""));
        for (index, (key, value)) in fixed.chain(emptied).enumerate() {
            command.env(format!("GIT_CONFIG_KEY_{index}"), key);
            command.env(format!("GIT_CONFIG_VALUE_{index}"), value);
        }
        command.env("GIT_CONFIG_COUNT", (OVERRIDES.len() + self.emptied.len()).to_string());
        command
    }
}

/// A site's `.gitmodules` overrides the setting for submodules, but not the flag. The other flags
/// let a diff succeed without the programs that have been taken from it.
fn restraints(subcommand: &str) -> &'static [&'static str] {
    match subcommand {
        "status" => &["--ignore-submodules=all"],
        "diff" | "diff-files" | "diff-index" | "diff-tree" | "log" | "show" => {
            &["--ignore-submodules=all", "--no-ext-diff", "--no-textconv"]
        }
        "blame" => &["--no-textconv"],
        _ => &[],
    }
}

fn names_a_program(key: &[u8]) -> bool {
    let fits = |(start, end): &(&str, &str)| {
        key.starts_with(start.as_bytes()) && key.ends_with(end.as_bytes())
    };
    PROGRAM_KEYS.iter().any(fits)
}

/// A key that is not UTF-8 must be emptied under its very bytes.
fn os_string(bytes: &[u8]) -> Option<OsString> {
    #[cfg(unix)]
    return Some(std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec()));
    #[cfg(not(unix))]
    String::from_utf8(bytes.to_vec()).ok().map(OsString::from)
}

#[cfg(all(test, unix))]
mod tests;
