//! Tests of the real binary: model.
