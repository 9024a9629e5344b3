//! Filling in an archetype: the part of Go's template language that archetypes commonly use.

use std::iter::Peekable;
use std::ops::Range;
use std::sync::LazyLock;

use foldhash::HashMap;
use jiff::ZonedDateTime;
use regex::Regex;

use super::functions;
use crate::source::{TextFinding, paths};

const NESTING_LIMIT: usize = 16;

/// The page that is being made.
pub struct Subject<'a> {
    /// The path counts from the content folder.
    pub path: &'a str,
    /// The name of its file, or of its folder if it is the folder's page.
    pub name: &'a str,
    pub kind: &'a str,
    pub now: &'a ZonedDateTime,
    /// The value of a field below `.Site`, such as `Params.author`.
    pub site: &'a dyn Fn(&str) -> Option<String>,
}

/// The range of each action with what it gives. One that cannot be worked out gives nothing, and
/// a problem. Shortcodes are not actions.
pub fn evaluate(
    template: &str,
    subject: &Subject,
) -> (Vec<(Range<usize>, String)>, Vec<TextFinding>) {
    static ACTION: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?s)(?:\s*\{\{-\s|\{\{)((?:[^<%](?:"(?:\\.|[^"\\\n])*"|`[^`]*`|.)*?)??)(?:\s-\}\}\s*|\}\})"#)
            .expect("the pattern is valid")
    });
    let mut evaluator = Evaluator { subject, variables: HashMap::default() };
    let mut results = Vec::<(Range<usize>, String)>::new();
    let mut problems = Vec::new();
    let mut open_blocks = 0_usize;
    for found in ACTION.captures_iter(template) {
        let range = found.get_match().range();
        let action = found[1].trim();
        let keyword = action.split_whitespace().next().unwrap_or_default();
        if let (1.., Some((block, _))) = (open_blocks, results.last_mut()) {
            block.end = range.end;
        } else {
            let text = evaluator.action(action).unwrap_or_else(|| {
                let message = format!("Deckle cannot work out {{{{ {action} }}}} and left it out");
                problems.push(TextFinding::warning(range.clone(), message));
                String::new()
            });
            results.push((range, text));
        }
        open_blocks += usize::from(matches!(keyword, "if" | "with" | "range" | "define" | "block"));
        open_blocks = open_blocks.saturating_sub(usize::from(keyword == "end"));
    }
    (results, problems)
}

struct Evaluator<'a> {
    subject: &'a Subject<'a>,
    variables: HashMap<String, String>,
}

type Tokens<'a> = Peekable<std::vec::IntoIter<&'a str>>;

impl Evaluator<'_> {
    fn action(&mut self, action: &str) -> Option<String> {
        static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#""(?:\\.|[^"\\])*"|`[^`]*`|[()|]|:?=|[^\s()|"`:=]+"#)
                .expect("the pattern is valid")
        });
        let mut tokens: Vec<&str> = TOKEN.find_iter(action).map(|token| token.as_str()).collect();
        let variable = match tokens[..] {
            _ if action.starts_with("/*") => return Some(String::new()),
            [name, ":=" | "=", ..] => {
                tokens.drain(..2);
                Some(name)
            }
            _ => None,
        };
        let mut tokens = tokens.into_iter().peekable();
        let value = self.pipeline(&mut tokens, 0)?;
        if tokens.next().is_some() {
            return None;
        }
        let Some(name) = variable else { return Some(value) };
        self.variables.insert(name.to_owned(), value);
        Some(String::new())
    }

    fn pipeline(&self, tokens: &mut Tokens, depth: usize) -> Option<String> {
        if depth >= NESTING_LIMIT {
            return None;
        }
        let mut piped = None;
        loop {
            let head = tokens.next()?;
            let inner = if head == "(" { Some(self.group(tokens, depth)?) } else { None };
            let mut arguments = Vec::new();
            while let Some(token) = tokens.next_if(|token| !matches!(*token, "|" | ")")) {
                arguments.push(match token {
                    "(" => self.group(tokens, depth)?,
                    _ => self.call(token, &[])?,
                });
            }
            arguments.extend(piped);
            piped = Some(inner.or_else(|| self.call(head, &arguments))?);
            if tokens.next_if_eq(&"|").is_none() {
                return piped;
            }
        }
    }

    fn group(&self, tokens: &mut Tokens, depth: usize) -> Option<String> {
        let value = self.pipeline(tokens, depth + 1)?;
        if tokens.next() == Some(")") { Some(value) } else { None }
    }

    /// A literal, a variable, a field or a function.
    fn call(&self, name: &str, arguments: &[String]) -> Option<String> {
        match name.as_bytes().first()? {
            b'"' => serde_json::from_str(name).ok(),
            b'`' => Some(name.trim_matches('`').to_owned()),
            b'-' | b'0'..=b'9' => Some(name.to_owned()),
            b'.' => self.field(name),
            b'$' => self.variables.get(name).cloned().or_else(|| self.field(name.get(1..)?)),
            _ if name.starts_with("site.") => (self.subject.site)(name.strip_prefix("site.")?),
            _ => {
                let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
                functions::call(name, &arguments, self.subject.now)
            }
        }
    }

    fn field(&self, field: &str) -> Option<String> {
        let Subject { path, name, kind, now, site } = self.subject;
        if let Some(setting) = field.strip_prefix(".Site.") {
            return site(setting);
        }
        let stem = paths::stem(path);
        Some(match field.strip_prefix(".File").unwrap_or(field) {
            ".Date" => crate::model::date_layout::rfc3339(now),
            ".Name" | ".ContentBaseName" => (*name).to_owned(),
            ".Type" => (*kind).to_owned(),
            ".BaseFileName" => stem.to_owned(),
            ".TranslationBaseName" => stem.split('.').next()?.to_owned(),
            ".LogicalName" => paths::file_name(path).to_owned(),
            ".Ext" => paths::extension(path).to_owned(),
            ".Path" => (*path).to_owned(),
            ".Dir" => format!("{}/", paths::parent(path)),
            ".Section" => path.split_once('/').map_or("", |(section, _)| section).to_owned(),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Splice;

    fn fill(template: &str) -> (String, usize) {
        let now = "2024-03-05T09:07:00+01:00[+01:00]".parse().unwrap();
        let site = |field: &str| (field == "Title").then(|| "Harbour".to_owned());
        let path = "posts/tale-of-a-tug/index.md";
        let subject =
            Subject { path, name: "tale-of-a-tug", kind: "posts", now: &now, site: &site };
        let (results, problems) = evaluate(template, &subject);
        let splices: Vec<_> = results.into_iter().map(|(at, to)| Splice::replace(at, to)).collect();
        (Splice::apply_all(template, &splices).unwrap(), problems.len())
    }

    #[test]
    fn the_usual_expressions_are_worked_out() {
        for (template, text) in [
            (r#"{{ replace .File.ContentBaseName "-" " " | title }}"#, "Tale of a Tug"),
            ("{{title (replace .Name `-` ` `)}}!", "Tale of a Tug!"),
            (
                "{{ .Date }} {{ .Type }} {{ .Site.Title }}",
                "2024-03-05T09:07:00+01:00 posts Harbour",
            ),
            (r#"{{ now.Format "Jan 2, 2006 15:04" }}"#, "Mar 5, 2024 09:07"),
            (r#"{{ .Date | dateFormat "2006/01/02" }} {{ now.Year }}"#, "2024/03/05 2024"),
            ("a\n{{- $n := .Name | humanize -}}\n{{/* c */}}{{ $n }}", "aTale of a tug"),
            (r#"{{ replaceRE "^[a-z]+-" "}}" .Name | printf "%q" }}"#, "\"}}of-a-tug\""),
            ("{{< note >}} {{% tab %}}", "{{< note >}} {{% tab %}}"),
        ] {
            assert_eq!(fill(template), (text.to_owned(), 0));
        }
    }

    #[test]
    fn what_cannot_be_worked_out_is_left_out_with_a_warning() {
        assert_eq!(
            fill("a{{ range .X }}{{ if . }}b{{ end }}{{ end }}c{{ md5 }}"),
            ("ac".into(), 2)
        );
        assert_eq!(fill(&format!("{{{{ {} }}}}", "(".repeat(9000))), (String::new(), 1));
    }
}
