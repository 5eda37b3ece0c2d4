//! Spec 4 and 5: the two bounds on the rank of a linear matrix T.

pub mod lower;
pub mod matrix;
pub mod point;
mod products;
pub mod upper;
