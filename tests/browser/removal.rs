//! The grid's Remove, on rows that their parent may not own.

use crate::rig::{test, *};

const QUESTION: &str = "[role=alertdialog][open]";
const ANSWERS: &str = "[role=alertdialog] button";

#[test]
async fn an_owned_row_goes_unasked() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch] {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.click("Remove row 1").await;
        screen.has("[data-row]", 2).await;
        screen.has(QUESTION, 0).await;
    }
}

#[test]
async fn a_row_that_the_graph_owns_goes_unasked() {
    let shelf = Shelf::new();
    let screen = shelf.open(Graph::owned).await;
    screen.click("Remove row 1").await;
    shelf.wrote(&["DELETE Books(1)"]).await;
}

#[test]
async fn cancel_keeps_the_row_and_returns_focus() {
    let shelf = Shelf::new();
    let screen = shelf.open(|row| row).await;
    screen.click("Remove row 2").await;
    screen.shows(&format!("{QUESTION} strong"), "Remove row 2 from Books?").await;
    assert_eq!(screen.texts(ANSWERS), ["Cancel", "Unlink", "Delete"]);
    assert_eq!(document().active_element().unwrap().text_content().unwrap(), "Cancel");
    screen.click("Cancel").await;
    screen.has(QUESTION, 0).await;
    screen.has_focus_in("[title='Remove row 2']").await;
    screen.has_status("clean").await;
    assert_eq!((screen.all("[data-row]").len(), shelf.writes().len()), (2, 0));
}

#[test]
async fn unlink_keeps_the_record_and_focus_goes_to_the_next_row() {
    let shelf = Shelf::new();
    let screen = shelf.open(|row| row).await;
    screen.click("Remove row 1").await;
    screen.click("Unlink").await;
    shelf.wrote(&["DELETE Shelves(1)/Books/$ref"]).await;
    screen.shows(&input(&cell(0, "Title")), "Second").await;
    screen.has_focus_in("[title='Remove row 1']").await;
}

#[test]
async fn delete_deletes_the_record() {
    let shelf = Shelf::new();
    let screen = shelf.open(|row| row).await;
    screen.click("Remove row 2").await;
    screen.click("Delete").await;
    shelf.wrote(&["DELETE Books(2)"]).await;
    screen.has("[data-row]", 1).await;
}

#[test]
async fn a_protocol_that_cannot_unlink_offers_only_delete() {
    let shelf = Shelf::new().on_workflow();
    let screen = shelf.open(|row| row).await;
    screen.click("Remove row 1").await;
    screen.has(QUESTION, 1).await;
    assert_eq!(screen.texts(ANSWERS), ["Cancel", "Delete"]);
}

#[test]
async fn an_unsaved_row_goes_unasked() {
    let shelf = Shelf::new();
    let screen = shelf.open(|row| row).await;
    screen.click("Add row").await;
    screen.has("[data-row]", 3).await;
    screen.click("Remove row 3").await;
    screen.has("[data-row]", 2).await;
    assert_eq!((screen.all(QUESTION).len(), shelf.writes().len()), (0, 0));
}

#[test]
async fn the_question_goes_with_its_row() {
    let shelf = Shelf::new();
    let screen = shelf.open(|row| row).await;
    screen.click("Remove row 1").await;
    screen.has(QUESTION, 1).await;
    screen.record().collection("Books").rows()[0].delete();
    screen.has(QUESTION, 0).await;
    screen.has_focus_in(".lds-grid").await;
}

#[test]
async fn what_the_model_rules_out_is_not_offered() {
    let shelf = Shelf::new().restricting("Insert", "Insertable").restricting("Delete", "Deletable");
    let screen = shelf.open(|row| row).await;
    assert!(screen.all(".lds-grid-foot button").is_empty());
    screen.click("Remove row 1").await;
    screen.has(QUESTION, 1).await;
    assert_eq!(screen.texts(ANSWERS), ["Cancel", "Unlink"]);
    drop(screen);

    let screen = shelf.open(Graph::owned).await;
    assert!(screen.all("[title^=Remove]").is_empty());
}
