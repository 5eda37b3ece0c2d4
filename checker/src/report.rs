//! What both programs say about one file, for people and as JSON.

use ncrank_certs::Certificate;
use ncrank_certs::internal::{declarations_text, identity_text};
use serde::Serialize;
use std::{collections::BTreeMap, fmt};

/// What a certificate claims.
#[derive(Serialize)]
pub struct Claim {
    pub ncrank: usize,
    pub rows: usize,
    pub cols: usize,
    pub field: String,
    pub dimension: usize,
    pub digest: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub identity: Option<String>,
    /// In format 2: the weights, or the lines that declare and define the names in the identity.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<String>,
    /// In format 2: the size of each dimension at the witness.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub sizes: BTreeMap<String, usize>,
}

impl Claim {
    pub fn of(certificate: &Certificate) -> Self {
        let (statement, ncrank) = (certificate.statement(), certificate.rank());
        let (mut given, mut identity) = (declarations_text(statement), None);
        if statement.is_identity() {
            given.extend(identity_text(statement));
            identity = given.pop();
        } else {
            given.truncate(1);
        }
        let sorts = statement.parts().shapes.iter().flat_map(|shapes| shapes.sorts.iter().cloned());
        Self {
            sizes: sorts.zip(certificate.sizes().into_iter().skip(1)).collect(),
            ncrank,
            rows: statement.rows(),
            cols: statement.cols(),
            field: statement.field().to_string(),
            dimension: certificate.dimension(),
            digest: statement.digest(),
            verdict: statement.is_identity().then_some(if ncrank == 0 { "holds" } else { "fails" }),
            identity,
            given,
        }
    }

    /// An identity can hold because its sides exist at few sizes, so the witness's are worth seeing.
    pub fn where_shown(&self) -> Option<String> {
        let sizes: Vec<_> =
            self.sizes.iter().map(|(sort, size)| format!("{sort} = {size}")).collect();
        let start = if self.verdict? == "holds" {
            "wherever it is defined, as it is for"
        } else {
            "as shown for"
        };
        (!sizes.is_empty()).then(|| format!("{start} {}", sizes.join(", ")))
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ncrank, rows, cols, field, digest, .. } = self;
        match self.identity.as_ref().zip(self.verdict) {
            Some((identity, verdict)) => write!(out, "the identity {identity} {verdict}")?,
            None => write!(out, "noncommutative rank {ncrank}, {rows} x {cols} matrix")?,
        }
        write!(out, " over {field}, ")?;
        match &self.given[..] {
            [] if self.identity.is_some() => out.write_str("for square matrices of one size, ")?,
            [] => {}
            lines => write!(out, "with {}, ", lines.join("; "))?,
        }
        if let Some(sizes) = self.where_shown() {
            write!(out, "{sizes}, ")?;
        }
        write!(out, "digest {digest}")
    }
}

/// One line of `--json`. `extra` holds the keys that only one of the programs has.
#[derive(Serialize)]
pub struct Report {
    pub file: String,
    pub status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(flatten)]
    pub claim: Option<Claim>,
    #[serde(flatten)]
    pub extra: serde_json::Map<String, serde_json::Value>,
}

impl Report {
    pub fn new(file: String, status: &'static str, outcome: Result<Claim, String>) -> Self {
        let reason = outcome.as_ref().err().cloned();
        Self { file, status, reason, claim: outcome.ok(), extra: serde_json::Map::new() }
    }

    pub fn json(&self) -> String {
        printable(&serde_json::to_string(self).expect("every key is text"))
    }
}

/// Text from a stranger, with everything that could move the cursor, end the line or reorder it
/// written as `\uXXXX`. JSON reads the same escapes.
pub fn printable(text: &str) -> String {
    let escape = |character: char| match character {
        ' '..='~' => character.to_string(),
        _ if character.escape_debug().len() == 1 => character.to_string(),
        _ => character.encode_utf16(&mut [0; 2]).iter().map(|u| format!("\\u{u:04x}")).collect(),
    };
    text.chars().map(escape).collect()
}
