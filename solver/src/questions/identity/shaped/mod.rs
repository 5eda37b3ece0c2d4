//! Decides an identity with shapes.
//!
//! First the question is relaxed: x' is a variable of its own, nothing is symmetric, and the dimension
//! 1 may have any size. That is what a subspace can prove. The sizes at which all inverses exist form
//! a cone, and each failed try yields one of its inequalities. Inside the cone, the identity test
//! gives the subspace, or shows that the sides differ. Then a true point is sought as the witness.

mod reasons;

use super::cone::{Cut, nearest};
use crate::error::{Error, Result};
use crate::methods::best_point::{Point, Test};
use crate::methods::lift;
use crate::options::{Factorization, Options};
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::arithmetic::with_prime_field;
use crate::tools::evidence::{self, Factors};
use crate::tools::pencil::{Pencil, Reduced, Sizing, Subspace, Witness, closure::Route};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::LARGEST_DOUBTFUL_ORDER;
use crate::tools::turns::finish;
use ncrank_certs::internal::{Parts, StepSubspace, Upper};
use ncrank_certs::{Certificate, Statement};
use num_bigint::BigInt;

/// What T is at one point.
enum Seen {
    /// The inverse with this group does not exist.
    Singular(usize),
    /// The rank of the difference of the two sides, and the factors of T(p).
    Defined(usize, Box<Factors>),
}

/// What the sides are at free points.
enum Relaxed {
    /// The subspace of this one proves it.
    Equal(Box<Point>),
    Different,
    /// No sizes are left, and this group was the last one that was singular.
    Nowhere(usize),
}

/// A point and the factors of T(p), or else the group that is singular there, if one is.
type Tried = std::result::Result<(Witness<i64>, Factors), Option<usize>>;

struct Search<'a> {
    statement: &'a Statement,
    pencil: &'a Pencil<'a>,
    monitor: &'a Monitor,
    random: Random,
    prime: u64,
    /// The sizes at which the inverses exist meet these.
    domain: Vec<Cut>,
    /// The sizes at which the sides differ meet these too.
    differing: Vec<Cut>,
}

pub fn decide(statement: Statement, options: &Options, monitor: &Monitor) -> Result<Certificate> {
    monitor.start(1);
    let (pencil, random) =
        (Pencil::of(statement.parts())?, Random::new(options.seed, &statement.digest()));
    for attempt in 0.. {
        let mut search = Search::new(&statement, &pencil, monitor, random.for_job(attempt));
        let (rank, upper) = match search.relaxed()? {
            Relaxed::Nowhere(group) => match search.no_sizes(group)? {
                // An unlucky prime can make an inverse singular, so a second one must agree.
                Error::Undefined(_) if attempt == 0 => continue,
                error => return Err(error),
            },
            Relaxed::Different => (1, Upper::None),
            Relaxed::Equal(point) => match search.exact(*point)? {
                Some(found) => (0, evidence::upper(found)),
                None => continue,
            },
        };
        let (point, mut factors) = search.witness(rank)?;
        if options.factorization == Factorization::Rational {
            factors.make_rational(&pencil, &point, monitor)?;
        }
        let lower = evidence::lower(&pencil, &point, factors);
        let ended = Monitor { offset: Some(0), ..monitor.clone() };
        ended.at_least(rank);
        ended.at_most(rank);
        return Ok(Certificate { statement, rank: rank as u32, lower, upper });
    }
    unreachable!("the attempts do not end")
}

/// What proves the algebra of a step in a proof of this statement, if anything does.
pub fn subspace(
    statement: &Statement,
    step: &Parts,
    monitor: &Monitor,
    random: Random,
) -> Result<Option<StepSubspace>> {
    let pencil = Pencil::of(step)?;
    for attempt in 0.. {
        let mut search = Search::new(statement, &pencil, monitor, random.for_job(attempt));
        let Relaxed::Equal(point) = search.relaxed()? else { break };
        if let Some(found) = search.exact(*point)? {
            return Ok(Some(evidence::step_subspace(found)));
        }
    }
    Ok(None)
}

/// Whether the sides are defined and differ at a random point of these sizes.
pub fn differs_at(statement: &Statement, sizes: &[usize], options: &Options) -> Result<bool> {
    let (pencil, monitor) =
        (Pencil::of(statement.parts())?, crate::questions::start(statement, options)?);
    let mut search = Search::new(statement, &pencil, &monitor, Random::new(0, &statement.digest()));
    Ok(search.true_point(sizes, search.prime / 2, 1)?.is_ok())
}

impl<'a> Search<'a> {
    fn new(
        statement: &'a Statement,
        pencil: &'a Pencil,
        monitor: &'a Monitor,
        mut random: Random,
    ) -> Self {
        let serves = |prime: &u64| {
            pencil.terms.coefficient.others().iter().all(|x| x.residue(*prime).is_some())
        };
        let prime =
            primes::stream(LIFTING, random.split()).find(serves).expect("the primes do not end");
        Self {
            statement,
            pencil,
            monitor,
            random: random.split(),
            prime,
            domain: Vec::new(),
            differing: Vec::new(),
        }
    }

    /// A point that ignores transposes and symmetry, and lets the dimension 1 have any size.
    fn free_point(&mut self, sizes: &[usize], bound: u64) -> Result<Witness<i64>> {
        Ok(self.pencil.witness(sizes, 1)?.map(|_| self.random.within(bound)))
    }

    /// The subspace over Q. `None` if the prime was unlucky.
    fn exact(&self, point: Point) -> Result<Option<Subspace<BigInt>>> {
        let found = lift::exact(self.pencil, point, self.random.clone(), self.monitor)?;
        Ok(found.filter(|found| excess(self.pencil, found).iter().all(|x| *x == 0)))
    }

    fn relaxed(&mut self) -> Result<Relaxed> {
        let (ones, mut scale, mut last_singular) = (vec![1; self.pencil.sorts()], 1, 0);
        loop {
            let cuts = [&self.domain[..], &self.differing].concat();
            let Some(base) = nearest(&cuts, &ones, false)? else {
                return Ok(Relaxed::Nowhere(last_singular));
            };
            let sizes: Vec<_> = base.iter().map(|size| size * scale).collect();
            self.monitor.phase(format!("trying the sizes {}", self.sizes_text(&sizes)));
            let point = self.free_point(&sizes, self.prime / 2)?;
            let seen = self.see(&point)?;
            let Some((best, form)) = self.excess(&seen, point)? else {
                match seen {
                    Seen::Defined(..) => return Ok(Relaxed::Different),
                    Seen::Singular(_) => scale += scale.div_ceil(2),
                }
                continue;
            };
            match seen {
                Seen::Defined(..) if form.iter().all(|excess| *excess == 0) => {
                    return Ok(Relaxed::Equal(best.into()));
                }
                Seen::Singular(group) => last_singular = group,
                Seen::Defined(..) => {}
            }
            self.learn(&seen, form);
        }
    }

    fn learn(&mut self, seen: &Seen, form: Vec<i64>) {
        self.monitor
            .log(|| format!("the subspace has the excess {form:?} over the auxiliary rows"));
        match seen {
            Seen::Singular(_) => self.domain.push(Cut { form, least: 0 }),
            Seen::Defined(..) => self.differing.push(Cut { form, least: 1 }),
        }
    }

    /// Eliminates the groups in order, and then the rest. The factors keep one pivot of the rest.
    fn see(&self, point: &Witness<i64>) -> Result<Seen> {
        with_prime_field!(self.prime, |field| {
            let (pencil, matrix) = (
                self.pencil,
                Reduced::at(field, self.pencil, point, self.monitor).expect("the prime serves"),
            );
            let auxiliary: usize =
                (0..pencil.auxiliary).map(|i| point.sizes[pencil.row_sort(i)]).sum();
            Ok(match finish(matrix.factor_groups(&point.reduce(&field), &pencil.group_ends))? {
                Err(group) => Seen::Singular(group),
                Ok(lu) => Seen::Defined(
                    lu.rank() - auxiliary,
                    Box::new(Factors::new(&lu.truncated(auxiliary + 1))),
                ),
            })
        })
    }

    /// If the rank at a free point is the highest at its sizes, the identity test bounds the rank at
    /// all sizes. This is by how much the bound exceeds the auxiliary rows, for each sort.
    fn excess(&self, seen: &Seen, point: Witness<i64>) -> Result<Option<(Point, Vec<i64>)>> {
        let pencil = match seen {
            Seen::Defined(0, _) => self.pencil,
            Seen::Defined(..) => return Ok(None),
            Seen::Singular(group) => &self.pencil.leading(self.pencil.group_ends[*group]),
        };
        let best =
            Test::by(&[Route::PLAIN]).examine(pencil, self.prime, point, self.monitor)?.best();
        Ok(best.and_then(|best| {
            best.subspace.as_ref().map(|found| excess(pencil, found)).map(|form| (best, form))
        }))
    }

    /// A true point at which the sides are defined, and differ if `rank` is 1.
    fn witness(&mut self, rank: usize) -> Result<(Witness<i64>, Factors)> {
        let pencil = self.pencil;
        let has_unit = (0..pencil.rows).any(|i| pencil.row_sort(i) == 0)
            || (0..pencil.cols).any(|j| pencil.col_sort(j) == 0);
        let (mut target, mut last_singular) = (1, None);
        // A word in the variables is no longer than T, and vanishes at that size only if it is zero.
        while target <= 4 * (pencil.rows + 2) {
            let cuts = [&self.domain[..], if rank == 1 { &self.differing } else { &[] }].concat();
            let Some(nearest) = nearest(&cuts, &vec![target; self.pencil.sorts()], true)? else {
                break;
            };
            if has_unit
                && target > 4
                && Sizing::new(pencil, &nearest)?.rows.total() > LARGEST_DOUBTFUL_ORDER
            {
                break;
            }
            let mut has_learnt = false;
            // A skew-symmetric matrix is invertible only at even sizes.
            let doubled: Vec<_> = nearest
                .iter()
                .enumerate()
                .map(|(sort, size)| if sort == 0 { 1 } else { 2 * size })
                .collect();
            for sizes in
                [nearest, doubled].iter().filter(|sizes| cuts.iter().all(|cut| cut.admits(sizes)))
            {
                self.monitor.phase(format!(
                    "looking for a witness of the sizes {}",
                    self.sizes_text(sizes)
                ));
                match self.true_point(sizes, self.prime / 2, rank)? {
                    Ok(found) => return self.with_small_entries(found, rank),
                    Err(group) => last_singular = group,
                }
                let point = self.free_point(sizes, self.prime / 2)?;
                let seen = self.see(&point)?;
                if let Some((_, form)) = self
                    .excess(&seen, point)?
                    .filter(|_| rank == 1 || matches!(seen, Seen::Singular(_)))
                {
                    self.learn(&seen, form);
                    has_learnt = true;
                    break;
                }
            }
            target += if has_learnt { 0 } else { target.div_ceil(2) };
        }
        let is_defined_nowhere =
            nearest(&self.domain, &vec![1; self.pencil.sorts()], true)?.is_none();
        Err(match last_singular {
            Some(group) if is_defined_nowhere => self.undefined(group),
            Some(group) => Error::Undecided(format!(
                "no point was found at which inv({}) exists",
                self.inverted(group)
            )),
            None => {
                Error::Undecided("the identity is false only if a dimension 1 is larger".into())
            }
        })
    }

    /// A random point with entries up to `bound` and its factors, or the group that is singular there.
    fn true_point(&mut self, sizes: &[usize], bound: u64, rank: usize) -> Result<Tried> {
        let shapes: Vec<_> = (1..=self.pencil.variables).map(|x| self.pencil.shape(x)).collect();
        let point = self.free_point(sizes, bound)?.faithful(&shapes);
        Ok(match self.see(&point)? {
            Seen::Defined(found, factors) if found.min(1) == rank => Ok((point, *factors)),
            Seen::Defined(..) => Err(None),
            Seen::Singular(group) => Err(Some(group)),
        })
    }

    fn with_small_entries(
        &mut self,
        found: (Witness<i64>, Factors),
        rank: usize,
    ) -> Result<(Witness<i64>, Factors)> {
        for bound in [1, 1, 2, 2, 3, 5, 9, 30, 300, 30_000] {
            if let Ok(smaller) = self.true_point(&found.0.sizes, bound, rank)? {
                return Ok(smaller);
            }
        }
        Ok(found)
    }
}

/// For each sort, the r of spec 5.2 less the number of auxiliary rows.
fn excess<T>(pencil: &Pencil, subspace: &Subspace<T>) -> Vec<i64> {
    let (mut form, count) =
        (vec![0; pencil.sorts()], subspace.monomials.as_ref().map_or(1, Vec::len));
    (pencil.auxiliary..pencil.rows).for_each(|i| form[pencil.row_sort(i)] += 1);
    (0..pencil.cols).for_each(|j| form[pencil.col_sort(j)] += 1);
    subspace.left.iter().for_each(|y| form[pencil.row_sort(y[0].0 as usize / count)] -= 1);
    subspace.right.iter().for_each(|u| form[pencil.col_sort(u[0].0 as usize / count)] -= 1);
    form
}
