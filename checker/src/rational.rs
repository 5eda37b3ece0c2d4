//! Spec 4.7 and 4.8: the minor is L*R over Q. Then it is that modulo a prime too.

use crate::exact::{BlowUp, Entries, Exact, Vector};
use ncrank_certs::internal::{Matrix, Number, Numbers, Sparse, is_prime, price};
use ncrank_certs::{Field, require};
use ncrank_kernel::bounds::lower::{Factors, Minor};
use ncrank_kernel::{Host, Result};
use num_bigint::BigInt;
use num_traits::Signed;

pub fn factors(
    minor: &Minor,
    [l, r]: [&Sparse<Numbers>; 2],
    q: &Numbers,
    exact: Exact,
    host: &dyn Host,
) -> Result<Factors> {
    let (order, integer) = (minor.rows.len(), |x: Number| x.parts().0);
    let q: Vec<_> = q.iter().map(integer).collect();
    require!("4.7", exact.field == Field::Q, "a rational factorization over {}", exact.field);
    require!("4.7", q.len() == order, "R needs {order} denominators");
    require!("4.7", q.iter().all(BigInt::is_positive), "a denominator is not positive");
    let (l, r) = (l.matrix(l.values.iter().map(integer))?, r.matrix(r.values.iter().map(integer))?);
    minor.triangular(&l, &r)?;

    // Spec 4.8: subtracting the multiples of R that L names leaves nothing of each row.
    let copy = |row| r.entries(row).map(|(place, entry)| (place, entry.clone())).collect();
    let (rows, t): (Vec<Entries>, _) =
        ((0..order).map(copy).collect(), BlowUp::new(minor.point, exact)?);
    let is_product = |row: usize| {
        let in_minor = |(column, entry): (usize, _)| Some((minor.places[column]?, entry));
        let source = minor.rows[row] as usize;
        let entries = t.row(source)?.into_iter().filter_map(in_minor).collect();
        let denominator = t.scales[minor.point.blocks[source] as usize].clone();
        let mut rest = Vector { entries, denominator };
        for (k, factor) in l.entries(row) {
            let top = exact.times(factor, &rest.denominator)?;
            exact.subtract(&mut rest, (&top, &q[k]), &rows[k])?;
        }
        rest.entries.keys().next().map_or(Ok(()), |place| minor.mismatch("4.8", row, *place))
    };
    host.require_all(order, |mut part| part.try_for_each(is_product))?;

    // The prime must divide no diagonal entry and no denominator.
    let diagonal =
        (0..order).flat_map(|k| l.entries(k).last().into_iter().chain(r.entries(k).next()));
    let below = minor.point.t.terms.coefficient.others().iter().map(|x| x.parts().1);
    let units: Vec<Number> =
        diagonal.map(|x| x.1).chain(&q).cloned().chain(below).map(Into::into).collect();
    let (mut prime, each) = (1 << 25, units.iter().map(|x| 8 * price::residue(x)).sum::<u64>());
    while !is_prime(prime) || units.iter().any(|x| x.residue(prime) == Some(0)) {
        exact.meter.spend(usize::from(is_prime(prime)), price::PRIME + each)?;
        prime += 1;
    }
    let residue = |x: &BigInt, q: &BigInt| Number::unreduced(x % prime, q % prime).residue(prime);
    let divided = (0..order).flat_map(|k| rows[k].values().zip([&q[k]].into_iter().cycle()));
    let places = |m: &Matrix<BigInt>| m.with(vec![(); m.values().len()]);
    let r = (places(&r), divided.flat_map(|(x, q)| residue(x, q)).collect());
    let l = (places(&l), l.values().iter().flat_map(|x| residue(x, &1.into())).collect());
    Ok(Factors { l, r, prime })
}
