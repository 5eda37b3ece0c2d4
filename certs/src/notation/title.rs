//! Spec 8.4: a title above the matrix.

/// The first line of the text without its comment, if it is a title: it starts with a word and a
/// space, and has no sign that an entry or a row could use.
pub(super) fn title(text: &str) -> Option<&str> {
    let (line, below) = text.split_once('\n')?;
    let code = line.split('#').next().unwrap_or_default().trim_end_matches([',', ' ']).trim();
    let is_word = |word: &str| word.len() > 3 && word.chars().all(|c| c.is_ascii_alphabetic());
    let starts_with_word = code.split_once(' ').is_some_and(|(first, _)| is_word(first));
    let has_sign = code.contains([',', '+', '-', '*', '/', '^', '=', '[', ':', '\t']);
    // Without a comma below, this could be the first row of a table that uses spaces.
    (starts_with_word && !has_sign && below.contains(',')).then_some(code)
}

/// Refuses a title that names a finite field, a modulus or a characteristic. Skipping it would
/// turn the question into one over Q.
pub fn refuse_field_in(title: &str) -> Result<(), String> {
    let listed = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let spaced = title.to_lowercase().chars().fold(String::new(), |mut text, sign| {
        let starts_word = sign.is_numeric() != text.ends_with(char::is_numeric);
        text.extend(starts_word.then_some(' ').into_iter().chain([if sign.is_alphanumeric() {
            sign
        } else {
            ' '
        }]));
        text
    });
    let fillers = "a an the of with is in has having order size equal equals to";
    let words: Vec<_> =
        spaced.split_whitespace().filter(|word| !listed(fillers, word)).chain([""]).collect();
    let names_field = |pair: &[&str]| {
        let is_order = pair[1].starts_with(char::is_numeric) && !listed("0 1", pair[1])
            || listed("p ₚ prime two three four five seven eleven thirteen", pair[1]);
        let is_characteristic = pair[0] == "char"
            || pair[0].ends_with("teristic")
            || pair[0].ends_with("teristik")
            || pair[0].ends_with("téristique");
        listed("gf gfp fp fq zp 𝔽 zmod mod modulo modulus moduli finitefield", pair[0])
            || is_characteristic && !listed("0 zero matrix polynomial function vector", pair[1])
            || listed("field fields over prime f ff z zz ℤ integers residues", pair[0]) && is_order
            || pair == ["f", "q"]
            || listed("finite galois prime binary ternary residue", pair[0])
                && pair[1].starts_with("field")
    };
    match words.windows(2).any(names_field) {
        true => Err("this title seems to name a field, but a title is skipped: write the line `field: GF(p)`, or start it with `#`".into()),
        false => Ok(()),
    }
}
