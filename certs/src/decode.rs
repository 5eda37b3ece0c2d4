//! Spec 7.4: from CBOR to values.
//!
//! Reading is lenient on purpose, and does not even look at most keys. `Certificate::decode` writes
//! back what was read and requires the same bytes, so the writer alone defines what is accepted.

use crate::certificate::{Factorization, Lower, Proof, Step, StepSubspace, Steps, Upper};
use crate::meter::Meter;
use crate::sparse::Sparse;
use crate::{Error, Field, Statement};
use ciborium_ll::{Decoder, Header};
use ncrank_kernel::Result;
use ncrank_kernel::calculus::{self, Entry, Factor, Multiple};
use ncrank_kernel::numbers::{Number, Numbers, Words};
use ncrank_kernel::scalars::Values;
use ncrank_kernel::statement::{
    Declared, Definition, Formula, Node, Parts, Product, Root, Scalars, Shape, Shapes, Terms,
};
use num_bigint::{BigInt, Sign};

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
}

pub(crate) trait Decode: Sized {
    fn decode(reader: &mut Reader) -> Result<Self>;
}

/// The `statement` of spec 7.4 alone.
pub fn decode_statement(bytes: &[u8], meter: &Meter) -> Result<Statement> {
    Statement::new(Reader { bytes, at: 0 }.read()?, meter)
}

impl<'a> Reader<'a> {
    pub fn read<T: Decode>(&mut self) -> Result<T> {
        T::decode(self)
    }

    fn fail<T>(&self, cause: &str) -> Result<T> {
        Err(Error::rejected("7.1", format!("{cause}, at byte {}", self.at)))
    }

    fn head(&mut self) -> Result<Header> {
        let mut decoder = Decoder::from(&self.bytes[self.at..]);
        match decoder.pull() {
            Ok(header) => {
                self.at += decoder.offset();
                Ok(header)
            }
            Err(ciborium_ll::Error::Io(_)) => self.fail("the file ends too early"),
            Err(_) => self.fail("malformed CBOR"),
        }
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let (Header::Bytes(Some(length)) | Header::Text(Some(length))) = self.head()? else {
            return self.fail("expected a string");
        };
        let Some(bytes) = self.bytes[self.at..].get(..length) else {
            return self.fail("the file ends too early");
        };
        self.at += length;
        Ok(bytes)
    }

    /// Skips a key, and reads its value.
    fn value<T: Decode>(&mut self) -> Result<T> {
        self.string().and_then(|_| self.read())
    }

    fn optional<T: Decode>(&mut self, key: &str) -> Result<Option<T>> {
        // At the end of a map, this looks at what follows it. No such key stands there.
        ({ *self }.string() == Ok(key.as_bytes())).then(|| self.value()).transpose()
    }

    /// The name of a choice, which stands alone or is the one key of a map.
    fn choice(&mut self) -> Result<&'a [u8]> {
        if let Header::Map(_) = { *self }.head()? {
            self.head()?;
        }
        self.string()
    }
}

/// Reads a map, whose keys are these fields in this order.
macro_rules! map {
    ($reader:ident, $($name:ident)::+ { $($field:ident $(: $value:expr)?),* }) => {{
        let Header::Map(_) = $reader.head()? else { return $reader.fail("expected a map") };
        $($name)::+ { $($field: map!($reader $(=> $value)?)),* }
    }};
    ($reader:ident) => { $reader.value()? };
    ($reader:ident => $value:expr) => { $value };
}

/// For each type, how it is read.
macro_rules! decode {
    (|$reader:ident| $($(for $free:ident)? impl $type:ty = $body:expr;)*) => {
        $(impl $(<$free: Decode>)? Decode for $type {
            fn decode($reader: &mut Reader) -> Result<Self> {
                Ok($body)
            }
        })*
    };
}

decode! { |r|
    impl u64 = if let Header::Positive(number) = r.head()? { number } else { r.fail("expected an integer")? };
    impl u32 = u32::try_from(r.read::<u64>()?).or_else(|_| r.fail("expected an integer below 2^32"))?;
    impl bool = r.head()? == Header::Simple(21);
    impl String = String::from_utf8(r.string()?.into()).or_else(|_| r.fail("a text is not UTF-8"))?;
    impl Field = {
        let field = r.read()?;
        Field::new(field).ok_or_else(|| Error::rejected("2.1", format!("{field} is no prime below 2^63")))?
    };
    for T impl Box<T> = Box::new(r.read()?);
    for T impl Vec<T> = match r.head()? {
        Header::Array(Some(count)) => (0..count).map(|_| r.read()).collect::<Result<_>>()?,
        _ => r.fail("expected an array")?,
    };
    impl BigInt = match r.head()? {
        Header::Positive(number) => number.into(),
        Header::Negative(number) => -BigInt::from(number) - 1u8,
        Header::Tag(2) => BigInt::from_bytes_be(Sign::Plus, r.string()?),
        Header::Tag(3) => BigInt::from_bytes_be(Sign::Minus, r.string()?) - 1u8,
        _ => r.fail("expected a number")?,
    };
    impl Number = match (*r, r.head()?) {
        (_, Header::Positive(short @ ..0x8000_0000_0000_0000)) => Number::Small(short as i64, 1),
        (_, Header::Tag(30)) => r.head().and_then(|_| Ok(Number::unreduced(r.read()?, r.read()?)))?,
        (start, _) => { *r = start; r.read::<BigInt>()?.into() }
    };
    impl Words = match r.head()? {
        Header::Tag(tag @ (64 | 69..=71)) => Words::from_tagged(tag, r.string()?.into()).map_or_else(|| r.fail("an array has a wrong width"), Ok)?,
        _ => r.fail("expected a packed array")?,
    };
    impl Numbers = r.head().and_then(|_| Numbers::from_codes(r.value()?, r.value()?).map_or_else(|| r.fail("numbers are miscoded"), Ok))?;

    impl Parts = map!(r, Parts { cols, rows, field, terms, shapes: r.optional("shapes")?, scalars: r.optional("scalars")?, formulas, variables });
    impl Terms = map!(r, Terms { col, row, variable, coefficient });
    impl Formula = map!(r, Formula { col, row, nodes });
    impl Node = match r.choice()? {
        b"number" => Node::Number(r.read()?),
        b"variable" => Node::Variable(r.read()?),
        b"scale" => Node::Scale(r.read()?),
        b"sum" => Node::Sum(r.read()?),
        b"product" => Node::Product(r.read()?),
        b"power" => Node::Power(r.read()?),
        b"inverse" => Node::Inverse,
        b"equals" => Node::Equals,
        b"transpose" => Node::Transpose,
        b"defined" => Node::Defined(r.read()?),
        b"block" => map!(r, Node::Block { cols, rows }),
        b"shape" => Node::Shape(map!(r, Shape { cols, rows }).into()),
        b"trace" => Node::Trace,
        b"determinant" => Node::Determinant,
        b"logarithm" => Node::Logarithm,
        b"pseudoinverse" => Node::Pseudoinverse,
        b"derivative" => Node::Derivative(r.read()?),
        b"gradient" => Node::Gradient(r.read()?),
        _ => r.fail("an unknown kind of node")?,
    };
    impl Shapes = map!(r, Shapes { cols, rows, sorts, weights, variables, assumptions: r.optional("assumptions")?.unwrap_or_default(), definitions });
    impl Scalars = map!(r, Scalars { roots, products, parameters });
    impl Root = map!(r, Root { name, polynomial });
    impl Product = map!(r, Product { roots, powers, variable });
    impl (u32, u32) = r.head().and_then(|_| Ok((r.read()?, r.read()?)))?;
    impl Values = map!(r, Values { modulus, polynomials });
    impl Declared = map!(r, Declared { cols, rows, symmetric });
    impl Definition = map!(r, Definition { name, nodes });

    impl Proof<Lower, Upper> = map!(r, Proof { rank, lower, upper });
    impl Lower = map!(r, Lower { cols, rows, sizes: r.optional("sizes")?, values: r.optional("values")?, witness: r.string().and_then(|_| r.fractions())?, dimension, factorization });
    impl Factorization = match r.choice()? {
        b"modular" => map!(r, Factorization::Modular { l, u, prime }),
        b"rational" => map!(r, Factorization::Rational { l, u, denominators: r.value().and_then(|q| r.integers(q))? }),
        b"evaluation" => Factorization::Evaluation,
        _ => r.fail("an unknown kind of factorization")?,
    };
    impl Upper = match r.choice()? {
        b"subspace" => map!(r, Upper::Subspace { left, right }),
        b"pit" => Upper::Pit(r.read()?),
        b"none" => Upper::None,
        b"steps" => Upper::Steps(map!(r, Steps { steps, formulas, subspaces })),
        b"polynomials" => map!(r, Upper::Polynomials { left, right, monomials }),
        _ => r.fail("an unknown kind of upper bound")?,
    };
    impl Step = map!(r, Step { col, row, vector, variable });
    impl StepSubspace = map!(r, StepSubspace { left, right, monomials: r.optional("monomials")? });
    impl Entry = map!(r, Entry { node, operands });
    impl Factor = map!(r, Factor { log, rows: r.optional("rows")? });
    impl Multiple = map!(r, Multiple { left, right, equation, transposed });
    impl calculus::Step = match r.choice()? {
        b"assumption" => calculus::Step::Assumption(r.read()?),
        b"law" => map!(r, calculus::Step::Law { name, formulas }),
        b"congruence" => map!(r, calculus::Step::Congruence { of, equation }),
        b"logarithm" => map!(r, calculus::Step::Logarithm { left, right, equation }),
        b"squares" => map!(r, calculus::Step::Squares { formula, equation }),
        b"commuting" => map!(r, calculus::Step::Commuting { equation, formulas }),
        b"algebra" => map!(r, calculus::Step::Algebra { left, right, terms }),
        _ => r.fail("an unknown kind of step")?,
    };
    impl Sparse<Words> = map!(r, Sparse { runs, starts, values, lengths });
    impl Sparse<Numbers> = map!(r, Sparse { runs, starts, values: r.value().and_then(|x| r.integers(x))?, lengths });
}

impl Reader<'_> {
    fn fractions(&mut self) -> Result<Sparse<Numbers>> {
        Ok(map!(self, Sparse { runs, starts, values, lengths }))
    }

    fn integers(&self, numbers: Numbers) -> Result<Numbers> {
        if numbers.others().iter().all(Number::is_integer) {
            Ok(numbers)
        } else {
            self.fail("expected integers")
        }
    }
}
