//! Spec 2.2: which characters make a name, and which names look alike.

use std::collections::BTreeMap;

/// Latin and Greek letters. The ranges are fixed, so that no Unicode update changes a verdict.
pub(crate) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, 'µ' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ž' | 'Α'..='Ρ' | 'Σ'..='ϵ' | 'ℓ')
}

pub(crate) fn continues_name(character: char) -> bool {
    is_letter(character) || matches!(character, '0'..='9' | '_' | '₀'..='₉')
}

/// A letter, then letters, digits or `_`.
pub fn is_name(name: &str) -> bool {
    name.starts_with(is_letter)
        && name.chars().all(continues_name)
        && name.len() <= 255
        && name != "inv"
}

/// Each character in the first row can be taken for the one below it.
const TWINS: [&str; 2] = [
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧϒϜϺονρυχκĸϲϳıµϐßϵϑϕϰϱϴĐΪΫόϊ₀₁₂₃₄₅₆₇₈₉",
    "ABEZHIKMNOPTYXYFMovpuxkkcjiμββεθφkpΘÐÏŸóï0123456789",
];

/// A warning for the first few pairs of different names that look alike.
pub fn look_alikes<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let twin = |sign: char| {
        TWINS[0]
            .chars()
            .zip(TWINS[1].chars())
            .find(|pair| pair.0 == sign)
            .map_or(sign, |pair| pair.1)
    };
    let spelt = |name: &str| {
        let code_points: Vec<_> =
            name.chars().map(|sign| format!("U+{:04X}", sign as u32)).collect();
        format!("{name} ({})", code_points.join(" "))
    };
    let (mut by_look, mut pairs) = (BTreeMap::<String, &str>::new(), Vec::new());
    for name in names.clone().filter(|name| !name.is_ascii()) {
        pairs.push((*by_look.entry(name.chars().map(twin).collect()).or_insert(name), name));
    }
    pairs.extend(
        names.filter(|name| name.is_ascii()).filter_map(|name| Some((name, *by_look.get(name)?))),
    );
    pairs.sort();
    pairs.dedup();
    let warning = |(a, b): (&str, &str)| {
        format!("{} and {} look alike, but are different names", spelt(a), spelt(b))
    };
    pairs.into_iter().filter(|(a, b)| a != b).take(10).map(warning).collect()
}
