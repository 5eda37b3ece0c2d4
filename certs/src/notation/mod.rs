//! Spec 8: the native notation, read and printed.

mod expression;
mod layout;
mod print;
mod scanner;
mod text;
mod title;

pub use layout::{ReadError, read_entry, skipped_title};
pub use print::{expression_text, linear_text};
pub use text::decode_text;
pub use title::refuse_field_in;
