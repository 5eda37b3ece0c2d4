//! Every format is read as its native twin, and what is in doubt is refused or warned of.

mod data;
mod hostile;
mod literals;
mod refusals;
mod saved;
mod support;
mod tables;
