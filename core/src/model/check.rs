//! Checks a value against its field's limits, before it is sent.

use std::fmt;

use rust_decimal::Decimal;

use crate::model::{schema::Field, value::Value};

impl Field {
    /// Checks a value for presence, length, range and scale.
    pub fn check(&self, value: &Value) -> Result<(), Violation> {
        if self.required && value.same(&Value::Null) {
            return Err(Violation::Required);
        }
        let length = match value {
            Value::Text(text) => text.chars().count(),
            Value::Multilingual(texts) => {
                texts.iter().map(|(_, text)| text.chars().count()).max().unwrap_or(0)
            }
            _ => 0,
        };
        if let Some(limit) = self.max_length.filter(|limit| length > *limit as usize) {
            return Err(Violation::TooLong(limit));
        }
        if let Value::Double(number) = value {
            let nearest =
                |bound: &Decimal| bound.mantissa() as f64 / 10_i128.pow(bound.scale()) as f64;
            return self.check_range(|low| *number < nearest(low), |high| *number > nearest(high));
        }
        let Some(number) = value.number().map(|number| number.normalize()) else { return Ok(()) };
        if let Some(places) = self.scale.filter(|places| number.scale() > *places) {
            return Err(Violation::TooManyDecimals(places));
        }
        self.check_range(|low| number < *low, |high| number > *high)?;
        let digits = number.mantissa().unsigned_abs().checked_ilog10().map_or(0, |log| log + 1);
        let whole = digits.saturating_sub(number.scale());
        match self.precision.map(|precision| precision.saturating_sub(self.scale.unwrap_or(0))) {
            Some(limit) if whole > limit => Err(Violation::TooManyDigits(limit)),
            _ => Ok(()),
        }
    }

    fn check_range(
        &self,
        below: impl Fn(&Decimal) -> bool,
        above: impl Fn(&Decimal) -> bool,
    ) -> Result<(), Violation> {
        match (self.minimum.filter(below), self.maximum.filter(above)) {
            (Some(low), _) => Err(Violation::BelowMinimum(low)),
            (_, Some(high)) => Err(Violation::AboveMaximum(high)),
            _ => Ok(()),
        }
    }
}

/// How a value breaks its field's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// It is empty.
    Required,
    /// It has more characters than this.
    TooLong(u32),
    /// It has more decimal places than this.
    TooManyDecimals(u32),
    /// It has more digits before the decimal sign than this.
    TooManyDigits(u32),
    /// It is less than this.
    BelowMinimum(Decimal),
    /// It is more than this.
    AboveMaximum(Decimal),
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Required => f.write_str("a value is required"),
            Self::TooLong(limit) => write!(f, "at most {limit} characters are allowed"),
            Self::TooManyDecimals(limit) => write!(f, "at most {limit} decimal places are allowed"),
            Self::TooManyDigits(limit) => write!(f, "at most {limit} whole digits are allowed"),
            Self::BelowMinimum(limit) => write!(f, "the minimum is {limit}"),
            Self::AboveMaximum(limit) => write!(f, "the maximum is {limit}"),
        }
    }
}

impl std::error::Error for Violation {}
