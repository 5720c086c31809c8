use leptos_dataset_core::saga::*;

use crate::fake::{Fake, failure, lines};

fn order(fake: &Fake, item: &str, quantity: u32) -> Report<(), String> {
    fake.run(async |saga, fake| {
        saga.validate(
            Validation::new()
                .check(!item.is_empty(), "Item", "Choose an item.")
                .check(quantity < 100, "Quantity", "Order fewer than 100.")
                .check(quantity > 0, "Quantity", "Order at least one."),
        )?;
        saga.command(fake.step("order")).await
    })
}

#[test]
fn every_broken_check_is_reported_before_any_command_runs() {
    let fake = Fake::default();
    let report = order(&fake, "", 0);
    let errors = failure(&report).error().field_errors();
    assert_eq!(
        errors.map(|error| (error.field(), error.text())).collect::<Vec<_>>(),
        [("Item", "Choose an item."), ("Quantity", "Order at least one.")]
    );
    assert_eq!(report.history(), &History::default());
    assert!(fake.calls().is_empty());
}

#[test]
fn valid_input_goes_on_to_the_commands() {
    assert_eq!(lines(order(&Fake::default(), "tea", 1).history()), ["order: RunDone"]);
}

#[test]
fn errors_of_both_kinds_are_collected_from_branches() {
    let report = Fake::failing(&["a"]).run(async |saga, fake| {
        let check = async { saga.validate(Validation::new().check(false, "Item", "Unknown.")) };
        saga.parallel(check, saga.command(fake.step("a"))).await
    });
    let error = failure(&report).error();
    assert_eq!(error.field_errors().map(FieldError::field).collect::<Vec<_>>(), ["Item"]);
    assert_eq!(error.errors().collect::<Vec<_>>(), ["a failed"]);
    assert_eq!(error.to_string(), "Item: Unknown.; a failed");
}
