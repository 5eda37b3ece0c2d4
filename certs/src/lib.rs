//! What a certificate says and how it is stored. This crate is trusted: it reads the user's
//! matrix, decodes certificates and turns expressions into a linear matrix. Comments that
//! start with "Spec" cite sections of `spec.md`.
//!
//! ```
//! use ncrank_certs::{Limits, Statement};
//!
//! let read = |text: &str| Statement::read(text.as_bytes(), None, &Limits::default());
//! let by_rows = read("0, x\n-x, y/2")?;
//! let nested = read("[[0, x], [-1*x, 0.5y]]")?;
//! assert_eq!(by_rows.digest(), nested.digest());
//! assert_eq!(by_rows.variables(), ["x", "y"]);
//! # Ok::<(), ncrank_certs::ReadError>(())
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod builder;
mod cbor;
mod certificate;
mod error;
mod field;
mod formula;
mod integer;
mod limits;
mod linearize;
mod meter;
mod names;
mod notation;
mod number;
mod packed;
#[doc(hidden)]
pub mod price;
mod shapes;
mod sparse;
mod statement;
mod terms;
mod typing;

pub use certificate::Certificate;
pub use error::Error;
pub use field::Field;
pub use limits::Limits;
pub use notation::ReadError;
pub use statement::Statement;

/// Shared with the checker and the solver of the same version. No part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::builder::Builder;
    pub use crate::certificate::{Factorization, Lower, MAGIC, Step, Upper};
    pub use crate::field::is_prime;
    pub use crate::formula::{Formula, Node, Shape, write_out};
    pub use crate::integer::{gcd, words};
    pub use crate::limits::Limit;
    pub use crate::linearize::{Indices, Linear, linearize};
    pub use crate::meter::Meter;
    pub use crate::names::{is_name, look_alikes};
    pub use crate::notation::{
        Declarations, Product, declarations_text, decode_text, expression_text, identity_text,
        linear_text, read_entry, refuse_field_in, skipped_title,
    };
    pub use crate::number::Number;
    pub use crate::packed::{Integers, Numbers, Words};
    pub use crate::price;
    pub use crate::shapes::{Declared, Definition, Shapes, UNIT};
    pub use crate::sparse::{Layout, Rows, Sparse};
    pub use crate::statement::Parts;
    pub use crate::terms::{Term, Terms};
    pub use crate::typing::{Branch, typed_trees};
}
