//! Turning a site into files.
