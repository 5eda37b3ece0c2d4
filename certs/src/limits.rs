//! Spec 9: the limits on what a file may ask for.

use crate::Error;

/// A quantity with a limit, in the order of `TABLE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Bytes,
    Size,
    Dimension,
    Digits,
    Nesting,
    Nodes,
    Work,
    Memory,
}

impl Limit {
    pub const ALL: [Self; 8] = {
        use Limit::*;
        [Bytes, Size, Dimension, Digits, Nesting, Nodes, Work, Memory]
    };

    pub fn name(self) -> &'static str {
        TABLE[self as usize].0
    }
}

/// Name, meaning and default of each limit.
const TABLE: [(&str, &str, u64); 8] = [
    ("bytes", "the file's size in bytes", 4_000_000_000),
    ("size", "the number of rows, columns or variables", 20_000_000),
    ("dimension", "the size of the witness", 10_000),
    ("digits", "the number of digits in a number", 100_000),
    ("nesting", "the depth of an expression", 1_000),
    ("nodes", "the length of an expression with its powers written out", 1_000_000),
    ("work", "the number of steps of work", 4_000_000_000),
    ("memory", "the memory for computed numbers, in bytes", 200_000_000),
];

/// A larger file may cost more: each byte adds this much to the work and memory allowed.
const WORK_PER_BYTE: u64 = 16_000;
const MEMORY_PER_BYTE: u64 = 100;

/// Bounds on what reading and checking may cost. `spec.md` lists them with their defaults.
///
/// ```
/// let mut limits = ncrank_certs::Limits::default();
/// assert!(limits.set("digits", 500_000).is_ok());
/// assert!(limits.set("patience", 1).is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([u64; 8]);

impl Default for Limits {
    fn default() -> Self {
        Self(TABLE.map(|(_, _, default)| default))
    }
}

impl Limits {
    /// Sets one limit by its name. The error lists the names.
    pub fn set(&mut self, name: &str, value: u64) -> Result<(), String> {
        let names = TABLE.map(|(name, _, _)| name);
        let index = names.iter().position(|known| *known == name);
        self.0[index.ok_or(format!("the limits are {}", names.join(", ")))?] = value;
        Ok(())
    }

    /// No limits, for files that one has made oneself.
    pub fn none() -> Self {
        Self([u64::MAX; 8])
    }

    /// The defaults, changed by flags of the form `NAME=VALUE`.
    #[doc(hidden)]
    pub fn from_flags(flags: &[String]) -> Result<Self, String> {
        let mut limits = Self::default();
        for flag in flags {
            let parsed = flag.split_once('=').and_then(|(name, n)| Some((name, n.parse().ok()?)));
            let (name, value) = parsed.ok_or(format!("--limit {flag}: expected NAME=NUMBER"))?;
            limits.set(name, value).map_err(|names| format!("--limit {flag}: {names}"))?;
        }
        Ok(limits)
    }

    /// The limits for one file.
    pub(crate) fn for_file(&self, bytes: usize) -> Self {
        let mut limits = self.clone();
        for (limit, rate) in [(Limit::Work, WORK_PER_BYTE), (Limit::Memory, MEMORY_PER_BYTE)] {
            limits.0[limit as usize] =
                self.get(limit).saturating_add(rate.saturating_mul(bytes as u64));
        }
        limits
    }

    #[doc(hidden)]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    #[doc(hidden)]
    #[inline]
    pub fn allow(&self, limit: Limit, amount: u64) -> Result<(), Error> {
        if amount <= self.get(limit) { Ok(()) } else { self.refuse(limit) }
    }

    #[cold]
    fn refuse(&self, limit: Limit) -> Result<(), Error> {
        let ((name, meaning, _), most) = (TABLE[limit as usize], self.get(limit));
        let advice = format!("raise it with --limit {name}=N");
        Err(Error::OverLimit(format!("{meaning} is over the limit of {most}; {advice}")))
    }
}
