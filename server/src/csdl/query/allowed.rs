//! Holds a filter or a sort against the model's restrictions.

use super::expression::Expression;
use crate::csdl::{fault::Fault, model::Restrictions};

const FUNCTIONS: &str = "FilterFunctions";
const OPERATORS: [&str; 11] = ["eq", "ne", "gt", "ge", "lt", "le", "has", "in", "and", "or", "not"];

pub fn filter(filter: &Expression, restrictions: &Restrictions) -> Result<(), Fault> {
    let fields = filter.fields();
    for field in &fields {
        restrictions.allow_path("FilterRestrictions/NonFilterableProperties", field)?;
        let uses = fields.iter().filter(|it| *it == field).count();
        if !has_shape(filter, field, uses, restrictions.filter_shape(field)) {
            let term = "FilterRestrictions/FilterExpressionRestrictions";
            return Err(restrictions.refuse(term, &format!("this filter by {field}")).at(field));
        }
    }
    let listed = restrictions.list(FUNCTIONS);
    // Some models list only functions, and mean no limit on the operators.
    let is_free =
        |name| listed.is_empty() || (OPERATORS.contains(&name) && !listed.contains(&"eq"));
    let mut used = filter.parts().into_iter().filter_map(Expression::operator);
    match used.find(|name| !is_free(name) && !listed.contains(name)) {
        Some(name) => Err(restrictions.refuse(FUNCTIONS, &format!("'{name}'"))),
        None => Ok(()),
    }
}

fn has_shape(filter: &Expression, field: &str, uses: usize, shape: &str) -> bool {
    let (operators, most): (&[&str], _) = match shape {
        "SingleValue" => (&["eq"], 1),
        "MultiValue" => (&["eq", "in"], usize::MAX),
        "SingleRange" => (&["eq", "gt", "ge", "lt", "le"], 2),
        "MultiRange" => (&["eq", "ne", "gt", "ge", "lt", "le", "in"], usize::MAX),
        "SearchExpression" => (&["contains", "startswith", "endswith"], usize::MAX),
        _ => return true,
    };
    let on_field =
        filter.parts().into_iter().filter(|part| part.fields().iter().any(|it| it == field));
    let mut used = on_field.filter_map(Expression::operator);
    uses <= most && used.all(|name| operators.contains(&name) || ["and", "or"].contains(&name))
}

/// For reading a whole list, which a model may allow only with a filter.
pub fn listing(filter: Option<&Expression>, restrictions: &Restrictions) -> Result<(), Fault> {
    let [demand, required] =
        ["FilterRestrictions/RequiresFilter", "FilterRestrictions/RequiredProperties"];
    if filter.is_none() && restrictions.flag(demand) == Some(true) {
        return Err(restrictions.refuse(demand, "a read without $filter"));
    }
    let fields = filter.map(Expression::fields).unwrap_or_default();
    match restrictions.list(required).into_iter().find(|name| !fields.iter().any(|it| it == name)) {
        Some(name) => Err(restrictions.refuse(required, &format!("a read not filtered by {name}"))),
        None => Ok(()),
    }
}

pub fn sort(key: &Expression, descending: bool, restrictions: &Restrictions) -> Result<(), Fault> {
    let one_way = match descending {
        true => "SortRestrictions/AscendingOnlyProperties",
        false => "SortRestrictions/DescendingOnlyProperties",
    };
    key.fields().iter().try_for_each(|field| {
        restrictions.allow_path("SortRestrictions/NonSortableProperties", field)?;
        restrictions.allow_path(one_way, field)
    })
}
