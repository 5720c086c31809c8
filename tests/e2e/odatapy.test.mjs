// odatapy is an independent OData v4 library, and no vendor's product.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explore, hasOneError, openEverySet, read } from './explorer.mjs';
import { eventually, startOdatapy } from './harness.mjs';
import { button, cell, enter, field, hasFocus, hasStatus, holds, input, noteWrites, save } from './order.mjs';

async function open(t, protocol, place) {
  const service = await startOdatapy(t);
  const page = await explore(t, { service, protocol, ...place });
  const products = async (key) => (await read(`${service}Categories(${key})/Products?$orderby=ID`)).value;
  return { page, service, products };
}

async function addProduct(page, row, key, name) {
  await button(page, 'Add row').click();
  await hasFocus(cell(page, row, 'ID'));
  await enter(cell(page, row, 'ID'), key);
  await enter(cell(page, row, 'Name'), name);
}

test('the list and the form of every set open', async (t) => {
  const { page } = await open(t, 'batch');
  assert.deepEqual(await openEverySet(page), { opened: ['Categories', 'Products', 'Customers', 'OrderLines'], empty: [], failed: [] });
});

for (const protocol of ['plain', 'batch']) {
  test(`${protocol}: a product is edited, under its ETag`, async (t) => {
    const { page, service } = await open(t, protocol, { set: 'Products', key: '1' });
    await enter(field(page, 'Name'), 'Hinge');
    await enter(field(page, 'Price'), '1,200.50');
    await field(page, 'Featured').getByRole('checkbox').check();
    await field(page, 'Status').getByRole('combobox').selectOption('Retired');
    await input(field(page, 'Category')).fill('Kitchen');
    await page.getByRole('option', { name: 'Kitchen' }).click();
    await save(page);
    const { Name, Price, Featured, Status, Category } = await read(`${service}Products(1)?$expand=Category`);
    assert.deepEqual([Name, Price, Featured, Status, Category.Name], ['Hinge', 1200.5, true, 'Retired', 'Kitchen']);
  });

  test(`${protocol}: a complex value is edited, behind an awkward key`, async (t) => {
    const { page, service } = await open(t, protocol, { set: 'Customers' });
    // Inside a batch, odatapy does not decode a URL's percent escapes.
    const [name, key] = protocol === 'plain' ? ['Awkward key', 'A%2FB%20%C3%A9'] : ["Bo'sun & Co", "BO''SUN"];
    await page.getByRole('link', { name }).click();
    await enter(field(page, 'Address.City'), 'Sofia');
    await save(page);
    const { Address, Tags } = await read(`${service}Customers('${key}')`);
    assert.deepEqual([Address.Street, Address.City, Tags], ['1 Main St', 'Sofia', ['a', 'b']]);
  });

  test(`${protocol}: Remove unlinks one product and deletes another, as the user says`, async (t) => {
    const { page, service, products } = await open(t, protocol, { set: 'Categories', key: '1' });
    for (const [name, answer] of [['Product 01', 'Unlink'], ['Product 04', 'Delete']]) {
      await holds(cell(page, 0, 'Name'), name);
      await button(page, 'Remove row 1').click();
      await button(page, answer).click();
    }
    await save(page);
    // odatapy leaves a deleted row in the lists that had it, so only the unlinked one is looked for.
    assert.ok((await products(1)).every((product) => product.ID !== 1));
    const status = async (key) => (await fetch(`${service}Products(${key})`)).status;
    assert.deepEqual([await status(1), await status(4)], [200, 404]);
  });

  test(`${protocol}: a new category is saved with new products`, async (t) => {
    const { page, products } = await open(t, protocol, { set: 'Categories' });
    await page.getByRole('link', { name: 'New record' }).click();
    await enter(field(page, 'ID'), '9');
    await enter(field(page, 'Name'), 'Doors');
    await addProduct(page, 0, '101', 'Hinge');
    await addProduct(page, 1, '102', 'Latch');
    await save(page);
    await page.getByRole('heading', { name: 'Doors Categories(9)' }).waitFor();
    assert.deepEqual((await products(9)).map(({ ID, Name }) => [ID, Name]), [[101, 'Hinge'], [102, 'Latch']]);
  });
}

test('batch: one bad part stores nothing, and the prompt is at the row that the reply names', async (t) => {
  const { page, service, products } = await open(t, 'batch', { set: 'Categories', key: '1' });
  const [writes, before] = [noteWrites(page), await products(1)];
  await enter(field(page, 'Name'), 'Hand tools');
  await enter(cell(page, 0, 'Name'), 'Hinge');
  await addProduct(page, 15, '2', 'Latch');
  await button(page, 'Save').click();
  await hasStatus(page, 'rejected');
  await hasOneError(page, /already exists/, 'Products, row 16');
  assert.deepEqual([(await read(`${service}Categories(1)`)).Name, await products(1)], ['Tools', before]);
  assert.deepEqual(writes, ['POST /odata/$batch']);

  await enter(cell(page, 15, 'ID'), '200');
  await save(page);
  const after = await products(1);
  assert.deepEqual([(await read(`${service}Categories(1)`)).Name, after[0].Name, after[15].Name], ['Hand tools', 'Hinge', 'Latch']);
});

test('plain: a refused edit stays on screen, and is not stored', async (t) => {
  const { page, service } = await open(t, 'plain', { set: 'Products', key: 'new' });
  await enter(field(page, 'ID'), '2');
  await enter(field(page, 'Name'), 'Latch');
  await button(page, 'Save').click();
  await eventually(async () => assert.match(await page.locator('.lds-summary').textContent(), /already exists/));
  await holds(field(page, 'Name'), 'Latch');
  assert.equal((await read(`${service}Products(2)`)).Name, 'Product 02');
});

test('the Remove question is asked and answered by keyboard', async (t) => {
  const { page, products } = await open(t, 'batch', { set: 'Categories', key: '1' });
  const [question, remove] = [page.getByRole('alertdialog'), page.locator('[title="Remove row 1"]:focus')];
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await cell(page, 0, 'Status').getByRole('combobox').focus();
  await press('End');
  for (const keys of [['Escape'], ['Enter'], ['Tab', 'Enter']]) {
    await remove.waitFor();
    await holds(cell(page, 0, 'Name'), 'Product 01');
    await press('Enter');
    await question.waitFor();
    await press(...keys);
    await question.waitFor({ state: 'detached' });
  }
  await holds(cell(page, 0, 'Name'), 'Product 04');
  await remove.waitFor();
  await save(page);
  assert.equal((await products(1)).length, 14);
});
