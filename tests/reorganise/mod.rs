//! Tests of the real binary: reorganise.
