//! Running a program that a site's templates name, once the user has approved the command.

use std::borrow::Cow;
use std::env;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result, TemplateError};
use crate::source::{Error, ErrorKind, SIZE_LIMIT, escape};

const TIME_LIMIT: Duration = Duration::from_secs(300);
const LINES_OF_ERRORS: usize = 10;

/// The variables that Hugo's default policy passes on, without those for Go and SSH.
const PASSED_VARIABLES: &str = "PATH PATHEXT APPDATA TMP TEMP TERM HOME XDG_CONFIG_HOME \
    USERPROFILE LANG SYSTEMDRIVE SYSTEMROOT PROGRAMDATA HTTP_PROXY HTTPS_PROXY NO_PROXY";

pub struct Program {
    pub name: &'static str,
    /// What installs it.
    pub packages: &'static str,
    pub arguments: Vec<String>,
    pub variables: Vec<(String, PathBuf)>,
}

impl Program {
    /// Gives it `input`, and returns its output.
    pub fn run(&self, scope: &Scope, input: &[u8]) -> Result<Vec<u8>> {
        // It may read any file of the site.
        scope.note_untracked();
        let root = scope.state.site.boundary().root().to_owned();
        let name = self.name;
        let (file, shown) = find(&root, name).ok_or_else(|| {
            let message = format!("the templates need {name}, which is not installed");
            let help = format!("run `npm install` in the site, or install {}", self.packages);
            Error::of(ErrorKind::Unsupported, message).with_help(help)
        })?;
        let text = self.text(&root, &shown);
        if !scope.state.tools.approvals.allows(&text) {
            let text = escape::printable(&text);
            let message = format!("the templates run `{text}`, which you have not approved");
            let help = format!("if you trust this site, add --approve {}", shell_word(&text));
            return Err(Error::of(ErrorKind::Unsupported, message).with_help(help).into());
        }
        let mut command = Command::new(file);
        command.args(&self.arguments).current_dir(&root).env_clear();
        for (variable, value) in env::vars_os() {
            if PASSED_VARIABLES.split(' ').any(|passed| variable.eq_ignore_ascii_case(passed)) {
                command.env(variable, value);
            }
        }
        command.env("PWD", &root).env("NODE_PATH", root.join("node_modules"));
        command.env("HUGO_ENVIRONMENT", "production").env("HUGO_ENV", "production");
        command.env("HUGO_PUBLISHDIR", root.join(&scope.state.site.config().folders.output));
        command.envs(self.variables.iter().cloned());
        match communicate(command, input).map_err(|cause| Error::io("run", name, &cause))? {
            (Some(status), output, _) if status.success() => {
                scope.budget().check_size(output.len())?;
                Ok(output)
            }
            (Some(status), _, errors) => {
                let errors = String::from_utf8_lossy(&errors);
                let lines = errors.lines().map(str::trim).filter(|line| !line.is_empty());
                let said = lines.take(LINES_OF_ERRORS).collect::<Vec<_>>().join(" ");
                let said = escape::printable(&said);
                Err(TemplateError::new(format!("{name} failed ({status}): {said}")))
            }
            (None, ..) => {
                let minutes = TIME_LIMIT.as_secs() / 60;
                Err(TemplateError::limit(format!("{name} was stopped after {minutes} minutes")))
            }
        }
    }

    /// The command as a shell would take it, since the same list approves `build.command`.
    fn text(&self, root: &Path, program: &str) -> String {
        let mut text = program.to_owned();
        for argument in &self.arguments {
            let shown = match Path::new(argument).strip_prefix(root) {
                Ok(inner) => Path::new(".").join(inner).display().to_string(),
                Err(_) => argument.clone(),
            };
            text.extend([" ", &shell_word(&shown)]);
        }
        text
    }
}

fn shell_word(word: &str) -> Cow<'_, str> {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-_./=@:,".contains(it);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', r"'\''")).into()
}

/// The program's file, and its name in the command that is approved.
fn find(root: &Path, name: &str) -> Option<(PathBuf, String)> {
    let file_name = if cfg!(windows) { format!("{name}.cmd") } else { name.to_owned() };
    let local = format!("node_modules/.bin/{file_name}");
    if root.join(&local).is_file() {
        return Some((root.join(&local), local));
    }
    // A relative folder in the search path would be one of the site's.
    let search_path = env::var_os("PATH")?;
    let folders = env::split_paths(&search_path).filter(|folder| folder.is_absolute());
    let file = folders.map(|folder| folder.join(&file_name)).find(|file| file.is_file())?;
    Some((file, name.to_owned()))
}

/// The status, unless time ran out, with the output and the errors. Files take the place of pipes,
/// which would block when they are full.
fn communicate(
    mut command: Command,
    input: &[u8],
) -> io::Result<(Option<ExitStatus>, Vec<u8>, Vec<u8>)> {
    let mut given = tempfile::tempfile()?;
    given.write_all(input)?;
    given.rewind()?;
    let output = tempfile::tempfile()?;
    let errors = tempfile::tempfile()?;
    let mut child =
        command.stdin(given).stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()?;
    let started = Instant::now();
    let mut status = child.try_wait()?;
    while status.is_none() {
        let written = output.metadata()?.len() + errors.metadata()?.len();
        if started.elapsed() > TIME_LIMIT || written > SIZE_LIMIT {
            child.kill()?;
            let killed = child.wait()?;
            status = (written > SIZE_LIMIT).then_some(killed);
            break;
        }
        std::thread::sleep(Duration::from_millis(5));
        status = child.try_wait()?;
    }
    let read = |mut file: std::fs::File| -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    Ok((status, read(output)?, read(errors)?))
}
