//! Decides an identity with shapes.
//!
//! First the question is relaxed: x' is a variable of its own, nothing is symmetric, and the dimension
//! 1 may have any size. That is what a subspace can prove. The sizes at which all inverses exist form
//! a cone, and each failed try yields one of its inequalities. Inside the cone, the identity test
//! gives the subspace, or shows that the sides differ. Then a true point is sought as the witness.

mod reasons;

use super::cone::{Cut, nearest};
use crate::error::{Error, Result};
use crate::methods::lift::{Polynomial, lift_sorted};
use crate::options::{Factorization, Method, Options};
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::arithmetic::with_prime_field;
use crate::tools::evidence::{self, Factors};
use crate::tools::linalg::Lu;
use crate::tools::pencil::identity_test::{self, Outcome};
use crate::tools::pencil::{Evaluated, Pencil, SizedPoint, Sizing, Sorted, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use ncrank_certs::internal::Upper;
use ncrank_certs::{Certificate, Statement};

/// Where the dimension 1 may be why no counterexample exists, the search ends at this order of T(p).
const LARGEST_DOUBTFUL_ORDER: usize = 1500;

/// What the relaxed question comes to.
enum Relaxed {
    /// At this free point, the identity test gives a subspace that proves it.
    Holds(SizedPoint),
    Fails,
}

/// What T is at one point.
enum Seen {
    /// The inverse with this group does not exist.
    Singular(usize),
    /// The rank of the difference of the two sides, and the factors of T(p).
    Defined(usize, Box<Factors>),
}

struct Search<'a> {
    statement: &'a Statement,
    sorted: &'a Sorted<'a>,
    monitor: &'a Monitor<'a>,
    random: Random,
    prime: u64,
    /// The sizes at which the inverses exist meet these.
    domain: Vec<Cut>,
    /// The sizes at which the sides differ meet these too.
    differing: Vec<Cut>,
}

pub fn decide(statement: Statement, options: &Options, monitor: &Monitor) -> Result<Certificate> {
    if options.method != Method::Auto {
        let reason =
            "the deterministic methods know no transposes, shapes or scalars: use --method auto";
        return Err(Error::Unsupported(reason.into()));
    }
    monitor.start(1);
    let (sorted, random) =
        (Sorted::of(statement.parts())?, Random::new(options.seed, &statement.digest()));
    for attempt in 0.. {
        let mut random = random.for_job(attempt);
        let prime = primes::random(LIFTING, &mut random);
        if sorted.pencil.terms.coefficient.iter().any(|x| x.residue(prime).is_none()) {
            continue;
        }
        let mut search = Search {
            statement: &statement,
            sorted: &sorted,
            monitor,
            random,
            prime,
            domain: Vec::new(),
            differing: Vec::new(),
        };
        let (rank, upper) = match search.relaxed() {
            // An unlucky prime can make an inverse singular, so a second one must agree.
            Err(Error::Undefined(_)) if attempt == 0 => continue,
            Err(error) => return Err(error),
            Ok(Relaxed::Fails) => (1, Upper::None),
            Ok(Relaxed::Holds(point)) => match search.lifted(&point)? {
                Some(upper) => (0, upper),
                None => continue,
            },
        };
        let (point, mut factors) = search.witness(rank)?;
        if options.factorization == Factorization::Rational {
            let pencil = Pencil::of(statement.parts())?;
            factors.make_rational(
                &pencil,
                &Sizing::new(&pencil, &point.sizes)?,
                |x| &point.matrices[x],
                monitor,
            )?;
        }
        let lower = evidence::sized_lower(&sorted.pencil, &point, None, factors);
        let ended = Monitor { offset: Some(0), ..monitor.clone() };
        ended.at_least(rank);
        ended.at_most(rank);
        return Ok(Certificate { statement, rank: rank as u32, lower, upper });
    }
    unreachable!("the attempts do not end")
}

/// Whether the sides are defined and differ at a random point of these sizes.
pub fn differs_at(statement: &Statement, sizes: &[usize], options: &Options) -> Result<bool> {
    let (sorted, mut random) =
        (Sorted::of(statement.parts())?, Random::new(0, &statement.digest()));
    let (monitor, prime) =
        (crate::questions::start(statement, options)?, primes::random(LIFTING, &mut random));
    let (domain, differing) = Default::default();
    let mut search =
        Search { statement, sorted: &sorted, monitor: &monitor, random, prime, domain, differing };
    Ok(search.true_point(sizes, prime / 2, 1)?.is_ok())
}

impl Search<'_> {
    fn free_point(&mut self, sizes: &[usize]) -> Result<SizedPoint> {
        self.sorted.free_point(sizes, || self.random.below(self.prime) as i64)
    }

    fn relaxed(&mut self) -> Result<Relaxed> {
        let (ones, mut scale, mut last_singular) = (vec![1; self.sorted.sorts()], 1, 0);
        loop {
            let cuts = [&self.domain[..], &self.differing].concat();
            let Some(base) = nearest(&cuts, &ones, false)? else {
                return Err(self.no_sizes(last_singular)?);
            };
            let sizes: Vec<_> = base.iter().map(|size| size * scale).collect();
            self.monitor.phase(format!("trying the sizes {}", self.sizes_text(&sizes)));
            let point = self.free_point(&sizes)?;
            let seen = self.see(self.prime, &point)?;
            let Some(form) = self.excess(&seen, &point)? else {
                match seen {
                    Seen::Defined(..) => return Ok(Relaxed::Fails),
                    Seen::Singular(_) => scale += scale.div_ceil(2),
                }
                continue;
            };
            match seen {
                Seen::Defined(..) if form.iter().all(|excess| *excess == 0) => {
                    return Ok(Relaxed::Holds(point));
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
    fn see(&self, prime: u64, point: &SizedPoint) -> Result<Seen> {
        with_prime_field!(prime, |field| {
            let Some(Evaluated { sizing, rows, .. }) =
                self.sorted.at(field, point, self.monitor)?
            else {
                return Ok(Seen::Singular(0));
            };
            let auxiliary = sizing.first_row[self.sorted.pencil.auxiliary] as usize;
            let ends = sizing.group_ends(&self.sorted.pencil);
            Ok(match Lu::with_leading_blocks(&field, rows, sizing.width(), &ends, self.monitor)? {
                Err(group) => Seen::Singular(group),
                Ok(lu) => Seen::Defined(
                    lu.rank() - auxiliary,
                    Box::new(Factors::new(lu.truncated(auxiliary + 1))),
                ),
            })
        })
    }

    /// If the rank at a free point is the highest at its sizes, the identity test bounds the rank at
    /// all sizes. This is by how much the bound exceeds the auxiliary rows, for each sort.
    fn excess(&self, seen: &Seen, point: &SizedPoint) -> Result<Option<Vec<i64>>> {
        let leading;
        let sorted = match seen {
            Seen::Defined(0, _) => self.sorted,
            Seen::Defined(..) => return Ok(None),
            Seen::Singular(group) => {
                leading = self.sorted.leading(self.sorted.pencil.group_ends[*group]);
                &leading
            }
        };
        Ok(subspace_at(sorted, self.prime, point, self.monitor)?
            .map(|subspace| excess(&sorted.pencil, &subspace, sorted.sorts())))
    }

    fn lifted(&mut self, point: &SizedPoint) -> Result<Option<Upper>> {
        let (sorted, monitor, scalars) =
            (self.sorted, self.monitor, self.sorted.scalar_variables());
        let at = |prime, values: &[i64]| {
            let mut point = point.clone();
            scalars.iter().zip(values).for_each(|(x, value)| point.matrices[*x][0] = *value);
            let proves = |subspace: &Subspace<u64>| {
                excess(&sorted.pencil, subspace, sorted.sorts()).iter().all(|excess| *excess == 0)
            };
            Ok(subspace_at(sorted, prime, &point, monitor)?.filter(proves))
        };
        let evidence = |Polynomial { subspace, monomials }| match monomials
            .iter()
            .flatten()
            .all(|power| *power == 0)
        {
            true => evidence::subspace(subspace),
            false => evidence::polynomials(subspace, monomials),
        };
        Ok(lift_sorted(sorted, at, &mut self.random, monitor)?.map(evidence))
    }

    /// A true point at which the sides are defined, and differ if `rank` is 1.
    fn witness(&mut self, rank: usize) -> Result<(SizedPoint, Factors)> {
        let pencil = &self.sorted.pencil;
        let has_unit = (0..pencil.rows).any(|i| pencil.row_sort(i) == 0)
            || (0..pencil.cols).any(|j| pencil.col_sort(j) == 0);
        let (mut target, mut last_singular) = (1, None);
        // A word in the variables is no longer than T, and vanishes at that size only if it is zero.
        while target <= 4 * (pencil.rows + 2) {
            let cuts = [&self.domain[..], if rank == 1 { &self.differing } else { &[] }].concat();
            let Some(nearest) = nearest(&cuts, &vec![target; self.sorted.sorts()], true)? else {
                break;
            };
            if has_unit
                && target > 4
                && Sizing::new(pencil, &nearest)?.height() > LARGEST_DOUBTFUL_ORDER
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
                let point = self.free_point(sizes)?;
                let seen = self.see(self.prime, &point)?;
                if let Some(form) = self
                    .excess(&seen, &point)?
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
            nearest(&self.domain, &vec![1; self.sorted.sorts()], true)?.is_none();
        Err(match last_singular {
            Some(group) if is_defined_nowhere => self.undefined(group),
            Some(group) => Error::Undecided(format!("inv({}) would exist if a dimension 1 were larger, yet no point with 1 was found at which it does", self.inverted(group))),
            None => Error::Undecided("the identity would be false if a dimension 1 were larger, yet no counterexample was found with 1. A 1 x 1 matrix equals its transpose and commutes, which a proof here cannot use: a form with such a factor transposed, or in another place, may be decided".into()),
        })
    }

    /// A random point with entries up to `bound` and its factors, or the group that is singular there.
    fn true_point(
        &mut self,
        sizes: &[usize],
        bound: u64,
        rank: usize,
    ) -> Result<std::result::Result<(SizedPoint, Factors), Option<usize>>> {
        let point = self.sorted.point(sizes, || self.random.within(bound))?;
        Ok(match self.see(self.prime, &point)? {
            Seen::Defined(found, factors) if found.min(1) == rank => Ok((point, *factors)),
            Seen::Defined(..) => Err(None),
            Seen::Singular(group) => Err(Some(group)),
        })
    }

    fn with_small_entries(
        &mut self,
        found: (SizedPoint, Factors),
        rank: usize,
    ) -> Result<(SizedPoint, Factors)> {
        for bound in [1, 1, 2, 2, 3, 5, 9, 30, 300, 30_000] {
            if let Ok(smaller) = self.true_point(&found.0.sizes, bound, rank)? {
                return Ok(smaller);
            }
        }
        Ok(found)
    }
}

/// The least subspace, if no point of these sizes gives T a higher rank.
fn subspace_at(
    sorted: &Sorted,
    prime: u64,
    point: &SizedPoint,
    monitor: &Monitor,
) -> Result<Option<Subspace<u64>>> {
    with_prime_field!(prime, |field| {
        let Some(Evaluated { matrix, sizing, rows }) = sorted.at(field, point, monitor)? else {
            return Ok(None);
        };
        let lu = Lu::new(&field, rows, sizing.width(), monitor)?;
        match identity_test::run_sized(&matrix, &sizing, &lu)? {
            Outcome::Zero(closure) => closure.into_subspace(monitor).map(Some),
            Outcome::Nonzero(_) => Ok(None),
        }
    })
}

/// For each sort, the r of spec 5.2 less the number of auxiliary rows.
fn excess(pencil: &Pencil, subspace: &Subspace<u64>, sorts: usize) -> Vec<i64> {
    let mut form = vec![0; sorts];
    (pencil.auxiliary..pencil.rows).for_each(|i| form[pencil.row_sort(i)] += 1);
    (0..pencil.cols).for_each(|j| form[pencil.col_sort(j)] += 1);
    subspace.left.iter().for_each(|y| form[pencil.row_sort(y[0].0 as usize)] -= 1);
    subspace.right.iter().for_each(|u| form[pencil.col_sort(u[0].0 as usize)] -= 1);
    form
}
