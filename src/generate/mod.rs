//! Turning a site into files.

mod foreign;
