//! Formats that list numbers by position, one to a line.

pub mod market;
mod mirror;
pub mod sdpa;
pub mod sms;
mod words;
