//! Reading a file of the output, to see whether it has to be written again.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

/// A symbolic link in the output folder could lead anywhere, even to a file that never ends.
pub fn open_unless_link(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NOFOLLOW.bits().cast_signed(),
    );
    options.read(true).open(path)
}

pub fn read_all(file: &mut File, size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; size];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Compares two files of one size without holding either in memory.
pub fn same_bytes(first: &mut File, second: File) -> io::Result<bool> {
    let mut second = BufReader::with_capacity(64 * 1024, second);
    loop {
        let block = second.fill_buf()?;
        let size = block.len();
        if size == 0 {
            return Ok(true);
        }
        if read_all(first, size)? != block {
            return Ok(false);
        }
        second.consume(size);
    }
}
