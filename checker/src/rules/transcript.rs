//! Spec 6: the Schur complement of M = T(p) is zero. Vectors are rows, and multiply M from the
//! left. Only their directions matter, so each is kept as some integer multiple of itself.

use super::blowup::BlowUp;
use super::lower::Minor;
use crate::exact::{Echelon, Entries, Exact};
use ncrank_certs::internal::{Step, price};
use ncrank_certs::{Error, require};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// For a vector v, by (i, a): Ai applied to the entries a, d + a, 2d + a, ... of v.
/// The letter (i, a, b) puts this product at the columns b, d + b, 2d + b, ...
type Products = BTreeMap<(usize, usize), Entries>;

pub fn verify(minor: &Minor, steps: &[Step]) -> Result<(), Error> {
    let (Minor { matrix, exact, .. }, d) = (minor, minor.lower.dimension as usize);
    let exact = *exact;
    // Scaling the rows of T scales the entries of the vectors back, and changes no image.
    let (_, blow_up) = minor.over_integers()?;

    // A row v*M is followed by v itself, from column `width` on, so elimination keeps track of v.
    let width = matrix.cols * d;
    let tracked_row = |row| {
        let mut entries = blow_up.row(row, exact)?;
        entries.insert(width + row, 1.into());
        Ok::<_, Error>(entries)
    };
    let mut pivot_rows = Echelon::default();
    for row in minor.lower.rows.iter() {
        // By the lower bound these rows are independent, so each leads before column `width`.
        pivot_rows.insert(tracked_row(row as usize)?, exact)?;
    }
    // The v that elimination finds for a row that the pivot rows clear, up to a nonzero factor.
    let solve = |entries| {
        let rest = pivot_rows.reduce(entries, exact)?;
        let tracked = |(column, entry): (usize, _)| Some((column.checked_sub(width)?, entry));
        Ok::<_, Error>(rest.into_iter().map(tracked).collect::<Option<Entries>>())
    };

    // Spec 6.1: M has rank r*d and no more. The list starts with a basis of its kernel.
    let mut vectors = Vec::new();
    for row in (0..matrix.rows * d).filter(|row| minor.row_places[*row].is_none()) {
        let Some(vector) = solve(tracked_row(row)?)? else {
            let fault = format!("row {} of T(p) is independent of the pivot rows", row + 1);
            return Err(Error::rejected("6.1", fault));
        };
        exact.keep(&vector)?;
        vectors.push(vector);
    }

    // Spec 6.2: each step sends an earlier vector to a new direction in the image of M.
    let mut images = Echelon::default();
    for (step, number) in steps.iter().zip(1u64..) {
        let (a, b) = (step.row as usize, step.col as usize);
        let source = vectors.get(step.vector as usize).filter(|_| b < d);
        let letter = (step.variable as usize, a);
        let products =
            source.map(|vector| products(vector, |key| key == letter, &blow_up, d, exact));
        let product = products.transpose()?.and_then(|mut products| products.remove(&letter));
        let image = spread(&product.unwrap_or_default(), b, d, exact)?;
        let is_new = images.insert(image.clone(), exact)?;
        require!("6.2", is_new, "step {number} names no vector and letter with a new image");
        let Some(vector) = solve(image)? else {
            return Err(Error::rejected("6.2", format!("step {number} leaves the image of T(p)")));
        };
        exact.keep(&vector)?;
        vectors.push(vector);
    }

    // Spec 6.3: every letter, listed or not, sends every vector into the span of those images.
    for (vector, number) in vectors.iter().zip(1u64..) {
        for ((i, a), product) in products(vector, |_| true, &blow_up, d, exact)? {
            for b in 0..d {
                let inside = images.reduce(spread(&product, b, d, exact)?, exact)?.is_empty();
                let letter = (i, a + 1, b + 1);
                require!("6.3", inside, "letter {letter:?} sends vector {number} out of the span");
            }
        }
    }
    Ok(())
}

/// The wanted products of a vector. Every one that is not listed is zero.
fn products(
    vector: &Entries,
    wanted: impl Fn((usize, usize)) -> bool,
    blow_up: &BlowUp<BigInt>,
    d: usize,
    exact: Exact,
) -> Result<Products, Error> {
    let (mut products, mut held) = (Products::new(), 0);
    for (row, entry) in vector {
        blow_up.visit(row / d, exact.meter)?;
        for (col, variable, coefficient) in blow_up.terms(row / d) {
            let key = (variable, row % d);
            if variable != 0 && wanted(key) {
                exact.add_product(
                    products.entry(key).or_default(),
                    col,
                    (entry, coefficient),
                    &mut held,
                )?;
            }
        }
    }
    Ok(products)
}

fn spread(product: &Entries, b: usize, d: usize, exact: Exact) -> Result<Entries, Error> {
    exact.meter.spend(1, price::EXACT_VECTOR)?;
    exact.pay(product.values(), 0)?;
    Ok(product.iter().map(|(column, entry)| (column * d + b, entry.clone())).collect())
}
