//! Turning bytes into text and back again without changing one of them.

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
    /// Stands in for whatever is not Unicode. It maps all 256 bytes, so even a wrong guess
    /// writes back what it read.
    Windows1252,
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
                let (text, _) =
                    encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                Ok((text.into_owned(), Self::Windows1252))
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
            Self::Windows1252 => {
                let (bytes, _, lossy) = encoding_rs::WINDOWS_1252.encode(text);
                if !lossy {
                    return Ok(bytes.into_owned());
                }
                let is_lost = |c: char| encoding_rs::WINDOWS_1252.encode(&c.to_string()).2;
                Err(text.find(is_lost).unwrap_or(0))
            }
        }
    }

    pub fn is_utf8(self) -> bool {
        matches!(self, Self::Utf8 | Self::Utf8WithMark)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8WithMark => "UTF-8 with BOM",
            Self::Utf16 { .. } => "UTF-16",
            Self::Windows1252 => "Windows-1252",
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
            (zeros * 2 > total).then_some((zero_side == 0, false))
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
        let mut encodings = vec![Encoding::Utf8, Encoding::Utf8WithMark, Encoding::Windows1252];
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
        assert_eq!(Encoding::Windows1252.encode("é 潮"), Err(3));
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(Encoding::decode(vec![0xFF, 0xFE, b'a']).is_err());
        assert!(Encoding::decode(vec![0xFF, 0xFE, 0x00, 0xD8]).is_err());
    }
}
