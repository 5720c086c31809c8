//! What can go wrong with one request, and how often.

use crate::{
    server::{Call, Message},
    setup::Mood,
    world::World,
};

/// The client drops an action of the draft at the third 500 or unreadable reply, and says so.
const ACTION_FAILURES: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    LostRequest,
    LostReply,
    /// This status comes back, and the request never runs.
    TurnedAway(u16),
    /// The request runs, and this status comes back in place of its reply.
    Masked(u16),
    /// The request runs after the client has timed out.
    Stalled,
    /// A gateway answers 504, and the request runs afterwards.
    GatewayTimeout,
    Truncated,
}

const FAULTS: [(Fault, &str); 12] = [
    (Fault::LostRequest, "lost requests"),
    (Fault::LostRequest, "lost requests"),
    (Fault::LostReply, "lost replies"),
    (Fault::LostReply, "lost replies"),
    (Fault::TurnedAway(401), "answers of 401"),
    (Fault::TurnedAway(429), "answers of 429"),
    (Fault::TurnedAway(500), "answers of 5xx"),
    (Fault::TurnedAway(503), "answers of 5xx"),
    (Fault::Masked(502), "answers of 5xx"),
    (Fault::Stalled, "requests that ran late"),
    (Fault::GatewayTimeout, "requests that ran late"),
    (Fault::Truncated, "truncated replies"),
];

impl World {
    pub fn pick_fault(&self, call: &Call) -> Option<(Fault, &'static str)> {
        let (percent, is_hasty) = (self.setup.fault_percent, self.setup.mood == Mood::Hasty);
        if is_hasty && matches!(call, Call::Create { .. } | Call::Commit) && self.chance(percent) {
            // With no way to check at once, a commit's outcome is unknown.
            if *call == Call::Commit && !self.is_calm.get() && self.chance(50) {
                self.cut_off();
            }
            return Some((Fault::LostReply, "lost replies"));
        }
        self.pick(&FAULTS)
            .filter(|_| self.chance(percent * if *call == Call::Commit { 3 } else { 1 }))
    }

    /// Takes the sting out of the faults that are stated limits.
    pub fn temper(&self, message: &Message, fault: Fault) -> Fault {
        let reads = matches!(
            message.call,
            Call::Model(_) | Call::Probe | Call::Read { .. } | Call::List { .. }
        );
        // A late write would find the next draft at the same address.
        let has_one_address = self.setup.is_sap() && !self.setup.sap.has_uuid;
        match (fault, &message.call) {
            (_, Call::Post { .. }) => fault,
            (Fault::Stalled, _) if has_one_address && !reads => Fault::Masked(504),
            (Fault::GatewayTimeout, _) if has_one_address && !reads => Fault::TurnedAway(504),
            (Fault::TurnedAway(500) | Fault::Truncated, Call::Raise(_)) => {
                let failed = &self.network.failed_actions;
                let is_spent = failed.replace(failed.get() + 1) >= ACTION_FAILURES;
                if is_spent { Fault::LostReply } else { fault }
            }
            _ => fault,
        }
    }
}
