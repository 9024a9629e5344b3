//! A decoded file that can say where each of its bytes is.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use super::{
    Encoding, Error, ErrorKind, Finding, LineIndex, Position, Result, Rule, TextFinding,
    encoding_choices,
};

/// The largest text file that Deckle reads.
pub const SIZE_LIMIT: u64 = 32 * 1024 * 1024;

/// A text file of the site. Every range in the model counts bytes of `text`.
#[derive(Clone, Debug, Default)]
pub struct SourceFile {
    /// The path from the site root, with `/`.
    pub path: String,
    /// The text, without the byte-order mark and with the line ends that the file has.
    pub text: String,
    pub encoding: Encoding,
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    pub fn new(path: impl Into<String>, text: impl Into<String>, encoding: Encoding) -> Self {
        Self { path: path.into(), text: text.into(), encoding, lines: OnceLock::new() }
    }

    pub fn read(root: &Path, path: &str) -> Result<Self> {
        let failed = |cause| Error::io("read", path, &cause);
        let file = File::open(root.join(path)).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        if size > SIZE_LIMIT {
            let message = format!("the file is larger than {} MB", SIZE_LIMIT >> 20);
            return Err(Error::new(message).in_file(path).with_help("split it into smaller files"));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(failed)?;
        let file = Self::decode(path, bytes)?;
        if file.encoding.is_guessed() {
            return Ok(encoding_choices::apply(root, file));
        }
        Ok(file)
    }

    pub fn decode(path: &str, bytes: Vec<u8>) -> Result<Self> {
        let (text, encoding) = Encoding::decode(bytes).map_err(|reason| {
            Error::of(ErrorKind::Encoding, format!("the file cannot be read as text: {reason}"))
                .in_file(path)
                .with_help("save it again as UTF-8")
        })?;
        Ok(Self::new(path, text, encoding))
    }

    /// The same file with other text.
    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self::new(self.path.clone(), text, self.encoding)
    }

    /// The same bytes read in another legacy encoding, if it would write them back as they are.
    pub fn read_as(&self, encoding: Encoding) -> Option<Self> {
        let bytes = self.encoding.encode(&self.text).ok()?;
        let text = encoding.charset()?.decode_exactly(&bytes)?;
        Some(Self::new(self.path.clone(), text, encoding))
    }

    /// The bytes to store, unless the text has a character that the encoding cannot hold.
    pub fn encode(&self) -> Result<Vec<u8>> {
        self.encoding.encode(&self.text).map_err(|offset| {
            let character = self.text[offset..].chars().next().unwrap_or_default();
            let message = format!("{} cannot hold the character {character}", self.encoding.name());
            let error = Error { kind: ErrorKind::Encoding, ..self.error(offset, message) };
            error.with_help("convert the file to UTF-8")
        })
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    #[track_caller]
    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::of(ErrorKind::InvalidInput, message).in_file(&self.path).at(self.position(offset))
    }

    /// A finding at the rule's usual severity.
    pub fn finding(&self, rule: Rule, range: Range<usize>, message: impl Into<String>) -> Finding {
        let Position { line, column } = self.position(range.start);
        Finding { line, column, range, ..Finding::about_file(rule, &self.path, message) }
    }

    /// Gives a parser's finding its file, line and rule.
    pub fn report(&self, rule: Rule, found: &TextFinding) -> Finding {
        self.finding(rule, found.range.clone(), &found.message).with_severity(found.severity)
    }
}
