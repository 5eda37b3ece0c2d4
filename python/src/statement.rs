//! A statement, as `ncrank.Problem` holds it.

use crate::{errors, options};
use ncrank::Limits;
use ncrank::internal::generator_name;
use ncrank_certs::internal::{self, Meter};
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen, module = "ncrank._native")]
pub struct Statement(pub Arc<ncrank::Statement>);

impl From<ncrank::Statement> for Statement {
    fn from(statement: ncrank::Statement) -> Self {
        Self(Arc::new(statement))
    }
}

#[pymethods]
impl Statement {
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.cols())
    }

    fn field(&self) -> String {
        self.0.field().to_string()
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    /// Each with its polynomial.
    fn roots(&self) -> Vec<(&str, String)> {
        let roots = self.0.parts().roots().iter();
        roots.map(|root| (&*root.name, root.polynomial_text(self.0.field()))).collect()
    }

    fn parameters(&self) -> &[String] {
        self.0.parts().parameters()
    }

    fn is_identity(&self) -> bool {
        self.0.is_identity()
    }

    fn digest(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.digest())
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_string())
    }

    /// The `statement` of spec 7.4, so a pickle lasts as long as the certificate format does.
    fn encode(&self, py: Python<'_>) -> Vec<u8> {
        let mut bytes = Vec::new();
        py.detach(|| internal::encode(self.0.parts(), |piece| bytes.extend(piece)));
        bytes
    }
}

/// The inverse of `Statement.encode`. The limits were applied when the problem was first read.
#[pyfunction]
pub fn decode_statement(py: Python<'_>, bytes: &[u8]) -> PyResult<Statement> {
    let decoded = py.detach(|| internal::decode_statement(bytes, &Meter::new(&Limits::none(), 0)));
    decoded.map(Statement::from).map_err(|why| errors::input(format!("a damaged problem: {why}")))
}

/// The prime field inside a field, as `Q` or `GF(p)`, and the name of its generator.
#[pyfunction]
pub fn field_parts(name: &str) -> PyResult<(String, Option<String>)> {
    let reading = options::reading(Some(name))?;
    let generator = generator_name(&reading).map(String::from);
    Ok((reading.field.unwrap_or(ncrank::Field::Q).to_string(), generator))
}
