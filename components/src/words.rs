//! The library's own words, which an app can replace.

use std::sync::Arc;

macro_rules! words {
    ($($name:ident = $english:literal,)*) => {
        /// A piece of text that the components show. Each is documented by its English form, in
        /// which `{0}` and `{1}` stand for values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Word {
            $(#[doc = $english] $name,)*
        }

        const ENGLISH: &[&str] = &[$($english),*];
    };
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
    Outdated = "Out of date until saved",
    Estimate = "Estimate until saved",
    Close = "Close",
    ActionQuestion = "Run “{0}” on this record?",
    SelectionQuestion = "Run “{0}” on the selected records ({1})?",
    DeleteQuestion = "Delete this record? This can't be undone.",
    SaveFirst = "Your changes have to be saved first.",
    SaveAndRun = "Save and run",
    NotSavedNotRun = "The changes were not saved, so “{0}” did not run.",
    HasWarnings = "There are warnings.",
    SaveAnyway = "Save anyway",
    RunAnyway = "Run anyway",
    ActionDone = "“{0}” is done.",
    ActionFailed = "“{0}” was not done.",
    ActionUnknown = "It is not known whether “{0}” went through. Check the record before you try again.",
    DoneForSome = "Done for {0} of {1}.",
    Someone = "Someone else",
    LockedInUse = "{0} is editing this record, so it is read-only.",
    LockedUnsaved = "{0} left unsaved changes to this record, so it is read-only.",
    TakeOver = "Take over",
    TakeOverQuestion = "{0} will lose those changes with your first edit. Take over?",
    TakeOverAnyway = "Yes, take over",
    MarkDraft = "Draft",
    MarkLocked = "Locked: {0}",
    MarkUnsaved = "Unsaved changes: {0}",
    Select = "Select {0}",
    SelectAll = "Select all on this page",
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
    pub(crate) fn say(&self, word: Word, values: &[&str]) -> String {
        let replaced = self.0.iter().rfind(|(known, _)| *known == word);
        let mut rest = replaced.map_or(ENGLISH[word as usize], |(_, text)| text);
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
