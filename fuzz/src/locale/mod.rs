//! The components' readers and writers of numbers and dates, over a stand-in for `Intl`.

#[path = "../../../components/src/locale/clock.rs"]
mod clock;
#[path = "../../../components/src/locale/date.rs"]
mod date;
#[path = "../../../components/src/locale/digits.rs"]
mod digits;
mod intl;
#[path = "../../../components/src/locale/names.rs"]
mod names;
#[path = "../../../components/src/locale/number.rs"]
mod number;
#[path = "../../../components/src/locale/read.rs"]
mod read;
#[path = "../../../components/src/locale/show.rs"]
mod show;
#[path = "../../../components/src/locale/zone.rs"]
mod zone;

pub use intl::CONVENTIONS;

#[derive(Debug)]
pub struct Locale(pub &'static str);

impl Locale {
    fn tag(&self) -> &str {
        self.0
    }

    fn language(&self) -> &str {
        "en"
    }
}
