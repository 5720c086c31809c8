//! What can be varied: lifetimes, limits, and each fact that the vendors leave open.

use std::time::Duration;

use clap::{Arg, ArgAction, Parser};
use serde::Deserialize;

use crate::batch::BatchForm;

/// How ErpNet takes a `$batch`. The vendor does not say how one goes with a transaction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ErpNetBatch {
    /// Each part runs in the transaction that its own header names
    #[default]
    Staged,
    /// A batch with a TransactionId is refused
    Refused,
    /// Every TransactionId is ignored, so each write is saved at once
    Saved,
}

/// How the server behaves. Each field is a command-line flag and a member of a sandbox's JSON.
#[derive(Clone, Debug, Deserialize, Parser)]
#[serde(default, deny_unknown_fields)]
#[command(mut_args = let_switch_take_a_value)]
pub struct Settings {
    /// How long a draft lives
    #[arg(long, default_value_t = 1_500_000)]
    pub lifetime_ms: u64,
    /// Count the lifetime from the last request, not from Begin
    #[arg(long)]
    pub sliding: bool,
    /// How long WaitForChanges blocks
    #[arg(long, default_value_t = 120_000)]
    pub poll_ms: u64,
    /// How long a draft takes to compute ShippingCost
    #[arg(long, default_value_t = 1000)]
    pub late_ms: u64,
    /// Open drafts per login
    #[arg(long, default_value_t = 10)]
    pub max_transactions: usize,
    /// ErpNet requests per login and minute; 0 for no limit
    #[arg(long, default_value_t = 600)]
    pub requests_per_minute: usize,
    /// ErpNet requests at a time per login, with five queued behind them; 0 for no limit
    #[arg(long, default_value_t = 1)]
    pub max_concurrent: usize,
    /// ErpNet requests at a time for the whole site; 0 for no limit
    #[arg(long, default_value_t = 2)]
    pub max_site_concurrent: usize,
    /// The only bearer token accepted
    #[arg(long)]
    pub token: Option<String>,
    /// Rows per page; 0 for no paging
    #[arg(long, default_value_t = 0)]
    pub page_size: usize,
    /// Seed one more order with this many lines
    #[arg(long, default_value_t = 0)]
    pub big_order_lines: u32,
    /// Seed this many more products, with the codes X-0001 and so on
    #[arg(long, default_value_t = 0)]
    pub extra_products: u32,
    /// ErpNet: what becomes of a $batch
    #[arg(long, value_enum, default_value_t)]
    pub erpnet_batch: ErpNetBatch,
    /// ErpNet: a parked WaitForChanges holds a request slot
    #[arg(long)]
    pub poll_takes_slot: bool,
    /// ErpNet: a rejected commit ends the transaction
    #[arg(long)]
    pub rejected_commit_kills: bool,
    /// ErpNet: change sets give references as bare ids, and inserted rows without their parent
    #[arg(long)]
    pub bare_changes: bool,
    /// ErpNet: errors are nested under "error"
    #[arg(long)]
    pub errors_nested: bool,
    /// ErpNet: the Value of an amount or quantity is a string
    #[arg(long)]
    pub string_numbers: bool,
    /// ErpNet: change sets leave out calculated attributes
    #[arg(long)]
    pub omit_calculated: bool,
    /// ErpNet: currentmodel answers 404
    #[arg(long)]
    pub no_currentmodel: bool,
    /// ErpNet: errors are in Bulgarian, and all of one type
    #[arg(long)]
    pub foreign_errors: bool,
    /// ErpNet: $expand needs $select and takes no $orderby, and children come unsorted
    #[arg(long)]
    pub strict_expand: bool,
    /// ErpNet: ObjectVersion grows with each write inside a transaction
    #[arg(long)]
    pub version_moves_in_draft: bool,
    /// ErpNet: ReadOnly stays false on a released document
    #[arg(long)]
    pub released_not_read_only: bool,
    /// Entity ids and locations are absolute URLs
    #[arg(long)]
    pub absolute_ids: bool,
    /// Reject a commit whose aggregate someone else has saved meanwhile, and a stale ObjectVersion
    #[arg(long, default_value_t = true)]
    pub check_version: bool,
    /// Workflow: messages are a map, not an array
    #[arg(long)]
    pub messages_map: bool,
    /// Workflow: the members of a message are in camel case
    #[arg(long)]
    pub messages_camel_case: bool,
    /// Workflow: an invalid value is not staged, and only its own reply has the prompt
    #[arg(long)]
    pub keep_last_valid: bool,
    /// Workflow: a 400 holds only messages, no entity
    #[arg(long)]
    pub bare_400: bool,
    /// Workflow: a 400 to a staged write is an ordinary error, without prompts
    #[arg(long)]
    pub silent_400: bool,
    /// Workflow: a repeated or skipped index gets 409
    #[arg(long)]
    pub strict_index: bool,
    /// Workflow: the index of the first request after Begin
    #[arg(long, default_value_t = 0)]
    pub first_index: u32,
    /// Workflow: the status for an unknown Workflow-Id
    #[arg(long, default_value_t = 404)]
    pub expired_status: u16,
    /// Workflow: workflow/close answers 405
    #[arg(long)]
    pub no_close: bool,
    /// Workflow: $metadata answers 404
    #[arg(long)]
    pub no_metadata: bool,
    /// Plain: PATCH and POST answer 204, without an ETag
    #[arg(long)]
    pub patch_no_content: bool,
    /// Plain: a failed change set's earlier writes stay, and only the failed part is reported
    #[arg(long)]
    pub no_rollback: bool,
    /// Plain: If-Match is compared with the row as the change set's earlier parts left it
    #[arg(long)]
    pub etags_move_in_batch: bool,
    /// Plain: a batch's replies carry no Content-ID or id
    #[arg(long)]
    pub no_content_id: bool,
    /// Plain: the most requests in one batch; 0 for no limit
    #[arg(long, default_value_t = 0)]
    pub batch_limit: usize,
    /// Plain: the forms of $batch that are taken
    #[arg(long, value_enum, default_value_t)]
    pub batch_form: BatchForm,
    /// Plain: a write or change set with Repeatability headers runs only once
    #[arg(long)]
    pub repeatable: bool,
    /// Plain: keys are computed, and a posted one is ignored
    #[arg(long)]
    pub server_keys: bool,
    /// Plain: rows have no ETags, and a PATCH without If-Match upserts
    #[arg(long)]
    pub no_etags: bool,
    /// Plain: a write with $select or $expand gets 400
    #[arg(long)]
    pub refuse_write_select: bool,
    /// Plain: $count gets 400
    #[arg(long)]
    pub refuse_count: bool,
    /// SAP: keys hold a DraftUUID, and the draft actions are RAP's
    #[arg(long)]
    pub draft_uuid: bool,
    /// SAP: Activate with Prefer: handling=strict answers 412 while a warning stands
    #[arg(long)]
    pub strict_warnings: bool,
    /// SAP: Activate and the business actions report success in the sap-messages header
    #[arg(long)]
    pub transition_messages: bool,
    /// $search is taken, and has no effect
    #[arg(long)]
    pub ignore_search: bool,
    /// A write needs the X-CSRF-Token and the cookie that a read has fetched
    #[arg(long)]
    pub csrf: bool,
    /// Business Central and Dataverse: requests per login in five minutes; 0 for no limit
    #[arg(long, default_value_t = 6000)]
    pub product_requests: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self::parse_from(["reference-server"])
    }
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<(), String> {
        if !(400..600).contains(&self.expired_status) {
            return Err("expired_status must be from 400 to 599".into());
        }
        if self.big_order_lines > 100_000 {
            return Err("big_order_lines must be at most 100000".into());
        }
        if self.extra_products > 9_999 {
            return Err("extra_products must be at most 9999".into());
        }
        Ok(())
    }
}

/// Capped at a year, so that adding it to an instant can't overflow.
pub(crate) fn duration(ms: u64) -> Duration {
    Duration::from_millis(ms).min(Duration::from_secs(365 * 24 * 3600))
}

/// Allows `--switch false` beside `--switch`, which a switch that is on by default needs.
fn let_switch_take_a_value(arg: Arg) -> Arg {
    if !matches!(arg.get_action(), ArgAction::SetTrue) {
        return arg;
    }
    let arg = if arg.get_default_values().is_empty() { arg.default_value("false") } else { arg };
    arg.action(ArgAction::Set).num_args(0..=1).default_missing_value("true").value_name("BOOL")
}
