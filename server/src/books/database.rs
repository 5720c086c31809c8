//! The saved data. SQLite holds it; reads are served from an image taken when it is opened.

use std::{collections::BTreeMap, error::Error, path::Path};

use axum::http::StatusCode;
use rusqlite::{Connection, params_from_iter};

use super::{migration, records};
use crate::{
    domain::{
        aggregate::{Aggregate, Difference},
        lists,
        model::{Field, Kind, Set},
        row::Row,
        seed,
        value::Value,
        view::Aggregates,
    },
    refusal::Refusal,
    settings::Settings,
};

const FORMAT_VERSION: i32 = 2;
/// "LDRS", which tells this server's files from other programs' first versions.
const APPLICATION_ID: i32 = 0x4c44_5253;
/// Contacts and parties have no tables: each is packed into a column of its owner.
const TABLES: [(Set, &str); 4] = [
    (Set::Customer, "customers"),
    (Set::Product, "products"),
    (Set::Order, "orders"),
    (Set::Line, "order_lines"),
];

type Fallible<T> = Result<T, Box<dyn Error>>;

pub struct Database {
    connection: Connection,
    saved: Aggregates,
}

impl Database {
    pub fn open(file: Option<&Path>, settings: &Settings) -> Fallible<Self> {
        let mut connection = file.map_or_else(Connection::open_in_memory, Connection::open)?;
        let number = |sql| connection.query_row(sql, [], |row| row.get::<_, i32>(0));
        let mut saved = match (
            number("PRAGMA user_version")?,
            number("PRAGMA application_id")?,
            number("SELECT count(*) FROM sqlite_schema")?,
        ) {
            (0, 0, 0) => create(&mut connection, settings)?,
            (1, APPLICATION_ID, _) => migrate(&mut connection)?,
            (FORMAT_VERSION, APPLICATION_ID, _) => load(&connection)?,
            (version, APPLICATION_ID | 0, _) if version > FORMAT_VERSION => Err(format!(
                "its format version {version} is newer than {FORMAT_VERSION}, which this server \
                 reads; use a newer server or another file"
            ))?,
            _ => Err("it is not a reference server database; name another file")?,
        };
        connection.execute(records::CREATE_TABLE, [])?;
        saved.extend(lists::rows().map(|row| (row.id(), Aggregate::from_iter([row]))));
        Ok(Self { connection, saved })
    }

    /// Adds rows that have no table, and so last only as long as the server.
    pub fn hold(&mut self, aggregates: Aggregates) {
        self.saved.extend(aggregates);
    }

    /// For the order records, which have no image.
    pub(super) fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn saved(&self) -> &Aggregates {
        &self.saved
    }

    /// Replaces all of these aggregates, or none.
    pub fn save(&mut self, aggregates: Aggregates) -> rusqlite::Result<()> {
        let transaction = self.connection.savepoint()?;
        write(&transaction, &self.saved, &aggregates)?;
        transaction.commit()?;
        for (root, aggregate) in aggregates {
            match aggregate.root() {
                Some(_) => self.saved.insert(root, aggregate),
                None => self.saved.remove(&root),
            };
        }
        Ok(())
    }

    /// Makes the saves from now on provisional. Returns the data to go back to.
    pub fn mark(&mut self) -> rusqlite::Result<Aggregates> {
        self.connection.execute_batch("BEGIN")?;
        Ok(self.saved.clone())
    }

    pub fn keep(&mut self) -> rusqlite::Result<()> {
        self.connection.execute_batch("COMMIT")
    }

    pub fn go_back(&mut self, marked: Aggregates) {
        // This fails only if SQLite has already rolled back by itself.
        let _ = self.connection.execute_batch("ROLLBACK");
        self.saved = marked;
    }
}

pub fn not_stored(error: rusqlite::Error) -> Refusal {
    let message = format!("Nothing was saved: {error}.");
    Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "Storage", message)
}

fn columns(set: Set) -> impl Iterator<Item = &'static Field> {
    set.fields().iter().filter(|field| !field.kind.is_collection())
}

fn create(connection: &mut Connection, settings: &Settings) -> Fallible<Aggregates> {
    let seeded = seed::aggregates(settings.big_order_lines, settings.extra_products)
        .map_err(|prompt| prompt.text)?;
    let transaction = connection.transaction()?;
    for (set, table) in TABLES {
        let columns: Vec<_> = columns(set).map(|field| format!("{} TEXT", field.name)).collect();
        let columns = columns.join(", ");
        transaction.execute(&format!("CREATE TABLE {table} ({columns}, PRIMARY KEY (Id))"), [])?;
    }
    write(&transaction, &Aggregates::new(), &seeded)?;
    transaction.pragma_update(None, "user_version", FORMAT_VERSION)?;
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.commit()?;
    Ok(seeded)
}

/// A file that can't be read whole is left in its old format.
fn migrate(connection: &mut Connection) -> Fallible<Aggregates> {
    let transaction = connection.transaction()?;
    migration::to_version_2(&transaction)?;
    let saved = load(&transaction)?;
    transaction.pragma_update(None, "user_version", FORMAT_VERSION)?;
    transaction.commit()?;
    Ok(saved)
}

fn write(transaction: &Connection, old: &Aggregates, new: &Aggregates) -> rusqlite::Result<()> {
    // A changed contact or party is written with its owner, whose version has changed too.
    let none = Aggregate::default();
    let differences: Vec<_> = new
        .iter()
        .flat_map(|(root, now)| {
            now.since(old.get(root).unwrap_or(&none)).into_iter().map(move |one| (one, now))
        })
        .collect();
    for (set, table) in TABLES {
        let of_set = || differences.iter().filter(|(one, _)| one.row().set == set);
        let mut delete = transaction.prepare(&format!("DELETE FROM {table} WHERE Id = ?"))?;
        for (one, _) in of_set().filter(|(one, _)| !matches!(one, Difference::Inserted(_))) {
            delete.execute([one.row().key.to_string()])?;
        }
        let marks = vec!["?"; columns(set).count()].join(", ");
        let names = columns(set).map(|field| field.name).collect::<Vec<_>>().join(", ");
        let mut insert =
            transaction.prepare(&format!("INSERT INTO {table} ({names}) VALUES ({marks})"))?;
        for (one, now) in of_set().filter(|(one, _)| !matches!(one, Difference::Deleted(_))) {
            insert.execute(params_from_iter(columns(set).map(|f| encode(now, one.row(), f))))?;
        }
    }
    Ok(())
}

fn encode(aggregate: &Aggregate, row: &Row, field: &Field) -> Option<String> {
    match (field.kind, row.get(field.name)) {
        (Kind::Part(Set::Party), _) => {
            encode(aggregate, aggregate.row((Set::Party, row.key))?, Set::Party.field("PartyName")?)
        }
        (Kind::Part(_), _) => {
            let cells = aggregate.row((Set::Contact, row.key))?.cells();
            let texts = cells.filter(|(_, value)| matches!(value, Value::Text(_)));
            let texts: BTreeMap<_, _> = texts.map(|(f, text)| (f.name, text.to_string())).collect();
            serde_json::to_string(&texts).ok()
        }
        (_, Value::Null) => None,
        (_, Value::Languages(texts)) => serde_json::to_string(texts).ok(),
        (_, value) => Some(value.to_string()),
    }
}

fn load(connection: &Connection) -> Fallible<Aggregates> {
    let mut saved = Aggregates::new();
    for (set, table) in TABLES {
        let mut select = connection.prepare(&format!("SELECT * FROM {table}"))?;
        let mut records = select.query([])?;
        while let Some(record) = records.next()? {
            let mut row = Row::new((set, record.get::<_, String>("Id")?.parse()?));
            let mut part =
                Row::new((if set == Set::Order { Set::Contact } else { Set::Party }, row.key));
            for field in columns(set) {
                let Some(text) = record.get::<_, Option<String>>(field.name)? else { continue };
                let texts = || serde_json::from_str::<BTreeMap<String, String>>(&text);
                let damaged = |problem| format!("{table}.{} {problem}", field.name);
                match field.kind {
                    Kind::Part(Set::Party) => part.put("PartyName", Value::Languages(texts()?)),
                    Kind::Part(_) => texts()?.iter().for_each(|(n, t)| part.put(n, t.as_str())),
                    Kind::Languages(_) => row.put(field.name, Value::Languages(texts()?)),
                    kind => row.put(field.name, Value::parse(kind, &text).map_err(damaged)?),
                }
            }
            let aggregate = match row.get("SalesOrder").guid() {
                _ if set != Set::Line => Some(saved.entry(row.id()).or_default()),
                order => order.and_then(|order| saved.get_mut(&(Set::Order, order))),
            };
            let aggregate = aggregate.ok_or("a row of order_lines has no order")?;
            aggregate.put(row);
            if part.set.root() == set {
                aggregate.put(part);
            }
        }
    }
    Ok(saved)
}
