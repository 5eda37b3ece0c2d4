//! What every method works with: arithmetic, elimination, and the linear matrix under study.

pub mod arithmetic;
pub mod evidence;
pub mod linalg;
pub mod memory;
pub mod pencil;
pub mod progress;
pub mod random;
