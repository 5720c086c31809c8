//! What a page reads and does by a field's annotations.

use super::Engine;
use crate::{
    annotations::{Look, Service},
    engine::{
        context::Cx,
        locate::{Handle, locate},
        request::{Via, get},
    },
    error::Result,
    http::{LocalFuture, Request, Response},
    model::{operation::AllowedValue, shape::Library},
    protocol::Wire,
    store::Store,
};

impl Engine {
    /// What annotations make of the field at a path now. One with a prompt is never hidden.
    pub fn look(&self, handle: Handle, path: &str) -> Look {
        let track = &|topic| self.0.track(topic);
        let Ok(Some(spot)) = locate(&self.0, handle, path, track) else { return Look::default() };
        let look = spot.look(&self.0, track);
        if look.is_hidden() && !self.prompts_at(handle, path).is_empty() {
            return look.revealed();
        }
        look
    }

    /// Sets a field to one of its allowed values, and the fields that its list fills with it, as one
    /// step for Undo. Those that can't be written are left as they are.
    pub fn choose(&self, handle: Handle, path: &str, choice: &AllowedValue) {
        let Ok(Some(spot)) = locate(&self.0, handle, path, &|_| {}) else { return };
        let outer = path.strip_suffix(spot.field.name()).unwrap_or("");
        spot.guided(&self.0, &|_| {}, &mut |guide, place| guide.note_choice(place, choice));
        self.group(&mut || {
            // As typed text, a value that does not fit stays on screen, flagged.
            self.type_text(handle, path, choice.value.to_string(), Ok(choice.value.clone()));
            self.enter_text(handle, path);
            if spot.cell().is_some_and(|it| self.0.parts().store.shown(it).same(&choice.value)) {
                for (name, value) in &choice.outputs {
                    drop(self.set(handle, &[outer, name].concat(), value.clone()));
                }
            }
        });
    }
}

impl Service for Cx {
    fn wire(&self) -> &dyn Wire {
        (**self).wire()
    }

    fn library(&self) -> &Library {
        (**self).library()
    }

    fn name(&self) -> String {
        self.link().service()
    }

    fn get(&self, request: Request, in_draft: bool) -> LocalFuture<Result<Response>> {
        get(self, if in_draft { Via::Queued } else { Via::Aside }, request)
    }

    fn with_store(&self, read: &mut dyn FnMut(&Store)) {
        read(&self.parts().store);
    }
}
