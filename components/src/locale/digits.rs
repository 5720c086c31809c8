//! Brings typed text to ASCII digits and signs, whatever keyboard or clipboard it came from.

/// The zero of each script's digits: full-width, Arabic, Persian, N'Ko, the Indic scripts, Thai,
/// Lao, Tibetan, Myanmar, Khmer and Ol Chiki.
const ZEROS: [u32; 19] = [
    0xFF10, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66,
    0xE50, 0xED0, 0xF20, 0x1040, 0x17E0, 0x1C50,
];

pub(crate) fn plain(text: &str) -> String {
    let plain = |letter: char| {
        let digit = |zero: &u32| char::from_digit(u32::from(letter).checked_sub(*zero)?, 10);
        Some(match letter {
            // Direction marks and zero-width spaces.
            '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{61C}' | '\u{FEFF}' => {
                return None;
            }
            '−' | '–' | '—' | '‑' | 'ー' => '-',
            '。' => '.',
            '’' => '\'',
            '٪' => '%',
            '！'..='～' => char::from_u32(u32::from(letter) - 0xFEE0)?,
            _ if letter.is_whitespace() => ' ',
            _ => ZEROS.iter().find_map(digit).unwrap_or(letter),
        })
    };
    text.chars().filter_map(plain).collect::<String>().trim().into()
}

/// The runs of digits.
pub(super) fn numbers(text: &str) -> Vec<&str> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter(|run| !run.is_empty()).collect()
}

pub(super) fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `text` without `affix` at its start or its end, in any ASCII letter case.
pub(super) fn without<'a>(text: &'a str, affix: &str) -> Option<&'a str> {
    let is_affix = |part: &str| !affix.is_empty() && part.eq_ignore_ascii_case(affix);
    let after = text.split_at_checked(affix.len()).filter(|(start, _)| is_affix(start));
    let before = || {
        let (rest, end) = text.split_at_checked(text.len().checked_sub(affix.len())?)?;
        is_affix(end).then_some(rest)
    };
    after.map(|(_, rest)| rest).or_else(before).map(str::trim)
}
