//! What both programs say about one file, for people and as JSON.

use ncrank_certs::Certificate;
use ncrank_kernel::Sentence;
use serde::Serialize;

/// What a certificate claims, and the size of its witness.
#[derive(Serialize)]
pub struct Claim {
    #[serde(flatten)]
    pub sentence: Sentence,
    pub dimension: usize,
}

impl Claim {
    /// This is only what the file says. What has been proved comes from the kernel.
    pub fn of(certificate: &Certificate) -> Self {
        let sizes: Vec<_> = certificate.sizes().into_iter().map(|size| size as u64).collect();
        let sentence = Sentence::new(
            &certificate.statement,
            certificate.rank,
            &sizes,
            certificate.is_by_steps(),
        );
        Self { sentence, dimension: certificate.dimension() }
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
