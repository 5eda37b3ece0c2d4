//! Spec 4.5 and 4.6: T(p)[I, J] = L*R modulo a prime P.

use super::blowup::BlowUp;
use super::lower::Minor;
use crate::parallel::require_all;
use crate::residues::{Sums, Word, with_word};
use ncrank_certs::internal::{Number, Sparse, Words, is_prime, price};
use ncrank_certs::{Error, require};

pub fn verify(
    minor: &Minor,
    l: &Sparse<Words>,
    r: &Sparse<Words>,
    prime: u64,
) -> Result<(), Error> {
    let field = minor.matrix.field;
    require!("4.5", is_prime(prime), "the modulus {prime} is no prime below 2^63");
    let suits_field = field.prime().is_none_or(|p| p == prime);
    require!("4.5", suits_field, "the modulus {prime} is not that of {field}");
    let reduced = l.values.iter().chain(r.values.iter()).all(|entry| entry < prime);
    require!("4.5", reduced, "an entry of L or R is not below the modulus {prime}");

    let labels = minor.point.first_entry_row.len() as u64;
    // An entry of L*R - T(p) is a sum of at most so many products of two residues.
    let products = minor.order as u64 + labels;
    with_word!(prime, products, |W| compare::<W>(minor, l, r, prime))
}

fn compare<W: Word + num_traits::One>(
    minor: &Minor,
    l: &Sparse<Words>,
    r: &Sparse<Words>,
    prime: u64,
) -> Result<(), Error> {
    let Minor { matrix, point, lower, order, .. } = *minor;
    let [l_values, r_values] =
        [l, r].map(|factor| factor.values.iter().map(W::cut).collect::<Vec<_>>());
    let (l, r) = (l.rows(&l_values, order)?, r.rows(&r_values, order)?);
    minor.require_triangular(&l, &r)?;

    let meter = minor.exact.meter;
    meter.spend(1, matrix.terms.coefficient.iter().map(|x| x.price_of_residue()).sum())?;
    let negative = |residue: u64| W::cut(if residue == 0 { 0 } else { prime - residue });
    let coefficients = matrix.terms.coefficient.iter().map(|x| x.residue(prime).map(negative));
    let entries = point.entries.iter().map(|x| Number::from(x.clone()).residue(prime).map(W::cut));
    let (Some(coefficients), Some(entries)) =
        (coefficients.collect(), entries.collect::<Option<Vec<_>>>())
    else {
        return Err(Error::rejected("4.5", format!("the modulus {prime} divides a denominator")));
    };
    let minus_t = BlowUp::new(matrix, coefficients, point, &entries);

    // Spec 4.6: each row of L*R - T(p)[I, J] is zero. Where L is filled, rows go in groups, and take
    // R in strips that stay in the cache. That changes only the order of the additions.
    let (group, strip) = if l_values.len() / 256 > order { (16, 64) } else { (1, usize::MAX) };
    let scratch = || (0..group).map(|_| Sums::<W>::new(order, prime, meter)).collect::<Vec<_>>();
    require_all(order.div_ceil(group), order > 32, scratch, |all_sums, number| {
        let rows = number * group..order.min((number + 1) * group);
        let mut factors = Vec::new();
        for (sums, row) in all_sums.iter_mut().zip(rows.clone()) {
            let source = lower.rows.get(row) as usize;
            meter.spend(
                1,
                minus_t.count_products(source, meter)?.saturating_mul(price::RUN + W::PRICE),
            )?;
            minus_t.products(source, |column, x, y| {
                minor.col_places[column].inspect(|place| sums.add_one(*place, *x, *y));
                Ok(())
            })?;
            factors.push(l.entries(row).map(|(k, factor)| (k, *factor)).collect::<Vec<_>>());
        }
        let mut pieces: Vec<_> = factors
            .iter()
            .enumerate()
            .flat_map(|(member, row)| {
                row.chunk_by(|a, b| a.0 / strip == b.0 / strip).map(move |piece| (member, piece))
            })
            .collect();
        pieces.sort_by_key(|(_, piece)| piece[0].0 / strip);
        for (member, piece) in pieces {
            all_sums[member].add_product(piece.iter().copied(), &r)?;
        }
        // All sums are taken, so that they are zero for the next group.
        let differences: Vec<_> = all_sums.iter_mut().map(Sums::take).collect::<Result<_, _>>()?;
        let first =
            rows.zip(differences).find_map(|(row, difference)| Some((row, difference.first()?.0)));
        first.map_or(Ok(()), |(row, place)| minor.mismatch("4.6", row, place))
    })
}
