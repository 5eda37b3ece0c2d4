//! Spec 8.1: from bytes to characters.

/// The text of a file as editors save it. Line ends become `\n`, and typographic signs become
/// their ASCII twins. A bad byte becomes U+FFFD, which only a comment may hold.
pub fn decode_text(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    let mut text = match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if !text.is_ascii() || text.contains('\r') {
        let plain = |character| match character {
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => ' ',
            '\u{2010}'..='\u{2013}' | '−' => '-',
            '·' | '×' | '⋅' | '∗' => '*',
            other => other,
        };
        text =
            text.trim_start_matches('\u{feff}').replace("\r\n", "\n").chars().map(plain).collect();
    }
    text
}
