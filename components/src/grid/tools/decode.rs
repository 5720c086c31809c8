//! Turns a file's bytes into text. The browser has the code pages, so the bundle need not.

use web_sys::TextDecoder;

/// Each legacy encoding, with the languages in which Windows saves a CSV file so.
pub(super) const CODE_PAGES: [(&str, &str); 15] = [
    ("windows-1252", ""),
    ("windows-1250", "bs cs hr hu pl ro sk sl sq"),
    ("windows-1251", "be bg kk mk ru sr uk"),
    ("windows-1253", "el"),
    ("windows-1254", "az tr"),
    ("windows-1255", "he"),
    ("windows-1256", "ar fa ur"),
    ("windows-1257", "et lt lv"),
    ("windows-1258", "vi"),
    ("windows-874", "th"),
    ("shift_jis", "ja"),
    ("gb18030", "zh"),
    ("big5", ""),
    ("euc-kr", "ko"),
    ("macintosh", ""),
];

/// How a workbook starts, new or old, and a PDF.
const PACKED: [&[u8]; 3] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"%PDF"];

/// A file whose bytes do not tell its encoding.
#[derive(Clone)]
pub(super) struct Unmarked {
    pub bytes: std::sync::Arc<[u8]>,
    pub encoding: &'static str,
}

/// The Unicode encoding that the bytes show themselves to have.
pub(super) fn evident(bytes: &[u8]) -> Option<&'static str> {
    // Separators, digits and line ends have a zero byte in UTF-16, and nothing has in the others.
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|byte| **byte == 0).count();
    match bytes {
        [0xFF, 0xFE, ..] => Some("utf-16le"),
        [0xFE, 0xFF, ..] => Some("utf-16be"),
        _ if zeros(1) > bytes.len() / 20 && zeros(1) > zeros(0) => Some("utf-16le"),
        _ if zeros(0) > bytes.len() / 20 => Some("utf-16be"),
        _ => str::from_utf8(bytes).ok().map(|_| "utf-8"),
    }
}

pub(super) fn usual_for(language: &str) -> &'static str {
    let own =
        CODE_PAGES.iter().find(|(_, languages)| languages.split(' ').any(|it| it == language));
    own.unwrap_or(&CODE_PAGES[0]).0
}

/// `None` for what is no text, such as a workbook.
pub(super) fn decode(bytes: &[u8], encoding: &str) -> Option<String> {
    let text = TextDecoder::new_with_label(encoding).ok()?.decode_with_u8_array(bytes).ok()?;
    // Old programs pad cells with zeros, and end a file with Ctrl+Z.
    let text = text.trim_end_matches('\u{1a}').replace('\0', "");
    let controls = text.chars().filter(|it| *it < ' ' && !it.is_whitespace()).count();
    let is_packed = PACKED.iter().any(|start| bytes.starts_with(start));
    (!is_packed && controls <= text.len() / 25).then_some(text)
}
