//! Formats that list numbers by position, one to a line.

mod entries;
pub mod market;
pub mod octave;
pub mod sdpa;
pub mod sms;
pub mod triplets;
mod words;
