//! The namespace `inflect`.

use std::sync::LazyLock;

use foldhash::HashSet;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::arguments::with_text;
use super::strings::lower;
use super::template::FunctionTable;
use crate::model::plural::{plural, singular};
use crate::model::title_case::first_upper;

pub const FUNCTIONS: FunctionTable = &[
    ("inflect.Humanize", |_, arguments| with_text(arguments, humanize)),
    ("humanize", |_, arguments| with_text(arguments, humanize)),
    ("inflect.Pluralize", |_, arguments| with_text(arguments, plural)),
    ("pluralize", |_, arguments| with_text(arguments, plural)),
    ("inflect.Singularize", |_, arguments| with_text(arguments, singular)),
    ("singularize", |_, arguments| with_text(arguments, singular)),
];

/// The words that Hugo was seen to write in capitals.
const ACRONYMS: &str = "\
    ACK ACL ADSL AES ANSI API ARP ATM BGP BSS CHAP CIDR CIR CLI CPE CPU CRC CRT DCE DEC DES DHCP \
    DMI DNS DRAM DSL DSLAM DTE EHA EIA EIGRP EOF ESS FCC FCS FDDI FTP HDLC HTML HTTP HTTPS IANA \
    ICMP ID IDF IDS IEEE IETF IMAP IP IPS ISDN ISP JSON JWT LAN LAPB LAPF LLC MAC MC MDF MIB MTU \
    NAC NAT NBMA NIC NRZ NRZI NVRAM OK OSI OSPF OUI PAP PAT PC PCM PDU PIM POP3 POTS PPP PTT \
    PVST RAM RARP RCP RFC RIP RLL ROM RSTP RTP SDLC SFD SFP SLIP SMTP SNA SNAP SNMP SOF SQL SRAM \
    SSH SSID STP SYN TDM TFTP TIA TOFU UDP URI URL USB UTF8 UTP UUID VC VLAN VLSM VPN W3C WAN \
    WEP WPA WWW";

fn is_acronym(word: &str) -> bool {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| ACRONYMS.split(' ').collect());
    KNOWN.contains(&*word.to_ascii_uppercase())
}

fn humanize(text: &str) -> String {
    match text.parse() {
        Ok(number) => ordinal(number),
        // The first pass splits at capitals, and the second restores those that are due.
        Err(_) => sentence(&lower(&sentence(text))),
    }
}

fn ordinal(number: i64) -> String {
    let ending = match (number.unsigned_abs() % 100, number.unsigned_abs() % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

fn is_in_word(character: char) -> bool {
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    let is_kept = GeneralCategoryGroup::Letter.contains(category)
        || GeneralCategoryGroup::Punctuation.contains(category)
        || category == GeneralCategory::DecimalNumber;
    (is_kept || character == '`') && !"_-:/".contains(character)
}

fn sentence(text: &str) -> String {
    let mut words = Vec::new();
    for run in text.split(|character| !is_in_word(character)) {
        let mut start = 0;
        let mut follows_capital = false;
        for (offset, character) in run.char_indices() {
            if character.is_uppercase() && (!follows_capital || is_acronym(&run[start..offset])) {
                words.push(&run[start..offset]);
                start = offset;
            }
            follows_capital = character.is_uppercase();
        }
        words.push(&run[start..]);
    }
    let spelled = |word: &str| if is_acronym(word) { word.to_uppercase() } else { word.to_owned() };
    let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).map(spelled).collect();
    first_upper(&words.join(" "))
}
