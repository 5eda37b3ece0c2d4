//! The rank of a matrix: from its statement to its certificate.

use super::Solution;
use super::inverses::Inverses;
use crate::error::{Error, Result};
use crate::methods::{Proof, Prover};
use crate::options::{Factorization, Options, Upper};
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::arithmetic::with_prime_field;
use crate::tools::evidence::{self, Factors};
use crate::tools::linalg::Lu;
use crate::tools::pencil::identity_test::{self, Outcome};
use crate::tools::pencil::{Pencil, Reduced, Sizing};
use crate::tools::progress::Monitor;
use ncrank_certs::internal::{self, Step};
use ncrank_certs::{Certificate, Statement};

pub fn solve(statement: Statement, options: &Options, mut monitor: Monitor) -> Result<Solution> {
    monitor.start(statement.rows().min(statement.cols()));
    let pencil = Pencil::of(statement.parts())?;
    monitor.offset = Some(pencil.auxiliary);
    let prover = Prover { names: statement.variables(), digest: &statement.digest(), options };

    let mut proof = prover.prove(&pencil, &monitor)?;
    let mut found = factor(&pencil, &mut proof, options, &monitor)?;
    if found.is_err() {
        // The witness has the right rank, but misses an inverse. Only now is one sought on purpose.
        let inverses = Inverses::of(&statement);
        let parts = inverses.guarded()?;
        let guarded = Pencil::of(&parts)?;
        let best = prover.prove(&guarded, &Monitor { offset: None, ..monitor.clone() })?;
        proof.subspace = Inverses::restrict(best.subspace, &guarded, &pencil);
        proof.point = crate::methods::best_point::Point { rank: proof.point.rank, ..best.point };
        found = factor(&pencil, &mut proof, options, &monitor)?;
    }
    let (mut factors, transcript) =
        found.map_err(|index| match Inverses::of(&statement).text(index) {
            Some(zero) => Error::Undefined(zero),
            None => Error::Internal(format!("the auxiliary block {index} is singular")),
        })?;

    let Proof { point, subspace, commutative_rank } = proof;
    monitor.at_least(point.rank);
    monitor.at_most(point.rank);
    if options.factorization == Factorization::Rational {
        let sizing = Sizing::uniform(&pencil, point.witness.size)?;
        factors.make_rational(&pencil, &sizing, |x| point.witness.matrix(x), &monitor)?;
    }
    let lower = evidence::lower(&point.witness, factors);
    let upper = transcript.map_or_else(|| evidence::subspace(subspace), internal::Upper::Pit);
    let rank = (point.rank - pencil.auxiliary) as u32;
    // With expressions, a scalar point may be outside their domain.
    let commutative_rank = commutative_rank.filter(|_| pencil.auxiliary == 0);
    Ok(Solution { certificate: Certificate { statement, rank, lower, upper }, commutative_rank })
}

/// The factors, and the transcript if one is wanted; or the auxiliary index of the first inverse
/// that does not exist at the witness.
type Evidence = std::result::Result<(Factors, Option<Vec<Step>>), usize>;

fn factor(
    pencil: &Pencil,
    proof: &mut Proof,
    options: &Options,
    monitor: &Monitor,
) -> Result<Evidence> {
    monitor.phase("factoring at the witness");
    let wants_transcript = options.upper == Upper::Pit;
    if let Some(factors) =
        proof.point.factors.take().filter(|_| pencil.auxiliary == 0 && !wants_transcript)
    {
        return Ok(Ok((factors, None)));
    }
    // A transcript holds over Q if it spans the whole least subspace. Its prime may be unlucky in
    // that respect alone, and then others are tried. Over GF(p) the first always serves.
    let (point, d) = (&proof.point, proof.point.witness.size);
    for prime in [point.prime].into_iter().chain(primes::ascending(LIFTING / 2)) {
        with_prime_field!(prime, |field| {
            let Some(matrix) = Reduced::new(field, pencil, monitor) else { continue };
            let rows = matrix.evaluate(&point.witness.reduce(&field))?;
            let lu = match Lu::with_leading_blocks(
                &field,
                rows,
                pencil.cols * d,
                &Sizing::uniform(pencil, d)?.group_ends(pencil),
                monitor,
            )? {
                Err(index) if prime == point.prime => return Ok(Err(index)),
                Ok(lu) if lu.rank() == point.rank * d => lu,
                _ => continue,
            };
            if !wants_transcript {
                return Ok(Ok((Factors::new(lu), None)));
            } else if let Outcome::Zero(closure) = identity_test::run(&matrix, d, &lu)?
                && closure.dimension() == proof.subspace.left.len()
            {
                return Ok(Ok((Factors::new(lu), Some(closure.transcript))));
            }
        });
    }
    Err(Error::Internal("no prime gave a factorization".into()))
}
