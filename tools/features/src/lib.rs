//! This crate has no code. Its manifest turns on, for `cargo build`, the features that test-only dependencies turn on in
//! shared libraries. Without it, `cargo test` after `cargo build` would compile those libraries and all their users again.
//! A test in `tools/layout` names any feature that is missing here.
