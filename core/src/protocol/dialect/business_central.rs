//! Dynamics 365 Business Central: its API v2.0 and its page endpoints.

use std::sync::Arc;

use rust_decimal::Decimal;
use uuid::Uuid;

use super::{Dialect, match_any};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{Request, Response},
    model::{
        filter::Filter,
        schema::{EntitySchema, Field, FieldKind, Search},
        value::Value,
    },
    odata::{
        csdl::{self, Reading, Terms},
        literal, url,
    },
    protocol::{SchemaSource, Wire, failure::error_object, plain::Plain},
};

/// The set of companies, on the API and on pages.
const COMPANIES: [&str; 2] = ["companies", "Company"];
const BLANK_MEMBER: &str = "_x0020_";

impl Plain {
    /// Business Central's API (`…/api/v2.0/`) or its published pages (`…/ODataV4/`).
    ///
    /// Name the [`company`](Self::company), unless `root` ends with it. With neither, the server
    /// uses its default company or refuses.
    pub fn business_central(root: impl Into<String>) -> Self {
        Self::bare_business_central(root.into())
            .reading(|_| SchemaSource::metadata("business-central", |_, document| read(document)))
    }

    pub(crate) fn bare_business_central(root: String) -> Self {
        let (root, company) = split_company(&root);
        let dialect = BusinessCentral::new(&root, company);
        Self::speaking(root, Arc::new(dialect))
    }

    /// Chooses the company of a [`business_central`](Self::business_central) service, by its GUID or its name.
    #[must_use]
    pub fn company(self, company: impl ToString) -> Self {
        let ((mut root, _), company) = (split_company(self.root()), company.to_string());
        let id = Uuid::try_parse(&company).ok();
        let path = match (is_api(&root).unwrap_or(id.is_some()), id) {
            (true, Some(id)) => format!("companies({id})/"),
            (false, Some(id)) => format!("Company(Id={id})/"),
            (false, None) => format!("Company({})/", url::encode_path(&literal::quote(&company))),
            // The API's path takes only an id, and its option only a name.
            (true, None) => {
                let joint = if root.contains('?') { '&' } else { '?' };
                root += &format!("{joint}company={}", url::encode_query(&company));
                String::new()
            }
        };
        let dialect = BusinessCentral::new(&root, path);
        self.with_dialect(root, Arc::new(dialect))
    }
}

pub(in crate::protocol) fn is_api(root: &str) -> Option<bool> {
    let path = root.split('?').next().unwrap_or(root).to_ascii_lowercase();
    match path.trim_end_matches('/').ends_with("odatav4") {
        true => Some(false),
        false => path.split('/').any(|step| step == "api").then_some(true),
    }
}

fn is_company(path: &str) -> bool {
    COMPANIES.contains(&path.split(['(', '?', '/']).next().unwrap_or(path))
}

/// Takes the company off the end of a root, since `$metadata` and `$batch` lie above it.
fn split_company(root: &str) -> (String, String) {
    let (path, options) = root.split_at(root.find('?').unwrap_or(root.len()));
    let path = path.trim_end_matches('/');
    let start = COMPANIES.iter().find_map(|set| path.rfind(&format!("/{set}(")));
    match start.filter(|_| path.ends_with(')')).map(|slash| path.split_at(slash + 1)) {
        Some((above, company)) => {
            let (set, key) = company.trim_end_matches(')').split_once('(').unwrap_or_default();
            let key = url::encode_path(&url::decode(key));
            (format!("{above}{options}"), format!("{set}({key})/"))
        }
        None => (root.into(), String::new()),
    }
}

#[derive(Debug)]
struct BusinessCentral {
    /// What the URLs of data start with. Empty, or ends with a slash.
    company: String,
    /// The company is named, in the path or in the root's options.
    has_company: bool,
    /// Of bound actions.
    namespace: &'static str,
}

impl BusinessCentral {
    fn new(root: &str, company: String) -> Self {
        let is_api = is_api(root).unwrap_or(company.starts_with(COMPANIES[0]));
        let has_company = !company.is_empty() || root.contains("company=");
        Self { company, has_company, namespace: if is_api { "Microsoft.NAV" } else { "NAV" } }
    }

    fn enter_company(&self, request: &mut Request) {
        let path = request.url.split('?').next().unwrap_or("");
        if !(path.starts_with('/') || path.contains("://") || is_company(path)) {
            request.url.insert_str(0, &self.company);
        }
    }
}

impl Dialect for BusinessCentral {
    fn tenant(&self) -> &str {
        &self.company
    }

    fn prepare(&self, request: &mut Request, _rows: usize) {
        if let Some((record, action)) = request.url.rsplit_once(")/")
            && request.method == "POST"
            && !action.contains('.')
        {
            request.url = format!("{record})/{}.{action}", self.namespace);
        }
        self.enter_company(request);
    }

    fn prepare_write(&self, request: &mut Request) {
        self.enter_company(request);
        match_any(request);
    }

    fn check_filter(&self, filter: &Filter) -> Result<()> {
        let Some((one, other)) = filter.alternative_paths() else { return Ok(()) };
        let message = format!(
            "Business Central has no `or` across fields, so ask for `{one}` and `{other}` in turn"
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    fn blank(&self, field: &Field) -> Option<Value> {
        use FieldKind::*;
        match field.kind {
            // A filter on a reference compares its foreign key.
            Reference if field.never_null => Some("".into()),
            Guid | Reference => Some(Uuid::nil().into()),
            Date => Value::parse(Date, "0001-01-01"),
            DateTime => Value::parse(DateTime, "0001-01-01T00:00:00Z"),
            Integer | Decimal | Amount | Quantity => Some(self::Decimal::ZERO.into()),
            Enum => {
                field.members().any(|(name, _)| name == BLANK_MEMBER).then(|| BLANK_MEMBER.into())
            }
            kind => kind.is_text().then(|| "".into()),
        }
    }

    fn is_blank(&self, value: &Value) -> bool {
        let is_first = |date: time::Date| date.to_ordinal_date() == (1, 1);
        match value {
            Value::Guid(id) => id.is_nil(),
            Value::Date(date) => is_first(*date),
            Value::DateTime(instant) => is_first(instant.date()),
            Value::Reference(to) => {
                Uuid::try_parse(to.key.as_literal()).is_ok_and(|id| id.is_nil())
            }
            _ => false,
        }
    }

    /// Most pages make their own id, and refuse one.
    fn takes_client_keys(&self) -> bool {
        false
    }

    fn reloads_after_action(&self) -> bool {
        true
    }

    fn explain(&self, error: Error, reply: &Response) -> Error {
        let code = error_object(reply).text("code").unwrap_or_default();
        let is_refusal =
            code == "Internal_EntityWithSameKeyExists" || code.starts_with("Application_");
        let is_about_company = [&code, error.message()].iter().any(|it| it.contains("ompany"));
        match code.as_str() {
            "Request_EntityChanged" | "BadRequest_InvalidToken" => {
                error.with_kind(ErrorKind::Conflict)
            }
            _ if is_refusal && !matches!(reply.status, 401 | 408 | 429 | 502..) => {
                error.with_kind(ErrorKind::Refused)
            }
            _ if !self.has_company && (is_about_company || reply.status == 404) => {
                error.context("no company is named, by `company` or in the service root")
            }
            _ => error,
        }
    }
}

fn annotate(field: &mut Field, terms: Terms<'_>) {
    let allows = |term| terms(term).map(|value| value == "true");
    match (allows("NAV.AllowEdit"), allows("NAV.AllowEditOnCreate")) {
        (Some(false), Some(true)) => field.immutable = true,
        (Some(false), _) => field.read_only = true,
        (_, Some(false)) => field.not_on_create = true,
        _ => {}
    }
    if let Some(label) = terms("NAV.LabelId").filter(|label| *label != field.name) {
        field.label = label;
    }
    // Every field has an initial value, and a key comes from a number series or from the parent.
    field.has_default = true;
    for (name, label) in field.members.iter_mut().filter(|(name, _)| name.contains("_x")) {
        *label = unescaped(name).trim().into();
    }
}

/// `Credit_x0020_Memo` becomes `Credit Memo`.
fn unescaped(name: &str) -> String {
    let (mut text, mut rest) = (String::new(), name);
    while let Some((before, after)) = rest.split_once("_x") {
        let digits = after.get(..4).filter(|_| after[4..].starts_with('_'));
        let letter = digits.and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
        text += before;
        text += &letter.map_or("_x".into(), String::from);
        rest = if letter.is_some() { &after[5..] } else { after };
    }
    text + rest
}

fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let mut tables = csdl::read_tables(document, Reading { annotate, ..Reading::STANDARD })?;
    // A company contains every other set, each of which is reached by its own name.
    tables.retain(|table| !(is_company(&table.set) && table.depth > 0));
    for table in &mut tables {
        (table.restrictions.search, table.restrictions.no_in) = (Search::Nothing, true);
        for at in 0..table.fields.len() {
            let is_text = |name| table.field(name).is_some_and(|it| it.kind.is_text());
            if table.fields[at].foreign_key.iter().any(|(local, _)| is_text(local)) {
                Arc::make_mut(&mut table.fields[at]).never_null = true;
            }
        }
        if is_company(&table.set) {
            table.fields.retain(|field| !field.target.contains('/'));
        }
    }
    Ok(tables)
}
