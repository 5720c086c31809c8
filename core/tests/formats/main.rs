//! The readers of CSDL and of primitive values: our own cases, random ones, and the OASIS ones.
#![cfg(not(target_arch = "wasm32"))]

mod cases;
mod csdl;
mod oasis_csdl;
mod oasis_values;
mod properties;
