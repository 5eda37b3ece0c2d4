//! Whatever the checker accepts, however it was changed, has the true rank of its own statement.

use crate::support::programs::root;
use crate::support::{Dice, oracle};
use ciborium::Value;
use ncrank::{Certificate, Limits};

fn originals() -> Vec<Vec<u8>> {
    let mut paths: Vec<_> = std::fs::read_dir(root().join("tests/archive/accept"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let files = paths.into_iter().map(|path| std::fs::read(path).unwrap());
    files
        .filter(|bytes| {
            Certificate::decode(bytes, &Limits::default()).unwrap().statement().cols() <= 5
                && bytes.len() < 2000
        })
        .collect()
}

fn change_bytes(mut bytes: Vec<u8>, dice: &mut Dice) -> Vec<u8> {
    let at = dice.below(bytes.len());
    match dice.below(5) {
        0 => drop(bytes.remove(at)),
        1 => bytes.insert(at, dice.below(256) as u8),
        2 => bytes[at] = bytes[at].wrapping_add_signed(dice.within(2) as i8),
        _ => bytes[at] ^= 1 << dice.below(8),
    }
    bytes
}

/// Changes one item at a random depth, and keeps the file well formed.
fn change_item(value: &mut Value, dice: &mut Dice) {
    match value {
        Value::Integer(integer) => {
            *value = (i128::from(*integer) + i128::from(dice.within(2))).max(0).into()
        }
        Value::Tag(_, inner) => change_item(inner, dice),
        Value::Map(pairs) => {
            let at = dice.below(pairs.len());
            change_item(&mut pairs[at].1, dice);
        }
        Value::Bytes(bytes) if !bytes.is_empty() => {
            let (at, other) = (dice.below(bytes.len()), dice.below(bytes.len()));
            match dice.below(4) {
                0 => bytes.swap(at, other),
                1 => bytes[at] = bytes[other],
                _ => bytes[at] = dice.below(8) as u8,
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let (at, other) = (dice.below(items.len()), dice.below(items.len()));
            match dice.below(5) {
                0 => drop(items.remove(at)),
                1 => items.swap(at, other),
                2 => items[at] = items[other].clone(),
                _ => change_item(&mut items[at], dice),
            }
        }
        _ => {}
    }
}

fn change_fields(bytes: &[u8], donor: &[u8], dice: &mut Dice) -> Vec<u8> {
    let [mut items, donor] =
        [bytes, donor].map(|bytes| ciborium::from_reader::<Vec<Value>, _>(bytes).unwrap());
    match dice.below(10) {
        0 => items[2] = donor[2].clone(),
        1 => items[3].as_map_mut().unwrap()[2] = donor[3].as_map().unwrap()[2].clone(),
        _ => (0..=dice.below(2)).for_each(|_| change_item(&mut items[2 + dice.below(3) / 2], dice)),
    }
    let mut bytes = Vec::new();
    ciborium::into_writer(&items, &mut bytes).unwrap();
    bytes
}

#[test]
fn accepted_mutants_have_their_true_rank() {
    let (originals, mut dice) = (originals(), Dice::new(1));
    let (mut judged, mut rejected) = (std::collections::HashSet::new(), 0);
    for round in 0..60_000 {
        let (original, donor) = (dice.pick(&originals), dice.pick(&originals));
        let mutant = if round % 3 == 0 {
            change_bytes(original, &mut dice)
        } else {
            change_fields(&original, &donor, &mut dice)
        };
        let Ok(certificate) = ncrank::check(&mutant, &Limits::default()) else {
            rejected += 1;
            continue;
        };
        let statement = certificate.statement();
        if judged.insert((statement.digest(), certificate.rank())) {
            assert_eq!(
                oracle::rank(statement, &mut dice),
                Some(certificate.rank()),
                "round {round}:\n{statement}"
            );
        }
    }
    // The test means something only if many changed statements get through, and most files do not.
    assert!(
        judged.len() > originals.len() + 40 && rejected > 20_000,
        "{} accepted, {rejected} rejected",
        judged.len()
    );
}

/// The checker takes factors as filled as these in groups of rows and in strips.
#[test]
fn one_wrong_entry_in_filled_factors_is_found() {
    use ncrank_certs::internal::Factorization::Modular;
    let text = crate::support::matrices::Matrix::random(601, 601, &mut Dice::new(2)).text();
    let problem = crate::support::statement(&text, "8191");
    let honest = crate::support::proved(&problem, &Default::default()).unwrap();
    // The rows lie in the first group, in a middle one, and in the last, which is not full.
    for (in_left, thousandths) in [(false, 1), (true, 500), (true, 995), (false, 995)] {
        let mut forged = honest.clone();
        let Modular { l, u, prime } = &mut forged.lower.factorization else { unreachable!() };
        assert!(l.values.count() / 256 > honest.rank());
        let values = if in_left { &mut l.values } else { &mut u.values };
        let place = values.count() * thousandths / 1000;
        let changed = |(at, x): (usize, u64)| if at == place { x % (*prime - 1) + 1 } else { x };
        *values = values.iter().enumerate().map(changed).collect();
        let verdict = ncrank::check(&forged.encode(), &Limits::default()).map(|c| c.rank());
        assert!(
            matches!(verdict, Err(ncrank::CheckError::Rejected { rule: "4.6", .. })),
            "{verdict:?}"
        );
    }
}
