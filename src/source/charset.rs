//! The encodings from before Unicode, and guessing which of them a file is in.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The detector is slow, and has made up its mind after this many bytes.
const SAMPLE_SIZE: usize = 64 * 1024;

/// A legacy encoding. ASCII is the same in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(usize);

/// Each name is also a label of the WHATWG Encoding Standard, and is stored in the user's state.
const CHARSETS: &[(&str, &str, &encoding_rs::Encoding)] = &[
    ("Windows-1252", "Western", encoding_rs::WINDOWS_1252),
    ("Windows-1251", "Cyrillic", encoding_rs::WINDOWS_1251),
    ("Windows-1250", "Central European", encoding_rs::WINDOWS_1250),
    ("Shift-JIS", "Japanese", encoding_rs::SHIFT_JIS),
    ("EUC-JP", "Japanese", encoding_rs::EUC_JP),
    ("GBK", "Simplified Chinese", encoding_rs::GBK),
    ("GB18030", "Simplified Chinese", encoding_rs::GB18030),
    ("Big5", "Traditional Chinese", encoding_rs::BIG5),
    ("EUC-KR", "Korean", encoding_rs::EUC_KR),
    ("Windows-1253", "Greek", encoding_rs::WINDOWS_1253),
    ("Windows-1254", "Turkish", encoding_rs::WINDOWS_1254),
    ("Windows-1255", "Hebrew", encoding_rs::WINDOWS_1255),
    ("Windows-1256", "Arabic", encoding_rs::WINDOWS_1256),
    ("Windows-1257", "Baltic", encoding_rs::WINDOWS_1257),
    ("Windows-1258", "Vietnamese", encoding_rs::WINDOWS_1258),
    ("Windows-874", "Thai", encoding_rs::WINDOWS_874),
    ("KOI8-R", "Cyrillic", encoding_rs::KOI8_R),
    ("KOI8-U", "Cyrillic", encoding_rs::KOI8_U),
    ("IBM866", "Cyrillic", encoding_rs::IBM866),
    ("ISO-8859-2", "Central European", encoding_rs::ISO_8859_2),
    ("ISO-8859-3", "South European", encoding_rs::ISO_8859_3),
    ("ISO-8859-4", "Baltic", encoding_rs::ISO_8859_4),
    ("ISO-8859-5", "Cyrillic", encoding_rs::ISO_8859_5),
    ("ISO-8859-6", "Arabic", encoding_rs::ISO_8859_6),
    ("ISO-8859-7", "Greek", encoding_rs::ISO_8859_7),
    ("ISO-8859-8", "Hebrew", encoding_rs::ISO_8859_8),
    ("ISO-8859-10", "Nordic", encoding_rs::ISO_8859_10),
    ("ISO-8859-13", "Baltic", encoding_rs::ISO_8859_13),
    ("ISO-8859-14", "Celtic", encoding_rs::ISO_8859_14),
    ("ISO-8859-15", "Western", encoding_rs::ISO_8859_15),
    ("ISO-8859-16", "Romanian", encoding_rs::ISO_8859_16),
    ("Macintosh", "Western", encoding_rs::MACINTOSH),
    ("X-Mac-Cyrillic", "Cyrillic", encoding_rs::X_MAC_CYRILLIC),
];

impl Charset {
    /// Windows-1252. It maps all 256 bytes, so it can stand in for any other.
    pub const WESTERN: Self = Self(0);

    /// The commonest come first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..CHARSETS.len()).map(Self)
    }

    pub fn named(label: &str) -> Option<Self> {
        Self::of(encoding_rs::Encoding::for_label(label.as_bytes())?)
    }

    pub fn name(self) -> &'static str {
        CHARSETS[self.0].0
    }

    /// The languages that it is for.
    pub fn script(self) -> &'static str {
        CHARSETS[self.0].1
    }

    /// The likeliest reading of those that write `bytes` back as they are.
    pub fn guess(bytes: &[u8]) -> (String, Self) {
        let western = Self::WESTERN.codec().decode_without_bom_handling(bytes).0.into_owned();
        let detected = detect(bytes);
        // The detector says GBK for its superset too.
        let superset = (detected == encoding_rs::GBK).then_some(encoding_rs::GB18030);
        for charset in [Some(detected), superset].into_iter().flatten().filter_map(Self::of) {
            if let Some(text) = charset.decode_exactly(bytes)
                && !is_rather_western(&text, &western)
            {
                return (text, charset);
            }
        }
        (western, Self::WESTERN)
    }

    /// The result is `None` if the bytes have no meaning in this encoding.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        Some(self.codec().decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
    }

    /// Decodes as [`decode`](Self::decode) does, but only if the text would be written back as
    /// these very bytes. Some encodings have two codes for one character.
    pub fn decode_exactly(self, bytes: &[u8]) -> Option<String> {
        let text = self.decode(bytes)?;
        let (written, _, is_lossy) = self.codec().encode(&text);
        if is_lossy || *written != *bytes {
            return None;
        }
        Some(text)
    }

    /// The error is the offset of the first character that would not be read back as itself.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, usize> {
        // Reading back also catches quiet substitutes, such as Shift-JIS's `\` for `¥`.
        let exactly = |text: &str| {
            let bytes = self.codec().encode(text).0.into_owned();
            if self.decode(&bytes)? == text { Some(bytes) } else { None }
        };
        let is_lost = |c: char| !c.is_ascii() && exactly(c.encode_utf8(&mut [0; 4])).is_none();
        exactly(text).ok_or_else(|| text.find(is_lost).unwrap_or(0))
    }

    fn of(codec: &encoding_rs::Encoding) -> Option<Self> {
        Self::all().find(|charset| charset.codec() == codec)
    }

    fn codec(self) -> &'static encoding_rs::Encoding {
        CHARSETS[self.0].2
    }
}

/// One odd letter is too little for the detector, which takes `£5` for Polish.
fn is_rather_western(detected: &str, western: &str) -> bool {
    let pairs = detected.chars().zip(western.chars());
    let differing: BTreeSet<(char, char)> = pairs.filter(|(a, b)| a != b).collect();
    let is_latin = |c: char| c < '\u{250}';
    let is_usual = |c: char| c.is_alphabetic() || c == '£';
    differing.len() <= 1 && differing.iter().all(|&(a, b)| is_latin(a) && is_usual(b))
}

fn detect(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let end = bytes.len().min(encoding_rs::Encoding::ascii_valid_up_to(bytes) + SAMPLE_SIZE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(name: &str) -> Charset {
        Charset::named(name).unwrap()
    }

    #[test]
    fn each_encoding_is_found_by_its_name() {
        for charset in Charset::all() {
            assert_eq!(Charset::named(charset.name()), Some(charset));
        }
    }

    #[test]
    fn a_short_page_is_recognised() {
        let mut wrong = Vec::new();
        for (name, body) in [
            ("Windows-1251", "Привет"),
            ("Windows-1251", "Паром"),
            ("KOI8-U", "Паром отходит каждый час"),
            ("Shift-JIS", "アメリカ A"),
            ("EUC-JP", "フェリーは毎時出発します"),
            ("GBK", "渡轮每小时开一班"),
            ("GB18030", "渡轮每小时开一班，请准时到达码头 𠀀"),
            ("Big5", "渡輪每小時開一班"),
            ("EUC-KR", "배는 매시간 출발합니다"),
            ("Windows-1250", "Loď odjíždí každou hodinu, děkujeme"),
            ("Windows-1253", "Άφιξη: το πλοίο φεύγει κάθε ώρα"),
            ("Windows-1252", "café"),
            ("Windows-1252", "Crème brûlée"),
            ("Windows-1252", "It’s “low” – at noon…"),
            ("Windows-1252", "Fares from £5"),
            ("Windows-1252", "A naïve guess"),
            ("Windows-1252", "© 2020, 5 °C, ½ mile"),
            ("Windows-1252", "Mañana en São Paulo"),
            ("Windows-1252", "Færgen går til Ærø"),
            ("Windows-1252", "Größe"),
            ("Windows-1252", "Voilà, è così"),
        ] {
            let text = format!("---\ntitle: Ferry\n---\n{body}\n");
            let (read, charset) = Charset::guess(&named(name).encode(&text).unwrap());
            if (&read, charset.name()) != (&text, name) {
                wrong.push((body, charset.name()));
            }
        }
        assert_eq!(wrong, []);
    }

    #[test]
    fn a_reading_that_would_change_a_byte_is_not_taken() {
        let mut bytes = named("Shift-JIS").encode("フェリーは毎時出発します").unwrap();
        // This is NEC's second code for ≒.
        bytes.extend([0x87, 0x90]);
        assert!(named("Shift-JIS").decode(&bytes).is_some());
        let (text, charset) = Charset::guess(&bytes);
        assert_eq!(charset.encode(&text), Ok(bytes));
    }

    #[test]
    fn any_bytes_are_written_back_as_they_were() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let bytes: Vec<u8> = (0..random.usize(1..12)).map(|_| random.u8(0x30..)).collect();
            let (text, charset) = Charset::guess(&bytes);
            assert_eq!(charset.encode(&text), Ok(bytes));
        }
    }

    #[test]
    fn a_character_is_not_swapped_for_a_lookalike() {
        assert_eq!(named("Shift-JIS").encode("ア ¥5"), Err(4));
    }
}
