//! The rank of a matrix with parameters, and so the commutative rank.
//!
//! Values for the parameters give a lower bound. Taking each product with parameters for a variable of
//! its own gives an upper bound, which often meets it. Otherwise the subspace is interpolated.

use super::inverses::Inverses;
use super::rank::Found;
use crate::error::{Error, Result};
use crate::methods::best_point::Point;
use crate::methods::{Prover, lift};
use crate::tools::arithmetic::{Quotient, Wide, with_prime_field};
use crate::tools::evidence::Factors;
use crate::tools::pencil::{Pencil, Reduced, Subspace, closure::Route};
use crate::tools::random::Random;
use crate::tools::tuning::{GENERIC_TRIES, PARAMETER_BOUNDS, READABLE_ORDER, SAFETY};
use crate::tools::turns::finish;
use crate::tools::{memory, progress::Monitor};
use ncrank_certs::Statement;
use ncrank_certs::internal::Arithmetic;
use ncrank_certs::internal::scalars::{Block, Values, roots::spread};
use ncrank_certs::internal::{Linear, Number, Unlimited};

pub fn prove(
    statement: &Statement,
    pencil: &Pencil,
    prover: &Prover,
    monitor: &Monitor,
) -> Result<Found> {
    let aside = Monitor { offset: None, ..monitor.clone() };
    let relaxed = Prover { size: None, ..*prover }.prove(pencil, &aside)?;
    monitor.at_most(relaxed.point.rank);
    let inverses = Inverses::of(statement);
    let guarded = (pencil.auxiliary > 0).then(|| inverses.guarded()).transpose()?;
    let guarded = guarded.as_ref().map(Pencil::of).transpose()?;
    let mut random = (prover.random)().for_job(usize::MAX - 4);

    // The first lower bound of the highest rank, which has the simplest values.
    let (mut best, mut singular): (Option<Found>, _) = (None, 0);
    for (effort, is_generic) in efforts(pencil) {
        let values = draw(pencil, effort, &mut random);
        let searched = at_values(guarded.as_ref().unwrap_or(pencil), &values)?;
        let mut point = prover.witness(&searched, &aside)?;
        prover.polish(&searched, &mut point, &aside)?;
        match lower_bound(pencil, guarded.is_none().then_some(&searched), values, point, monitor)? {
            Ok(found) if best.as_ref().is_none_or(|best| best.rank < found.rank) => {
                best = Some(found)
            }
            Ok(_) => {}
            Err(group) => singular = group,
        }
        let Some(found) = best.take_if(|best| is_generic || best.rank == relaxed.point.rank) else {
            continue;
        };
        monitor.at_least(found.rank);
        if found.rank == relaxed.point.rank {
            return Ok(Found { subspace: relaxed.subspace, ..found });
        }
        monitor.phase("interpolating the subspace");
        let (rank, witness, route) = (found.rank, found.witness.clone(), Route::PLAIN);
        let point =
            Point { prime: 0, rank, witness, factors: None, subspace: None, route, work: 0 };
        match lift::exact(&pencil.with_parameters(), point, random.split(), &aside) {
            Ok(Some(subspace)) => return Ok(Found { subspace, ..found }),
            Ok(None) => best = Some(found),
            Err(Error::TooLarge(cause)) => return Err(too_large(&cause, monitor)),
            Err(error) => return Err(error),
        }
    }
    Err(best.map_or_else(
        || inverses.undefined(singular),
        |_| Error::Internal("no values of the parameters were generic".into()),
    ))
}

fn too_large(cause: &str, monitor: &Monitor) -> Error {
    let (lower, upper) = monitor.progress.bounds().unwrap_or_default();
    Error::TooLarge(format!(
        "the rank is at least {lower} and at most {upper}. It is almost certainly {lower}, but a proof of that would be too large: \
         {cause}. With --time-limit, the search goes on until then"
    ))
}

/// Over Q the bounds on the values, and over GF(p) the degrees of their fields, in the order in which
/// they are tried. Each comes with whether such values are generic but for bad luck.
fn efforts(pencil: &Pencil) -> impl Iterator<Item = (u64, bool)> {
    let order = pencil.rows.max(pencil.cols);
    let (mut simple, generic) = match pencil.field.prime() {
        None => (PARAMETER_BOUNDS[..2].to_vec(), PARAMETER_BOUNDS[2]),
        Some(prime) => {
            let degrees = pencil
                .products
                .iter()
                .map(|x| x.powers.iter().map(|power| u64::from(power.1)).sum());
            let degree: u64 = degrees.max().unwrap_or(1);
            let safe = u64::from((SAFETY * order as u64).saturating_mul(degree).ilog(prime)) + 1;
            let growing = std::iter::successors(Some(1), |e| Some(e + e / 2 + e % 2));
            (growing.take_while(|e| *e < safe).collect(), safe)
        }
    };
    if order <= READABLE_ORDER {
        simple = simple.into_iter().flat_map(|effort| [effort; 3]).collect();
    } else if pencil.field.prime().is_none() {
        simple.clear();
    }
    simple.into_iter().map(|effort| (effort, false)).chain([(generic, true); GENERIC_TRIES])
}

fn draw(pencil: &Pencil, effort: u64, random: &mut Random) -> Values {
    let number = |x: i64| Number::Small(x, 1);
    let lower = match pencil.field.prime() {
        Some(prime) if effort > 1 => Quotient::new(&Wide::new(prime), effort as usize).modulus,
        _ => vec![0],
    };
    let mut coefficient = || match pencil.field.prime() {
        Some(prime) => random.below(prime) as i64,
        None => random.within(effort),
    };
    let polynomials = (0..pencil.parameters)
        .map(|_| lower.iter().map(|_| number(coefficient())).collect())
        .collect();
    let modulus = lower.into_iter().chain([1]).map(|x| number(x as i64)).collect();
    Values { modulus, polynomials }
}

/// T with the matrices of these values for the parameters. Its T(p) is that of spec 14.5.
fn at_values(pencil: &Pencil, values: &Values) -> Result<Pencil<'static>> {
    let (of, variables) = (
        Arithmetic { field: pencil.field, host: &Unlimited },
        pencil.variables - pencil.products.len(),
    );
    let (one, degree) = (values.matrix(&[], of)?, values.modulus.len() - 1);
    memory::require(pencil.terms.count(), 100 * degree * degree, || {
        "the values of the parameters".into()
    })?;
    let blocks = pencil.products.iter().map(|x| values.matrix(&x.powers, of));
    let blocks: Vec<Block> = blocks.collect::<std::result::Result<_, _>>()?;
    let products = pencil.products.iter().map(|x| x.variable).zip(&blocks);
    let labels = Vec::from_iter((0..=variables as u32).map(|x| (x, &one)).chain(products));
    Ok(Pencil::new(Linear { variables, ..spread(pencil, &labels, degree, &Unlimited)? }))
}

/// What a point proves, or else the group that is singular there. `own` is T at the values, if the point is its own.
fn lower_bound(
    pencil: &Pencil,
    own: Option<&Pencil>,
    values: Values,
    point: Point,
    monitor: &Monitor,
) -> Result<std::result::Result<Found, usize>> {
    let factors = match point.factors.filter(|_| own.is_some()) {
        Some(factors) => factors,
        None => {
            let made = own.is_none().then(|| at_values(pencil, &values)).transpose()?;
            let own = own.or(made.as_ref()).expect("one of the two exists");
            with_prime_field!(point.prime, |field| {
                let matrix =
                    Reduced::new(field, own, monitor).expect("the prime has served the search");
                match finish(matrix.factor_groups(&point.witness.reduce(&field), &own.group_ends))?
                {
                    Ok(lu) => Factors::new(&lu),
                    Err(group) => return Ok(Err(group)),
                }
            })
        }
    };
    let rank = factors.pivots.0.count() / (point.witness.size * (values.modulus.len() - 1));
    let (subspace, values) = (Subspace::new(vec![], vec![]), Some(values));
    Ok(Ok(Found {
        rank,
        witness: point.witness,
        values,
        factors,
        subspace,
        transcript: None,
        commutative_rank: None,
    }))
}
