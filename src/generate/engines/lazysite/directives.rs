//! `::: include` and `::: oembed`, and the values that go back in place of their tags.

use std::time::Duration;

use foldhash::HashMap;
use tera::Map;

use super::job::{Job, Source};
use super::toolkit::{self, Template};
use crate::generate::content::{self, ShortcodeCall};
use crate::generate::remote::{DEFAULT_TTL, Fetched, Origin};
use crate::markdown::{Insert, InsertKind, LinkForm, TargetParts};
use crate::source::escape::html;
use crate::source::{Error, Result, Rule, SourceFile, paths};

pub const NO_LOCAL_FILES: &str = "a remote text cannot take in the site's files";

pub struct Inserts<'a> {
    pub job: &'a Job<'a>,
    pub source: Source<'a>,
    /// For the tags of included files. `None` in a text that is itself a value or was included
    /// from elsewhere.
    pub variables: Option<&'a Map>,
    /// What each tag printed, by its offset.
    pub values: &'a HashMap<usize, String>,
}

impl content::Host for Inserts<'_> {
    fn insert(&self, file: &SourceFile, insert: &Insert) -> Option<String> {
        let InsertKind::Directive { name, options, target, .. } = &insert.kind else {
            let is_own = std::ptr::eq(file, &self.source.document.file);
            return if is_own { self.values.get(&insert.range.start).cloned() } else { None };
        };
        let ttl =
            options.split_whitespace().find_map(|word| word.strip_prefix("ttl=")?.parse().ok());
        let ttl = self.job.ttl.or(ttl.map(Duration::from_secs)).unwrap_or(DEFAULT_TTL);
        if name == "oembed" {
            return Some(self.embed(file, target, ttl));
        }
        let included =
            self.job.counted(format!("{}\n{target}", file.path), || match paths::scheme(target) {
                Some(_) => Ok(self.include_remote(file, target, ttl)),
                None => self.include_local(file, target),
            });
        let included = included.unwrap_or_else(|error| {
            match error.position {
                Some(_) => self.job.fail(&error),
                None => self.job.warn(
                    file,
                    target,
                    Rule::Markup,
                    format!("{target} is not included: {error}"),
                ),
            }
            None
        });
        let failure =
            || format!("<span class=\"include-error\" data-src=\"{}\"></span>\n", html(target));
        Some(included.unwrap_or_else(failure))
    }

    /// The built-in shortcode knows nothing of what is private here.
    fn shortcode(&self, call: &ShortcodeCall<'_>) -> Option<Result<String>> {
        let refusal = Error::new("a lazysite includes files with `::: include`");
        (call.name() == "include").then_some(Err(refusal))
    }

    fn is_plain(&self) -> bool {
        true
    }
}

impl Inserts<'_> {
    fn embed(&self, file: &SourceFile, url: &str, ttl: Duration) -> String {
        let lazysite = self.job.lazysite;
        let fetched = lazysite.remote.embed(url, &lazysite.providers, ttl, self.origin());
        let (class, inner) = match self.reported(file, url, fetched) {
            Some(embed) => ("oembed", embed),
            None if matches!(paths::scheme(url), Some("http" | "https")) => {
                ("oembed oembed--failed", format!("<a href=\"{0}\">{0}</a>", html(url)))
            }
            None => ("oembed oembed--failed", html(url)),
        };
        format!("<div class=\"{class}\">{inner}</div>\n")
    }

    fn include_remote(&self, file: &SourceFile, url: &str, ttl: Duration) -> Option<String> {
        let fetched = self.job.lazysite.remote.fetch(url, ttl, self.origin());
        let found = self.reported(file, url, fetched)?;
        Some(match paths::extension(TargetParts::of(url).path).to_lowercase().as_str() {
            "md" | "markdown" => {
                let document = self.job.lazysite.site.parse(file.with_text(found.text));
                self.job.foreign_markdown(document.text(), found.origin)
            }
            "html" | "htm" => found.text,
            extension => code(extension, &found.text),
        })
    }

    /// `None` if there is no such file, which is the audit's to report.
    fn include_local(&self, file: &SourceFile, target: &str) -> Result<Option<String>> {
        let job = self.job;
        let site = &self.job.lazysite.site;
        let variables = match self.variables {
            Some(variables) if self.source.remote.is_none() => variables,
            _ => return Err(Error::new(NO_LOCAL_FILES)),
        };
        let place = crate::site::LinkBase { path: &file.path, page: Some(job.page) };
        let Some(path) = site.source_of(site.resolve_path(place, target, LinkForm::Include).target)
        else {
            return Ok(None);
        };
        let included = job.lazysite.read(path)?;
        Ok(Some(match paths::extension(path).to_lowercase().as_str() {
            "md" | "markdown" => {
                job.body(Source { document: &site.parse(included), remote: None }, variables)?
            }
            "html" | "htm" => toolkit::render(&Template::parse(included)?, variables.clone(), job)?,
            extension => code(extension, &included.text),
        }))
    }

    fn reported<T>(&self, file: &SourceFile, url: &str, fetched: Fetched<T>) -> Option<T> {
        if let Some(problem) = fetched.problem {
            self.job.warn(file, url, Rule::RemoteContent, problem);
        }
        fetched.content
    }

    fn origin(&self) -> Origin {
        self.source.remote.unwrap_or(Origin::Site)
    }
}

fn code(extension: &str, text: &str) -> String {
    let language = match extension {
        "" | "txt" => return format!("<pre>{}</pre>\n", html(text)),
        "sh" => "bash",
        "pl" | "pm" => "perl",
        "py" => "python",
        "js" => "javascript",
        "yml" => "yaml",
        other => other,
    };
    format!("<pre><code class=\"language-{}\">{}</code></pre>\n", html(language), html(text))
}
