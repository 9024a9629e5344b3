//! How a dialect gets at its settings files, saved or not.

use std::path::Path;
use std::sync::Arc;

use crate::front_matter::{Format, FrontMatter};
use crate::model::{BaseUrl, Config, LoadOptions, SettingsFile};
use crate::source::paths::{self, Boundary};
use crate::source::{Finding, Result, Rule, SourceFile};

const DECKLE_FILES: [&str; 2] = ["deckle.yaml", "deckle.yml"];

pub struct Reader<'a> {
    pub root: &'a Path,
    pub options: &'a LoadOptions,
    /// Texts that stand in for what is on disk.
    pub texts: &'a [Arc<SourceFile>],
    /// What may be read, if that is more than the root allows.
    pub boundary: Option<&'a Boundary>,
}

impl<'a> Reader<'a> {
    pub fn new(root: &'a Path, options: &'a LoadOptions) -> Self {
        Self { root, options, texts: &[], boundary: None }
    }

    pub fn has(&self, path: &str) -> bool {
        self.texts.iter().any(|file| file.path == path) || self.root.join(path).is_file()
    }

    pub fn first_of<'n>(&self, paths: &[&'n str]) -> Option<&'n str> {
        paths.iter().copied().find(|path| self.has(path))
    }

    /// The name of Deckle's own settings file, if there is one.
    pub fn deckle_file(&self) -> Option<&str> {
        self.first_of(&DECKLE_FILES)
    }

    /// Reads a file from disk. Only the one that the user named may lie beyond the site's boundary.
    pub fn read(&self, path: &str) -> Result<SourceFile> {
        if self.options.config_file.as_deref() == Some(path) {
            return SourceFile::read(self.root, path);
        }
        self.boundary.map_or_else(|| Boundary::of(self.root).read(path), |it| it.read(path))
    }

    /// Reads a file that the settings depend on, and notes it, or the error, in `config`.
    pub fn text(&self, path: &str, config: &mut Config) -> Option<Arc<SourceFile>> {
        if let Some(known) = config.files.iter().find(|file| file.path == path) {
            return Some(known.clone());
        }
        let unsaved = self.texts.iter().find(|file| file.path == path).cloned();
        match unsaved.map_or_else(|| self.read(path).map(Arc::new), Ok) {
            Ok(file) => {
                config.files.push(file.clone());
                Some(file)
            }
            Err(error) => {
                config.findings.push(Finding::from_error(Rule::Config, path, &error));
                None
            }
        }
    }

    /// Like [`text`](Self::text), for YAML, TOML or JSON. It gives as much as parses.
    pub fn settings(&self, path: &str, config: &mut Config) -> Option<SettingsFile> {
        self.parsed(path, config, FrontMatter::of_file)
    }

    /// Like [`settings`](Self::settings), and as forgiving as Hugo.
    pub fn lenient_settings(&self, path: &str, config: &mut Config) -> Option<SettingsFile> {
        self.parsed(path, config, |text, format| {
            FrontMatter::of_file(text, format).or_lenient(text)
        })
    }

    fn parsed(
        &self,
        path: &str,
        config: &mut Config,
        parse: fn(&str, Format) -> FrontMatter,
    ) -> Option<SettingsFile> {
        let file = self.text(path, config)?;
        let read = parse(&file.text, Format::of_file(path).unwrap_or(Format::Yaml));
        config
            .findings
            .extend(read.findings.iter().map(|problem| file.report(Rule::Config, problem)));
        Some(SettingsFile { file, root: read.root })
    }

    /// The last step of opening any dialect: `deckle.yaml` and the command line have their say,
    /// and the folders of Deckle's own templates join the sources.
    pub fn finish(&self, config: &mut Config, base_url: BaseUrl) {
        if config.deckle.is_none() {
            config.deckle = self.deckle_file().and_then(|path| self.settings(path, config));
        }
        let own_theme = config.deckle.as_ref().and_then(|deckle| deckle.root.text_at("theme"));
        config.theme = self.options.theme.clone().or(own_theme).or(config.theme.take());
        // A name that climbs out of `themes/` names no theme.
        config.theme.take_if(|name| name.split(['/', '\\']).any(|part| matches!(part, "" | "..")));
        config.base_url = self.options.base_url.clone().unwrap_or_else(|| base_url.clone());
        config.written_base_url = base_url;
        normalise_content_folders(config);
        let folders = &mut config.folders;
        if !folders.templates.iter().any(|folder| folder == "templates") {
            folders.templates.push("templates".into());
        }
        if let Some(theme) = &config.theme {
            folders.templates.push(format!("themes/{theme}/templates"));
            folders.statics.push(format!("themes/{theme}/static"));
            folders.other.push(format!("themes/{theme}/assets"));
        }
        if config.languages[0].title.is_empty() {
            let name = self.root.file_name().unwrap_or_default().to_string_lossy();
            config.languages[0].title = super::shared::title_from_name(&name);
        }
    }
}

/// Turns `./docs/` into `docs`, and reports a folder that lies outside the site.
fn normalise_content_folders(config: &mut Config) {
    for folder in &mut config.folders.content {
        match paths::follow("", folder) {
            _ if config.folders.foreign.contains(folder) => {}
            Some(inside) if !folder.starts_with('/') => *folder = inside,
            _ => {
                let settings = config.files.first().map_or("", |file| &file.path);
                let message = format!(
                    "`{folder}` is outside the site, so its pages are not read; move it inside"
                );
                config.findings.push(Finding::about_file(Rule::Config, settings, message));
            }
        }
    }
}
