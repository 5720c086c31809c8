//! Writes records as the CSV text that Excel opens rightly in the user's locale.

use leptos_dataset::{Field, FieldKind, Record, Value};

use crate::{
    list::criteria::Columns,
    locale::{Locale, is_no_date, is_numeric, to_local},
    table_text::write_cell,
    words::{Phrase, Words},
};

/// Excel shows a longer number with an exponent.
const LONGEST_NUMBER: usize = 11;

pub(super) struct Csv {
    columns: Columns,
    locale: Locale,
    words: Words,
    has_decimal_comma: bool,
    separator: char,
    text: String,
}

fn has_unit(field: &Field) -> bool {
    matches!(field.kind(), FieldKind::Amount | FieldKind::Quantity)
}

/// Whether Excel would turn this text into a number or a date, and lose its zeros or its form.
fn is_code(text: &str) -> bool {
    let is_kept = !text.starts_with('0')
        && text.len() <= LONGEST_NUMBER
        && text.bytes().all(|it| it.is_ascii_digit());
    text.starts_with(|it: char| it.is_ascii_digit())
        && text.len() < 255
        && text.bytes().all(|it| it.is_ascii_digit() || b" .,:/-+eE%".contains(&it))
        && !is_kept
}

impl Csv {
    pub fn new(columns: Columns, locale: Locale, words: Words) -> Self {
        let has_decimal_comma = locale.decimal_mark() == ',';
        // The Swiss have a decimal point, and the semicolon all the same.
        let has_semicolon =
            has_decimal_comma || ["-CH", "-LI"].iter().any(|it| locale.tag().contains(it));
        let separator = if has_semicolon { ';' } else { ',' };
        let mut labels = Vec::new();
        for (_, field) in &columns {
            labels.push(write_cell(field.label(), separator));
            labels.extend(
                has_unit(field)
                    .then(|| write_cell(&words.say(Phrase::UnitOf, &[field.label()]), separator)),
            );
        }
        // Without the byte order mark, Excel takes the file for the system's code page.
        let mut csv =
            Self { columns, locale, words, has_decimal_comma, separator, text: "\u{feff}".into() };
        csv.end_line(&labels);
        csv
    }

    fn end_line(&mut self, cells: &[String]) {
        self.text += &cells.join(&self.separator.to_string());
        self.text += "\r\n";
    }

    pub fn add(&mut self, record: &Record) {
        let mut cells = Vec::new();
        for (path, field) in &self.columns {
            let look = record.look(path).cloned().unwrap_or_default();
            let value = record.get::<Value>(path).filter(|_| !look.is_hidden()).unwrap_or_default();
            cells.push(self.typed(field, &value).unwrap_or_else(|| {
                match look.arrange(self.locale.show(field, &value, &self.words)) {
                    text if is_code(&text) => format!("\"=\"\"{text}\"\"\""),
                    text => write_cell(&text, self.separator),
                }
            }));
            cells.extend(
                has_unit(field).then(|| write_cell(value.unit().unwrap_or(""), self.separator)),
            );
        }
        self.end_line(&cells);
    }

    /// The cell for a value that Excel is to take as a number, a date or a time.
    fn typed(&self, field: &Field, value: &Value) -> Option<String> {
        let seconds = |time: leptos_dataset::Time| {
            format!("{:02}:{:02}:{:02}", time.hour(), time.minute(), time.second())
        };
        let number = match value {
            _ if value.is_null() || is_no_date(value) || field.kind() == FieldKind::Password => {
                return Some(String::new());
            }
            Value::Date(_) => return Some(value.to_string()),
            Value::Time(time) => return Some(seconds(*time)),
            Value::DateTime(instant) => {
                let clock = if field.is_wall_clock() { *instant } else { to_local(*instant)? };
                let (day, is_day) = (
                    Value::Date(clock.date()),
                    field.is_wall_clock() && clock.time().as_hms() == (0, 0, 0),
                );
                return Some(if is_day {
                    day.to_string()
                } else {
                    format!("{day} {}", seconds(clock.time()))
                });
            }
            Value::Double(number) if number.is_finite() => value.to_string(),
            _ if field.kind() == FieldKind::Percent => {
                format!("{}%", value.number()?.checked_mul(100.into())?.normalize())
            }
            _ => value.number().filter(|_| is_numeric(field.kind()))?.to_string(),
        };
        Some(if self.has_decimal_comma { number.replace('.', ",") } else { number })
    }

    pub fn finish(self) -> String {
        self.text
    }
}
