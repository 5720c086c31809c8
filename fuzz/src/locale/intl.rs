//! Writes numbers and dates as `Intl` does in a few locales that differ in every way that matters
//! to the readers: signs, group sizes, digits, order, literals and halves of the day.

use std::rc::Rc;

use time::OffsetDateTime;

pub struct Conventions {
    pub tag: &'static str,
    zero: char,
    minus: &'static str,
    group: &'static str,
    group_size: usize,
    decimal: &'static str,
    /// `Y`, `M`, `D`, `H` (24 hours), `h` (12), `m`, `s` and `p` stand for parts.
    date: &'static str,
    time: &'static str,
    halves: [&'static str; 2],
}

const US: Conventions = Conventions {
    tag: "en-US",
    zero: '0',
    minus: "-",
    group: ",",
    group_size: 3,
    decimal: ".",
    date: "M/D/Y",
    time: "h:m:s\u{202f}p",
    halves: ["AM", "PM"],
};

const GERMAN: Conventions =
    Conventions { tag: "de-DE", group: ".", decimal: ",", date: "D.M.Y", time: "H:m:s", ..US };

pub const CONVENTIONS: &[Conventions] = &[
    US,
    GERMAN,
    Conventions { tag: "de-CH", group: "’", decimal: ".", ..GERMAN },
    Conventions { tag: "bg-BG", group: "\u{a0}", date: "D.M.Y г.", ..GERMAN },
    Conventions { tag: "en-IN", group_size: 2, date: "D/M/Y", halves: ["am", "pm"], ..US },
    Conventions {
        tag: "ko-KR", date: "Y. M. D.", time: "p h:m:s", halves: ["오전", "오후"], ..US
    },
    Conventions {
        tag: "ar-EG",
        zero: '٠',
        minus: "\u{61c}-",
        group: "٬",
        decimal: "٫",
        date: "D\u{200f}/M\u{200f}/Y",
        halves: ["ص", "م"],
        ..US
    },
];

#[derive(Default)]
pub(super) struct Options {
    pub style: Option<&'static str>,
    pub currency: Option<String>,
    pub currency_display: Option<&'static str>,
    pub minimum_fraction_digits: Option<u32>,
    pub maximum_fraction_digits: Option<u32>,
    pub calendar: Option<&'static str>,
    pub time_zone: Option<&'static str>,
    pub year: Option<&'static str>,
    pub month: Option<&'static str>,
    pub day: Option<&'static str>,
    pub weekday: Option<&'static str>,
    pub time_style: Option<&'static str>,
}

pub(super) fn relative_day(_: &str, days: i32) -> Option<String> {
    (days == 0).then(|| "today".into())
}

pub(super) fn lower(text: &str) -> String {
    text.to_lowercase()
}

pub(super) struct Part {
    pub kind: String,
    pub text: String,
}

pub(super) struct Format(&'static Conventions, Options);

impl Format {
    pub fn new(tag: &str, options: Options) -> Self {
        Self(CONVENTIONS.iter().find(|known| known.tag == tag).unwrap(), options)
    }

    pub fn text(&self, value: impl ToString) -> Option<String> {
        Some(self.take_apart(&value.to_string()).into_iter().map(|part| part.text).collect())
    }

    pub fn parts(&self, value: f64) -> Rc<[Part]> {
        self.take_apart(&value.to_string()).into()
    }

    pub fn part(&self, value: f64, kind: &str) -> Option<String> {
        self.parts(value).iter().find(|part| part.kind == kind).map(|part| part.text.clone())
    }

    fn take_apart(&self, value: &str) -> Vec<Part> {
        let parts = match self.1.time_zone {
            Some(_) => self.instant(value.parse().unwrap()),
            None => self.number(value),
        };
        let local = |letter: char| match letter.to_digit(10) {
            Some(digit) => char::from_u32(u32::from(self.0.zero) + digit).unwrap(),
            None => letter,
        };
        let part = |(kind, text): (&str, String)| Part {
            kind: kind.into(),
            text: text.chars().map(local).collect(),
        };
        parts.into_iter().map(part).collect()
    }

    fn number(&self, digits: &str) -> Vec<(&str, String)> {
        let Self(conventions, options) = self;
        let unsigned = digits.trim_start_matches('-');
        let (mut whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let (mut parts, mut size) = (Vec::new(), 3);
        while whole.len() > size {
            let (before, group) = whole.split_at(whole.len() - size);
            parts.extend([("integer", group.into()), ("group", conventions.group.into())]);
            (whole, size) = (before, conventions.group_size);
        }
        parts.push(("integer", whole.into()));
        parts.extend(options.currency.as_ref().map(|code| ("currency", code.replace("EUR", "€"))));
        parts.extend(digits.starts_with('-').then(|| ("minusSign", conventions.minus.into())));
        parts.reverse();

        let usual = if options.style.is_some() { 2 } else { 0 };
        let places = options.minimum_fraction_digits.unwrap_or(usual) as usize;
        let fraction = format!("{fraction:0<places$}");
        if !fraction.is_empty() {
            parts.extend([("decimal", conventions.decimal.into()), ("fraction", fraction)]);
        }
        parts
    }

    fn instant(&self, milliseconds: i64) -> Vec<(&str, String)> {
        let at = OffsetDateTime::from_unix_timestamp(milliseconds / 1000).unwrap();
        let pattern = match self.1.time_style {
            None => self.0.date.into(),
            Some("short") => self.0.time.replace(":s", ""),
            Some(_) => self.0.time.into(),
        };
        let part = |letter| match letter {
            'Y' => ("year", at.year().to_string()),
            'M' if matches!(self.1.month, Some("long" | "short")) => {
                ("month", at.month().to_string())
            }
            'M' => ("month", format!("{:02}", u8::from(at.month()))),
            'D' => ("day", format!("{:02}", at.day())),
            'H' => ("hour", format!("{:02}", at.hour())),
            'h' => ("hour", ((at.hour() + 11) % 12 + 1).to_string()),
            'm' => ("minute", format!("{:02}", at.minute())),
            's' => ("second", format!("{:02}", at.second())),
            'p' => ("dayPeriod", self.0.halves[usize::from(at.hour() / 12)].into()),
            _ => ("literal", letter.into()),
        };
        pattern.chars().map(part).collect()
    }
}
