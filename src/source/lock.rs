//! Locks on files, which keep two running Deckles apart.

use std::fs::File;

/// A file that may be locked, and is unlocked when dropped. Closing is not enough: a program
/// that is just being started holds a copy of each open file.
pub struct FileLock(pub File);

impl Drop for FileLock {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

#[cfg(test)]
mod tests {
    use super::{File, FileLock};

    #[test]
    fn a_dropped_lock_is_free_while_a_copy_of_its_file_is_open() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let lock = FileLock(File::create(&file).unwrap());
        lock.0.try_lock().unwrap();
        let _inherited = lock.0.try_clone().unwrap();
        drop(lock);
        assert!(File::create(&file).unwrap().try_lock().is_ok());
    }
}
