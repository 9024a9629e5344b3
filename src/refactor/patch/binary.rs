//! Git's binary patches: the ids of both versions, then each deflated and in base 85.

use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::Compression;
use flate2::read::ZlibEncoder;
use sha2::{Digest, Sha256};

const DIGITS: &[u8; 85] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
/// The letter that starts a line tells how many bytes the line holds.
const LENGTHS: &[u8; 52] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The hash by which a repository names its files.
#[derive(Clone, Copy)]
pub enum ObjectFormat {
    Sha1,
    Sha256,
}

impl ObjectFormat {
    pub fn of(work_tree: &Path) -> Self {
        let path = work_tree.join(".git/config");
        let config = if path.is_file() { fs::read_to_string(path).ok() } else { None };
        let is_sha256 = config.unwrap_or_default().lines().any(|line| {
            line.split_whitespace().collect::<String>().eq_ignore_ascii_case("objectformat=sha256")
        });
        if is_sha256 { Self::Sha256 } else { Self::Sha1 }
    }

    /// A file that is not there has an id of zeros.
    fn id(self, contents: Option<&[u8]>) -> String {
        let bytes = contents.unwrap_or_default();
        let blob = [format!("blob {}\0", bytes.len()).as_bytes(), bytes].concat();
        let mut hash = match self {
            Self::Sha1 => sha1(blob),
            Self::Sha256 => Sha256::digest(blob).to_vec(),
        };
        if contents.is_none() {
            hash.fill(0);
        }
        hash.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// The old contents come second, so that the patch can be reversed.
pub fn patch(format: ObjectFormat, old: Option<&[u8]>, new: Option<&[u8]>) -> String {
    let mut patch = format!("index {}..{}\nGIT binary patch\n", format.id(old), format.id(new));
    for contents in [new, old] {
        push_literal(&mut patch, contents.unwrap_or_default());
    }
    patch
}

fn push_literal(patch: &mut String, contents: &[u8]) {
    let mut deflated = Vec::new();
    // Reading from memory cannot fail.
    let _ = ZlibEncoder::new(contents, Compression::fast()).read_to_end(&mut deflated);
    patch.push_str(&format!("literal {}\n", contents.len()));
    for line in deflated.chunks(LENGTHS.len()) {
        patch.push(LENGTHS[line.len() - 1].into());
        for group in line.chunks(4) {
            let mut word = [0; 4];
            word[..group.len()].copy_from_slice(group);
            let word = u32::from_be_bytes(word);
            for power in (0..5).rev() {
                patch.push(DIGITS[(word / 85_u32.pow(power) % 85) as usize].into());
            }
        }
        patch.push('\n');
    }
    patch.push('\n');
}

/// SHA-1 as in FIPS 180-4. It only names a file to git, and protects nothing.
fn sha1(mut message: Vec<u8>) -> Vec<u8> {
    let bits = message.len() as u64 * 8;
    message.push(0x80);
    message.resize((message.len() + 8).next_multiple_of(64) - 8, 0);
    message.extend(bits.to_be_bytes());
    let mut state = [0x6745_2301_u32, 0xEFCD_AB89, 0x98BA_DCFE, 0x1032_5476, 0xC3D2_E1F0];
    for block in message.chunks_exact(64) {
        let mut words = [0; 80];
        for (word, bytes) in words.iter_mut().zip(block.as_chunks::<4>().0) {
            *word = u32::from_be_bytes(*bytes);
        }
        for at in 16..80 {
            words[at] =
                (words[at - 3] ^ words[at - 8] ^ words[at - 14] ^ words[at - 16]).rotate_left(1);
        }
        let mut working = state;
        for (round, word) in words.into_iter().enumerate() {
            let [a, b, c, d, e] = working;
            let (mixed, constant) = match round {
                0..20 => ((b & c) | (!b & d), 0x5A82_7999),
                20..40 => (b ^ c ^ d, 0x6ED9_EBA1),
                40..60 => ((b & c) | (b & d) | (c & d), 0x8F1B_BCDC),
                _ => (b ^ c ^ d, 0xCA62_C1D6),
            };
            let sum =
                [mixed, e, constant, word].into_iter().fold(a.rotate_left(5), u32::wrapping_add);
            working = [sum, a, b.rotate_left(30), c, d];
        }
        for (total, part) in state.iter_mut().zip(working) {
            *total = total.wrapping_add(part);
        }
    }
    state.into_iter().flat_map(u32::to_be_bytes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_get_the_ids_that_git_gives_them() {
        assert_eq!(ObjectFormat::Sha1.id(Some(b"")), "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391");
        let id = ObjectFormat::Sha1.id(Some(b"hello\n"));
        assert_eq!(id, "ce013625030ba8dba906f756967f9e9ca394464a");
        assert_eq!(ObjectFormat::Sha256.id(None), "0".repeat(64));
    }
}
