//! Spec 4.7 and 4.8: T(p)[I, J] = L*R over Q.

use super::lower::Minor;
use crate::exact::{Entries, Vector};
use crate::parallel::require_all;
use ncrank_certs::internal::{Integers, Sparse};
use ncrank_certs::{Error, Field, require};
use num_bigint::BigInt;
use num_traits::Signed;

pub fn verify(
    minor: &Minor,
    l: &Sparse<Integers>,
    r: &Sparse<Integers>,
    denominators: &[BigInt],
) -> Result<(), Error> {
    let Minor { exact, order, .. } = *minor;
    require!("4.7", exact.field == Field::Q, "a rational factorization over {}", exact.field);
    require!("4.7", denominators.len() == order, "R needs {order} denominators");
    require!("4.7", denominators.iter().all(BigInt::is_positive), "a denominator is not positive");
    let (l, r) = (l.rows(&l.values.0, order)?, r.rows(&r.values.0, order)?);
    minor.require_triangular(&l, &r)?;
    let copy = |row| r.entries(row).map(|(place, entry)| (place, entry.clone())).collect();
    let r: Vec<Entries> = (0..order).map(copy).collect();
    let (commons, blow_up) = minor.over_integers()?;

    // Spec 4.8: subtracting the multiples of R that L names leaves nothing of each row.
    let verify_row = |(): &mut (), row| {
        let in_minor = |(column, entry): (usize, _)| Some((minor.col_places[column]?, entry));
        let source = minor.lower.rows.get(row) as usize;
        let whole_row = blow_up.row(source, exact)?;
        let entries = whole_row.into_iter().filter_map(in_minor).collect();
        let mut rest =
            Vector { entries, denominator: commons[minor.point.block(source).0].clone() };
        for (k, factor) in l.entries(row) {
            let top = exact.times(factor, &rest.denominator)?;
            exact.subtract(&mut rest, (&top, &denominators[k]), &r[k])?;
        }
        rest.entries.keys().next().map_or(Ok(()), |place| minor.mismatch("4.8", row, *place))
    };
    require_all(order, order > 32, || (), verify_row)
}
