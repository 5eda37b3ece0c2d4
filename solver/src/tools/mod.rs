//! What every method works with: arithmetic, elimination, and the linear matrix under study.

pub mod arithmetic;
pub mod evidence;
pub mod linalg;
pub mod pencil;
pub mod progress;
pub mod random;
pub mod tuning;
pub mod turns;

pub mod memory {
    pub use ncrank_formats::internal::require_memory as require;
}
