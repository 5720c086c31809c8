//! `Batch`: the journal is the draft, and Save is one `$batch`.

mod doubt;
mod editing;
mod habits;
mod refusals;

use leptos_dataset_server::BatchForm;

use crate::rig::*;

const NOT_POSITIVE: &str = "Quantity must be greater than zero.";

fn rejection(outcome: Result<Committed, CommitError>) -> Vec<UserPrompt> {
    match outcome {
        Err(CommitError::Rejected(prompts)) => prompts,
        other => panic!("expected a rejection, got {other:?}"),
    }
}

/// A tab on a new order with these quantities, none of it saved.
async fn new_order(site: &Site, quantities: &[i32], configure: impl FnOnce(&mut Config)) -> Tab {
    let tab = site.tab(configure);
    tab.create(tab.root).await.unwrap();
    tab.put(tab.top, "Customer", key(3003));
    tab.put(tab.top, "DocumentDate", "2026-04-01");
    quantities.iter().for_each(|quantity| _ = tab.add_line(402, *quantity));
    tab
}

/// Each request of the last batch, which has to be JSON, as method, URL and body.
fn last_batch(tab: &Tab) -> Vec<serde_json::Value> {
    let mut batch: serde_json::Value = tab.net.bodies(Call::Commit).pop().unwrap().parse().unwrap();
    serde_json::from_value(batch["requests"].take()).unwrap()
}

fn json_batches() -> Settings {
    Settings { batch_form: BatchForm::Json, ..Settings::default() }
}
