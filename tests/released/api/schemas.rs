//! Schemas, graphs, queries and operations.

use super::*;

mod entity_schema {
    use super::*;

    fn new(set: &str) -> EntitySchema {
        EntitySchema::new(set)
    }

    fn with_field(this: EntitySchema, field: Field) -> EntitySchema {
        EntitySchema::with_field(this, field)
    }

    fn set(this: &EntitySchema) -> &str {
        EntitySchema::set(this)
    }

    fn label(this: &EntitySchema) -> &str {
        EntitySchema::label(this)
    }

    fn fields(this: &EntitySchema) -> impl Iterator<Item = &Field> {
        EntitySchema::fields(this)
    }

    fn field<'s>(this: &'s EntitySchema, name: &str) -> Option<&'s Field> {
        EntitySchema::field(this, name)
    }

    fn title_field(this: &EntitySchema) -> Option<&Field> {
        EntitySchema::title_field(this)
    }

    fn is_technical(this: &EntitySchema, field: &Field) -> bool {
        EntitySchema::is_technical(this, field)
    }

    fn traits()
    where
        EntitySchema:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq,
    {
    }
}

mod field {
    use super::*;

    fn check(this: &Field, value: &Value) -> Result<(), Violation> {
        Field::check(this, value)
    }

    fn new(name: &str, kind: FieldKind) -> Field {
        Field::new(name, kind)
    }

    fn reference(name: &str, set: &str) -> Field {
        Field::reference(name, set)
    }

    fn collection(name: &str, set: &str, parent: &str) -> Field {
        Field::collection(name, set, parent)
    }

    fn with_label(this: Field, label: &str) -> Field {
        Field::with_label(this, label)
    }

    fn read_only(this: Field) -> Field {
        Field::read_only(this)
    }

    fn required(this: Field) -> Field {
        Field::required(this)
    }

    fn with_max_length(this: Field, characters: u32) -> Field {
        Field::with_max_length(this, characters)
    }

    fn with_scale(this: Field, places: u32) -> Field {
        Field::with_scale(this, places)
    }

    fn with_range(this: Field, minimum: Option<Decimal>, maximum: Option<Decimal>) -> Field {
        Field::with_range(this, minimum, maximum)
    }

    fn with_unit(this: Field, unit: &str) -> Field {
        Field::with_unit(this, unit)
    }

    fn with_member(this: Field, name: &str, label: &str) -> Field {
        Field::with_member(this, name, label)
    }

    fn name(this: &Field) -> &str {
        Field::name(this)
    }

    fn kind(this: &Field) -> FieldKind {
        Field::kind(this)
    }

    fn label(this: &Field) -> &str {
        Field::label(this)
    }

    fn description(this: &Field) -> &str {
        Field::description(this)
    }

    fn is_read_only(this: &Field) -> bool {
        Field::is_read_only(this)
    }

    fn is_required(this: &Field) -> bool {
        Field::is_required(this)
    }

    fn scale(this: &Field) -> Option<u32> {
        Field::scale(this)
    }

    fn pattern(this: &Field) -> Option<&str> {
        Field::pattern(this)
    }

    fn members(this: &Field) -> impl Iterator<Item = (&str, &str)> {
        Field::members(this)
    }

    fn target(this: &Field) -> Option<&str> {
        Field::target(this)
    }

    fn traits()
    where
        Field:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq,
    {
    }
}

mod field_kind {
    use super::*;

    fn variants(this: FieldKind) -> FieldKind {
        match this {
            FieldKind::Text => FieldKind::Text,
            FieldKind::MultilineText => FieldKind::MultilineText,
            FieldKind::Email => FieldKind::Email,
            FieldKind::Phone => FieldKind::Phone,
            FieldKind::Url => FieldKind::Url,
            FieldKind::Password => FieldKind::Password,
            FieldKind::Integer => FieldKind::Integer,
            FieldKind::Decimal => FieldKind::Decimal,
            FieldKind::Double => FieldKind::Double,
            FieldKind::Percent => FieldKind::Percent,
            FieldKind::Boolean => FieldKind::Boolean,
            FieldKind::Enum => FieldKind::Enum,
            FieldKind::Guid => FieldKind::Guid,
            FieldKind::Date => FieldKind::Date,
            FieldKind::Time => FieldKind::Time,
            FieldKind::DateTime => FieldKind::DateTime,
            FieldKind::Amount => FieldKind::Amount,
            FieldKind::Quantity => FieldKind::Quantity,
            FieldKind::Multilingual => FieldKind::Multilingual,
            FieldKind::CustomProperty => FieldKind::CustomProperty,
            FieldKind::Reference => FieldKind::Reference,
            FieldKind::Collection => FieldKind::Collection,
            FieldKind::Unsupported => FieldKind::Unsupported,
            later => later,
        }
    }

    fn traits()
    where
        FieldKind: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + Default
            + PartialEq
            + Eq
            + Hash,
    {
    }
}

mod filter {
    use super::*;

    fn eq(path: &str, value: impl Into<Value>) -> Filter {
        Filter::eq(path, value)
    }

    fn ne(path: &str, value: impl Into<Value>) -> Filter {
        Filter::ne(path, value)
    }

    fn gt(path: &str, value: impl Into<Value>) -> Filter {
        Filter::gt(path, value)
    }

    fn ge(path: &str, value: impl Into<Value>) -> Filter {
        Filter::ge(path, value)
    }

    fn lt(path: &str, value: impl Into<Value>) -> Filter {
        Filter::lt(path, value)
    }

    fn le(path: &str, value: impl Into<Value>) -> Filter {
        Filter::le(path, value)
    }

    fn contains(path: &str, text: &str) -> Filter {
        Filter::contains(path, text)
    }

    fn starts_with(path: &str, text: &str) -> Filter {
        Filter::starts_with(path, text)
    }

    fn ends_with(path: &str, text: &str) -> Filter {
        Filter::ends_with(path, text)
    }

    fn one_of(path: &str, values: impl IntoIterator<Item = impl Into<Value>>) -> Filter {
        Filter::one_of(path, values)
    }

    fn and(this: Filter, other: Filter) -> Filter {
        Filter::and(this, other)
    }

    fn or(this: Filter, other: Filter) -> Filter {
        Filter::or(this, other)
    }

    fn traits()
    where
        Filter: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + PartialEq
            + Not<Output = Filter>,
    {
    }
}

mod graph {
    use super::*;

    fn new(set: impl Into<String>) -> Graph {
        Graph::new(set)
    }

    fn set(this: &Graph) -> &str {
        Graph::set(this)
    }

    fn property(this: Graph, path: &str) -> Graph {
        Graph::property(this, path)
    }

    fn properties(this: Graph, paths: impl IntoIterator<Item = impl AsRef<str>>) -> Graph {
        Graph::properties(this, paths)
    }

    fn reference(this: Graph, name: &str) -> Graph {
        Graph::reference(this, name)
    }

    fn navigation(this: Graph, name: &str, target: impl FnOnce(Graph) -> Graph) -> Graph {
        Graph::navigation(this, name, target)
    }

    fn collection(this: Graph, name: &str, row: impl FnOnce(Graph) -> Graph) -> Graph {
        Graph::collection(this, name, row)
    }

    fn order_by(this: Graph, field: &str) -> Graph {
        Graph::order_by(this, field)
    }

    fn traits()
    where
        Graph: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + Default
            + PartialEq
            + Eq,
    {
    }
}

mod operation {
    use super::*;

    fn action(name: &str) -> Operation {
        Operation::action(name)
    }

    fn function(name: &str) -> Operation {
        Operation::function(name)
    }

    fn name(this: &Operation) -> &str {
        Operation::name(this)
    }

    fn bound_to(this: Operation, set: &str, key: impl Into<Key>) -> Operation {
        Operation::bound_to(this, set, key)
    }

    fn parameter(this: Operation, name: &str, value: impl Into<Value>) -> Operation {
        Operation::parameter(this, name, value)
    }

    fn traits()
    where
        Operation: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq,
    {
    }
}

mod operation_result {
    use super::*;

    fn json(this: &OperationResult) -> &str {
        OperationResult::json(this)
    }

    fn deserialize<T: DeserializeOwned>(this: &OperationResult) -> Result<T, Error> {
        OperationResult::deserialize::<T>(this)
    }

    fn traits()
    where
        OperationResult:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
    {
    }
}

mod page {
    use super::*;

    fn records(this: &Page) -> &[Record] {
        Page::records(this)
    }

    fn columns(this: &Page) -> impl Iterator<Item = (&str, &Field)> {
        Page::columns(this)
    }

    fn total(this: &Page) -> Option<u64> {
        Page::total(this)
    }

    fn has_more(this: &Page) -> bool {
        Page::has_more(this)
    }

    fn traits()
    where
        Page: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq,
    {
    }
}

mod query {
    use super::*;

    fn new(graph: Graph) -> Query {
        Query::new(graph)
    }

    fn filter(this: Query, filter: Filter) -> Query {
        Query::filter(this, filter)
    }

    fn search(this: Query, phrase: &str) -> Query {
        Query::search(this, phrase)
    }

    fn order_by(this: Query, path: &str) -> Query {
        Query::order_by(this, path)
    }

    fn order_by_descending(this: Query, path: &str) -> Query {
        Query::order_by_descending(this, path)
    }

    fn skip(this: Query, records: usize) -> Query {
        Query::skip(this, records)
    }

    fn top(this: Query, records: usize) -> Query {
        Query::top(this, records)
    }

    fn count(this: Query) -> Query {
        Query::count(this)
    }

    fn traits()
    where
        Query: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq,
    {
    }
}

mod record {
    use super::*;

    fn key(this: &Record) -> &Key {
        Record::key(this)
    }

    fn reference(this: &Record) -> &Reference {
        Record::reference(this)
    }

    fn get<T: FromValue>(this: &Record, path: &str) -> Option<T> {
        Record::get::<T>(this, path)
    }

    fn traits()
    where
        Record: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq,
    {
    }
}

mod violation {
    use super::*;

    fn variants(this: Violation) -> Violation {
        match this {
            Violation::Required => Violation::Required,
            Violation::TooLong(a) => Violation::TooLong(identity::<u32>(a)),
            Violation::TooManyDecimals(a) => Violation::TooManyDecimals(identity::<u32>(a)),
            Violation::TooManyDigits(a) => Violation::TooManyDigits(identity::<u32>(a)),
            Violation::BelowMinimum(a) => Violation::BelowMinimum(identity::<Decimal>(a)),
            Violation::AboveMaximum(a) => Violation::AboveMaximum(identity::<Decimal>(a)),
            later => later,
        }
    }

    fn traits()
    where
        Violation: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Copy
            + Debug
            + PartialEq
            + Eq
            + Display
            + std::error::Error,
    {
    }
}
