//! Sagas through their public API, on fakes. Slow calls wait at a gate that the test opens.

mod cancelling;
mod commands;
mod fake;
mod observing;
mod order_process;
mod parallel;
mod queries;
mod shop;
mod validation;
