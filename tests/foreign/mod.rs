//! Tests of the real binary: foreign.
