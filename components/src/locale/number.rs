//! Numbers as a locale writes them. Reading is strict, since a guess could be out by a thousand.

use leptos_dataset::Decimal;

use super::{
    Locale,
    digits::{is_digits, plain, without},
    intl::{Format, Options},
};

/// As many places as a [`Decimal`] can have.
const PLACES: u32 = 28;

/// What a price in a plain number may carry. A longer one comes before one that it holds.
const CURRENCIES: &str = "US$ CA$ AU$ NZ$ HK$ MX$ R$ A$ C$ $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₴ ₫ ₱ ฿ zł Kč kr. kr лв. лв lei Ft USD EUR GBP CHF JPY";

/// The currency that the text names.
pub(super) fn currency_in(text: &str) -> Option<&'static str> {
    CURRENCIES.split(' ').find(|currency| text.contains(currency))
}

struct Signs {
    decimal: char,
    group: char,
    /// The digits in each group but the last: two in India.
    group_size: usize,
}

impl Locale {
    fn signs(&self) -> Signs {
        let parts = Format::new(self.tag(), Options::default()).parts(1_234_567_890.5);
        let of = |kind: &'static str| parts.iter().filter(move |part| part.kind == kind);
        let sign = |kind, default| {
            of(kind).next().map_or(default, |part| plain(&part.text).chars().next().unwrap_or(' '))
        };
        let group_size = of("integer").nth(1).map_or(3, |part| part.text.chars().count());
        Signs { decimal: sign("decimal", '.'), group: sign("group", ','), group_size }
    }

    fn currency(&self, code: &str, display: &'static str) -> Format {
        let (style, currency) = (Some("currency"), Some(code.into()));
        let options =
            Options { style, currency, currency_display: Some(display), ..Options::default() };
        Format::new(self.tag(), options)
    }

    /// How many decimal places a currency usually shows.
    pub(super) fn currency_places(&self, code: &str) -> u32 {
        let parts = self.currency(code, "symbol").parts(1.0);
        let fraction = parts.iter().find(|part| part.kind == "fraction");
        fraction
            .map_or(if parts.is_empty() { 2 } else { 0 }, |part| part.text.chars().count() as u32)
    }

    /// Shows every digit, and at least `places` decimal places.
    pub(super) fn show_digits(&self, digits: String, places: u32) -> String {
        let options = Options {
            minimum_fraction_digits: Some(places),
            maximum_fraction_digits: Some(PLACES),
            ..Options::default()
        };
        Format::new(self.tag(), options).text(digits.as_str()).unwrap_or(digits)
    }

    pub(crate) fn show_number(&self, number: Decimal, places: u32) -> String {
        self.show_digits(number.to_string(), places)
    }

    pub(crate) fn decimal_mark(&self) -> char {
        self.signs().decimal
    }

    /// Changes only the decimal sign: the form that a spreadsheet reads.
    pub(super) fn ungrouped(&self, digits: &str) -> String {
        let decimal = self.signs().decimal;
        digits.chars().map(|letter| if letter == '.' { decimal } else { letter }).collect()
    }

    /// Turns typed text into OData's form. The field's own unit or currency may come with it.
    /// The number is multiplied by ten to the power of `shift`.
    pub(super) fn read_number(&self, text: &str, unit: Option<&str>, shift: i32) -> Option<String> {
        let (digits, exponent) = self.read_digits(text, unit)?;
        Some(match i32::from(exponent) + shift {
            0 => digits,
            exponent => format!("{digits}e{exponent}"),
        })
    }

    fn read_digits(&self, text: &str, unit: Option<&str>) -> Option<(String, i16)> {
        let text = plain(text);
        let mut affixes = Vec::new();
        if let Some(unit) = unit {
            let symbol = |display| self.currency(unit, display).part(1.0, "currency");
            let forms = [Some(unit.into()), symbol("symbol"), symbol("narrowSymbol")];
            affixes.extend(forms.iter().flatten().map(|form| plain(form)));
        }
        // The sign may stand inside or outside the unit: -€5 and €-5.
        let (is_negative, rest) = split_sign(&text);
        let rest = affixes.iter().find_map(|affix| without(rest, affix)).unwrap_or(rest);
        let (is_negative, rest) = if is_negative { (true, rest) } else { split_sign(rest) };
        // Accountants write zero as a dash.
        if is_negative && rest.is_empty() && text.contains('-') {
            return Some(("0".into(), 0));
        }
        let (rest, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
        let exponent = exponent.parse::<i16>().ok()?;

        let signs = self.signs();
        // The numeric keypad's point serves wherever it can't be a group sign.
        let is_decimal = |letter| letter == signs.decimal || (letter == '.' && signs.group != '.');
        let (whole, fraction) = rest.split_once(is_decimal).unwrap_or((rest, ""));
        let groups: Vec<_> = whole.split([signs.group, ' ', '\'']).collect();
        let is_grouped_well = match &groups[..] {
            [first, middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && middle.iter().all(|group| [3, signs.group_size].contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        let whole = groups.concat();
        let has_digits = !(whole.is_empty() && fraction.is_empty());
        let sign = if is_negative { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        (is_grouped_well && has_digits && is_digits(&whole) && is_digits(fraction))
            .then(|| (format!("{sign}0{whole}{point}{fraction}"), exponent))
    }
}

/// Accountants put a negative number in brackets, or the minus sign after it.
fn split_sign(text: &str) -> (bool, &str) {
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match bracketed.or_else(|| without(text, "-")) {
        Some(rest) => (true, rest.trim()),
        None => (false, text.strip_prefix('+').unwrap_or(text).trim()),
    }
}
