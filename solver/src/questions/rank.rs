//! The rank of a matrix: from its statement to its certificate.

use super::inverses::Inverses;
use super::{Solution, parameters, roots};
use crate::error::{Error, Result};
use crate::methods::best_point::Point;
use crate::methods::{Known, Proof, Prover};
use crate::options::{Factorization, Options, Upper};
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::arithmetic::with_prime_field;
use crate::tools::evidence::{self, Factors};
use crate::tools::pencil::closure::Closure;
use crate::tools::pencil::{Pencil, Reduced, Sizing, Subspace, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::turns::finish;
use ncrank_certs::internal::{self, Lower, Step, scalars::Values};
use ncrank_certs::{Certificate, Statement};
use num_bigint::BigInt;
use std::sync::LazyLock;

/// Both bounds on the rank of T.
pub struct Found {
    pub rank: usize,
    pub witness: Witness<i64>,
    pub values: Option<Values>,
    pub factors: Factors,
    pub subspace: Subspace<BigInt>,
    pub transcript: Option<Vec<Step>>,
    pub commutative_rank: Option<usize>,
}

/// With `known`, the subspace is the least one. It is added to those, one of which may save the lift.
pub fn solve(
    statement: Statement,
    options: &Options,
    mut monitor: Monitor,
    known: Option<&mut Vec<Known>>,
) -> Result<Solution> {
    let pencil = Pencil::of(statement.parts())?;
    let (Sizing { rows, cols }, choices) =
        (Sizing::new(&pencil, &pencil.sizes(1))?, pencil.choices());
    monitor.start((rows.total().min(cols.total()) - pencil.auxiliary) / choices);
    (monitor.offset, monitor.unit) = (Some(pencil.auxiliary), choices);
    let random = LazyLock::new(|| Random::new(options.seed, &statement.digest()));
    let prover = Prover {
        names: statement.variables(),
        random: &|| Random::clone(&random),
        options,
        least: known.is_some() || options.upper == Upper::Pit,
        known: known.as_deref().map_or(&[], |known| known),
        size: options.size.map(|size| size.get() as usize),
    };
    let search = |prover: &Prover| match pencil.parameters {
        0 => prove(&statement, &pencil, prover, &monitor),
        _ => parameters::prove(&statement, &pencil, prover, &monitor),
    };
    let mut found = search(&prover)?;
    if choices > 1 {
        // A cover of the nonzero entries need not respect the roots, but the least subspace does.
        if roots::vectors(&found.subspace, &pencil, statement.parts().roots()).is_err() {
            found = search(&Prover { least: true, ..prover })?;
        }
        found.subspace = roots::vectors(&found.subspace, &pencil, statement.parts().roots())
            .map_err(|zero| zero.error(&statement))?;
    }
    let Found { rank, witness, values, mut factors, subspace, transcript, commutative_rank } =
        found;
    monitor.at_least(rank);
    monitor.at_most(rank);
    if options.factorization == Factorization::Rational {
        factors.make_rational(&pencil, &witness, &monitor)?;
    }
    if let Some(known) = known {
        known.push(Known {
            sorts: [pencil.row_sorts.clone(), pencil.col_sorts.clone()],
            subspace: subspace.clone(),
        });
    }
    let lower = Lower { values, ..evidence::lower(&pencil, &witness, factors) };
    let upper = transcript.map_or_else(|| evidence::upper(subspace), internal::Upper::Pit);
    let rank = ((rank - pencil.auxiliary) / choices) as u32;
    // With expressions, a scalar point may be outside their domain.
    let commutative_rank = commutative_rank
        .filter(|_| pencil.auxiliary == 0 && pencil.shapes.is_none())
        .map(|rank| rank / choices);
    let statement = statement.clone();
    Ok(Solution { certificate: Certificate { statement, rank, lower, upper }, commutative_rank })
}

fn prove(
    statement: &Statement,
    pencil: &Pencil,
    prover: &Prover,
    monitor: &Monitor,
) -> Result<Found> {
    let mut proof = prover.prove(pencil, monitor)?;
    let mut found = factor(pencil, &mut proof, prover.options, monitor)?;
    if found.is_err() {
        // The witness has the right rank, but misses an inverse. Only now is one sought on purpose.
        let parts = Inverses::of(statement).guarded()?;
        let guarded = Pencil::of(&parts)?;
        let best = prover.prove(&guarded, &Monitor { offset: None, ..monitor.clone() })?;
        proof.subspace = Inverses::restrict(best.subspace, &guarded, pencil);
        proof.point = Point { rank: proof.point.rank, ..best.point };
        found = factor(pencil, &mut proof, prover.options, monitor)?;
    }
    let (factors, transcript) = found.map_err(|index| Inverses::of(statement).undefined(index))?;
    let Proof { point: Point { rank, witness, .. }, subspace, commutative_rank } = proof;
    Ok(Found { rank, witness, values: None, factors, subspace, transcript, commutative_rank })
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
            let lu = match finish(
                matrix.factor_groups(&point.witness.reduce(&field), &pencil.group_ends),
            )? {
                Err(index) if prime == point.prime => return Ok(Err(index)),
                Ok(lu) if lu.rank() == point.rank * d => lu,
                _ => continue,
            };
            if !wants_transcript {
                return Ok(Ok((Factors::new(&lu), None)));
            }
            let trace = finish(
                Closure::new(&matrix, &point.witness.sizes, &lu)?.trace(false, monitor.clone()),
            )?;
            if trace.word.is_none() && trace.slices.len() == proof.subspace.left.len() {
                return Ok(Ok((Factors::new(&lu), Some(trace.steps))));
            }
        });
    }
    Err(Error::Internal("no prime gave a factorization".into()))
}
