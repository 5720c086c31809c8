//! One atomic `$batch`, for a service that has no drafts of its own.

mod json;
mod multipart;
mod reply;
pub(crate) mod sequence;

pub(crate) use self::reply::{Answer, Refusal, read as read_answer};
use super::{Wire, dialect::is_api, plain::Plain};
use crate::http::Request;

/// How the requests of a batch are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Multipart,
    Json,
}

/// What a service's `$batch` can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Manners {
    /// `None` leaves it to the model.
    pub form: Option<Form>,
    pub limit: usize,
    /// A new record may bring its new rows in its own request.
    pub may_nest: bool,
    /// It does so whenever it can, since `$1` may not work.
    pub nests: bool,
    /// A header makes the whole batch atomic, and it has no groups.
    pub isolates: bool,
    /// A refused batch is known to store nothing.
    pub rolls_back: bool,
}

/// Any OData 4 service with `$batch`. Edits stay in the browser, and Save sends them all or none.
#[derive(Clone, Debug)]
pub struct Batch {
    plain: Plain,
    manners: Manners,
}

impl Batch {
    /// The service at `root`, the URL under which `$metadata` and `$batch` are.
    pub fn new(root: impl Into<String>) -> Self {
        Self::over(Plain::new(root))
    }

    /// Business Central's API or its published pages, as in [`Plain::business_central`]. A save has
    /// at most 100 requests.
    pub fn business_central(root: impl Into<String>) -> Self {
        Self::over_business_central(Plain::business_central(root))
    }

    pub(crate) fn over_business_central(plain: Plain) -> Self {
        let Self { plain, manners } = Self::over(plain).json(true).max_requests(100);
        let is_api = is_api(plain.root()) != Some(false);
        Self {
            plain,
            manners: Manners { may_nest: is_api, nests: true, isolates: true, ..manners },
        }
    }

    /// Chooses a Business Central company, by its GUID or its name.
    #[must_use]
    pub fn company(self, company: impl ToString) -> Self {
        Self { plain: self.plain.company(company), ..self }
    }

    /// Dataverse, as in [`Plain::dataverse`]. A save has at most 1,000 requests.
    pub fn dataverse(root: impl Into<String>) -> Self {
        Self::over_dataverse(Plain::dataverse(root))
    }

    pub(crate) fn over_dataverse(plain: Plain) -> Self {
        Self::over(plain).json(false).max_requests(1_000)
    }

    /// An ASP.NET Core app, as in [`Plain::asp_net`]. A save is atomic only if the app runs its
    /// batches in a transaction; otherwise the user is told what a failed one stored.
    pub fn asp_net(root: impl Into<String>) -> Self {
        Self::over_asp_net(Plain::asp_net(root))
    }

    pub(crate) fn over_asp_net(plain: Plain) -> Self {
        let Self { plain, manners } = Self::over(plain).deep_insert(false);
        Self { plain, manners: Manners { rolls_back: false, ..manners } }
    }

    pub(crate) fn over(plain: Plain) -> Self {
        let (may_nest, nests, isolates, rolls_back) = (true, false, false, true);
        let manners =
            Manners { form: None, limit: usize::MAX, may_nest, nests, isolates, rolls_back };
        Self { plain, manners }
    }

    /// Sends JSON batches, or multipart ones. By default the model chooses, and a service that
    /// refuses one form is sent the other.
    #[must_use]
    pub fn json(mut self, on: bool) -> Self {
        self.manners.form = Some(if on { Form::Json } else { Form::Multipart });
        self
    }

    /// The most requests that the service takes in one batch. A larger save is refused whole.
    #[must_use]
    pub fn max_requests(mut self, limit: usize) -> Self {
        self.manners.limit = limit;
        self
    }

    /// Whether a new record may bring its new rows in its own request. That is done only to fit
    /// [`max_requests`](Self::max_requests), or where the service has no other way.
    #[must_use]
    pub fn deep_insert(mut self, allowed: bool) -> Self {
        self.manners.may_nest = allowed;
        self
    }

    /// See [`Plain::ieee754_compatible`].
    #[must_use]
    pub fn ieee754_compatible(mut self, on: bool) -> Self {
        self.plain = self.plain.ieee754_compatible(on);
        self
    }

    pub(crate) fn into_parts(self) -> (Plain, Manners) {
        (self.plain, self.manners)
    }
}

/// The URL of a collection of the record that an earlier request makes, by its position from 0.
pub(crate) fn url_beneath(request: usize, collection: &str) -> String {
    format!("${}/{}", request + 1, crate::odata::url::encode_path(collection))
}

/// The one request that runs `requests` in order, all or none. `nonce` is in none of them.
pub(crate) fn envelope(requests: &[Request], form: Form, isolates: bool, nonce: &str) -> Request {
    let mut batch = match form {
        Form::Multipart => multipart::write(requests, nonce),
        Form::Json => json::write(requests, !isolates),
    };
    if isolates {
        batch.set_header("Isolation", "snapshot".into());
    }
    batch
}

/// Lets a service that knows these headers run the change set once, however often it arrives.
pub(crate) fn make_repeatable(request: &mut Request, id: &str, now_ms: u64) {
    let Ok(now) = time::OffsetDateTime::from_unix_timestamp((now_ms / 1000) as i64) else { return };
    let (weekday, month) = (now.weekday().to_string(), now.month().to_string());
    let (day, year, (hour, minute, second)) = (now.day(), now.year(), now.to_hms());
    let date =
        format!("{weekday:.3}, {day:02} {month:.3} {year} {hour:02}:{minute:02}:{second:02} GMT");
    request.set_header("Repeatability-Request-ID", id.into());
    request.set_header("Repeatability-First-Sent", date);
}
