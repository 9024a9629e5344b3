//! What differs between kinds of site.
