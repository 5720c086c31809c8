//! What `leptos-dataset-ui` adds.

use super::*;

fn workflow_bar_view(props: WorkflowBarProps) -> impl IntoView {
    WorkflowBar(props)
}

mod workflow_bar_props {
    use super::*;

    fn fields(this: WorkflowBarProps) {
        let _: Option<Callback<Committed>> = this.on_saved;
        let _: Option<Callback<()>> = this.on_discarded;
        let _: bool = this.summary;
        let _: Option<Children> = this.children;
    }

    fn traits()
    where
        WorkflowBarProps: Send + Unpin + Props,
    {
    }
}

mod binding {
    use super::*;

    fn data(this: Binding) -> DataSet {
        Binding::data(this)
    }

    fn field(this: Binding) -> Arc<Field> {
        Binding::field(this)
    }

    fn value(this: Binding) -> Value {
        Binding::value(this)
    }

    fn get<T: FromValue>(this: Binding) -> Option<T> {
        Binding::get::<T>(this)
    }

    fn set(this: Binding, value: impl Into<Value>) -> Pending<()> {
        Binding::set(this, value)
    }

    fn text(this: Binding) -> String {
        Binding::text(this)
    }

    fn type_text(this: Binding, text: String) {
        Binding::type_text(this, text)
    }

    fn enter(this: Binding) -> bool {
        Binding::enter(this)
    }

    fn revert(this: Binding) {
        Binding::revert(this)
    }

    fn attributes(this: Binding) -> AnyAttribute {
        Binding::attributes(this)
    }

    fn traits()
    where
        Binding: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug,
    {
    }
}

fn data_graph_view(props: DataGraphProps) -> impl IntoView {
    DataGraph(props)
}

mod data_graph_props {
    use super::*;

    fn fields(this: DataGraphProps) {
        let _: Graph = this.graph;
        let _: RecordKey = this.key;
        let _: Signal<Mode> = this.mode;
        let _: ChildrenFn = this.children;
    }

    fn traits()
    where
        DataGraphProps: Send + Sync + Unpin + Props,
    {
    }
}

mod mode {
    use super::*;

    fn variants(this: Mode) -> Mode {
        match this {
            Mode::Edit => Mode::Edit,
            Mode::View => Mode::View,
            later => later,
        }
    }

    fn traits()
    where
        Mode: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

mod record_key {
    use super::*;

    fn traits()
    where
        RecordKey: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + From<Key>
            + From<Signal<Key>>
            + From<Memo<Key>>
            + From<RwSignal<Key>>
            + From<ReadSignal<Key>>
            + From<Option<Key>>
            + From<Signal<Option<Key>>>
            + From<Memo<Option<Key>>>
            + From<RwSignal<Option<Key>>>
            + From<ReadSignal<Option<Key>>>
            + From<Uuid>
            + From<Signal<Uuid>>
            + From<Memo<Uuid>>
            + From<RwSignal<Uuid>>
            + From<ReadSignal<Uuid>>
            + From<Option<Uuid>>
            + From<Signal<Option<Uuid>>>
            + From<Memo<Option<Uuid>>>
            + From<RwSignal<Option<Uuid>>>
            + From<ReadSignal<Option<Uuid>>>
            + From<String>
            + From<Signal<String>>
            + From<Memo<String>>
            + From<RwSignal<String>>
            + From<ReadSignal<String>>
            + From<Option<String>>
            + From<Signal<Option<String>>>
            + From<Memo<Option<String>>>
            + From<RwSignal<Option<String>>>
            + From<ReadSignal<Option<String>>>
            + From<&'static str>
            + From<Signal<&'static str>>
            + From<Memo<&'static str>>
            + From<RwSignal<&'static str>>
            + From<ReadSignal<&'static str>>
            + From<Option<&'static str>>
            + From<Signal<Option<&'static str>>>
            + From<Memo<Option<&'static str>>>
            + From<RwSignal<Option<&'static str>>>
            + From<ReadSignal<Option<&'static str>>>
            + From<i32>
            + From<Signal<i32>>
            + From<Memo<i32>>
            + From<RwSignal<i32>>
            + From<ReadSignal<i32>>
            + From<Option<i32>>
            + From<Signal<Option<i32>>>
            + From<Memo<Option<i32>>>
            + From<RwSignal<Option<i32>>>
            + From<ReadSignal<Option<i32>>>
            + From<i64>
            + From<Signal<i64>>
            + From<Memo<i64>>
            + From<RwSignal<i64>>
            + From<ReadSignal<i64>>
            + From<Option<i64>>
            + From<Signal<Option<i64>>>
            + From<Memo<Option<i64>>>
            + From<RwSignal<Option<i64>>>
            + From<ReadSignal<Option<i64>>>
            + From<u32>
            + From<Signal<u32>>
            + From<Memo<u32>>
            + From<RwSignal<u32>>
            + From<ReadSignal<u32>>
            + From<Option<u32>>
            + From<Signal<Option<u32>>>
            + From<Memo<Option<u32>>>
            + From<RwSignal<Option<u32>>>
            + From<ReadSignal<Option<u32>>>
            + From<u64>
            + From<Signal<u64>>
            + From<Memo<u64>>
            + From<RwSignal<u64>>
            + From<ReadSignal<u64>>
            + From<Option<u64>>
            + From<Signal<Option<u64>>>
            + From<Memo<Option<u64>>>
            + From<RwSignal<Option<u64>>>
            + From<ReadSignal<Option<u64>>>,
    {
    }
}

fn call_use_data_set() -> DataSet {
    use_data_set()
}

mod editor {
    use super::*;

    fn traits()
    where
        Editor: Send + Sync + Unpin + Clone + Debug,
    {
    }

    fn traits_2<F: Fn(Binding) -> V + Send + Sync + 'static, V: IntoView + 'static>() {
        fn holds<F: Fn(Binding) -> V + Send + Sync + 'static, V: IntoView + 'static>()
        where
            Editor: From<F>,
        {
        }
        holds::<F, V>();
    }
}

mod editors {
    use super::*;

    fn new() -> Editors {
        Editors::new()
    }

    fn with(this: Editors, kind: FieldKind, editor: impl Into<Editor>) -> Editors {
        Editors::with(this, kind, editor)
    }

    fn traits()
    where
        Editors: Send + Sync + Unpin + Clone + Debug + Default,
    {
    }
}

mod row_view {
    use super::*;

    fn traits()
    where
        RowView: Send + Sync + Unpin + Clone + Debug,
    {
    }

    fn traits_2<F: Fn(DataSet) -> V + Send + Sync + 'static, V: IntoView + 'static>() {
        fn holds<F: Fn(DataSet) -> V + Send + Sync + 'static, V: IntoView + 'static>()
        where
            RowView: From<F>,
        {
        }
        holds::<F, V>();
    }
}

fn reference_picker_view(props: ReferencePickerProps) -> impl IntoView {
    ReferencePicker(props)
}

mod reference_picker_props {
    use super::*;

    fn fields(this: ReferencePickerProps) {
        let _: Binding = this.binding;
        let _: MaybeProp<Filter> = this.filter;
    }

    fn traits()
    where
        ReferencePickerProps: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Props,
    {
    }
}

fn form_settings_view(props: FormSettingsProps) -> impl IntoView {
    FormSettings(props)
}

mod form_settings_props {
    use super::*;

    fn fields(this: FormSettingsProps) {
        let _: Option<Signal<Locale>> = this.locale;
        let _: Option<Signal<Words>> = this.words;
        let _: Option<Editors> = this.editors;
        let _: Option<Sending> = this.sending;
        let _: Option<bool> = this.stylesheet;
        let _: Children = this.children;
    }

    fn traits()
    where
        FormSettingsProps: Send + Unpin + Props,
    {
    }
}

fn line_grid_view(props: LineGridProps) -> impl IntoView {
    LineGrid(props)
}

mod line_grid_props {
    use super::*;

    fn fields(this: LineGridProps) {
        let _: String = this.path;
        let _: Vec<Column> = this.columns;
        let _: Option<RowView> = this.row_actions;
        let _: MaybeProp<String> = this.label;
        let _: usize = this.row_height;
        let _: usize = this.visible_rows;
        let _: Option<Signal<Mode>> = this.mode;
        let _: Option<DataSet> = this.data;
    }

    fn traits()
    where
        LineGridProps: Send + Sync + Unpin + Props,
    {
    }
}

mod column {
    use super::*;

    fn field(path: impl Into<String>) -> Column {
        Column::field(path)
    }

    fn custom(label: impl Into<String>, view: impl Into<RowView>) -> Column {
        Column::custom(label, view)
    }

    fn label(this: Column, label: impl Into<String>) -> Column {
        Column::label(this, label)
    }

    fn editor(this: Column, editor: impl Into<Editor>) -> Column {
        Column::editor(this, editor)
    }

    fn width(this: Column, pixels: u32) -> Column {
        Column::width(this, pixels)
    }

    fn traits()
    where
        Column: Send + Sync + Unpin + Clone + Debug + Default,
        for<'r> Column: From<&'r str>,
    {
    }
}

fn entity_list_view(props: EntityListProps) -> impl IntoView {
    EntityList(props)
}

mod entity_list_props {
    use super::*;

    fn fields(this: EntityListProps) {
        let _: Graph = this.graph;
        let _: MaybeProp<String> = this.href;
        let _: MaybeProp<Filter> = this.filter;
        let _: MaybeProp<String> = this.label;
        let _: usize = this.page_size;
    }

    fn traits()
    where
        EntityListProps: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Props,
    {
    }
}

mod locale {
    use super::*;

    fn format(this: &Locale, value: &Value) -> String {
        Locale::format(this, value)
    }

    fn new(tag: &str) -> Locale {
        Locale::new(tag)
    }

    fn tag(this: &Locale) -> &str {
        Locale::tag(this)
    }

    fn traits()
    where
        Locale: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + PartialEq
            + Eq
            + Default,
    {
    }
}

fn prompt_summary_view() -> impl IntoView {
    PromptSummary()
}

mod prompt_summary_props {
    use super::*;

    fn traits()
    where
        PromptSummaryProps: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Props,
    {
    }
}

fn property_component_view(props: PropertyComponentProps) -> impl IntoView {
    PropertyComponent(props)
}

mod property_component_props {
    use super::*;

    fn fields(this: PropertyComponentProps) {
        let _: Signal<String> = this.path;
        let _: MaybeProp<String> = this.label;
        let _: Option<Editor> = this.editor;
        let _: Option<Signal<Mode>> = this.mode;
        let _: Option<DataSet> = this.data;
    }

    fn traits()
    where
        PropertyComponentProps: Send + Sync + Unpin + Props,
    {
    }
}

fn property_group_view(props: PropertyGroupProps) -> impl IntoView {
    PropertyGroup(props)
}

mod property_group_props {
    use super::*;

    fn fields(this: PropertyGroupProps) {
        let _: MaybeProp<String> = this.title;
        let _: Vec<&'static str> = this.paths;
        let _: Option<Children> = this.children;
    }

    fn traits()
    where
        PropertyGroupProps: Send + Unpin + Props,
    {
    }
}

fn saga_progress_view(props: SagaProgressProps) -> impl IntoView {
    SagaProgress(props)
}

mod saga_progress_props {
    use super::*;

    fn fields(this: SagaProgressProps) {
        let _: saga::SagaRun = this.saga;
    }

    fn traits()
    where
        SagaProgressProps: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Props,
    {
    }
}

mod sending {
    use super::*;

    fn variants(this: Sending) -> Sending {
        match this {
            Sending::OnLeave => Sending::OnLeave,
            Sending::AfterPause(a) => Sending::AfterPause(identity::<Duration>(a)),
            later => later,
        }
    }

    fn traits()
    where
        Sending: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

fn call_use_locale() -> Signal<Locale> {
    use_locale()
}

const _: &str = STYLESHEET;

mod word {
    use super::*;

    fn variants(this: Word) -> Word {
        match this {
            Word::Save => Word::Save,
            Word::Discard => Word::Discard,
            Word::Undo => Word::Undo,
            Word::Redo => Word::Redo,
            Word::Retry => Word::Retry,
            Word::Clean => Word::Clean,
            Word::Dirty => Word::Dirty,
            Word::Saving => Word::Saving,
            Word::Saved => Word::Saved,
            Word::Rejected => Word::Rejected,
            Word::Offline => Word::Offline,
            Word::Conflict => Word::Conflict,
            Word::Unknown => Word::Unknown,
            Word::RestoreOffer => Word::RestoreOffer,
            Word::Restore => Word::Restore,
            Word::Dismiss => Word::Dismiss,
            Word::NoRecovery => Word::NoRecovery,
            Word::KeepMine => Word::KeepMine,
            Word::TakeTheirs => Word::TakeTheirs,
            Word::EmptyValue => Word::EmptyValue,
            Word::Messages => Word::Messages,
            Word::Error => Word::Error,
            Word::Warning => Word::Warning,
            Word::Info => Word::Info,
            Word::RowOf => Word::RowOf,
            Word::Loading => Word::Loading,
            Word::LoadFailed => Word::LoadFailed,
            Word::NoRecord => Word::NoRecord,
            Word::NoRows => Word::NoRows,
            Word::NoMatches => Word::NoMatches,
            Word::AddRow => Word::AddRow,
            Word::RemoveRow => Word::RemoveRow,
            Word::Actions => Word::Actions,
            Word::PasteTooLarge => Word::PasteTooLarge,
            Word::PasteTooWide => Word::PasteTooWide,
            Word::Search => Word::Search,
            Word::Filters => Word::Filters,
            Word::FilterBy => Word::FilterBy,
            Word::Previous => Word::Previous,
            Word::Next => Word::Next,
            Word::RangeOfTotal => Word::RangeOfTotal,
            Word::More => Word::More,
            Word::Clear => Word::Clear,
            Word::Choose => Word::Choose,
            Word::Yes => Word::Yes,
            Word::No => Word::No,
            Word::Required => Word::Required,
            Word::TooLong => Word::TooLong,
            Word::TooManyDecimals => Word::TooManyDecimals,
            Word::TooManyDigits => Word::TooManyDigits,
            Word::BelowMinimum => Word::BelowMinimum,
            Word::AboveMaximum => Word::AboveMaximum,
            Word::NotANumber => Word::NotANumber,
            Word::NotAnInteger => Word::NotAnInteger,
            Word::NotADate => Word::NotADate,
            Word::NotATime => Word::NotATime,
            Word::NotAnEmail => Word::NotAnEmail,
            Word::WrongFormat => Word::WrongFormat,
            Word::NotAChoice => Word::NotAChoice,
            Word::Cancel => Word::Cancel,
            Word::Running => Word::Running,
            Word::Done => Word::Done,
            Word::Failed => Word::Failed,
            Word::Cancelled => Word::Cancelled,
            Word::Undoing => Word::Undoing,
            Word::Undone => Word::Undone,
            Word::UndoFailed => Word::UndoFailed,
            Word::OutcomeUnknown => Word::OutcomeUnknown,
            later => later,
        }
    }

    fn traits()
    where
        Word: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + Hash,
    {
    }
}

mod words {
    use super::*;

    fn new() -> Words {
        Words::new()
    }

    fn with(this: Words, word: Word, text: impl Into<String>) -> Words {
        Words::with(this, word, text)
    }

    fn traits()
    where
        Words: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}
