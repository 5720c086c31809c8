//! The bytes of a part. They are written and read by one version of this crate, and never stored.

use std::sync::Arc;

use rust_decimal::Decimal;

use crate::{
    annotations::{DocumentReader, FieldGuide, Guided, SetGuide},
    model::schema::Twinning,
};

type TakeHints = fn(&mut Input<'_>) -> Guided<dyn FieldGuide>;

/// The code that a part's values refer to, as far as the page links it.
#[derive(Clone, Copy)]
pub(super) struct Links {
    pub hints: Option<TakeHints>,
    pub guide: Option<fn() -> Guided<dyn SetGuide>>,
    pub documents: Option<DocumentReader>,
    pub twinning: Option<Twinning>,
}

pub(super) struct Input<'a> {
    bytes: &'a [u8],
    links: Links,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8], links: Links) -> Self {
        Self { bytes, links }
    }

    pub fn links(&self) -> Links {
        self.links
    }

    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.bytes.split_off(..count).unwrap_or_default()
    }
}

/// The bytes, and which [`Links`] it takes to read them.
#[derive(Default)]
#[cfg_attr(target_arch = "wasm32", allow(dead_code))]
pub(super) struct Output {
    pub bytes: Vec<u8>,
    pub has_hints: bool,
    pub has_documents: bool,
    pub has_twins: bool,
}

pub(super) trait Coded {
    #[cfg_attr(target_arch = "wasm32", allow(dead_code))]
    fn put(&self, out: &mut Output);
    fn take(input: &mut Input<'_>) -> Self;
}

impl Coded for u8 {
    fn put(&self, out: &mut Output) {
        out.bytes.push(*self);
    }

    fn take(input: &mut Input<'_>) -> Self {
        input.bytes(1).first().copied().unwrap_or(0)
    }
}

impl Coded for bool {
    fn put(&self, out: &mut Output) {
        u8::from(*self).put(out);
    }

    fn take(input: &mut Input<'_>) -> Self {
        u8::take(input) != 0
    }
}

/// Seven bits to a byte, the lowest first.
impl Coded for u32 {
    fn put(&self, out: &mut Output) {
        let (low, rest) = (*self as u8 & 0x7f, self >> 7);
        (low | u8::from(rest > 0) << 7).put(out);
        if rest > 0 {
            rest.put(out);
        }
    }

    fn take(input: &mut Input<'_>) -> Self {
        match Self::from(u8::take(input)) {
            low @ ..0x80 => low,
            low => (low & 0x7f) | Self::take(input) << 7,
        }
    }
}

impl Coded for String {
    fn put(&self, out: &mut Output) {
        (self.len() as u32).put(out);
        out.bytes.extend(self.as_bytes());
    }

    fn take(input: &mut Input<'_>) -> Self {
        let length = u32::take(input) as usize;
        str::from_utf8(input.bytes(length)).unwrap_or("").into()
    }
}

impl Coded for Decimal {
    fn put(&self, out: &mut Output) {
        out.bytes.extend(self.serialize());
    }

    fn take(input: &mut Input<'_>) -> Self {
        Self::deserialize(input.bytes(16).try_into().unwrap_or_default())
    }
}

impl<T: Coded> Coded for Option<T> {
    fn put(&self, out: &mut Output) {
        self.is_some().put(out);
        self.iter().for_each(|it| it.put(out));
    }

    fn take(input: &mut Input<'_>) -> Self {
        bool::take(input).then(|| T::take(input))
    }
}

impl<T: Coded> Coded for Vec<T> {
    fn put(&self, out: &mut Output) {
        (self.len() as u32).put(out);
        self.iter().for_each(|it| it.put(out));
    }

    fn take(input: &mut Input<'_>) -> Self {
        let mut all = Self::new();
        for _ in 0..u32::take(input) {
            all.push(T::take(input));
        }
        all
    }
}

impl<T: Coded> Coded for Arc<T> {
    fn put(&self, out: &mut Output) {
        T::put(self, out);
    }

    fn take(input: &mut Input<'_>) -> Self {
        Self::new(T::take(input))
    }
}

impl<A: Coded, B: Coded> Coded for (A, B) {
    fn put(&self, out: &mut Output) {
        self.0.put(out);
        self.1.put(out);
    }

    fn take(input: &mut Input<'_>) -> Self {
        (A::take(input), B::take(input))
    }
}

/// Structs, by all their fields, and enums, by all their variants. The compiler asks for any that is added.
macro_rules! coded {
    () => {};
    (struct $name:ident { $($field:ident)* } $($rest:tt)*) => {
        impl Coded for $name {
            fn put(&self, out: &mut Output) {
                $(self.$field.put(out);)*
            }

            fn take(input: &mut Input<'_>) -> Self {
                Self { $($field: Coded::take(input)),* }
            }
        }
        coded!($($rest)*);
    };
    (enum $name:ident { $first:ident $(($own:ident))? $($variant:ident $(($value:ident))?)* } $($rest:tt)*) => {
        impl Coded for $name {
            fn put(&self, out: &mut Output) {
                let kinds = [matches!(self, Self::$first { .. }), $(matches!(self, Self::$variant { .. })),*];
                (kinds.iter().take_while(|is_own| !**is_own).count() as u8).put(out);
                match self {
                    Self::$first $(($own))? => { $($own.put(out);)? }
                    $(Self::$variant $(($value))? => { $($value.put(out);)? })*
                }
            }

            fn take(input: &mut Input<'_>) -> Self {
                let (at, mut next) = (u8::take(input), 1..);
                $(if Some(at) == next.next() {
                    $(let $value = Coded::take(input);)?
                    return Self::$variant $(($value))?;
                })*
                $(let $own = Coded::take(input);)?
                Self::$first $(($own))?
            }
        }
        coded!($($rest)*);
    };
}
pub(super) use coded;
