//! `encoding`.

use std::path::PathBuf;

use super::Apply;
use crate::cli::{Location, location, output};
use crate::refactor;
use crate::site::Site;
use crate::source::{
    Charset, Encoding, Error, ErrorKind, Result, SourceFile, encoding_choices, escape,
};

/// How many characters are shown of a file, so that its encoding can be checked.
const SAMPLE_LENGTH: usize = 60;

#[derive(clap::Args)]
pub struct Encodings {
    /// The files; without any, each page, template and settings file that is not UTF-8
    files: Vec<PathBuf>,
    /// Read them in this encoding from now on, such as Shift-JIS or Windows-1251
    #[arg(long = "as", value_name = "ENCODING", value_parser = charset)]
    charset: Option<Charset>,
    /// Store them as UTF-8; a guessed encoding must first be confirmed with --as
    #[arg(long)]
    convert: bool,
    #[command(flatten)]
    apply: Apply,
}

fn charset(name: &str) -> Result<Charset, String> {
    Charset::named(name).ok_or_else(|| {
        let names: Vec<&str> = Charset::all().map(Charset::name).collect();
        format!("choose one of {}", names.join(", "))
    })
}

impl Encodings {
    pub fn run(self, location: &Location) -> Result<()> {
        let first = self.files.first().map(PathBuf::as_path);
        if self.convert {
            return self.apply.run(location, first, |site| {
                let files = self.read(location, site)?;
                if let Some(file) = files.iter().find(|file| file.encoding.is_guessed()) {
                    return Err(unconfirmed(file));
                }
                Ok(refactor::convert_to_utf8(site, &files))
            });
        }
        let (root, options) = location.find_for(first)?;
        let site = location::load(&root, options)?;
        let files = self.read(location, &site)?;
        if self.charset.is_some() && !self.apply.dry_run {
            for file in &files {
                encoding_choices::remember(site.root(), file)?;
            }
        }
        if files.is_empty() {
            output::say("every page, template and settings file that can be read is UTF-8");
        }
        output::print(|out| {
            for file in &files {
                writeln!(out, "{}", escape::printable(&describe(file)))?;
            }
            Ok(())
        })
    }

    /// The files, read in the encoding that was asked for.
    fn read(&self, location: &Location, site: &Site) -> Result<Vec<SourceFile>> {
        let mut files = Vec::new();
        for file in &self.files {
            files.push(site.read(&location.path_in(site, file)?)?.into_owned());
        }
        if self.files.is_empty() {
            let documents = site.files().documents.iter().flatten().map(|it| &it.file);
            let all = site.config().files.iter().map(|file| &**file).chain(documents);
            files.extend(all.filter(|file| !file.encoding.is_utf8()).cloned());
        }
        files.sort_by(|a, b| a.path.cmp(&b.path));
        files.dedup_by(|a, b| a.path == b.path);
        if let Some(file) = files.iter().find(|file| file.text.contains('\0')) {
            return Err(
                Error::of(ErrorKind::Encoding, "this is not a text file").in_file(&file.path)
            );
        }
        let Some(charset) = self.charset else { return Ok(files) };
        // Unicode is never a guess, so it needs no correcting.
        for file in files.iter_mut().filter(|file| file.encoding.charset().is_some()) {
            *file = file.read_as(Encoding::Chosen(charset)).ok_or_else(|| {
                let error =
                    Error::of(ErrorKind::Encoding, format!("its bytes are not {}", charset.name()));
                error.in_file(&file.path).with_help("try another encoding")
            })?;
        }
        Ok(files)
    }
}

fn unconfirmed(file: &SourceFile) -> Error {
    let name = file.encoding.name();
    let message = format!("{name} is only a guess, in which it reads “{}”", sample(file));
    Error::new(message).in_file(&file.path).with_help(format!(
        "if that is right, add `--as {name}`; otherwise give the encoding that it is in"
    ))
}

fn describe(file: &SourceFile) -> String {
    let note = if file.encoding.is_guessed() { " (a guess)" } else { "" };
    let head = format!("{}: {}{note}", file.path, file.encoding.name());
    if file.text.is_ascii() { head } else { format!("{head}: {}", sample(file)) }
}

/// The start of the first text outside ASCII, which is all that differs between encodings.
fn sample(file: &SourceFile) -> String {
    let first = file.text.find(|c: char| !c.is_ascii()).unwrap_or(0);
    let word = file.text[..first].trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
    let line = file.text[word..].lines().next().unwrap_or_default();
    line.chars().take(SAMPLE_LENGTH).collect()
}
