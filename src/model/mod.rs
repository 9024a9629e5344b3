//! The vocabulary that dialects and the site share.
