//! Finds what separates the cells of a text, which nothing declares.

use super::{cells::is_number, heading};
use crate::{grid::column::Column, table_text};

pub(in crate::grid) type Table = Vec<Vec<String>>;

/// How many lines may stand above or below a table.
const MARGIN: usize = 5;

/// How many cells of the row have text.
pub(super) fn filled(row: &[String]) -> usize {
    row.iter().filter(|text| !text.trim().is_empty()).count()
}

/// Whether the row is a Markdown table's rule, or a code fence.
pub(super) fn is_frame(row: &[String]) -> bool {
    let is_rule = |text: &String| text.contains("---") && text.chars().all(|it| "-: ".contains(it));
    let is_fence = |text: &String| text.starts_with("```") || text.starts_with("~~~");
    row.first().is_some_and(is_fence) || row.iter().all(is_rule)
}

fn read(text: &str, separator: char) -> Table {
    let mut table = table_text::read(text, separator);
    // Markdown puts a bar at each end of a row too.
    for row in table.iter_mut().filter(|row| separator == '|' && row.len() > 2) {
        if row[0].is_empty() && row.last().is_some_and(String::is_empty) {
            row.pop();
            row.remove(0);
        }
    }
    table
}

/// The rows, if they are all as wide, but for a few lines at either end that the separator leaves whole.
fn body(table: &Table) -> Option<Vec<&Vec<String>>> {
    let rows: Vec<_> = table.iter().filter(|row| filled(row) > 0 && !is_frame(row)).collect();
    let first = rows.iter().position(|row| row.len() > 1)?;
    let last = rows.iter().rposition(|row| row.len() > 1)?;
    let (body, outside) = (&rows[first..=last], rows.len() - (last + 1 - first));
    let is_even = body.iter().all(|row| row.len() == body[0].len());
    (is_even && outside <= MARGIN && (outside == 0 || body.len() > outside)).then(|| body.into())
}

/// Whether the rows are cells, and not prose that happens to have the separator in each line.
fn is_table(text: &str, separator: char, rows: &[&Vec<String>]) -> bool {
    let is_prose = separator != '|'
        && text.matches(separator).count() == text.matches(&format!("{separator} ")).count();
    let has_numbers = (0..rows[0].len()).any(|at| rows.iter().all(|row| is_number(&row[at])));
    !is_prose || has_numbers
}

/// `columns` are those that a heading may name. `is_whole` tells whether a line is a value for
/// the first cell as it stands, such as `1,5` or `Apr 3, 2026`.
pub(super) fn split(text: &str, columns: &[Column], is_whole: &dyn Fn(&str) -> bool) -> Table {
    let text = text.trim_start_matches('\u{feff}');
    // Excel's own way to declare it. Its line stays, so that the rows keep their numbers.
    if let Some(separator) = text.strip_prefix("sep=").and_then(|rest| rest.chars().next())
        && separator.is_ascii()
        && text[5..].starts_with(['\r', '\n'])
    {
        return read(&text[5..], separator);
    }
    let separators = ['\t', ';', '|', ','].into_iter().filter(|it| text.contains(*it));
    let mut tables: Vec<_> = separators.map(|it| (it, read(text, it))).collect();
    let has_heading =
        |table: &Table| heading::find(table, columns).is_some_and(|it| it.named() > 1);
    let lines = table_text::read(text, '\t');
    let is_split = |(separator, table): &(char, Table)| match separator {
        '\t' => table.iter().any(|row| row.len() > 1),
        _ => {
            body(table).is_some_and(|rows| is_table(text, *separator, &rows))
                && !lines.iter().all(|line| filled(line) == 0 || is_whole(&line[0]))
        }
    };
    let chosen = tables.iter().position(|(_, table)| has_heading(table));
    chosen.or_else(|| tables.iter().position(is_split)).map_or(lines, |at| tables.swap_remove(at).1)
}
