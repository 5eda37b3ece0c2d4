//! Rule 7.2: numbers and arrays in CBOR. Everything else is encoded as its type is declared, with the
//! fields in the order of canonical CBOR: shorter keys first, then by bytes.

use crate::numbers::{Number, Words};
use ciborium::tag::Captured;
use num_traits::{One, Signed, ToPrimitive};
use serde::{Serialize, Serializer};
use std::io;

/// Gives the bytes to `take`, piece by piece.
pub fn encode(value: &impl Serialize, take: impl FnMut(&[u8])) {
    ciborium::into_writer(value, Pieces(take)).expect("no piece is refused");
}

struct Pieces<F>(F);

impl<F: FnMut(&[u8])> io::Write for Pieces<F> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        self.0(piece);
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (top, bottom) = self.parts();
        if !bottom.is_one() {
            Captured(Some(30), [Self::from(top), bottom.into()]).serialize(serializer)
        } else if let Some(small) = top.to_i128().filter(|n| (-1 << 64..1 << 64).contains(n)) {
            serializer.serialize_i128(small)
        } else {
            let (tag, size) = if top.is_negative() { (3, -top - 1u8) } else { (2, top) };
            Captured(Some(tag), Bytes(&size.to_bytes_be().1)).serialize(serializer)
        }
    }
}

impl Serialize for Words {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tag, bytes) = self.tagged();
        Captured(Some(tag), Bytes(bytes)).serialize(serializer)
    }
}
