//! An ErpNet order under the vendor's names: totals, units, locks, versions and choices.

use crate::rig::*;

#[test]
fn a_calculated_total_follows_every_edit_whatever_the_feed_says() {
    on_erpnet(async |site| {
        let tab = site.open_real(101, |_| {}).await;
        for (quantity, total) in [(3, "94.5"), (4, "107"), (5, "119.5")] {
            tab.put(tab.line(0), "Quantity", quantity);
            tab.flush().await.unwrap();
            assert_eq!(tab.shown(tab.top, "TotalLineAmount"), total);
        }
        tab.remove(tab.line(1)).await.unwrap();
        tab.settle().await;
        assert_eq!(tab.shown(tab.top, "TotalLineAmount"), "79.5");
    });
}

#[test]
fn a_calculated_total_follows_a_change_that_only_the_feed_tells_of() {
    on(Service::ErpNet, Settings { omit_calculated: true, ..Settings::default() }, async |site| {
        let tab = site.open_real(101, |_| {}).await;
        tab.edit(tab.top, "DocumentNotes", "Begun").await;
        wait(10_000).await;
        let line = format!("/api/domain/odata/Crm_Sales_SalesOrderLines({})", guid(201));
        let body = r#"{"Quantity":{"Value":3}}"#;
        site.in_transaction(&tab.workflow_id().unwrap(), "PATCH", &line, body).await;
        tab.settle().await;
        assert_eq!(tab.shown(tab.top, "TotalLineAmount"), "94.5");
    });
}

#[test]
fn children_are_sorted_here_by_line_number_or_as_the_graph_says() {
    on(Service::ErpNet, Settings { strict_expand: true, ..Settings::default() }, async |site| {
        assert_eq!(site.open_real(101, |_| {}).await.quantities(), ["2", "5", "4"]);
        let graph = Graph::new(site.orders())
            .collection("Lines", |line| line.property("Quantity").order_by("UnitPrice"));
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(101)).await;
        assert_eq!(tab.quantities(), ["4", "5", "2"]);
    });
}

#[test]
fn a_lines_unit_changes_by_its_reference_or_with_its_quantity_and_is_not_written_back() {
    on_erpnet(async |site| {
        let tab = site.open_real(101, |_| {}).await;
        let quantity = tab.field(tab.line(0), "Quantity").unwrap().unwrap();
        assert_eq!(quantity.unit_reference(), Some("QuantityUnit"));
        let units = Graph::new("General_Products_MeasurementUnits").property("Code");
        let units = tab.query(Query::new(units)).await.unwrap();
        let code = |unit: &&Record| unit.get::<String>("Code").unwrap();
        let other = units.records().iter().find(|unit| code(unit) != "pcs").unwrap();

        tab.put(tab.line(0), "QuantityUnit", other.reference().clone());
        tab.put(tab.line(0), "Quantity", 3);
        tab.put(tab.line(1), "Quantity", Quantity::new(6.into(), &code(&other)));
        tab.put(tab.top, "DocumentNotes", "Between");
        tab.put(tab.line(1), "Quantity", 7);
        tab.commit().await.unwrap();
        for (line, number) in [(0, 3), (1, 7)] {
            let value = |path| tab.value(tab.line(line), path).unwrap();
            assert_eq!(value("Quantity"), Quantity::new(number.into(), &code(&other)).into());
            assert_eq!(Reference::from_value(value("QuantityUnit")).unwrap().key(), other.key());
        }
    });
}

#[test]
fn a_released_order_and_its_lines_are_locked_with_the_reason() {
    for released_not_read_only in [false, true] {
        let settings = Settings { released_not_read_only, ..Settings::default() };
        on(Service::ErpNet, settings, async |site| {
            let tab = site.open_real(112, |_| {}).await;
            for (row, path) in [(tab.top, "DocumentNotes"), (tab.line(0), "Quantity")] {
                assert_eq!(tab.lock(row), Some(Lock::State("Released".into())));
                assert!(!tab.is_writable(row, path));
                let error = tab.set(row, path, "1".into()).await.unwrap_err();
                assert!(error.to_string().contains("its state is Released"), "{error}");
                assert_eq!(tab.remove(row).await.unwrap_err().kind(), ErrorKind::InvalidState);
            }
            tab.add(tab.top, "Lines").unwrap_err();
            assert_eq!((tab.net.count(Call::Any), tab.is_dirty()), (0, false));
            assert_eq!(site.open_real(101, |_| {}).await.lock(tab.top), None);
        });
    }
}

#[test]
fn an_action_takes_a_record_as_its_id_and_releasing_locks_the_order() {
    on_erpnet(async |site| {
        let statuses = "Systems_Documents_DocumentTypeUserStatuses";
        let tab = site.open_real(101, |_| {}).await;
        let change = |state| {
            Operation::action("ChangeState")
                .bound_to(site.orders(), key(101))
                .parameter("newState", state)
        };
        tab.call(change("Planned").parameter("userStatus", key(601))).await.unwrap();
        tab.call(change("Released").record_parameter("userStatus", statuses, guid(602)))
            .await
            .unwrap();
        let body = |state, status| {
            let link = format!("{statuses}({})", guid(status));
            format!(r#"{{"newState":"{state}","userStatus":{{"@odata.id":"{link}"}}}}"#)
        };
        assert_eq!(tab.net.bodies(Call::Action), [body("Planned", 601), body("Released", 602)]);
        tab.refresh(tab.root).await.unwrap();
        assert!(tab.lock(tab.line(0)).is_some());
    });
}

#[test]
fn a_draft_checks_the_orders_version_once_and_an_old_one_is_no_refusal() {
    on_erpnet(async |site| {
        let tab = site.open_real(101, |_| {}).await;
        site.change("OrderLines", 202, r#"{"Quantity":6}"#).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.line(0), "Quantity", 4).await;
        let bodies = tab.net.bodies(Call::Update);
        assert!(bodies[0].starts_with(r#"{"ObjectVersion":1,"#), "{bodies:?}");
        assert!(!bodies.last().unwrap().contains("ObjectVersion"), "{bodies:?}");
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [4.0, 6.0, 4.0]);
    });
}

#[test]
fn a_write_that_saves_at_once_never_overwrites_a_newer_version_unasked() {
    for foreign_errors in [false, true] {
        on(Service::ErpNet, Settings { foreign_errors, ..Settings::default() }, async |site| {
            let tab = site.open_real(101, |config| config.saving = Saving::Immediate).await;
            site.change("OrderLines", 202, r#"{"Quantity":6}"#).await;
            tab.edit(tab.line(0), "Quantity", 3).await;
            site.change("OrderLines", 203, r#"{"Quantity":9}"#).await;
            let error = tab.set(tab.line(2), "Quantity", 7.into()).await.unwrap_err();
            assert_eq!((error.kind(), tab.status()), (ErrorKind::Conflict, Status::Conflict));
            assert_eq!(site.saved_quantities().await, [3.0, 6.0, 9.0]);
        });
    }
}

#[test]
fn a_server_that_takes_no_version_in_a_body_gets_none_from_then_on() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = site.open_real(101, |_| {}).await;
        tab.net.next(Call::Update, Fault::answer(500, r#"{"message":"ObjectVersion ist fest."}"#));
        for notes in ["One", "Two"] {
            tab.put(tab.top, "DocumentNotes", notes);
            tab.commit().await.unwrap();
        }
        let later = [r#"{"DocumentNotes":"One"}"#, r#"{"DocumentNotes":"Two"}"#];
        assert_eq!(tab.net.bodies(Call::Update)[1..], later);
    });
}

#[test]
fn a_reference_is_cleared_with_null() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let graph = Graph::new(site.orders()).reference("Customer");
        let model = |body: &str| {
            body.replace(r#""Nullable":false"#, r#""Nullable":true"#)
                .replace(r#""RequiresUserInput":true"#, r#""RequiresUserInput":false"#)
        };
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        tab.net.next(Call::Schema, Fault::rewrite(model));
        let tab = tab.loaded(key(101)).await;
        drop(tab.set(tab.top, "Customer", Value::Null).await);
        assert_eq!(tab.net.bodies(Call::Update)[0], r#"{"ObjectVersion":1,"Customer":null}"#);
    });
}

#[test]
fn allowed_values_are_listed_searched_paged_and_can_be_set() {
    on_erpnet(async |site| {
        let tab = site.open_real(101, |_| {}).await;
        for path in ["CustomProperty_Priority", "CustomerPurchaseOrderNo"] {
            assert!(tab.field(tab.top, path).unwrap().unwrap().has_allowed_values());
            let all = tab.allowed_values(tab.top, path, "", 0, 50).await.unwrap();
            assert_eq!(tab.allowed_values(tab.top, path, "", 1, 1).await.unwrap(), all[1..2]);
            let text = all[1].value().to_string();
            let found = tab.allowed_values(tab.top, path, &text, 0, 50).await.unwrap();
            assert!(found.contains(&all[1]) && found.len() < all.len(), "{found:?}");
            assert_eq!(tab.allowed_values(tab.top, path, "it's (none)", 0, 5).await.unwrap(), []);
            tab.put(tab.top, path, all[1].value().clone());
            tab.commit().await.unwrap();
            assert_eq!(tab.shown(tab.top, path), text);
        }
    });
}

#[test]
fn a_new_order_has_allowed_values_before_its_first_edit() {
    on_erpnet(async |site| {
        let graph = Graph::new(site.orders()).property("CustomProperty_Priority");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        for _ in 0..2 {
            tab.create(tab.root).await.unwrap();
            let values = tab.allowed_values(tab.top, "CustomProperty_Priority", "", 0, 2).await;
            assert_eq!(values.unwrap().len(), 2);
            tab.dispose().await.unwrap();
        }
    });
}

#[test]
fn context_parameters_go_with_every_request() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let id = |number| guid(number).parse().unwrap();
        let protocol = ErpNet::new("/api/domain/odata/?culture=de")
            .role(id(9))
            .enterprise_company(id(1))
            .enterprise_company_location(id(2))
            .role(id(3));
        let tab = site.tab(|config| config.protocol = protocol.into());
        tab.load(tab.root, key(101)).await.unwrap();
        tab.put(tab.top, "Notes", "In context");
        tab.commit().await.unwrap();
        let names =
            ["CurrentEnterpriseCompanyId", "CurrentEnterpriseCompanyLocationId", "CurrentRoleId"];
        for Sent { request, .. } in tab.net.sent(Call::Any) {
            assert_eq!(names.map(|name| option(&request, name).unwrap()), [1, 2, 3].map(guid));
            assert_eq!(option(&request, "culture").unwrap(), "de");
        }
    });
}
