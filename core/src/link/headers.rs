//! Headers of the app's own, and the names that they can't have.

use std::rc::Rc;

use super::credentials::{TokenProvider, TokenRequest, unsent};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, is_header_safe},
};

pub(super) type Pairs = Vec<(String, String)>;

/// In lower case. One that ends in a hyphen stands for every name that begins so.
const PROTOCOLS: &str = "accept content-type if-match if-none-match isolation odata-isolation \
    odata-maxversion odata-version repeatability- transactionid workflow- x-csrf-token";
/// `fetch` would drop these without a word.
const BROWSERS: &str = "accept-charset accept-encoding access-control-request- connection \
    content-length cookie cookie2 date dnt expect host keep-alive origin proxy- referer sec- \
    set-cookie te trailer transfer-encoding upgrade via";

/// Headers that go with every request, each with the provider of its value.
#[derive(Clone)]
pub struct OwnHeaders(Rc<dyn Source>);

/// As a trait, it stays out of an app that has no headers.
trait Source {
    fn values(self: Rc<Self>, reason: TokenRequest, has_token: bool) -> LocalFuture<Result<Pairs>>;
    fn add(&self, values: &Pairs, request: &mut Request);
}

impl OwnHeaders {
    /// A name or a value that can't be sent fails each request, with an error that says why.
    pub fn new(headers: Vec<(String, TokenProvider)>) -> Self {
        Self(Rc::new(headers))
    }

    pub(super) fn values(
        &self,
        reason: TokenRequest,
        has_token: bool,
    ) -> LocalFuture<Result<Pairs>> {
        self.0.clone().values(reason, has_token)
    }

    pub(super) fn add(&self, values: &Pairs, request: &mut Request) {
        self.0.add(values, request);
    }
}

impl Source for Vec<(String, TokenProvider)> {
    fn values(self: Rc<Self>, reason: TokenRequest, has_token: bool) -> LocalFuture<Result<Pairs>> {
        Box::pin(async move {
            let mut values = Pairs::new();
            for (name, provider) in self.iter() {
                let what = format!("the header `{name}` can't be sent");
                let invalid = |why| Error::new(ErrorKind::InvalidValue, why).context(&what);
                objection(name, has_token).map_or(Ok(()), |why| Err(invalid(why)))?;
                let value = provider(reason).await.map_err(|error| unsent(error, &what))?;
                if !is_header_safe(&value) {
                    return Err(invalid("its value must be printable ASCII"));
                }
                values.retain(|(earlier, _)| !earlier.eq_ignore_ascii_case(name));
                values.extend((!value.is_empty()).then(|| (name.clone(), value)));
            }
            Ok(values)
        })
    }

    fn add(&self, values: &Pairs, request: &mut Request) {
        request.stays_on_origin = !values.is_empty();
        for (name, value) in values {
            // Only `Prefer` can be on both sides. Of two like preferences, the first counts.
            match request.headers.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
                Some((_, list)) => *list = format!("{list}, {value}"),
                None => request.own_headers.push((name.clone(), value.clone())),
            }
        }
    }
}

fn objection(name: &str, has_token: bool) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let is_in = |list: &str| {
        list.split(' ').any(|it| it == name || (it.ends_with('-') && name.starts_with(it)))
    };
    let is_legal = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    if name.is_empty() || !name.bytes().all(is_legal) {
        Some("that is not a header's name")
    } else if is_in(PROTOCOLS) {
        Some("the protocol sets it")
    } else if is_in(BROWSERS) {
        Some("only the browser may set it")
    } else {
        (has_token && name == "authorization").then_some("the token sets it")
    }
}
