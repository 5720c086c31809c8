//! What a seed decides before the first step: the server, the page and the mood.

use fastrand::Rng;

use crate::{batch, bulk, order::Id, sap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    ErpNet,
    Workflow,
    Batch,
    Sap,
}

/// The records on the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    OneOrder,
    /// Two DataSets on one order.
    OneOrderTwice,
    TwoOrders,
    NewOrder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mood {
    Even,
    /// The user, the rival and the faults all aim at the same cells and moments.
    Hasty,
    /// The user fills a long journal, and then reloads.
    Thorough,
}

/// The kind of page, server and network that a schedule meets.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub dialect: Dialect,
    pub layout: Layout,
    pub mood: Mood,
    pub is_immediate: bool,
    pub lines: Id,
    pub lifetime_ms: u64,
    pub latency_ms: u64,
    pub fault_percent: u64,
    pub has_rival: bool,
    pub checks_version: bool,
    pub client_keys: bool,
    /// Change sets leave out parents and links, and a 400 leaves out the entity.
    pub is_terse: bool,
    pub long_poll: bool,
    pub poll_takes_slot: bool,
    /// The server is not told of an aborted poll, which stays parked and swallows changes.
    pub is_behind_proxy: bool,
    pub rejection_kills: bool,
    pub strict_index: bool,
    pub keeps_last_valid: bool,
    /// A 400 to a staged write gives no reason.
    pub omits_prompts: bool,
    pub expired_status: u16,
    /// The user also invokes actions.
    pub has_actions: bool,
    pub batch: batch::Habits,
    pub sap: sap::Habits,
    pub bulk: bulk::Habits,
}

impl Setup {
    pub fn new(dialect: Dialect, rng: &mut Rng) -> Self {
        let poll = rng.u8(..5);
        let is_immediate = rng.u8(..6) == 0 && !matches!(dialect, Dialect::Batch | Dialect::Sap);
        let sap = if dialect == Dialect::Sap { sap::Habits::new(rng) } else { Default::default() };
        let layout = match rng.u8(..10) {
            0 | 1 => Layout::TwoOrders,
            2 => Layout::OneOrderTwice,
            3 | 4 if !is_immediate => Layout::NewOrder,
            _ => Layout::OneOrder,
        };
        let mood = match rng.u8(..100) {
            0..40 => Mood::Hasty,
            40 if !is_immediate => Mood::Thorough,
            _ => Mood::Even,
        };
        Self {
            dialect,
            layout,
            mood,
            is_immediate,
            lines: rng.u128(0..if layout == Layout::TwoOrders { 3 } else { 4 }),
            lifetime_ms: rng.choice([40_000, 1_500_000, 1_500_000]).unwrap(),
            latency_ms: rng.choice([10, 100, 600]).unwrap(),
            fault_percent: rng.choice([0, 3, 10, 20]).unwrap(),
            has_rival: rng.bool(),
            checks_version: rng.bool(),
            client_keys: rng.u8(..4) <= u8::from(mood == Mood::Hasty) && !sap.has_uuid,
            is_terse: rng.u8(..3) == 0,
            long_poll: poll != 0,
            poll_takes_slot: poll == 1,
            is_behind_proxy: poll == 2,
            rejection_kills: rng.bool(),
            strict_index: rng.bool(),
            keeps_last_valid: rng.bool(),
            omits_prompts: rng.u8(..5) == 0,
            expired_status: rng.choice([400, 404, 410, 500]).unwrap(),
            has_actions: rng.bool(),
            sap,
            batch: if dialect == Dialect::Batch {
                batch::Habits::new(rng)
            } else {
                Default::default()
            },
            bulk: match dialect {
                Dialect::ErpNet | Dialect::Sap if !is_immediate => bulk::Habits::new(
                    dialect == Dialect::ErpNet,
                    &mut Rng::with_seed(!rng.get_seed()),
                ),
                _ => Default::default(),
            },
        }
    }

    pub fn is_sap(&self) -> bool {
        self.dialect == Dialect::Sap
    }

    pub fn is_batch(&self) -> bool {
        self.dialect == Dialect::Batch
    }
}
