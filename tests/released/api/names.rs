//! Each name, by each path that exports it.

mod data_sets {
    use leptos_dataset::{
        Amount, AnyTransport, Choice, ClientBuilder, Collection, CommitError, Committed, Conflict,
        CustomProperty, DataSet, Date, Decimal, EntitySchema, ErpNet, Error, ErrorKind, Fetch,
        Field, FieldKind, Filter, FromValue, Graph, Key, LoadState, LocalFuture, Month,
        Multilingual, ODataClient, OffsetDateTime, Operation, OperationResult, Page, PageScope,
        PageScopeProps, Pending, Plain, PromptLevel, Protocol, Quantity, Query, Record,
        RecoveryState, RecoveryUser, Reference, Request, Response, RowId, Saving, Status, Time,
        Token, TokenRequest, Transport, UserPrompt, Uuid, Value, Violation, Workflow,
        try_use_client, use_client,
    };
}

mod sagas {
    use leptos_dataset::saga::{
        CancelHandle, Command, Failure, FieldError, History, Outcome, Query, Report, Runner, Saga,
        SagaError, SagaResult, SagaRun, SagaState, Step, StepEvent, StepEventKind, StepKind,
        StepStatus, Steps, UndoError, Validation, use_saga,
    };
}

mod components {
    use leptos_dataset_ui::{
        Amount, AnyTransport, Binding, Choice, ClientBuilder, Collection, Column, CommitError,
        Committed, Conflict, CustomProperty, DataGraph, DataGraphProps, DataSet, Date, Decimal,
        Editor, Editors, EntityList, EntityListProps, EntitySchema, ErpNet, Error, ErrorKind,
        Fetch, Field, FieldKind, Filter, FormSettings, FormSettingsProps, FromValue, Graph, Key,
        LineGrid, LineGridProps, LoadState, LocalFuture, Locale, Mode, Month, Multilingual,
        ODataClient, OffsetDateTime, Operation, OperationResult, Page, PageScope, PageScopeProps,
        Pending, Plain, PromptLevel, PromptSummary, PromptSummaryProps, PropertyComponent,
        PropertyComponentProps, PropertyGroup, PropertyGroupProps, Protocol, Quantity, Query,
        Record, RecordKey, RecoveryState, RecoveryUser, Reference, ReferencePicker,
        ReferencePickerProps, Request, Response, RowId, RowView, STYLESHEET, SagaProgress,
        SagaProgressProps, Saving, Sending, Status, Time, Token, TokenRequest, Transport,
        UserPrompt, Uuid, Value, Violation, Word, Words, Workflow, WorkflowBar, WorkflowBarProps,
        try_use_client, use_client, use_data_set, use_locale,
    };
}

mod sagas_of_components {
    use leptos_dataset_ui::saga::{
        CancelHandle, Command, Failure, FieldError, History, Outcome, Query, Report, Runner, Saga,
        SagaError, SagaResult, SagaRun, SagaState, Step, StepEvent, StepEventKind, StepKind,
        StepStatus, Steps, UndoError, Validation, use_saga,
    };
}

mod prelude {
    use leptos_dataset_ui::prelude::{
        Amount, Binding, Choice, Column, CommitError, Committed, DataError, DataGraph, DataSet,
        Date, Decimal, Editor, Editors, EntityList, EntitySchema, ErpNet, ErrorKind, FieldKind,
        Filter, FormSettings, Graph, IntoView, Key, LineGrid, LoadState, Locale, Mode,
        Multilingual, ODataClient, Operation, PageScope, Plain, PromptLevel, PromptSummary,
        PropertyComponent, PropertyGroup, Protocol, Quantity, Query, Reference, ReferencePicker,
        Saga, SagaProgress, SagaResult, SagaState, Saving, Sending, Signal, Status, Steps, Token,
        UserPrompt, Uuid, Value, Word, Words, Workflow, WorkflowBar, component, mount_to_body,
        use_client, use_data_set, use_locale, use_saga, view,
    };
}
