//! Turning bytes into text and back again without changing one of them.

use super::Charset;

const UTF8_MARK: &[u8] = &[0xEF, 0xBB, 0xBF];

/// How a file stores its text. Line ends are part of the text, not of the encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        mark: bool,
    },
    /// The bytes are not Unicode, and nothing says what they are. Even a wrong guess writes back
    /// what it read.
    Guessed(Charset),
    /// The user has said what the bytes are.
    Chosen(Charset),
}

impl Encoding {
    /// Detects the encoding and decodes. The error says why the bytes are not text.
    pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Self), &'static str> {
        if let Some((big_endian, mark)) = detect_utf16(&bytes) {
            let text = decode_utf16(&bytes[if mark { 2 } else { 0 }..], big_endian)?;
            return Ok((text, Self::Utf16 { big_endian, mark }));
        }
        let marked = bytes.starts_with(UTF8_MARK);
        if marked {
            bytes.drain(..UTF8_MARK.len());
        }
        match String::from_utf8(bytes) {
            Ok(text) if marked => Ok((text, Self::Utf8WithMark)),
            Ok(text) => Ok((text, Self::Utf8)),
            Err(_) if marked => Err("it is marked as UTF-8 but holds bytes that are not"),
            Err(error) => {
                let (text, charset) = Charset::guess(error.as_bytes());
                Ok((text, Self::Guessed(charset)))
            }
        }
    }

    /// The error is the offset of the first character that this encoding cannot hold.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, usize> {
        match self {
            Self::Utf8 => Ok(text.as_bytes().to_vec()),
            Self::Utf8WithMark => Ok([UTF8_MARK, text.as_bytes()].concat()),
            Self::Utf16 { big_endian, mark } => {
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                let units = mark.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
                Ok(units.flat_map(to_bytes).collect())
            }
            Self::Guessed(charset) | Self::Chosen(charset) => charset.encode(text),
        }
    }

    pub fn is_utf8(self) -> bool {
        matches!(self, Self::Utf8 | Self::Utf8WithMark)
    }

    /// Whether the text may be a misreading, so that only its ASCII can be relied on.
    pub fn is_guessed(self) -> bool {
        matches!(self, Self::Guessed(_))
    }

    /// The legacy encoding, or `None` for Unicode.
    pub fn charset(self) -> Option<Charset> {
        match self {
            Self::Guessed(charset) | Self::Chosen(charset) => Some(charset),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8WithMark => "UTF-8 with BOM",
            Self::Utf16 { .. } => "UTF-16",
            Self::Guessed(charset) | Self::Chosen(charset) => charset.name(),
        }
    }
}

/// Gives the byte order and whether it is marked. Unmarked UTF-16 shows in its zero bytes,
/// which all fall on one side of each pair.
fn detect_utf16(bytes: &[u8]) -> Option<(bool, bool)> {
    match bytes {
        [0xFF, 0xFE, ..] => Some((false, true)),
        [0xFE, 0xFF, ..] => Some((true, true)),
        [first, second, ..] if (*first == 0) != (*second == 0) && bytes.len().is_multiple_of(2) => {
            let zero_side = usize::from(*first != 0);
            let pairs = bytes.chunks_exact(2).take(256);
            let total = pairs.len();
            let zeros = pairs.filter(|pair| pair[zero_side] == 0).count();
            if zeros * 2 > total { Some((zero_side == 0, false)) } else { None }
        }
        _ => None,
    }
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, &'static str> {
    const DAMAGED: &str = "it is damaged UTF-16";
    let (pairs, []) = bytes.as_chunks::<2>() else {
        return Err(DAMAGED);
    };
    let from_bytes = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    char::decode_utf16(pairs.iter().copied().map(from_bytes))
        .collect::<Result<_, _>>()
        .map_err(|_| DAMAGED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_back_what_it_wrote() {
        let text = "Café – 3 €\r\nend";
        let western = Encoding::Guessed(Charset::WESTERN);
        let mut encodings = vec![Encoding::Utf8, Encoding::Utf8WithMark, western];
        for (big_endian, mark) in [(true, true), (true, false), (false, true), (false, false)] {
            encodings.push(Encoding::Utf16 { big_endian, mark });
        }
        for encoding in encodings {
            let bytes = encoding.encode(text).unwrap();
            assert_eq!(Encoding::decode(bytes), Ok((text.to_owned(), encoding)));
        }
    }

    #[test]
    fn unknown_bytes_survive_a_round_trip() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = Encoding::decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), Ok(bytes));
    }

    #[test]
    fn a_character_outside_the_code_page_is_located() {
        assert_eq!(Encoding::Chosen(Charset::WESTERN).encode("é 潮"), Err(3));
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(Encoding::decode(vec![0xFF, 0xFE, b'a']).is_err());
        assert!(Encoding::decode(vec![0xFF, 0xFE, 0x00, 0xD8]).is_err());
    }
}
