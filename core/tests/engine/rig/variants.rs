//! Runs one test against each way that a server may behave.

use std::panic::{AssertUnwindSafe, catch_unwind};

use leptos_dataset_server::BatchForm;

use super::{Service, Settings, Site, run};

type Switch = (&'static str, fn(&mut Settings));

const ERPNET: &[Switch] = &[
    ("poll_takes_slot", |settings| settings.poll_takes_slot = true),
    ("rejected_commit_kills", |settings| settings.rejected_commit_kills = true),
    ("bare_changes", |settings| settings.bare_changes = true),
    ("no version check", |settings| settings.check_version = false),
    ("terse and strict", |settings| {
        settings.omit_calculated = true;
        (settings.strict_expand, settings.version_moves_in_draft) = (true, true);
    }),
    ("other spellings", |settings| {
        (settings.errors_nested, settings.string_numbers) = (true, true);
        (settings.absolute_ids, settings.sliding) = (true, true);
    }),
];

const WORKFLOW: &[Switch] = &[
    ("keep_last_valid", |settings| settings.keep_last_valid = true),
    ("bare_400", |settings| settings.bare_400 = true),
    ("strict_index", |settings| settings.strict_index = true),
    ("no version check", |settings| settings.check_version = false),
    ("other spellings", |settings| {
        (settings.messages_map, settings.messages_camel_case) = (true, true);
        (settings.first_index, settings.expired_status) = (1, 500);
        (settings.absolute_ids, settings.sliding) = (true, true);
    }),
];

const PLAIN: &[Switch] = &[
    ("patch_no_content", |settings| settings.patch_no_content = true),
    ("absolute_ids", |settings| settings.absolute_ids = true),
];

const BATCH: &[Switch] = &[
    ("JSON", |settings| settings.batch_form = BatchForm::Json),
    ("server_keys", |settings| settings.server_keys = true),
    ("no_etags", |settings| settings.no_etags = true),
    ("other spellings", |settings| {
        (settings.patch_no_content, settings.absolute_ids) = (true, true);
        settings.repeatable = true;
    }),
];

const SAP: &[Switch] = &[("draft_uuid", |settings| settings.draft_uuid = true)];

/// The defaults, each switch alone, and all of them together.
fn variants(service: Service, base: &Settings) -> Vec<(&'static str, Settings)> {
    let switches = [ERPNET, WORKFLOW, PLAIN, BATCH, SAP][service as usize];
    let with = |switches: &[Switch]| {
        let mut settings = base.clone();
        switches.iter().for_each(|(_, turn)| turn(&mut settings));
        settings
    };
    let single = switches.iter().map(|switch| (switch.0, with(&[*switch])));
    let every = (switches.len() > 1).then(|| ("every switch", with(switches)));
    [("defaults", with(&[]))].into_iter().chain(every).chain(single).collect()
}

fn on_each(services: &[Service], base: &Settings, test: &dyn Fn(Service, Settings)) {
    let mut failed = Vec::new();
    for &service in services {
        for (name, settings) in variants(service, base) {
            eprintln!("--- {service:?}, {name}");
            if catch_unwind(AssertUnwindSafe(|| test(service, settings))).is_err() {
                failed.push(format!("{service:?}, {name}"));
            }
        }
    }
    assert!(failed.is_empty(), "failed on: {}", failed.join("; "));
}

/// One server, with exactly these settings.
pub fn on(service: Service, settings: Settings, test: impl AsyncFn(Site)) {
    run(async { test(Site::new(service, settings)).await });
}

pub fn on_variants_of(services: &[Service], base: Settings, test: impl AsyncFn(Site)) {
    on_each(services, &base, &|service, settings| on(service, settings, &test));
}

pub fn on_batch_with(base: Settings, test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::Batch], base, test);
}

pub fn on_batch(test: impl AsyncFn(Site)) {
    on_batch_with(Settings::default(), test);
}

pub fn on_erpnet(test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::ErpNet], Settings::default(), test);
}

pub fn on_sap_with(base: Settings, test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::Sap], base, test);
}

pub fn on_sap(test: impl AsyncFn(Site)) {
    on_sap_with(Settings::default(), test);
}

/// The protocols whose drafts are the server's transactions: they end with the page, and hold any record.
pub fn on_transactions_with(base: Settings, test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::ErpNet, Service::Workflow], base, test);
}

pub fn on_transactions(test: impl AsyncFn(Site)) {
    on_transactions_with(Settings::default(), test);
}

/// The protocols whose drafts end with the page.
pub fn on_passing_drafts(test: impl AsyncFn(Site)) {
    let services = [Service::ErpNet, Service::Workflow, Service::Batch];
    on_variants_of(&services, Settings::default(), test);
}

/// The protocols that can change a record of any set, and make one at once.
pub fn on_any_set(test: impl AsyncFn(Site)) {
    let services = [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch];
    on_variants_of(&services, Settings::default(), test);
}

/// The protocols whose drafts are on the server.
pub fn on_server_drafts_with(base: Settings, test: impl AsyncFn(Site)) {
    on_variants_of(&[Service::ErpNet, Service::Workflow, Service::Sap], base, test);
}

pub fn on_server_drafts(test: impl AsyncFn(Site)) {
    on_server_drafts_with(Settings::default(), test);
}

/// The protocols that send each edit as it is made.
pub fn on_live(test: impl AsyncFn(Site)) {
    let services = [Service::ErpNet, Service::Workflow, Service::Plain, Service::Sap];
    on_variants_of(&services, Settings::default(), test);
}

/// Every protocol that has a Save.
pub fn on_drafts(test: impl AsyncFn(Site)) {
    let services = [Service::ErpNet, Service::Workflow, Service::Batch, Service::Sap];
    on_variants_of(&services, Settings::default(), test);
}

pub fn on_all(test: impl AsyncFn(Site)) {
    let services =
        [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch, Service::Sap];
    on_variants_of(&services, Settings::default(), test);
}
