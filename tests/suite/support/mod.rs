pub mod matrices;
pub mod mutants;
pub mod oracle;
pub mod programs;
pub mod shaped;
pub mod verified;

use ncrank::{Certificate, Factorization, Limits, Method, Options, Statement, Upper};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn within(&mut self, bound: i64) -> i64 {
        self.below(2 * bound as usize + 1) as i64 - bound
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}

pub fn statement(text: &str, field: &str) -> Statement {
    Statement::read(text.as_bytes(), Some(field.parse().unwrap()), &Limits::default()).unwrap()
}

/// Solves, and returns the certificate only as the checker accepted it.
pub fn proved(statement: &Statement, options: &Options) -> Result<Certificate, ncrank::Error> {
    let bytes = ncrank::solve(statement.clone(), options)?.certificate.encode();
    let certificate = ncrank::check(&bytes, &Limits::default())
        .unwrap_or_else(|error| panic!("{error}, {options:?}\n{statement}"));
    assert!(certificate.statement() == statement);
    verified::agrees_if_asked(&bytes, Some(&certificate));
    Ok(certificate)
}

pub fn rank(text: &str, field: &str) -> usize {
    proved(&statement(text, field), &Options::default()).unwrap().rank()
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub const FIELDS: [&str; 6] = ["Q", "2", "3", "8191", "2147483647", "9223372036854775783"];

pub fn every_way(field: &str) -> Vec<Options> {
    let mut ways = Vec::new();
    for method in [Method::Auto, Method::Paper, Method::HittingSet] {
        ways.extend(
            [Upper::Subspace, Upper::Pit]
                .map(|upper| options(|o| (o.method, o.upper) = (method, upper))),
        );
        if field == "Q" {
            ways.push(options(|o| (o.method, o.factorization) = (method, Factorization::Rational)));
        }
    }
    ways
}
