//! Tests of the real binary: audit.
