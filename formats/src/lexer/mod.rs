//! From text to tokens, for matrices and identities alike.

pub mod code;
pub mod dialect;
pub mod greek;
pub mod latex;
pub mod token;
