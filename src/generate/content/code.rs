//! Code blocks.

use std::fmt::Write;

use pulldown_cmark::CodeBlockKind;

use super::Element;
use super::highlight::Token;
use super::writer::{Writer, text_of};
use crate::markdown::{Attributes, Fragment, Spanned};
use crate::source::escape::push_html;

/// What follows a fence, or the arguments of `highlight`.
#[derive(Default)]
pub struct CodeOptions {
    pub language: String,
    pub attributes: Attributes,
}

impl CodeOptions {
    /// `rust filename="main.rs"`, `rust {title="main.rs" linenos=true}`, or `rust main.rs`.
    fn of_fence(info: &str) -> Self {
        let (language, rest) =
            info.split_at(info.find([' ', '\t', '{', ',']).unwrap_or(info.len()));
        let inside = rest.trim().trim_start_matches('{').trim_end_matches('}');
        let is_name = !rest.trim_start().starts_with(['{', ',']);
        let as_name = || Attributes {
            pairs: vec![("filename".into(), inside.into())],
            ..Attributes::default()
        };
        let attributes =
            Attributes::read(inside).or_else(|| is_name.then(as_name)).unwrap_or_default();
        Self { language: language.to_owned(), attributes }
    }

    fn file_name(&self) -> &str {
        ["filename", "title", "name", "file"]
            .iter()
            .find_map(|key| self.attributes.get(key))
            .unwrap_or_default()
    }

    /// The number of the first line, if lines are numbered.
    fn first_line(&self) -> Option<usize> {
        self.attributes.get("linenos").filter(|&style| style != "false")?;
        Some(
            self.attributes
                .get("linenostart")
                .and_then(|start| start.parse::<u32>().ok())
                .unwrap_or(1) as usize,
        )
    }

    /// Whether `hl_lines="2 4-6"` names this line.
    fn is_marked(&self, line: usize) -> bool {
        let spans =
            self.attributes.get("hl_lines").unwrap_or_default().split([' ', ',', '"', '\'']);
        spans.map(|span| span.split_once('-').unwrap_or((span, span))).any(|(first, last)| {
            first.parse().is_ok_and(|first: usize| line >= first)
                && last.parse().is_ok_and(|last: usize| line <= last)
        })
    }
}

impl Writer<'_> {
    pub fn write_code_block(
        &mut self,
        fragment: &Fragment<'_>,
        kind: &CodeBlockKind<'_>,
        events: &[Spanned<'_>],
    ) -> usize {
        let code = text_of(events);
        let code = self.plain_text(fragment, &code);
        let mut options = CodeOptions::default();
        if let CodeBlockKind::Fenced(info) = kind {
            let info = &self.plain_text(fragment, info);
            options = CodeOptions::of_fence(info);
            let block = Element::CodeBlock { language: &options.language, info, code: &code };
            if let Some(output) = self.hook(fragment.locate(events[0].1.clone()).start, &block) {
                self.out.push_str(&output);
                return events.len();
            }
        }
        match &*options.language {
            "mermaid" if !self.host.is_plain() => self.write_mermaid(&code),
            "math" if !self.host.is_plain() => {
                self.write_math(&code, true, fragment.locate(events[0].1.clone()))
            }
            _ => self.write_code(&code, &options),
        }
        events.len()
    }

    pub fn write_mermaid(&mut self, diagram: &str) {
        self.rendered.has_mermaid = true;
        self.element("<pre class=\"mermaid\">", diagram, "</pre>\n");
    }

    pub fn write_code(&mut self, code: &str, options: &CodeOptions) {
        let language = options.language.as_str();
        let file_name = options.file_name();
        if self.host.is_plain() {
            return self.write_plain_code(code, language);
        }
        let label = if language.is_empty() { "text" } else { language };
        self.out.push_str("<div class=\"code-wrap reveal\"");
        self.optional_attribute("id", options.attributes.id.as_deref().unwrap_or_default());
        self.attribute("data-lang", label);
        self.optional_attribute("data-filename", file_name);
        self.out.push_str("><div class=\"code-meta\">");
        if !file_name.is_empty() {
            self.element("<span class=\"code-filename\">", file_name, "</span>");
        }
        self.element("<span class=\"code-lang\">", label, "</span>");
        self.out.push_str("<button class=\"code-copy mono\" type=\"button\" aria-label=\"Copy code\">copy</button></div>");
        let by_line =
            options.first_line().is_some() || options.attributes.get("hl_lines").is_some();
        match self.renderer.highlighter.tokens(language, code) {
            None if !by_line => self.write_plain_code(code, language),
            tokens => {
                self.element("<div class=\"highlight\"><pre tabindex=\"0\" class=\"chroma\"><code class=\"language-", label, "\"");
                self.element(" data-lang=\"", label, "\">");
                self.write_tokens(
                    code,
                    tokens.as_deref().unwrap_or_default(),
                    by_line.then_some(options),
                );
                self.out.push_str("</code></pre></div>");
            }
        }
        self.out.push_str("</div>\n");
    }

    fn write_plain_code(&mut self, code: &str, language: &str) {
        self.out.push_str("<pre><code");
        if !language.is_empty() {
            self.attribute("class", &format!("language-{language}"));
        }
        self.element(">", code, "</code></pre>\n");
    }

    /// No token runs across a line end.
    fn write_tokens(&mut self, code: &str, tokens: &[Token], by_line: Option<&CodeOptions>) {
        let mut tokens = tokens.iter().peekable();
        let mut written = 0;
        for (index, line) in code.split_inclusive('\n').enumerate() {
            let end = written + line.len();
            if let Some(options) = by_line {
                self.out.push_str(if options.is_marked(index + 1) {
                    "<span class=\"line hl\">"
                } else {
                    "<span class=\"line\">"
                });
                if let Some(first) = options.first_line() {
                    let _ = write!(
                        self.out,
                        "<span class=\"ln\" aria-hidden=\"true\">{}</span>",
                        first + index
                    );
                }
            }
            while let Some(token) = tokens.next_if(|token| token.range().end <= end) {
                let (Some(before), Some(text)) =
                    (code.get(written..token.range().start), code.get(token.range()))
                else {
                    continue;
                };
                push_html(&mut self.out, before);
                self.out.extend(["<span class=\"", token.class.name(), "\">"]);
                self.element("", text, "</span>");
                written = token.range().end;
            }
            self.element("", &code[written..end], if by_line.is_some() { "</span>" } else { "" });
            written = end;
        }
    }
}
