//! What `leptos_dataset::service!` expands to.
//!
//! This crate is an implementation detail, pinned by exact version.

mod code;
mod input;
mod names;
mod types;

use proc_macro::TokenStream;
use syn::parse_macro_input;

use self::input::Input;

/// Takes `[Protocol product] "path" "Set" …`, in a module that has `__rt`.
#[proc_macro]
pub fn generate(tokens: TokenStream) -> TokenStream {
    let input = parse_macro_input!(tokens as Input);
    let generate = || {
        let (model, files) = input.read()?;
        let code = code::module(&model.plan(), input.protocol(), &files);
        code.parse()
            .map_err(|error| input.at_path(&format!("the generated code is not Rust: {error}")))
    };
    generate().unwrap_or_else(|error| error.into_compile_error().into())
}
