//! Spec 6: replays a transcript, and finds the subspace that it determines. Vectors are rows, and
//! multiply M = T(p) from the left. Only their directions matter, so each is kept as an integer multiple.

use crate::exact::{BlowUp, Echelon, Entries, Exact};
use ncrank_certs::internal::{Matrix, Number, Step, price};
use ncrank_certs::require;
use ncrank_kernel::Result;
use ncrank_kernel::bounds::{lower::Minor, upper::Subspace};
use std::collections::{BTreeMap, BTreeSet};

pub fn subspace(minor: &Minor, steps: &[Step], exact: Exact) -> Result<Subspace> {
    let (t, d) = (minor.point.t, minor.point.dimension as usize);
    // Scaling the rows of T scales the entries of the vectors back, and changes no image.
    let blow_up = BlowUp::new(minor.point, exact)?;
    let (mut v0, mut w0) = (Echelon::default(), Echelon::default());
    for vector in replay(minor, steps, &blow_up)? {
        for slice in slices(&vector, d, exact)?.into_values() {
            v0.insert(slice, exact)?;
        }
    }
    let mut left = Vec::new();
    for (row, y) in v0.rows.values().enumerate() {
        for image in blow_up.images(y, |_| true)?.into_values() {
            w0.insert(image, exact)?;
        }
        for (h, entry) in y {
            left.push((row, *h, exact.times(entry, &blow_up.scales[*h])?.into()));
        }
    }
    // Spec 6.3: all images together span W0 (x) F^d, and those of the steps are independent.
    let (all, listed) = (w0.rows.len().saturating_mul(d), steps.len());
    require!("6.3", all == listed, "the images span {all} dimensions, and the steps only {listed}");
    let (left, right) = (Matrix::sorted(v0.rows.len(), left), orthogonal(&w0, t.cols, exact)?);
    Ok(Subspace { left, right, monomials: None })
}

/// Spec 6.1 and 6.2: the list of vectors.
fn replay(minor: &Minor, steps: &[Step], blow_up: &BlowUp) -> Result<Vec<Entries>> {
    let (t, d, exact) = (minor.point.t, minor.point.dimension as usize, blow_up.exact);
    // A row v*M is followed by v itself, from column `width` on, so elimination keeps track of v.
    let (width, mut pivot_rows) = (t.cols * d, Echelon::default());
    let tracked =
        |row| blow_up.row(row).map(|x| x.into_iter().chain([(width + row, 1.into())]).collect());
    // Where M has no kernel, the list is empty.
    for row in minor.rows.iter().filter(|_| minor.rows.len() < t.rows * d) {
        pivot_rows.insert(tracked(*row as usize)?, exact)?;
    }
    // The v that elimination finds for a row that the pivot rows clear, up to a nonzero factor.
    let mut solve = |entries| {
        let rest = pivot_rows.reduce(entries, exact)?;
        let own = |(column, entry): (usize, _)| Some((column.checked_sub(width)?, entry));
        exact.keep(&rest).map(|()| rest.into_iter().map(own).collect::<Option<Entries>>())
    };

    let (mut vectors, mut images, pivots) =
        (vec![], Echelon::default(), BTreeSet::from_iter(minor.rows));
    for row in (0..t.rows * d).filter(|row| !pivots.contains(&(*row as u64))) {
        let (vector, row) = (solve(tracked(row)?)?, row + 1);
        require!("6.1", vector.is_some(), "row {row} of T(p) is independent of the pivot rows");
        vectors.extend(vector);
    }
    for (step, number) in steps.iter().zip(1u64..) {
        let (a, b, none) = (step.row as usize, step.col as usize, Entries::new());
        let source = vectors.get(step.vector as usize).filter(|_| b < d).unwrap_or(&none);
        let slice = slices(source, d, exact)?.remove(&a).unwrap_or_default();
        let product =
            blow_up.images(&slice, |label| label == step.variable)?.into_values().flatten();
        let image: Entries = product.map(|(column, entry)| (column * d + b, entry)).collect();
        let is_new = images.insert(image.clone(), exact)?;
        require!("6.2", is_new, "step {number} names no vector and letter with a new image");
        let vector = solve(image)?;
        require!("6.2", vector.is_some(), "step {number} leaves the image of T(p)");
        vectors.extend(vector);
    }
    Ok(vectors)
}

/// For each a, the entries a, d + a, 2d + a, ... of a vector, unless they are all zero.
fn slices(vector: &Entries, d: usize, exact: Exact) -> Result<BTreeMap<usize, Entries>> {
    exact.pay(vector.values(), 0)?;
    let mut slices = BTreeMap::<_, Entries>::new();
    for (row, entry) in vector {
        slices.entry(row % d).or_default().insert(row / d, entry.clone());
    }
    Ok(slices)
}

/// A basis, in echelon form, of the vectors of this length that are orthogonal to a span.
fn orthogonal(span: &Echelon, length: usize, exact: Exact) -> Result<Matrix<Number>> {
    let (mut columns, height) = (BTreeMap::<usize, Entries>::new(), span.rows.len());
    for (i, row) in span.rows.values().enumerate() {
        exact.keep(row)?;
        row.iter().for_each(|(j, x)| _ = columns.entry(*j).or_default().insert(i, x.clone()));
    }
    // Each column is followed by its unit vector. One that the later columns clear leads there.
    let (mut relations, mut entries) = (Echelon::default(), Vec::new());
    for (j, column) in columns.iter_mut().rev() {
        column.insert(height + j, 1.into());
        relations.insert(std::mem::take(column), exact)?;
    }
    exact.meter.keep(length, 5 * price::LINE_BYTES)?;
    let leads = |j: &usize| !columns.contains_key(j) || relations.rows.contains_key(&(height + j));
    for (row, j) in (0..length).filter(leads).enumerate() {
        match relations.rows.get(&(height + j)) {
            Some(u) => entries.extend(u.iter().map(|(k, x)| (row, k - height, x.clone().into()))),
            None => entries.push((row, j, Number::ONE)),
        }
    }
    Ok(Matrix::sorted(length - height, entries))
}
