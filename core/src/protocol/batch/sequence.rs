//! A batch with no change set. Its requests run in order, each as if it came alone, up to the first
//! that fails. A change set is a transaction of its own, and so has no place inside a draft.

use super::multipart;
use crate::{
    error::{Error, Result},
    http::{Request, Response},
    protocol::Wire,
};

/// `nonce` is in none of the requests.
pub(crate) fn request(requests: &[Request], nonce: &str) -> Request {
    multipart::write_each(requests, nonce)
}

/// A reply for each request that ran, of which only the last may be a failure.
pub(crate) fn read(wire: &dyn Wire, reply: &Response, requests: usize) -> Result<Vec<Response>> {
    let parts = match multipart::read(reply) {
        Some(parts) => parts,
        None if reply.is_success() => Vec::new(),
        None => return Err(wire.read_failure(reply)),
    };
    let taken = parts.iter().take_while(|part| part.reply.is_success()).count();
    let is_in_order = (1_usize..)
        .zip(&parts)
        .all(|(at, part)| part.id.as_ref().is_none_or(|id| id.parse() == Ok(at)));
    if taken > requests || parts.len() != requests.min(taken + 1) || !is_in_order {
        return Err(Error::bad_reply("the batch's reply does not answer its requests in order"));
    }
    Ok(parts.into_iter().map(|part| part.reply).collect())
}
