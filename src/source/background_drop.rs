//! Freeing large values without waiting for it.

/// Drops `value` on another thread. Freeing a large site takes longer than a frame may.
pub fn drop_in_background(value: impl Send + 'static) {
    rayon::spawn(move || drop(value));
}
