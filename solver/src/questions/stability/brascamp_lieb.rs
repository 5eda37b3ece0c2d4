//! Whether a Brascamp-Lieb constant is finite, and the polytope of the exponents for which it is.

use super::polytope::Polytope;
use super::{Proof, Setting, basis_text, sign, span_text, tuple};
use crate::error::Result;
use crate::tools::arithmetic::common_denominator;
use crate::tools::memory;
use ncrank_certs::Certificate;
use ncrank_certs::internal::Number;
use ncrank_formats::internal::{Arrow, Datum, Representation, Span, Vector, minus, product, weigh};
use num_bigint::Sign;
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub struct DatumAnswer {
    /// The exponents must meet this with equality.
    pub scaling: Inequality,
    #[serde(flatten)]
    pub result: Outcome,
    #[serde(skip)]
    pub proofs: Vec<Proof>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Constant {
        finite: bool,
        exponents: Vec<String>,
        /// Absent if the constant is finite, or if only the scaling fails.
        #[serde(skip_serializing_if = "Option::is_none")]
        violated: Option<Inequality>,
    },
    Polytope {
        vertices: Vec<Vec<String>>,
        inequalities: Vec<Inequality>,
    },
}

/// The sum of `images[j] * p[j]` is at least `dimension`.
#[derive(Serialize)]
pub struct Inequality {
    pub dimension: usize,
    /// The dimension of the subspace's image under each map.
    pub images: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub basis: Vec<Vec<String>>,
}

impl Inequality {
    fn of(space: &[Vector], star: &Representation) -> Self {
        let image = |arrow: &Arrow| {
            let mut image = Span::new(star.field, arrow.matrix.len());
            for vector in space {
                let entry =
                    |row: &Vec<Number>| product(star.field, row, vector.chunks(1), 1).remove(0);
                image.insert(&arrow.matrix.iter().map(entry).collect::<Vec<_>>());
            }
            image.dimension()
        };
        Self {
            dimension: space.len(),
            images: star.arrows.iter().map(image).collect(),
            basis: basis_text(space),
        }
    }

    fn slack(&self, exponents: &[Number]) -> Number {
        minus(&weigh(exponents, &self.images), &Number::Small(self.dimension as i64, 1))
    }

    fn left_side(&self) -> String {
        let terms = self.images.iter().zip(1..).filter(|term| *term.0 > 0);
        let terms: Vec<_> = terms
            .map(|(k, j)| if *k == 1 { format!("p{j}") } else { format!("{k}*p{j}") })
            .collect();
        if terms.is_empty() { "0".into() } else { terms.join(" + ") }
    }
}

pub fn brascamp_lieb(Datum { star, exponents }: &Datum, setting: &Setting) -> Result<DatumAnswer> {
    let scaling =
        Inequality { dimension: star.dims[0], images: star.dims[1..].to_vec(), basis: Vec::new() };
    let Some(exponents) = exponents else {
        let (result, proofs) = polytope(star, setting)?;
        return Ok(DatumAnswer { scaling, result, proofs });
    };
    let scales = scaling.slack(exponents) == Number::ZERO;
    let (violated, certificate) =
        if scales { test(star, exponents, setting)? } else { (None, None) };
    let proofs = Vec::from_iter(proof("finiteness".into(), exponents, certificate));
    let result = Outcome::Constant {
        finite: scales && violated.is_none(),
        exponents: texts(exponents),
        violated,
    };
    Ok(DatumAnswer { scaling, result, proofs })
}

/// The inequality that the exponents violate most, if they violate any.
fn test(
    star: &Representation,
    exponents: &[Number],
    setting: &Setting,
) -> Result<(Option<Inequality>, Option<Certificate>)> {
    let heaviest = setting.heaviest(star, &Datum::weights(exponents))?;
    let inequality = Inequality::of(&heaviest.spaces[0], star);
    Ok((
        Some(inequality).filter(|found| sign(&found.slack(exponents)) == Sign::Minus),
        heaviest.certificate,
    ))
}

/// By cutting planes: each vertex either is in the polytope, or gives an inequality that cuts it off.
fn polytope(star: &Representation, setting: &Setting) -> Result<(Outcome, Vec<Proof>)> {
    let intercept = |rows: &usize| Number::fraction(&star.dims[0].into(), &(*rows).into());
    // Each coordinate of a vertex is kept as a number, as text and for JSON.
    let maps = star.arrows.len();
    let require_room = |vertices: usize| {
        memory::require(vertices.saturating_mul(maps), 200, || {
            format!("a polytope of {vertices} vertices for {maps} maps")
        })
    };
    require_room(maps)?;
    let (mut polytope, mut cuts) =
        (Polytope::simplex(&star.dims[1..].iter().map(intercept).collect::<Vec<_>>()), Vec::new());
    // Simple fractions go first: they are cheap, and their cuts may remove the dear ones.
    while let Some(vertex) = polytope
        .vertices
        .iter_mut()
        .filter(|v| v.note.is_none())
        .min_by_key(|v| common_denominator(&v.point))
    {
        match test(star, &vertex.point, setting)? {
            (None, certificate) => vertex.note = Some(certificate),
            (Some(cut), certificate) => {
                let point = vertex.point.clone();
                require_room(2 * polytope.vertices.len())?;
                polytope.cut(|point| cut.slack(point));
                cuts.push((cut, point, certificate));
            }
        }
    }
    let (needed, mut proofs, mut inequalities, mut vertices) =
        (polytope.needed_cuts(), Vec::new(), Vec::new(), Vec::new());
    polytope.vertices.sort_by(|a, b| {
        let signs =
            a.point.iter().zip(&b.point).map(|(x, y)| sign(&minus(x, y)).cmp(&Sign::NoSign));
        signs.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
    });
    for vertex in polytope.vertices {
        vertices.push(texts(&vertex.point));
        proofs.extend(proof(
            format!("vertex{}", vertices.len()),
            &vertex.point,
            vertex.note.flatten(),
        ));
    }
    for ((cut, point, certificate), _) in cuts.into_iter().zip(needed).filter(|pair| pair.1) {
        inequalities.push(cut);
        proofs.extend(proof(format!("cut{}", inequalities.len()), &point, certificate));
    }
    Ok((Outcome::Polytope { vertices, inequalities }, proofs))
}

fn texts(numbers: &[Number]) -> Vec<String> {
    numbers.iter().map(Number::to_string).collect()
}

fn proof(label: String, exponents: &[Number], certificate: Option<Certificate>) -> Option<Proof> {
    Some(Proof {
        label,
        flag: format!("--exponents {}", texts(exponents).join(",")),
        certificate: certificate?,
    })
}

impl DatumAnswer {
    pub fn is_infinite(&self) -> bool {
        matches!(self.result, Outcome::Constant { finite: false, .. })
    }
}

impl fmt::Display for DatumAnswer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let n = self.scaling.dimension;
        let scaling = format!("{} = {n}", self.scaling.left_side());
        let line = |cut: &Inequality| {
            format!(
                "{} >= {}, from the subspace {}",
                cut.left_side(),
                cut.dimension,
                match span_text(&cut.basis, n) {
                    text if text.starts_with("spanned") => text,
                    text => format!("that is {}", text.replace("dimension", "of dimension")),
                }
            )
        };
        match &self.result {
            Outcome::Constant { finite: true, exponents, .. } => {
                writeln!(out, "the constant is finite for the exponents {}", tuple(exponents))
            }
            Outcome::Constant { exponents, violated, .. } => {
                let condition =
                    violated.as_ref().map_or(format!("{scaling}, the scaling condition"), line);
                writeln!(
                    out,
                    "the constant is infinite: the exponents {} violate\n  {condition}",
                    tuple(exponents)
                )
            }
            Outcome::Polytope { vertices, inequalities } => {
                match vertices.len() {
                    0 => writeln!(
                        out,
                        "the constant is finite for no exponents, as these conditions exclude all:"
                    )?,
                    _ => writeln!(out, "the constant is finite just for the exponents with")?,
                }
                writeln!(out, "  {scaling}, and no exponent below 0")?;
                inequalities.iter().try_for_each(|cut| writeln!(out, "  {}", line(cut)))?;
                vertices.iter().zip(1..).try_for_each(|(point, number)| {
                    writeln!(out, "vertex {number}: {}", tuple(point))
                })
            }
        }
    }
}
