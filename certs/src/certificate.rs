//! Spec 7: the certificate, and its strict encoding. Every struct lists its fields in the
//! order of canonical CBOR: shorter keys first, then by bytes.

use crate::decode::Reader;
use crate::limits::{Limit, Limits};
use crate::meter::Meter;
use crate::sparse::Sparse;
use crate::{Error, Statement, require};
use ncrank_kernel::calculus;
use ncrank_kernel::numbers::{Numbers, Words};
use ncrank_kernel::scalars::Values;
use ncrank_kernel::statement::{Parts, encode};
use serde::Serialize;

/// Every version starts so: an array of four items, the first of which is the text "ncrank".
pub const MAGIC: &[u8] = b"\x84\x66ncrank";
const NEWEST: u64 = 3;

/// A statement, a claimed rank, and evidence for both bounds. Decoding does not check the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    #[doc(hidden)]
    pub statement: Statement,
    #[doc(hidden)]
    pub rank: u32,
    #[doc(hidden)]
    pub lower: Lower,
    #[doc(hidden)]
    pub upper: Upper,
}

#[derive(Serialize)]
pub(crate) struct Proof<L, U> {
    pub rank: u32,
    pub lower: L,
    pub upper: U,
}

/// Spec 4: a point at which a minor of the matrix does not vanish.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Lower {
    /// The pivot columns J and rows I.
    pub cols: Words,
    pub rows: Words,
    /// For a shaped identity, the size of each named sort.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sizes: Option<Vec<u32>>,
    /// For a matrix with parameters, their values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// The matrices p1, p2, ..., stacked from top to bottom.
    pub witness: Sparse<Numbers>,
    pub dimension: u32,
    pub factorization: Factorization,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Factorization {
    /// The minor is L*R modulo the prime.
    Modular { l: Sparse<Words>, u: Sparse<Words>, prime: u64 },
    /// The minor is L*R over Q, once each row of R is divided by its denominator.
    Rational { l: Sparse<Numbers>, u: Sparse<Numbers>, denominators: Numbers },
    /// Spec 12: there is no minor. The checker evaluates the statement at the witness.
    Evaluation,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(clippy::large_enum_variant, reason = "a certificate has only one")]
pub enum Upper {
    /// Spec 5: the rows of `left` are those of Y, and the rows of `right` are the columns of U.
    Subspace { left: Sparse<Numbers>, right: Sparse<Numbers> },
    /// Spec 6: the transcript of the identity test.
    Pit(Vec<Step>),
    /// Spec 5: as `Subspace`, with a column for each index and each monomial in the scalars.
    Polynomials { left: Sparse<Numbers>, right: Sparse<Numbers>, monomials: Vec<Vec<u32>> },
    /// A shaped identity that fails needs no upper bound.
    None,
    /// Spec 13.
    Steps(Steps),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Steps {
    pub steps: Vec<calculus::Step>,
    pub formulas: Vec<calculus::Entry>,
    /// One for each step of algebra.
    pub subspaces: Vec<StepSubspace>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct StepSubspace {
    pub left: Sparse<Numbers>,
    pub right: Sparse<Numbers>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monomials: Option<Vec<Vec<u32>>>,
}

/// An earlier vector, and the letter applied to it: an entry of a variable's generic matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Step {
    pub col: u32,
    pub row: u32,
    pub vector: u32,
    pub variable: u32,
}

impl Certificate {
    /// What the certificate is about.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The noncommutative rank that it claims.
    pub fn rank(&self) -> usize {
        self.rank as usize
    }

    /// The size of each sort at the witness, the dimension 1 first.
    #[doc(hidden)]
    pub fn sizes(&self) -> Vec<usize> {
        let weights = self.statement.parts().shapes.as_ref().map_or(&[1][..], |s| &s.weights);
        let named = self.lower.sizes.as_deref().unwrap_or(weights).iter();
        let d = self.lower.dimension as usize;
        [1].into_iter().chain(named.map(|size| d.saturating_mul(*size as usize))).collect()
    }

    /// The size of the witness matrices. For an identity with shapes it is the largest size, and for
    /// a weighted matrix the factor by which the sizes exceed the weights.
    pub fn dimension(&self) -> usize {
        self.lower.sizes.iter().flatten().fold(self.lower.dimension, |most, size| most.max(*size))
            as usize
    }

    /// Whether the evidence is that of format 3, which speaks of real matrices.
    #[doc(hidden)]
    pub fn is_by_steps(&self) -> bool {
        self.lower.factorization == Factorization::Evaluation
    }

    /// The bytes of the certificate's file.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode_in_pieces(|piece| bytes.extend(piece));
        bytes
    }

    fn encode_in_pieces(&self, take: impl FnMut(&[u8])) {
        let Self { statement, rank, lower, upper } = self;
        let format = if self.is_by_steps() || statement.parts().scalars.is_some() {
            3
        } else {
            1 + u8::from(statement.parts().shapes.is_some())
        };
        encode(&("ncrank", format, statement.parts(), Proof { rank: *rank, lower, upper }), take);
    }

    /// Reads a certificate's file. It accepts only the bytes that [`Certificate::encode`] writes.
    pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Self, Error> {
        Self::decode_metered(bytes, &Meter::new(limits, bytes.len()))
    }

    #[doc(hidden)]
    pub fn decode_metered(bytes: &[u8], meter: &Meter) -> Result<Self, Error> {
        meter.allow(Limit::Bytes, bytes.len() as u64)?;
        require!("7.1", bytes.starts_with(MAGIC), "this is not an ncrank certificate");
        let mut reader = Reader { bytes, at: MAGIC.len() };
        let is_unsigned = bytes.get(reader.at).is_some_and(|head| head >> 5 == 0);
        require!("7.1", is_unsigned, "the format has no number");
        let version: u64 = reader.read()?;
        if version > NEWEST {
            let advice = format!("this program reads formats up to {NEWEST}; install a newer one");
            return Err(Error::OverLimit(format!("the file has format {version}, and {advice}")));
        }
        let parts: Parts = reader.read()?;
        let Proof { rank, lower, upper } = reader.read()?;
        let Lower { sizes, values, .. } = &lower;
        let is_of_format_1 =
            sizes.is_none() && matches!(upper, Upper::Subspace { .. } | Upper::Pit(_));
        let is_later = parts.shapes.is_some() || parts.scalars.is_some();
        require!("7.1", is_later || is_of_format_1, "format 1 has no such evidence");
        let has_use = parts.scalars.is_some() || values.is_none();
        require!("7.1", has_use, "only a matrix with scalars has values for them");
        let are_integers = lower.witness.values.others().iter().all(|x| x.is_integer());
        let is_earlier = are_integers && !parts.needs_steps() && !matches!(upper, Upper::Steps(_));
        let is_by_steps = lower.factorization == Factorization::Evaluation;
        require!(
            "7.1",
            is_by_steps || is_earlier,
            "only format 3 has steps, their nodes, and fractions in a witness"
        );
        let statement = Statement::new(parts, meter)?;
        let certificate = Self { statement, rank, lower, upper };

        // The reader forgives much. Only one spelling is ever written back.
        let (mut same, mut agree) = (0, true);
        certificate.encode_in_pieces(|piece| {
            if agree {
                let rest = &bytes[same..];
                let common = || rest.iter().zip(piece).take_while(|(a, b)| a == b).count();
                agree = rest.starts_with(piece);
                same += if agree { piece.len() } else { common() };
            }
        });
        require!("7.1", agree && same == bytes.len(), "the file is not canonical at byte {same}");
        Ok(certificate)
    }
}
