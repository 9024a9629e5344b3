//! Bare addresses that Goldmark makes links of.

const HOST_LIMIT: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Address {
    Url,
    Www,
    Email,
}

/// The kind and length of the address at the start of `line`.
pub fn find(line: &str) -> Option<(Address, usize)> {
    web_address(line).or_else(|| Some((Address::Email, email(line)?)))
}

fn span(text: &[u8], marks: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || marks.contains(byte)).count()
}

fn web_address(line: &str) -> Option<(Address, usize)> {
    let prefix =
        ["https://", "http://", "ftp://", "www."].into_iter().find(|it| line.starts_with(it))?;
    let kind = if prefix == "www." { Address::Www } else { Address::Url };
    let bytes = line.as_bytes();
    let rest = &bytes[prefix.len()..];
    let host = span(&rest[..rest.len().min(HOST_LIMIT + 2)], b"-@:%._+~#=");
    let dot = (1..host)
        .rfind(|&at| rest[at] == b'.' && rest.get(at + 1).is_some_and(u8::is_ascii_lowercase))?;
    let mut end = prefix.len() + dot + 1;
    end += bytes[end..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
    if kind == Address::Url && matches!(bytes[end..], [b':', b'0'..=b'9', ..]) {
        end += 1 + bytes[end + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    }
    if line[end..].starts_with(['/', '#', '?']) {
        const PATH: &[u8] = b"$-@:%_+.~#!?&/=();,'\">^{}[]`";
        end += span(&bytes[end..], if kind == Address::Url { PATH } else { &PATH[1..] });
    }
    Some((kind, without_ending(&line[..end])))
}

/// Leaves out what ends a sentence, and then brackets that were not opened, or an entity.
fn without_ending(address: &str) -> usize {
    let address = address.trim_end_matches(['?', '!', '.', ',', ':', '*', '_', '~']);
    if address.ends_with(')') {
        let unopened = address.matches(')').count().saturating_sub(address.matches('(').count());
        return address.len() - unopened;
    }
    let before_entity = address.strip_suffix(';').and_then(|rest| {
        rest.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).strip_suffix('&')
    });
    before_entity.unwrap_or(address).len()
}

fn email(line: &str) -> Option<usize> {
    let bytes = line.as_bytes();
    if !bytes.first()?.is_ascii_alphanumeric() {
        return None;
    }
    let at = span(&bytes[..bytes.len().min(HOST_LIMIT)], b".!#$%&'*+/=?^_`{|}~-");
    if bytes.get(at) != Some(&b'@') {
        return None;
    }
    let mut end = at;
    let mut labels = 0;
    while labels == 0 || bytes.get(end) == Some(&b'.') {
        let rest = &line[end + 1..];
        let label = rest[..span(rest.as_bytes(), b"-").min(63)].trim_end_matches('-');
        if label.is_empty() || label.starts_with('-') {
            break;
        }
        end += 1 + label.len();
        labels += 1;
    }
    (labels > 1 && !line[end..].starts_with(['-', '_'])).then_some(end)
}
