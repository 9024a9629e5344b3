//! Tests of the real binary: workstation.
