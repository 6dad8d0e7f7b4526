//! What each release offered and stored, checked from outside: through the two programs and the documented
//! library. `README.md` beside `Cargo.toml` says what is recorded, and how to run this on another build.

mod client;
mod flags;
mod header;
mod keys;
mod land;
mod library;
mod output;
mod release;
mod sandbox;
mod stored;
