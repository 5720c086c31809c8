//! What the model allows with a field, as types. Each trait words the error for what it rules out.

/// A field that a page may write.
#[derive(Debug)]
pub enum Writable {}

/// A field that only the server writes.
#[derive(Debug)]
pub enum ReadOnly {}

/// The filters and sorts that a field allows.
#[derive(Debug)]
pub enum Queries<
    const EQUAL: bool,
    const UNEQUAL: bool,
    const ONE_OF: bool,
    const RANGE: bool,
    const STRICT: bool,
    const CONTAINS: bool,
    const SORT: bool,
> {}

#[diagnostic::on_unimplemented(
    message = "this field is read-only",
    label = "only the server writes it"
)]
pub trait MayWrite {}

#[diagnostic::do_not_recommend]
impl MayWrite for Writable {}

macro_rules! rules {
    ($($name:ident: $($before:ident)* [true] $($after:ident)* => $message:literal,)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "the model or the protocol rules it out")]
        pub trait $name {}

        #[diagnostic::do_not_recommend]
        impl<$(const $before: bool,)* $(const $after: bool,)*> $name for Queries<$($before,)* true, $($after,)*> {}
    )*};
}

rules! {
    MayEqual: [true] B C D E F G => "this field can't be compared with a value",
    MayDiffer: A [true] C D E F G => "this field can't be filtered with `ne`",
    MayBeOneOf: A B [true] D E F G => "this field can't be compared with a list of values",
    MayRange: A B C [true] E F G => "this field can't be filtered by a range",
    MayExceed: A B C D [true] F G => "this field can't be filtered with `gt` or `lt`",
    MayContain: A B C D E [true] G => "this field can't be searched for a text",
    MaySort: A B C D E F [true] => "this field can't be sorted by",
}
