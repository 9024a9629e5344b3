//! Running a shortcode: one written in Rust, else one of the site's templates, else a built-in one.

mod boxes;
mod call;
mod children;
mod include;
mod media;

pub use call::{ShortcodeCall, Shortcodes};

use super::code::CodeOptions;
use super::writer::Writer;
use crate::markdown::{Attributes, Call, Fragment, LinkForm, NESTING_LIMIT, TextKind};
use crate::source::escape::push_html;
use crate::source::{Finding, Rule, Severity};

/// A call with the fragment that it stands in.
#[derive(Clone, Copy)]
struct Use<'u> {
    fragment: &'u Fragment<'u>,
    call: &'u Call,
}

impl<'u> Use<'u> {
    fn named(self, name: &str) -> Option<&'u str> {
        self.call.named(name).map(|argument| argument.value.as_str())
    }

    fn argument(self, name: &str, position: usize) -> Option<&'u str> {
        self.call.argument(name, position).map(|argument| argument.value.as_str())
    }

    fn is_set(self, name: &str) -> bool {
        self.named(name) == Some("true")
    }
}

impl Writer<'_> {
    pub fn write_shortcode(&mut self, fragment: &Fragment<'_>, call: &Call) {
        if let Some(html) = self.foreign_output(fragment, call, false) {
            return self.out.push_str(&html);
        }
        let it = Use { fragment, call };
        let is_verbatim = call.has_verbatim_content();
        let body = if is_verbatim { self.verbatim_content(it) } else { self.content(it) };
        let for_custom = if is_verbatim { &crate::source::escape::html(&body) } else { &body };
        if let Some(html) = self.custom_output(call, for_custom) {
            return self.out.push_str(&html);
        }
        match call.name.as_str() {
            "ref" | "relref" | "param" => {
                let text = self.built_in_text(it);
                push_html(&mut self.out, &text);
            }
            "highlight" => self.write_code(&format!("{body}\n"), &code_options(it)),
            "mermaid" => self.write_mermaid(&body),
            "math" => {
                let (formula, display) = without_delimiters(body.trim());
                self.write_math(formula, display, call.opening.clone());
            }
            "include" => {
                let hide_heading = it.argument("hidefirstheading", 1) == Some("true");
                self.write_include(
                    it.argument("file", 0).unwrap_or_default(),
                    call.opening.clone(),
                    hide_heading,
                );
            }
            "children" => self.write_children(it),
            "attachments" => self.write_attachments(it),
            "figure" => self.write_figure(it),
            "youtube" | "vimeo" => self.write_video(it),
            "notice" => self.write_notice(it, &body),
            "details" | "expand" => self.write_details(it, &body),
            "tabs" | "tab" => self.write_tab(it, &body),
            "badge" => self.write_badge(it, &body),
            "button" => self.write_button(it, &body),
            "icon" => self.write_icon(it),
            // An inline shortcode's content is a Go template, which is not for readers.
            _ if is_verbatim => {}
            _ => self.out.push_str(&body),
        }
    }

    /// What a shortcode gives in code or in an attribute.
    pub fn shortcode_text(&mut self, fragment: &Fragment<'_>, call: &Call) -> String {
        if let Some(text) = self.foreign_output(fragment, call, true) {
            return text.trim().to_owned();
        }
        let it = Use { fragment, call };
        let content = self.verbatim_content(it);
        match self.custom_output(call, &content) {
            Some(output) => output.trim().to_owned(),
            None if call.is_ref() || call.name == "param" => self.built_in_text(it),
            None => content,
        }
    }

    fn custom_output(&mut self, call: &Call, body: &str) -> Option<String> {
        let file = &self.document().file;
        let arguments = call
            .arguments
            .iter()
            .map(|argument| (argument.name.as_deref(), argument.value.as_str()));
        let source = call.inner.clone().map_or("", |inner| &file.text[inner]);
        let request = ShortcodeCall::new(&call.name, arguments.collect(), body, source);
        let result =
            self.renderer.shortcodes.call(&request).or_else(|| self.host.shortcode(&request))?;
        Some(result.unwrap_or_else(|error| {
            // A template's error has its own place. Any other is placed at the call.
            let finding = match error.path {
                Some(_) => Finding::from_error(Rule::Template, &file.path, &error),
                None => file.finding(
                    Rule::Template,
                    call.opening.clone(),
                    format!("shortcode `{}`: {error}", call.name),
                ),
            };
            self.rendered.findings.push(finding);
            body.to_owned()
        }))
    }

    /// Runs `work` on the content between a pair of tags, unless they lie too deep.
    fn with_content(
        &mut self,
        it: Use<'_>,
        kind: TextKind,
        work: impl FnOnce(&mut Self, &Fragment<'_>) -> String,
    ) -> String {
        if self.depth >= NESTING_LIMIT {
            return String::new();
        }
        let Some(range) = it.call.inner.clone() else {
            return String::new();
        };
        self.depth += 1;
        let result = work(self, &it.fragment.inner(range, kind));
        self.depth -= 1;
        result
    }

    /// The content as HTML. Content on one line is no paragraph.
    fn content(&mut self, it: Use<'_>) -> String {
        self.with_content(it, TextKind::Markdown, |writer, inner| {
            let html = writer.capture(|writer| writer.write_fragment(inner));
            if inner.text.contains('\n') { html } else { without_paragraph(&html).to_owned() }
        })
    }

    fn verbatim_content(&mut self, it: Use<'_>) -> String {
        self.with_content(it, TextKind::Verbatim, |writer, inner| {
            writer
                .plain_text(inner, &inner.text)
                .trim_start_matches(['\r', '\n'])
                .trim_end()
                .to_owned()
        })
    }

    /// A title or caption, which may hold Markdown.
    fn inline_markdown(&mut self, text: &str) -> String {
        const WORD_JOINER: &str = "\u{2060}";
        // The joiner keeps a title such as `1. Start` from being read as a list.
        let opens_block =
            text.trim().starts_with(|c: char| c.is_ascii_digit() || "#>-+".contains(c));
        let text = [if opens_block { WORD_JOINER } else { "" }, text.trim()].concat();
        let fragment = Fragment::bare(&text, &self.site.config().syntax);
        let html = self.capture(|writer| writer.write_fragment(&fragment));
        without_paragraph(&html).trim_start_matches(WORD_JOINER).to_owned()
    }

    fn built_in_text(&mut self, it: Use<'_>) -> String {
        let site = self.site;
        if it.call.is_ref() {
            let path = it.argument("path", 0).unwrap_or_default();
            let link =
                site.publish_link_in_language(self.place(), path, LinkForm::Ref, it.named("lang"));
            let is_full = it.call.name == "ref" && link.starts_with('/');
            return [if is_full { &*site.config().base_url.origin } else { "" }, &link].concat();
        }
        let name = it.argument("name", 0).unwrap_or_default();
        let value = site.param(self.page, name).and_then(|node| Some(node.text()?.into_owned()));
        value.unwrap_or_else(|| {
            let message =
                format!("neither the page nor the site's params has a value `{name}`; add it");
            self.report(Rule::Markup, Severity::Warning, it.call.opening.clone(), message);
            String::new()
        })
    }
}

pub(super) fn without_paragraph(html: &str) -> &str {
    let inside = html.trim_end().strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
    inside.filter(|inside| !inside.contains("<p>")).unwrap_or(html)
}

/// The formula inside any delimiters, and whether it is a block.
fn without_delimiters(formula: &str) -> (&str, bool) {
    let pairs =
        [("$$", "$$", true), ("\\[", "\\]", true), ("\\(", "\\)", false), ("$", "$", false)];
    let inside = pairs.iter().find_map(|(open, close, display)| {
        Some((formula.strip_prefix(open)?.strip_suffix(close)?, *display))
    });
    inside.unwrap_or((formula, true))
}

fn code_options(it: Use<'_>) -> CodeOptions {
    let listed = it
        .argument("options", 1)
        .unwrap_or_default()
        .split(',')
        .filter_map(|pair| pair.split_once('='));
    let named = it
        .call
        .arguments
        .iter()
        .filter_map(|argument| Some((argument.name.as_deref()?, argument.value.as_str())));
    let pairs = listed
        .chain(named)
        .map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned()))
        .collect();
    CodeOptions {
        language: it.argument("type", 0).unwrap_or_default().to_owned(),
        attributes: Attributes { pairs, ..Attributes::default() },
    }
}
