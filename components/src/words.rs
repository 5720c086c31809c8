//! The library's own words, which an app can replace.

use std::sync::Arc;

macro_rules! words {
    ($($name:ident = $english:literal,)* ; $($rare:ident = $own:literal,)*) => {
        /// A piece of text that the components show. Each is documented by its English form, in
        /// which `{0}` and `{1}` stand for values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Word {
            $(#[doc = $english] $name,)*
            $(#[doc = $own] $rare,)*
        }

        const ENGLISH: &[&str] = &[$($english),*];

        #[allow(non_upper_case_globals)]
        impl Phrase {
            $(pub const $rare: Self = Self(Word::$rare, $own);)*
        }
    };
}

/// A word with its English form. The words after the `;` below are said only as constants of this
/// type, so that a page without their feature does not download them.
#[derive(Clone, Copy)]
pub(crate) struct Phrase(Word, &'static str);

impl From<Word> for Phrase {
    fn from(word: Word) -> Self {
        Self(word, ENGLISH.get(word as usize).unwrap_or(&""))
    }
}

words! {
    Save = "Save",
    Discard = "Discard",
    Undo = "Undo",
    Redo = "Redo",
    Retry = "Try again",
    Clean = "No changes",
    Dirty = "Unsaved changes",
    Saving = "Saving…",
    Saved = "Saved",
    Rejected = "Not saved",
    Offline = "Offline. Your changes are kept.",
    Conflict = "Someone else changed this too",
    Unknown = "It is not known whether the save went through",
    RestoreOffer = "You left unsaved changes here.",
    Restore = "Restore unsaved changes",
    Dismiss = "Dismiss",
    NoRecovery = "This browser's storage is full or blocked, so unsaved changes would not survive a reload.",
    KeepMine = "Keep mine: {0}",
    TakeTheirs = "Take theirs: {0}",
    EmptyValue = "(empty)",
    Messages = "Messages",
    Error = "Error",
    Warning = "Warning",
    Info = "Note",
    RowOf = "{0}, row {1}",
    Loading = "Loading…",
    LoadFailed = "Could not load: {0}",
    NoRecord = "There is no record to show.",
    NoRows = "No rows yet.",
    NoMatches = "Nothing found.",
    AddRow = "Add row",
    RemoveRow = "Remove row {0}",
    Actions = "Actions",
    PasteTooLarge = "Nothing was pasted: the limit is {0} rows.",
    PasteTooWide = "{0} pasted cells did not fit, and were left out.",
    Search = "Search",
    Filters = "Filters",
    FilterBy = "Filter by {0}",
    Previous = "Previous",
    Next = "Next",
    RangeOfTotal = "{0} of {1}",
    More = "Show more",
    Clear = "Clear {0}",
    Choose = "Choose {0}",
    Yes = "Yes",
    No = "No",
    Required = "A value is required.",
    TooLong = "Use at most {0} characters.",
    TooManyDecimals = "Use at most {0} decimal places.",
    TooManyDigits = "Use at most {0} whole digits.",
    BelowMinimum = "The minimum is {0}.",
    AboveMaximum = "The maximum is {0}.",
    NotANumber = "Enter a number, such as {0}.",
    NotAnInteger = "Enter a whole number.",
    NotADate = "Enter a date, such as {0}.",
    NotATime = "Enter a time, such as {0}.",
    NotAnEmail = "Enter an e-mail address, such as name@example.com.",
    WrongFormat = "This is not in the expected format.",
    NotAChoice = "“{0}” was not chosen from the list.",
    Cancel = "Cancel",
    Running = "Running…",
    Done = "Done",
    Failed = "Failed",
    Cancelled = "Cancelled",
    Undoing = "Undoing…",
    Undone = "Undone",
    UndoFailed = "Could not be undone",
    OutcomeUnknown = "Outcome unknown",
    LockedByState = "This document can't be changed, because it is {0}.",
    LockedReadOnly = "This record is read-only.",
    FixedUnit = "This is in {0}, which can't be changed here.",
    NoSuchFilter = "The service can't filter this way. Use {0}",
    RemoveQuestion = "Remove row {0} from {1}?",
    Unlink = "Unlink",
    UnlinkMeans = "Unlink takes the record off this list, and keeps it.",
    Delete = "Delete",
    DeleteMeans = "Delete destroys the record, wherever else it is used.",
    Close = "Close",
    ActionQuestion = "Run “{0}” on this record?",
    SelectionQuestion = "Run “{0}” on the selected records ({1})?",
    DeleteQuestion = "Delete this record? This can't be undone.",
    SaveFirst = "Your changes have to be saved first.",
    SaveAndRun = "Save and run",
    NotSavedNotRun = "The changes were not saved, so “{0}” did not run.",
    ActionDone = "“{0}” is done.",
    ActionFailed = "“{0}” was not done.",
    ActionUnknown = "It is not known whether “{0}” went through. Check the record before you try again.",
    DoneForSome = "Done for {0} of {1}.",
    Select = "Select {0}",
    SelectAll = "Select all on this page",
    ChangeSign = "Change the sign of {0}",
    NoCurrency = "Enter the number without its currency.",
    DateOnly = "Enter the date without a time of day.",
    SerialDate = "This looks like a spreadsheet's day number. Enter a date, such as {0}.",
    SkippedTime = "The clocks skip this time in your time zone.",
    RepeatedTime = "The clocks pass this time twice. Add {0} for the first, or {1} for the second.",
    NearMatch = "“{0}” was not found. Did you mean “{1}”?",
    SeveralMatches = "Several records are called “{0}”. Choose one from the list.",
    TwoReadings = "This could be {0} or {1}. Enter it again.",
    UnsureColumn = "It is not sure that this belongs in {0}. Enter it again if it does.",
    RaggedRow = "This row has more cells than the heading, so they may have shifted. Enter it again.",
    TextTooLarge = "Nothing was pasted: the limit is {0} MB.",
    SkippedRows = "Left out as blank, a heading or a total: row {0}.",
    SkippedColumn = "Left out the column “{0}”, which matches none here.",
    SkippedReadOnly = "Left out {0}, which can't be edited.",
    PassedOver = "Passed over {0}, which can't be edited.",
    ReadLike = "Read {0} as {1}, and the others likewise.",
    LookingUp = "Looking up names: {0} of {1}",
    Entering = "Entering rows: {0} of {1}",
    StoppedAfter = "Stopped after {0} of {1} rows, which are saved.",
    Sending = "Sending changes: {0} to go",
    RemoveSeveral = "Remove {0} rows from {1}?",
    Total = "Total",
    NoSuchColumn = "The address filters by “{0}”, which this list does not have. Turn Filters off.",
    HiddenColumn = "The column {0} is hidden. Show it under Columns.",
    ;
    Outdated = "Out of date until saved",
    Estimate = "Estimate until saved",
    HasWarnings = "There are warnings.",
    SaveAnyway = "Save anyway",
    RunAnyway = "Run anyway",
    Someone = "Someone else",
    LockedInUse = "{0} is editing this record, so it is read-only.",
    LockedUnsaved = "{0} left unsaved changes to this record, so it is read-only.",
    TakeOver = "Take over",
    TakeOverQuestion = "{0} will lose those changes with your first edit. Take over?",
    TakeOverAnyway = "Yes, take over",
    MarkDraft = "Draft",
    MarkLocked = "Locked: {0}",
    MarkUnsaved = "Unsaved changes: {0}",
    InsertRow = "Insert",
    DuplicateRows = "Duplicate",
    MoveUp = "Move up",
    MoveDown = "Move down",
    FillDown = "Fill down",
    RemoveRows = "Remove",
    ChooseRow = "Go to a row first.",
    CorrectFirst = "Correct the flagged cell first.",
    FixedOrder = "The rows can't be moved, because {0} can't be edited.",
    LoadingRows = "Loading rows…",
    NotLoadedYet = "Nothing was done: the rows are still loading. Try again in a moment.",
    RowsMoved = "Nothing was done: the rows have changed places. Look at them, and try again.",
    PartPrinted = "Only {0} of {1} rows are on this printout. Press Ctrl+P or ⌘P to print them all.",
    GoToRow = "Go to its row",
    FindInRows = "Find in rows",
    Columns = "Columns",
    ShowColumn = "Show {0}",
    WidthOf = "Width of {0}, in pixels",
    MoveColumnUp = "Move {0} up",
    MoveColumnDown = "Move {0} down",
    FrozenColumns = "Frozen columns",
    OneColumn = "At least one column has to show.",
    BadWidth = "A width is a whole number from {0} to {1}.",
    NotRemembered = "This browser's storage is full or blocked, so the columns will not be remembered.",
    Apply = "Apply",
    Reset = "Reset",
    Import = "Import…",
    OneFile = "Nothing was imported: drop one file at a time.",
    NotText = "Nothing was imported: “{0}” is not CSV or TSV text. Save it as CSV first.",
    Unreadable = "Nothing was imported: “{0}” could not be read.",
    NothingToImport = "Nothing was imported: “{0}” has no rows.",
    PreviewTitle = "Check the rows before they go in",
    PreviewAccept = "Enter rows ({0})",
    PreviewFlagged = "Flagged cells: {0}. They go in as they are, and hold Save back until they are corrected.",
    CheckReading = "Some numbers or dates could be read in two ways. Check how they are written.",
    PreviewPart = "Showing {0} of {1} rows, with the flagged ones first.",
    ColumnFor = "Column for “{0}”",
    LeaveOut = "(leave out)",
    TakeRow = "Take row {0}",
    Row = "Row",
    UseMatch = "Use “{0}”",
    DecimalMark = "Numbers are written",
    DateOrder = "Dates are written",
    DayFirst = "day first",
    MonthFirst = "month first",
    AsUsual = "as usual here",
    Encoding = "The file's encoding",
    CreateRecord = "Create “{0}”",
    NotCreated = "“{0}” was not created: {1}",
    Export = "Export",
    Exporting = "Exporting: {0} records so far",
    Exported = "Records exported: {0}",
    ExportFailed = "Nothing was exported: {0}",
    ExportTooLarge = "Nothing was exported: the limit is {0} records.",
    ExportShifted = "the records changed their order meanwhile. Try again, or sort by another column.",
    UnitOf = "{0} (unit)",
    FilterFrom = "{0} from",
    FilterTo = "{0} to",
}

/// Replacements for the library's English words.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let german = Words::new().with(Word::Save, "Speichern").with(Word::RemoveRow, "Zeile {0} löschen");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(Arc<Vec<(Word, String)>>);

impl Words {
    /// No replacements.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces one word.
    #[must_use]
    pub fn with(mut self, word: Word, text: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.0).push((word, text.into()));
        self
    }

    pub(crate) fn over(&self, outer: &Self) -> Self {
        Self(Arc::new(outer.0.iter().chain(self.0.iter()).cloned().collect()))
    }

    /// A value that holds `{1}` stays as it is.
    pub(crate) fn say(&self, word: impl Into<Phrase>, values: &[&str]) -> String {
        self.fill(word.into(), values)
    }

    fn fill(&self, Phrase(word, english): Phrase, values: &[&str]) -> String {
        let replaced = self.0.iter().rfind(|(known, _)| *known == word);
        let mut rest = replaced.map_or(english, |(_, text)| text);
        let mut said = String::new();
        while let Some((before, after)) = rest.split_once('{') {
            said += before;
            let value = match after.as_bytes() {
                [digit @ b'0'..=b'9', b'}', ..] => values.get(usize::from(digit - b'0')),
                _ => None,
            };
            said += value.unwrap_or(&"{");
            rest = if value.is_some() { &after[2..] } else { after };
        }
        said + rest
    }
}
