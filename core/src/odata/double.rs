//! Doubles to and from text. In a browser JavaScript does it, since Rust's own code and tables for
//! this would be a twentieth of an app's download.

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod host {
    pub fn parse(text: &str) -> Option<f64> {
        Some(js_sys::parse_float(text))
    }

    pub fn write(number: f64) -> String {
        let text = js_sys::Number::from(number).to_string_with_radix(10).map(String::from);
        text.unwrap_or_default().replace('+', "")
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod host {
    pub fn parse(text: &str) -> Option<f64> {
        text.parse().ok()
    }

    /// With an exponent where JavaScript has one.
    pub fn write(number: f64) -> String {
        match number.abs() {
            0.0 => "0".into(),
            1e-6..1e21 => number.to_string(),
            _ => format!("{number:e}"),
        }
    }
}

pub(super) use host::{parse, write};
