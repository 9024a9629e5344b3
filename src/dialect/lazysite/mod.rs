//! lazysite's sites.
