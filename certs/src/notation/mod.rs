//! Spec 8: the native notation, read and printed.

mod declarations;
mod expression;
mod gather;
mod layout;
mod print;
mod scanner;
mod text;
mod title;

pub use declarations::Declarations;
pub use gather::Product;
pub use layout::{ReadError, read_entry, skipped_title};
pub use print::{declarations_text, expression_text, identity_text, linear_text};
pub use text::decode_text;
pub use title::refuse_field_in;
