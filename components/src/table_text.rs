//! Cells as the text that spreadsheets exchange: a separator between cells, line ends between rows.

/// Any text is some table. A quote that is never closed is just a quote.
pub(crate) fn read(text: &str, separator: char) -> Vec<Vec<String>> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    // Spreadsheets end the last row too.
    let mut rest = text.strip_suffix('\n').unwrap_or(&text);
    let (mut rows, mut row, ends) = (Vec::new(), Vec::new(), [separator, '\n']);
    // People pad the other separators with spaces.
    let is_padding = |letter| letter == ' ' && separator != '\t';
    loop {
        let quoted = quoted(rest.trim_start_matches(is_padding))
            .map(|(cell, after)| (cell, after.trim_start_matches(is_padding)))
            .filter(|(_, after)| after.is_empty() || after.starts_with(ends));
        let (cell, after) = quoted.unwrap_or_else(|| {
            let (cell, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            (cell.trim_matches(is_padding).into(), after)
        });
        row.push(unguarded(&cell).into());
        if !after.starts_with(separator) {
            rows.push(std::mem::take(&mut row));
        }
        match after.get(1..) {
            Some(next) => rest = next,
            None => return rows,
        }
    }
}

/// Without what keeps a spreadsheet from running it as a formula, or reading a code as a number.
fn unguarded(cell: &str) -> &str {
    let code = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let text = cell.strip_prefix('\'').filter(|text| looks_like_formula(text));
    code.filter(|code| !code.contains('"')).or(text).unwrap_or(cell)
}

fn quoted(text: &str) -> Option<(String, &str)> {
    let (mut cell, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        cell += part;
        match after.strip_prefix('"') {
            Some(more) => (cell, rest) = (cell + "\"", more),
            None => return Some((cell, after)),
        }
    }
}

pub(crate) fn write_cell(text: &str, separator: char) -> String {
    let guard = if looks_like_formula(text) { "'" } else { "" };
    // Unquoted, a byte order mark would be taken for the clipboard's own, and dropped.
    match text.contains([separator, '\t', '\r', '\n', '"', '\u{feff}']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}

pub(crate) fn write(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| write_cell(text, '\t');
    let lines: Vec<_> =
        rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t")).collect();
    // A single cell may be pasted into a text box. More need the last line end, or an empty last row is lost.
    lines.join("\r\n") + if rows.len() > 1 { "\r\n" } else { "" }
}

/// Such text goes out behind an apostrophe, which [`read`] takes off again. A negative number is safe.
fn looks_like_formula(text: &str) -> bool {
    let text = text.trim_start_matches(|letter: char| letter == '\'' || letter.is_whitespace());
    let is_number = |digits: &str| {
        digits.chars().all(|letter| letter.is_ascii_digit() || ".,%".contains(letter))
    };
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !text.strip_prefix('-').is_some_and(is_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_that_starts_with_a_byte_order_mark_keeps_it() {
        let table = [vec!["\u{feff}=1+1".to_owned()]];
        assert_eq!(read(&write(&table), '\t'), table);
    }
}
