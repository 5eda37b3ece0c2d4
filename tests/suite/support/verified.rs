//! The checker that is extracted from Coq. The variable NCRANK_VERIFIED names the program.

use super::programs::Folder;
use ncrank::Certificate;
use ncrank_check::internal::Claim;

/// What `ncrank-check` says, but for the sizes of the witness, of which the theorem does not speak.
pub fn claim(certificate: &Certificate) -> String {
    let claim = Claim { sizes: Default::default(), ..Claim::of(certificate) };
    let is_qualified = claim.verdict == Some("holds") && !claim.given.is_empty();
    claim.to_string().replace(
        ", digest ",
        if is_qualified { ", wherever it is defined, digest " } else { ", digest " },
    )
}

/// With the variable set, every certificate that the suite makes is a test of that checker too.
pub fn agrees_if_asked(bytes: &[u8], accepted: Option<&Certificate>) {
    if std::env::var_os("NCRANK_VERIFIED").is_some() {
        let folder = Folder::with(&[]);
        folder.save("proof.cbor", bytes);
        let (code, text) = accepted.map_or((1, "REJECTED".into()), |proof| (0, claim(proof)));
        folder.expect("$NCRANK_VERIFIED proof.cbor", code, &text);
    }
}
