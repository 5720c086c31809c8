//! The model server's side of a `$batch` inside a draft: single requests, in order.

use std::rc::Rc;

use fastrand::Rng;
use leptos_dataset_core::Response;

use crate::{
    sap,
    server::{Answer, Call, Message},
    wire::{self, ROOT, Sent},
    world::World,
};

/// What the server makes of a batch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Manner {
    #[default]
    Standard,
    Refuses,
    /// It takes no more than six requests.
    Small,
    /// It goes on after a failure.
    Heedless,
    /// It runs each part outside any transaction.
    Saves,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    pub manner: Manner,
    /// The user pastes blocks of many lines.
    pub pastes_many: bool,
}

impl Habits {
    pub fn new(has_transactions: bool, rng: &mut Rng) -> Self {
        let manner = match rng.u8(..12) {
            0 => Manner::Refuses,
            1 => Manner::Small,
            2 => Manner::Heedless,
            3 if has_transactions => Manner::Saves,
            _ => Manner::Standard,
        };
        Self { manner, pastes_many: rng.u8(..3) == 0 }
    }
}

/// `None` unless the request is a batch with no change set.
pub fn read(request: Sent, read_part: fn(Sent) -> Message) -> Option<Message> {
    let is_bulk = request.url.ends_with("$batch") && !request.body.contains("changeset");
    let part = |text: &str| {
        let [_, head, body] = text.splitn(3, "\r\n\r\n").collect::<Vec<_>>()[..] else {
            panic!("{text}")
        };
        let mut words = head.split(' ');
        let (method, url) = (words.next().unwrap(), ROOT.to_owned() + words.next().unwrap());
        let header =
            |name: &str| Some(head.lines().find_map(|it| it.strip_prefix(name))?[2..].into());
        read_part(Sent { method, url: &url, body: body.lines().next().unwrap(), header: &header })
    };
    let texts = request.body.split("--batch_").filter(|text| is_bulk && text.contains("HTTP/1.1"));
    let parts: Vec<_> = texts.map(part).collect();
    let (first, writes) = (parts.first()?, parts.iter().any(|part| part.call.is_write()));
    let outer = Message::new(Call::Bulk { writes }, first.draft);
    Some(Message { twins: first.twins.clone(), parts, ..outer })
}

impl World {
    /// Runs the parts, and gives the whole reply.
    pub fn run_bulk(
        self: &Rc<Self>,
        batch: &mut Message,
        is_late: bool,
        is_lost: bool,
    ) -> Response {
        // It would have the resumed draft built again, which is a stated limit.
        let is_spared = self.is_resuming.get() && self.setup.bulk.manner == Manner::Heedless;
        let manner = if is_spared { Manner::Standard } else { self.setup.bulk.manner };
        match manner {
            Manner::Refuses => {
                self.count("batches refused");
                return Response::new(
                    if self.setup.is_sap() { 405 } else { 500 },
                    r#"{"message":"No."}"#,
                );
            }
            Manner::Small if batch.parts.len() > 6 => return Response::new(413, ""),
            _ => {}
        }
        let (mut body, count) = (String::new(), batch.parts.len());
        for (at, part) in batch.parts.iter_mut().enumerate() {
            if manner == Manner::Saves {
                self.count("batches that ignore their transaction");
                part.draft = None;
            }
            let answer = self.run(part);
            if matches!(answer, Answer::Written { .. }) && is_lost {
                self.count("batches taken whose reply was lost");
            }
            let reply = if self.setup.is_sap() {
                self.note_stored(part, &answer, is_late, is_lost);
                sap::wire::write(&self.server(), part, answer)
            } else {
                wire::write(&self.setup, &part.call, answer)
            };
            body += &format!(
                "--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 {} X\r\n\r\n{}\r\n",
                reply.status(),
                reply.body()
            );
            match reply.status() {
                400.. if !part.call.is_write() => break,
                _ if !part.call.is_write() => {}
                400.. if manner == Manner::Heedless => {}
                400.. => {
                    self.count("batches stopped by a write");
                    break;
                }
                _ if at + 1 == count => self.count("batches taken"),
                _ => {}
            }
        }
        Response::new(200, body + "--b--\r\n")
    }
}
