//! The macros that an app writes.

/// Makes a module of typed sets, fields, enums and actions from a copy of a service's metadata.
///
/// ```text
/// service!(mod sales: ErpNet = "model");
/// service!(pub mod erp: Batch::business_central = "model/erp.xml", ["salesOrders", "items"]);
/// ```
///
/// After the colon stands the protocol, or the constructor of a product's. The path starts at the
/// crate's `Cargo.toml`, and names a CSDL file or a folder of ERP.net schemas. A list of sets keeps
/// the code to those and the rows of their collections.
///
/// | In the module | What it is |
/// |---|---|
/// | `at(root)` | The protocol, with no reader of metadata |
/// | `Orders::Notes` | A [`Path`](crate::checked::Path), named as the service names the field |
/// | `Orders::Release` | An action. Its methods take the arguments, and it converts into an [`Operation`](crate::Operation). |
/// | `Orders::Record` | A [`Typed`](crate::Typed) record of the set |
/// | `enums::State` | An enum |
#[macro_export]
macro_rules! service {
    ($visibility:vis mod $name:ident: $protocol:ident $(:: $product:ident)? = $path:literal $(, [$($set:literal),* $(,)?])? $(,)?) => {
        /// The service's model.
        #[allow(nonstandard_style, dead_code, unused_imports, clippy::all, clippy::pedantic, rustdoc::all)]
        $visibility mod $name {
            use $crate::checked::generated as __rt;
            $crate::checked::generated::generate!([$protocol $($product)?] $path $($($set)*)?);
        }
    };
}

/// A [`Graph`](crate::Graph) whose names are checked, and that brings its part of the model along.
///
/// ```text
/// graph!(sales::Orders { Customer { Email }, Notes, Lines { Product, Quantity }.order_by(LineNo) })
/// ```
///
/// Braces after a reference or collection name the fields behind it. `.order_by(Field)`,
/// `.owned()` and `.paged()` may follow them.
#[macro_export]
macro_rules! graph {
    (@path [$($module:ident)+] $name:ident) => { $($module::)+$name };
    (@use [$($module:ident)+] $name:ident) => { use $($module::)+$name; };
    (@beneath [$($module:ident)+] $name:ident $fields:tt $($options:tt)*) => {
        $crate::graph!(@select [$($module)+ $name] $fields $($options)*)
    };
    (@select $module:tt { $($name:ident $({ $($inner:tt)* } $(.$option:ident $with:tt)*)?),* $(,)? } $(.$own:ident($($by:tt)?))*) => {{
        let __select = $crate::checked::generated::Select::<$crate::graph!(@path $module Set)>::new()
            $(.field($crate::graph!(@path $module $name)) $(.beneath(
                $crate::graph!(@path $module $name),
                $crate::graph!(@beneath $module $name { $($inner)* } $(.$option $with)*),
            ))?)*;
        // With the bare token as the argument, an error points at the user's token.
        $(let __select = { $($crate::graph!(@use $module $by);)? __select.$own($($by)?) };)*
        __select
    }};
    ($($module:ident)::+ { $($fields:tt)* } $(.$option:ident $with:tt)*) => {
        $crate::graph!(@select [$($module)+] { $($fields)* } $(.$option $with)*).finish()
    };
}

/// The names of some fields of one set, checked: `paths!(sales::Orders { Customer, Notes })`.
///
/// It is for props that take a list of names, since paths of different types make no array.
#[macro_export]
macro_rules! paths {
    (@names $module:tt $($name:ident)*) => { [$($crate::graph!(@path $module $name).first_name()),*] };
    ($($module:ident)::+ { $($name:ident),* $(,)? }) => { $crate::paths!(@names [$($module)+] $($name)*) };
}
