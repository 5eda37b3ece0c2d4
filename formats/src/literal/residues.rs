//! Residues that carry their modulus: PARI's `Mod(3, 7)`, and GAP's `Z(7)^2` and `ZmodpZObj(3, 7)`.

use super::ranges::INDICES;
use crate::draft::Draft;
use crate::error::{Outcome, fail};
use crate::lexer::dialect::System;
use crate::lexer::token::{Kind, Token, pair_brackets};

/// GAP writes `Z(p)` only for the primes below this.
const GAP_LARGEST_FIELD: u64 = 1 << 16;

/// Replaces each residue by an integer, and takes the field from its modulus.
pub fn as_integers<'a>(
    tokens: Vec<Token<'a>>,
    system: System,
    draft: &mut Draft,
) -> Outcome<Vec<Token<'a>>> {
    if !matches!(system, System::Gap | System::Pari) {
        return Ok(tokens);
    }
    let (mut plain, mut rest, mut root) = (Vec::new(), &tokens[..], None);
    while let [first, later @ ..] = rest {
        let is_root = system == System::Gap && first.is("Z");
        let call = later.first().filter(|open| open.is("(")).map(|open| &later[..open.length]);
        let Some(call) =
            call.filter(|_| is_root || first.is_any(&["Mod", "ZmodpZObj", "ZmodnZObj"]))
        else {
            plain.push(*first);
            rest = later;
            continue;
        };
        match call {
            [_, order, _] if is_root => {
                draft.state_field(order.text, order.at)?;
                root = root.or_else(|| least_primitive_root(order.text.parse().ok()?));
                let Some(text) = root.and_then(|root| INDICES.get(root)) else {
                    return fail(order.at, "GAP's `Z(p)` is read only for primes below 65536");
                };
                plain.push(Token { kind: Kind::Number, text, ..*first });
            }
            [open, value @ .., comma, modulus, close] if comma.is(",") && !is_root => {
                draft.state_field(modulus.text, modulus.at)?;
                plain.push(Token { follows_space: first.follows_space, ..*open });
                plain.extend(value.iter().chain([close]));
            }
            _ => {
                return fail(
                    first.at,
                    "expected an element of a prime field, with the prime written out",
                );
            }
        }
        rest = &later[call.len()..];
    }
    pair_brackets(&mut plain)?;
    Ok(plain)
}

fn least_primitive_root(prime: u64) -> Option<usize> {
    let order = |root: u64| {
        std::iter::successors(Some(root), |power| (*power != 1).then(|| power * root % prime))
            .count()
    };
    let mut candidates = 1..if prime < GAP_LARGEST_FIELD { prime } else { 1 };
    candidates.find(|root| order(*root) as u64 == prime - 1).map(|root| root as usize)
}
