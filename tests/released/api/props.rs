//! Each component with its required props alone, and with all of them.

use std::time::Duration;

use leptos_dataset_ui::{
    AnyTransport, RecordKey, RecoveryUser, RowView, prelude::*, saga::SagaRun,
};

fn any<T>() -> T {
    unreachable!()
}

fn required() {
    let _ = view! { <PageScope protocol={any::<Protocol>()}>"child"</PageScope> };
    let _ = view! { <DataGraph graph={any::<Graph>()}>"child"</DataGraph> };
    let _ = view! { <FormSettings>"child"</FormSettings> };
    let _ = view! { <EntityList graph={any::<Graph>()} /> };
    let _ = view! { <LineGrid path="Lines" /> };
    let _ = view! { <PromptSummary /> };
    let _ = view! { <PropertyComponent path="Notes" /> };
    let _ = view! { <PropertyGroup /> };
    let _ = view! { <ReferencePicker binding={any::<Binding>()} /> };
    let _ = view! { <SagaProgress saga={any::<SagaRun>()} /> };
    let _ = view! { <WorkflowBar /> };
}

fn page_scope(
    protocol: impl Into<Protocol>,
    token: impl Into<Token>,
    recovery: impl Into<RecoveryUser>,
    transport: impl Into<AnyTransport>,
    leave_warning: impl Into<String>,
) {
    let (saving, timeout): (Saving, Duration) = any();
    let _ = view! {
        <PageScope protocol saving token recovery transport timeout warn_on_leave=false leave_warning>
            "child"
        </PageScope>
    };
}

fn data_graph(graph: Graph, key: impl Into<RecordKey>) {
    let _ = view! { <DataGraph graph key mode={any::<Mode>()}>"child"</DataGraph> };
    let _ = view! { <DataGraph graph={any::<Graph>()} mode={any::<Signal<Mode>>()}>"child"</DataGraph> };
}

fn form_settings(editors: Editors, sending: Sending) {
    let (locale, words): (Locale, Words) = any();
    let _ = view! { <FormSettings locale words editors sending stylesheet=false>"child"</FormSettings> };
    let (locale, words): (Signal<Locale>, Signal<Words>) = any();
    let _ = view! { <FormSettings locale words>"child"</FormSettings> };
}

fn entity_list(graph: Graph, filter: Filter, page_size: usize) {
    let _ = view! { <EntityList graph href="/orders" filter label="Orders" page_size /> };
    let (graph, filter, href, label): (Graph, Signal<Filter>, Signal<String>, String) = any();
    let _ = view! { <EntityList graph href filter label /> };
}

fn line_grid(
    path: impl Into<String>,
    columns: impl Into<Vec<Column>>,
    row_actions: impl Into<RowView>,
) {
    let (row_height, visible_rows, mode, data): (usize, usize, Mode, DataSet) = any();
    let _ = view! { <LineGrid path columns row_actions label="Lines" row_height visible_rows mode data /> };
    let (label, mode): (Signal<String>, Signal<Mode>) = any();
    let _ = view! { <LineGrid path="Lines" label mode /> };
}

fn property_component(path: String, editor: impl Into<Editor>, mode: Mode, data: DataSet) {
    let _ = view! { <PropertyComponent path label="Notes" editor mode data /> };
    let (path, label, mode): (Signal<String>, Signal<String>, Signal<Mode>) = any();
    let _ = view! { <PropertyComponent path label mode /> };
}

fn property_group(paths: impl Into<Vec<&'static str>>, title: Signal<String>) {
    let _ = view! { <PropertyGroup title="Order" paths>"child"</PropertyGroup> };
    let _ = view! { <PropertyGroup title paths=["Notes"] /> };
}

fn reference_picker(binding: Binding, filter: Filter) {
    let _ = view! { <ReferencePicker binding filter /> };
    let (binding, filter): (Binding, Signal<Filter>) = any();
    let _ = view! { <ReferencePicker binding filter /> };
}

fn workflow_bar(on_saved: Callback<Committed>, on_discarded: Callback<()>) {
    let _ = view! { <WorkflowBar on_saved on_discarded summary=false>"child"</WorkflowBar> };
    let _ = view! { <WorkflowBar on_saved=|_: Committed| () on_discarded=|()| () /> };
}
