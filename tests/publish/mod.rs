//! Tests of the real binary: publish.
