//! State and transition messages, and warnings under strict handling.

use super::*;

#[test]
fn a_state_message_shows_at_its_field_until_it_is_met_and_comes_back_with_the_draft() {
    on_sap(async |site| {
        let first = site.open().await;
        first.edit(first.line(1), "Quantity", -1).await;
        let said = first.prompt_texts(first.line(1), "Quantity");
        assert_eq!((said.len(), first.prompts().len()), (1, 1));

        let tab = site.open().await;

        assert_eq!(tab.prompt_texts(tab.line(1), "Quantity"), said);
        assert!(matches!(tab.save().await, Err(CommitError::Rejected(_))));
        tab.settle().await;
        assert_eq!(tab.prompts().len(), 1);
        tab.edit(tab.line(1), "Quantity", 1).await;
        assert_eq!(tab.prompts().len(), 0);
    });
}

#[test]
fn a_transition_message_comes_with_the_save() {
    on_sap_with(Settings { transition_messages: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.put(tab.top, "Notes", "Mine");

        let saved = tab.save().await.unwrap();

        assert_eq!(
            saved.prompts().iter().map(UserPrompt::level).collect::<Vec<_>>(),
            [PromptLevel::Info]
        );
        assert_eq!(*tab.prompts(), *saved.prompts());
    });
}

#[test]
fn warnings_hold_save_back_until_they_are_accepted_for_these_very_edits() {
    on_sap_with(Settings { strict_warnings: true, ..Settings::default() }, async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(2), "Quantity", 900).await;

        let Err(CommitError::Unconfirmed(warnings)) = tab.save().await else {
            panic!("{:?}", tab.prompts())
        };
        assert!(warnings[0].text().contains("in stock") && tab.awaits_confirmation());
        assert_eq!(warnings[0].row(), tab.row_id(tab.line(2)));

        tab.put(tab.line(2), "Quantity", 901);
        assert!(matches!(tab.save_confirmed().await, Err(CommitError::Unconfirmed(_))));
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0]);
        tab.save_confirmed().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 901.0]);
    });
}

#[test]
fn the_messages_header_of_a_write_is_shown_on_plain_and_batch_too() {
    let header = r#"[{"code":"X","message":"Cut short.","target":"Notes","numericSeverity":3}]"#;
    let with_header = Fault::Rewrite(Rc::new(move |reply| match reply.header("Content-Type") {
        Some(form) if form.contains("multipart") => {
            let body = reply
                .body()
                .replace("200 OK\r\n", &format!("200 OK\r\nsap-messages: {header}\r\n"));
            Response::new(200, body).with_header("Content-Type", form)
        }
        _ => reply.with_header("sap-messages", header),
    }));
    for service in [Service::Plain, Service::Batch] {
        on(service, Settings::default(), async |site| {
            let tab = site.open().await;
            tab.net.next(Call::Update, with_header.clone());
            tab.put(tab.line(1), "Notes", "Mine");

            tab.save().await.unwrap();

            let prompts = tab.prompts_at(tab.line(1), "Notes");
            assert_eq!(
                (prompts[0].text(), prompts[0].level()),
                ("Cut short.", PromptLevel::Warning)
            );
        });
    }
}
