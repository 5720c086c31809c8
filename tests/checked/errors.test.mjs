// What fails to compile, with which message, and at which of the user's tokens.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile } from './compiler.mjs';

const PRELUDE = 'use leptos_dataset_ui::prelude::*;\n';
const SERVICE = `${PRELUDE}
service!(mod sales: ErpNet = "model");
use sales::{Crm_Sales_SalesOrderLines as Line, Crm_Sales_SalesOrders as Order, enums::Crm_Sales_SalesOrders_State as State};
`;

const inFunction = (code) => `${SERVICE} #[allow(unused)] pub fn page(order: Order::Record, line: Line::Record) { let _ = (${code}, State::New); }`;

/** The code, its message, the token, and the name that the compiler offers in its place. */
const CASES = {
  'an unknown field': ['order.get(Order::DocumentDat)', 'cannot find value `DocumentDat` in module `Order`', 'DocumentDat', 'DocumentDate'],
  'an unknown field in a graph': ['graph!(Order { Lines { Quantty } })', 'cannot find value `Quantty` in module `Order::Lines`', 'Quantty', 'Quantity'],
  'an unknown field in a list of paths': ['paths!(Order { Custmer })', 'cannot find value `Custmer` in module `Order`', 'Custmer', 'Customer'],
  'an unknown field in a prop': ['view! { <PropertyComponent path=Order::Line /> }', 'cannot find value `Line` in module `Order`', 'Line', 'Lines'],
  "another set's field": ['order.get(Line::Quantity)', 'mismatched types', 'Line::Quantity'],
  'a read as another type': ['{ let _: Option<String> = line.get(Line::Quantity); }', 'mismatched types', 'line.get(Line::Quantity)'],
  'a value of another type': ['line.set(Line::Quantity, "three")', 'a field of type `leptos_dataset_ui::Quantity` does not take `&str`', '"three"'],
  'a write to a read-only field': ['order.set(Order::TotalLineAmount, 5)', 'this field is read-only', 'Order::TotalLineAmount'],
  "a collection's value": ['order.get(Order::Lines)', 'a collection has rows, and no value', 'Order::Lines'],
  'a filter that the model rules out': ['Order::DisplayText.contains("x")', "this field can't be searched for a text", 'contains'],
  'a filter that the protocol rules out': ['Line::Quantity.gt(1)', "this field can't be filtered with `gt` or `lt`", 'gt'],
  'a filter by a value of another type': ['Order::State.eq("New")', 'a field of type `Crm_Sales_SalesOrders_State` does not take `&str`', '"New"'],
  'a sort that the model rules out': ['Order::DisplayText.descending()', "this field can't be sorted by", 'descending'],
  'such a sort in a graph': ['graph!(Order { Lines { Quantity }.order_by(Product) })', "this field can't be sorted by", 'Product'],
  'an unknown argument': ['Order::ChangeState.newStat(State::Released)', 'no method named `newStat` found for struct `ChangeState` in the current scope', 'newStat', 'newState'],
  'an argument of another type': ['Order::ChangeState.newState(3)', 'a field of type `Crm_Sales_SalesOrders_State` does not take `{integer}`', '3'],
};

test('the same program with no mistake compiles', async (t) => {
  assert.deepEqual((await compile(t, inFunction('line.set(Line::Quantity, 3), order.get(Order::DocumentDate)'))).problems, []);
});

for (const [name, [code, message, at, nearest]] of Object.entries(CASES)) {
  test(name, async (t) => {
    const [problem] = (await compile(t, inFunction(code))).problems;
    assert.deepEqual([problem?.message, problem?.at], [message, at]);
    assert.ok(!nearest || problem.hints.includes(nearest), problem.hints.join());
  });
}

for (const [name, [call, message, at]] of Object.entries({
  'an unknown set': ['ErpNet = "model", ["Crm_Sales_SalesOrder"]', /^the metadata has no entity set `Crm_Sales_SalesOrder`; the nearest is `Crm_Sales_SalesOrders`$/, '"Crm_Sales_SalesOrder"'],
  'a missing copy': ['Plain = "none.xml"', /none\.xml could not be read: No such file/, '"none.xml"'],
  'a copy that is no metadata': ['Plain = "Cargo.toml"', /^malformed XML/, '"Cargo.toml"'],
  'an unknown protocol': ['Rest = "model"', /^expected `ErpNet`, `Workflow`, `SapDraft`, `Plain` or `Batch`$/, 'Rest'],
})) {
  test(name, async (t) => {
    const [problem] = (await compile(t, `${PRELUDE} service!(mod sales: ${call});`)).problems;
    assert.match(problem.message, message);
    assert.equal(problem.at, at);
  });
}
