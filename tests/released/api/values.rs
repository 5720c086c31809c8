//! Values and their conversions.

use super::*;

mod amount {
    use super::*;

    fn new(value: Decimal, currency: &str) -> Amount {
        Amount::new(value, currency)
    }

    fn value(this: &Amount) -> Decimal {
        Amount::value(this)
    }

    fn currency(this: &Amount) -> Option<&str> {
        Amount::currency(this)
    }

    fn traits()
    where
        Amount: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + FromValue
            + Clone
            + Debug
            + PartialEq
            + Eq,
        Value: From<Amount>,
    {
    }
}

mod custom_property {
    use super::*;

    fn new(value: impl Into<String>) -> CustomProperty {
        CustomProperty::new(value)
    }

    fn value(this: &CustomProperty) -> &str {
        CustomProperty::value(this)
    }

    fn value_id(this: &CustomProperty) -> Option<&str> {
        CustomProperty::value_id(this)
    }

    fn description(this: &CustomProperty) -> &Multilingual {
        CustomProperty::description(this)
    }

    fn traits()
    where
        CustomProperty: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + FromValue
            + Clone
            + Debug
            + PartialEq
            + Eq,
        Value: From<CustomProperty>,
    {
    }
}

mod from_value {
    use super::*;

    struct Own;

    impl FromValue for Own {
        fn from_value(_: Value) -> Option<Self> {
            unreachable!()
        }
    }

    fn from_value(value: Value) -> Option<Own> {
        <Own as FromValue>::from_value(value)
    }

    fn traits()
    where
        bool: FromValue,
        i64: FromValue,
        f64: FromValue,
        String: FromValue,
        Uuid: FromValue,
        Date: FromValue,
        Time: FromValue,
        OffsetDateTime: FromValue,
        Quantity: FromValue,
        Multilingual: FromValue,
        Reference: FromValue,
        Value: FromValue,
        Decimal: FromValue,
        i32: FromValue,
    {
    }
}

mod key {
    use super::*;

    fn compound<'a>(parts: impl IntoIterator<Item = (&'a str, Value)>) -> Key {
        Key::compound(parts)
    }

    fn from_literal(literal: &str) -> Key {
        Key::from_literal(literal)
    }

    fn as_literal(this: &Key) -> &str {
        Key::as_literal(this)
    }

    fn traits()
    where
        Key: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + From<String>
            + From<Uuid>
            + From<i32>
            + From<i64>
            + From<u32>
            + From<u64>
            + Clone
            + Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + Hash
            + Display,
        Value: From<Key>,
        for<'r> Key: From<&'r str> + From<&'r Key>,
    {
    }
}

mod multilingual {
    use super::*;

    fn get<'s>(this: &'s Multilingual, language: &str) -> Option<&'s str> {
        Multilingual::get(this, language)
    }

    fn with(this: Multilingual, language: &str, text: &str) -> Multilingual {
        Multilingual::with(this, language, text)
    }

    fn iter(this: &Multilingual) -> impl Iterator<Item = (&str, &str)> {
        Multilingual::iter(this)
    }

    fn traits()
    where
        Multilingual: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + Clone
            + Debug
            + Default
            + PartialEq
            + Eq,
        Value: From<Multilingual>,
    {
    }
}

mod quantity {
    use super::*;

    fn new(value: Decimal, unit: &str) -> Quantity {
        Quantity::new(value, unit)
    }

    fn value(this: &Quantity) -> Decimal {
        Quantity::value(this)
    }

    fn unit(this: &Quantity) -> Option<&str> {
        Quantity::unit(this)
    }

    fn traits()
    where
        Quantity: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
        Value: From<Quantity>,
    {
    }
}

mod reference {
    use super::*;

    fn new(key: impl Into<Key>) -> Reference {
        Reference::new(key)
    }

    fn with_title(this: Reference, title: &str) -> Reference {
        Reference::with_title(this, title)
    }

    fn key(this: &Reference) -> &Key {
        Reference::key(this)
    }

    fn title(this: &Reference) -> Option<&str> {
        Reference::title(this)
    }

    fn traits()
    where
        Reference:
            Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq,
        Value: From<Reference>,
    {
    }
}

mod value {
    use super::*;

    fn variants(this: Value) -> Value {
        match this {
            Value::Null => Value::Null,
            Value::Boolean(a) => Value::Boolean(identity::<bool>(a)),
            Value::Integer(a) => Value::Integer(identity::<i64>(a)),
            Value::Decimal(a) => Value::Decimal(identity::<Decimal>(a)),
            Value::Double(a) => Value::Double(identity::<f64>(a)),
            Value::Text(a) => Value::Text(identity::<String>(a)),
            Value::Guid(a) => Value::Guid(identity::<Uuid>(a)),
            Value::Date(a) => Value::Date(identity::<Date>(a)),
            Value::Time(a) => Value::Time(identity::<Time>(a)),
            Value::DateTime(a) => Value::DateTime(identity::<OffsetDateTime>(a)),
            Value::Amount(a) => Value::Amount(identity::<Amount>(a)),
            Value::Quantity(a) => Value::Quantity(identity::<Quantity>(a)),
            Value::Multilingual(a) => Value::Multilingual(identity::<Multilingual>(a)),
            Value::CustomProperty(a) => Value::CustomProperty(identity::<CustomProperty>(a)),
            Value::Reference(a) => Value::Reference(identity::<Reference>(a)),
            Value::Unsupported(a) => Value::Unsupported(identity::<String>(a)),
            later => later,
        }
    }

    fn parse(kind: FieldKind, text: &str) -> Option<Value> {
        Value::parse(kind, text)
    }

    fn is_null(this: &Value) -> bool {
        Value::is_null(this)
    }

    fn number(this: &Value) -> Option<Decimal> {
        Value::number(this)
    }

    fn unit(this: &Value) -> Option<&str> {
        Value::unit(this)
    }

    fn traits()
    where
        Value: Send
            + Sync
            + Unpin
            + UnwindSafe
            + RefUnwindSafe
            + From<bool>
            + From<i64>
            + From<f64>
            + From<String>
            + From<Uuid>
            + From<Date>
            + From<Time>
            + From<OffsetDateTime>
            + From<Decimal>
            + From<i32>
            + Display
            + Clone
            + Debug
            + Default
            + PartialEq,
        for<'r> Value: From<&'r str>,
    {
    }

    fn traits_2<T: Into<Value>>() {
        fn holds<T: Into<Value>>()
        where
            Value: From<Option<T>>,
        {
        }
        holds::<T>();
    }
}
