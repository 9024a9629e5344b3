//! Code in the elements and classes of Chroma, Hugo's highlighter, with Deckle's own tokens.

mod languages;
mod options;
mod styles;

use std::fmt::Write;
use std::ops::Range;

pub use languages::knows;
pub use options::Options;
pub use styles::style_sheet;

use self::styles::{Style, TEXT_SIZE};
use super::goldmark::attributes::{self, Attributes};
use super::goldmark::escape;
use crate::generate::content::highlight::{
    Highlighter, Token, join_heredoc_openings, smarty_tokens,
};

/// The languages in which Chroma gives every word an element, and the spaces none.
const WITHOUT_BARE_WORDS: &str = "c py python js javascript json toml css rb ruby lua";

pub struct Highlighted {
    pub html: String,
    /// The part without the elements around the code.
    pub inner: Range<usize>,
}

/// `attributes` go on the outermost element.
pub fn highlight(
    highlighter: &Highlighter,
    options: &Options,
    attributes: &Attributes,
) -> Highlighted {
    let is_known = knows(&options.language);
    let language = if !is_known && options.guesses {
        languages::guess(&options.code)
    } else {
        &options.language
    };
    let style = Style::named(&options.style);
    let mut writer =
        Writer { options, style, language, out: String::with_capacity(options.code.len() * 4) };
    let inner = if is_known || options.guesses {
        let code = options.code.replace("\r\n", "\n").replace('\r', "\n");
        let tokens = &smarty_tokens(language, &code).unwrap_or_else(|| {
            let tokens = highlighter.tokens(language, &code);
            join_heredoc_openings(&code, tokens.as_deref().unwrap_or_default())
        });
        if options.is_inline {
            writer.inline(&code, tokens)
        } else {
            writer.block(&code, tokens, attributes)
        }
    } else if options.is_inline {
        writer.inline(&options.code, &[])
    } else {
        writer.plain()
    };
    Highlighted { html: writer.out, inner }
}

struct Writer<'a> {
    options: &'a Options,
    style: &'static Style,
    language: &'a str,
    out: String,
}

impl Writer<'_> {
    fn plain(&mut self) -> Range<usize> {
        self.out.push_str("<pre tabindex=\"0\">");
        self.open_code();
        let start = self.out.len();
        escape::go_html(&mut self.out, &self.options.code);
        let inner = start..self.out.len();
        self.out.push_str("</code></pre>");
        inner
    }

    fn inline(&mut self, code: &str, mut tokens: &[Token]) -> Range<usize> {
        self.out.push_str("<code class=\"code-inline language-");
        escape::go_html(&mut self.out, self.language);
        self.out.push_str("\">");
        self.tokens(code, 0..code.len(), &mut tokens);
        self.out.push_str("</code>");
        0..self.out.len()
    }

    fn block(&mut self, code: &str, tokens: &[Token], attributes: &Attributes) -> Range<usize> {
        let options = self.options;
        let mut others = attributes.clone();
        others.0.retain(|(name, _)| name != "class");
        let own_class = attributes.text("class").map_or(String::new(), |class| format!(" {class}"));
        self.out.push_str("<div");
        attributes::write(&mut self.out, "class", &[&*options.wrapper_class, &own_class].concat());
        others.write_all(&mut self.out);
        self.out.push('>');
        let count = code.split_inclusive('\n').count();
        let width = self.number_of(count.saturating_sub(1)).to_string().len();
        let is_table = options.line_numbers && options.numbers_in_table;
        if is_table {
            self.number_column(count, width);
        }
        self.open_wrapper("pre tabindex=\"0\"");
        self.open_code();
        let start = self.out.len();
        self.lines(code, tokens, (options.line_numbers && !is_table).then_some(width));
        let inner = start..self.out.len();
        self.out.push_str("</code></pre>");
        self.out.push_str(if is_table { "</td></tr></table>\n</div>\n</div>" } else { "</div>" });
        inner
    }

    /// Writes a start tag, all but its `>`.
    fn start(&mut self, tag: &str, class: &str) {
        self.out.extend(["<", tag]);
        if !self.options.no_classes {
            self.out.extend([" class=\"", class, "\""]);
        } else if !self.style.css(class).is_empty() {
            self.out.extend([" style=\"", self.style.css(class), "\""]);
        }
    }

    fn open(&mut self, tag: &str, class: &str) {
        self.start(tag, class);
        self.out.push('>');
    }

    fn open_wrapper(&mut self, tag: &str) {
        if !self.options.no_classes {
            return self.open(tag, "chroma");
        }
        self.out.extend(["<", tag, " style=\"", self.style.css("bg")]);
        let width = self.options.tab_width;
        if width != 0 && width != 8 {
            let _ = write!(self.out, "-moz-tab-size:{width};-o-tab-size:{width};tab-size:{width};");
        }
        let grid = if self.options.marked_lines.is_empty() { "" } else { "display:grid;" };
        self.out.extend([TEXT_SIZE, grid, "\">"]);
    }

    fn open_code(&mut self) {
        self.out.push_str("<code");
        if !self.language.is_empty() {
            for start in [" class=\"language-", " data-lang=\""] {
                self.out.push_str(start);
                escape::go_html(&mut self.out, self.language);
                self.out.push('"');
            }
        }
        self.out.push('>');
    }

    fn number_of(&self, index: usize) -> i64 {
        self.options.first_number.saturating_add(index as i64)
    }

    fn is_marked(&self, index: usize) -> bool {
        self.options.marked_lines.iter().any(|range| range.contains(&(index as i64)))
    }

    /// Opens the table, and leaves the cell for the code open.
    fn number_column(&mut self, count: usize, width: usize) {
        self.open_wrapper("div");
        self.out.push('\n');
        self.open("table", "lntable");
        self.out.push_str("<tr>");
        self.open("td", "lntd");
        self.out.push('\n');
        self.open_wrapper("pre tabindex=\"0\"");
        self.out.push_str("<code>");
        for index in 0..count {
            if self.is_marked(index) {
                self.open("span", "hl");
            }
            self.number("lnt", index, width);
            self.out.push_str(if self.is_marked(index) { "\n</span></span>" } else { "\n</span>" });
        }
        self.out.push_str("</code></pre></td>\n");
        if self.options.no_classes {
            self.out.extend(["<td style=\"", self.style.css("lntd"), ";width:100%\">\n"]);
        } else {
            self.out.push_str("<td class=\"lntd\">\n");
        }
    }

    /// Leaves its span open.
    fn number(&mut self, class: &str, index: usize, width: usize) {
        let number = self.number_of(index);
        self.start("span", class);
        if !self.options.anchors {
            let _ = write!(self.out, ">{number:>width$}");
            return;
        }
        let prefix = &self.options.anchor_prefix;
        let id = if prefix.is_empty() { number.to_string() } else { format!("{prefix}-{number}") };
        attributes::write(&mut self.out, "id", &id);
        self.out.push('>');
        self.start("a", "lnlinks");
        attributes::write(&mut self.out, "href", &format!("#{id}"));
        let _ = write!(self.out, ">{number:>width$}</a>");
    }

    /// The lines get numbers if these have a width.
    fn lines(&mut self, code: &str, mut tokens: &[Token], number_width: Option<usize>) {
        let mut start = 0;
        for (index, line) in code.split_inclusive('\n').enumerate() {
            if !self.is_marked(index) {
                self.open("span", "line");
            } else if self.options.no_classes {
                self.out.extend(["<span style=\"display:flex; ", self.style.css("hl"), "\">"]);
            } else {
                self.open("span", "line hl");
            }
            if let Some(width) = number_width {
                self.number("ln", index, width);
                self.out.push_str("</span>");
            }
            self.open("span", "cl");
            self.tokens(code, start..start + line.len(), &mut tokens);
            self.out.push_str("</span></span>");
            start += line.len();
        }
    }

    /// Writes a range of the code, and takes its tokens off the list.
    fn tokens(&mut self, code: &str, range: Range<usize>, tokens: &mut &[Token]) {
        let mut done = range.start;
        while let [token, rest @ ..] = *tokens
            && token.range().end <= range.end
        {
            *tokens = rest;
            let class = token.class.name();
            if self.options.no_classes && self.style.css(class).is_empty() {
                continue;
            }
            if let (Some(before), Some(text)) =
                (code.get(done..token.range().start), code.get(token.range()))
            {
                self.between_tokens(before);
                self.open("span", class);
                escape::go_html(&mut self.out, text);
                self.out.push_str("</span>");
                done = token.range().end;
            }
        }
        self.between_tokens(&code[done..range.end]);
    }

    /// The length of a summary goes by which words stand in an element of their own.
    fn between_tokens(&mut self, text: &str) {
        let is_listed = |known: &str| known.eq_ignore_ascii_case(self.language);
        if self.options.no_classes || !WITHOUT_BARE_WORDS.split(' ').any(is_listed) {
            return escape::go_html(&mut self.out, text);
        }
        for piece in text.split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            if !word.is_empty() {
                self.open("span", if word.contains(char::is_alphanumeric) { "n" } else { "p" });
                escape::go_html(&mut self.out, word);
                self.out.push_str("</span>");
            }
            self.out.push_str(&piece[word.len()..]);
        }
    }
}
