//! A loaded site.
