//! What users ask, each put to the methods as the rank of a linear matrix.

pub mod identity;
mod inverses;
pub mod rank;
