//! `init`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::Apply;
use crate::cli::{Location, output};
use crate::generate::PUBLISHER;
use crate::model::LoadOptions;
use crate::refactor::{NewSite, new_site};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, escape, paths};

#[derive(clap::Args)]
pub struct Init {
    /// The site's folder, which is made if need be
    dir: Option<PathBuf>,
    /// Ask nothing; take the default answers for what no flag gives
    #[arg(short, long)]
    yes: bool,
    /// The site's title
    #[arg(long, value_name = "T")]
    title: Option<String>,
    /// docs, minimal, or a folder in themes/
    #[arg(long, value_name = "N")]
    theme: Option<String>,
    /// The address under which the site will be published
    #[arg(short = 'u', long, value_name = "URL")]
    base_url: Option<String>,
    /// The site's language, such as en or pt-BR
    #[arg(short, long)]
    locale: Option<String>,
    /// One line about the site
    #[arg(long, value_name = "T")]
    tagline: Option<String>,
    /// Write deckle.yaml even if the folder holds a site; no page is overwritten
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    apply: Apply,
}

type Field = fn(&mut NewSite) -> &mut String;

impl Init {
    pub fn run(self, location: &Location) -> Result<()> {
        let folder = self.dir.as_deref().or(location.root.as_deref()).unwrap_or(Path::new("."));
        let root = paths::canonical(folder);
        let existing = Site::open(&root, LoadOptions::default(), PUBLISHER).ok();
        let settings = existing.and_then(|site| Some(site.config().files.first()?.path.clone()));
        if !self.force
            && let Some(path) = settings
        {
            let error =
                Error::of(ErrorKind::AlreadyExists, "there is a site here already").in_file(path);
            return Err(
                error.with_help("open it with `deckle`, or write new settings with --force")
            );
        }
        let answers = self.answers(&root)?;
        self.apply.run_at(&root, || new_site(&root, &answers, self.force))?;
        if !self.apply.dry_run {
            let argument = self.dir.iter().map(|folder| format!(" {}", folder.display()));
            output::say(format_args!("Open it with `deckle{}`", argument.collect::<String>()));
        }
        Ok(())
    }

    fn answers(&self, root: &Path) -> Result<NewSite> {
        let questions: [(&str, &Option<String>, Field); 5] = [
            ("Title", &self.title, |site| &mut site.title),
            ("Tagline", &self.tagline, |site| &mut site.tagline),
            ("Address", &self.base_url, |site| &mut site.base_url),
            ("Language", &self.locale, |site| &mut site.locale),
            ("Theme (docs or minimal)", &self.theme, |site| &mut site.theme),
        ];
        let mut site = NewSite::suggested(root);
        for (_, given, field) in questions {
            if let Some(given) = given {
                field(&mut site).clone_from(given);
            }
        }
        site.validate()?;
        if !self.yes && io::stdin().is_terminal() && io::stderr().is_terminal() {
            for (question, _, field) in questions.iter().filter(|(_, given, _)| given.is_none()) {
                site = ask(question, &site, *field)?;
            }
        }
        Ok(site)
    }
}

/// Asks until the answer is a valid one.
fn ask(question: &str, site: &NewSite, field: Field) -> Result<NewSite> {
    loop {
        let mut answered = site.clone();
        let mut line = String::new();
        match escape::printable(field(&mut answered)) {
            usual if usual.is_empty() => eprint!("{question}: "),
            usual => eprint!("{question} [{usual}]: "),
        }
        let read = io::stdin().read_line(&mut line);
        if read.map_err(|cause| Error::io("read", "the answer", &cause))? == 0 {
            return Err(Error::new("no site was started"));
        }
        if !line.trim().is_empty() {
            line.trim().clone_into(field(&mut answered));
        }
        match answered.validate() {
            Ok(()) => return Ok(answered),
            Err(error) => output::report(&error),
        }
    }
}
