// `leptos-dataset pull` and `check`, against the reference server and an outside one.

import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startPeer, startServer } from '../e2e/harness.mjs';
import { NEEDS_MODEL, serviceFile } from '../e2e/model.mjs';
import { EXAMPLE, ROOT, command, compile, scratch } from './compiler.mjs';

const read = (...path) => readFileSync(join(...path), 'utf8');
const setsIn = (text) => [...text.matchAll(/<EntitySet Name="([^"]*)"/g)].map((found) => found[1]);

test("the project's copies are what a pull gives today", async (t) => {
  const [{ url }, folder] = [await startServer(t), scratch(t)];
  await command(['pull', 'erpnet', `${url}/api/domain/odata`, folder, 'Crm_Sales_SalesOrders']);
  const files = (place) => readdirSync(place).map((name) => [name, read(place, name)]);
  assert.deepEqual(files(folder), files(join(EXAMPLE, 'model')));
  for (const [protocol, root, set] of [['plain', 'odata', 'Orders'], ['workflow', 'api', 'SalesOrder'], ['sap', 'sap/odata', 'Orders']]) {
    await command(['pull', protocol, `${url}/${root}`, join(folder, 'copy.xml'), set]);
    assert.equal(read(folder, 'copy.xml'), read(ROOT, `tests/browser/models/${protocol}.xml`), protocol);
  }
});

test('the token comes from the environment, and a refusal writes nothing', async (t) => {
  const [{ url }, copy] = [await startServer(t, ['--token', 'secret']), join(scratch(t), 'model')];
  const pull = (token) => command(['pull', 'erpnet', `${url}/api/domain/odata/`, copy, 'Crm_Sales_Customers'], { ODATA_TOKEN: token });
  const refused = await pull('wrong');
  assert.match(refused.stderr, /answered 401: it may need a valid token in ODATA_TOKEN/);
  assert.deepEqual([refused.status, existsSync(copy), (await pull('secret')).status], [2, false, 0]);
});

test('a misspelt set is refused with the nearest one', async (t) => {
  const { status, stderr } = await command(['pull', 'plain', await startPeer(t), join(scratch(t), 'copy.xml'), 'Project']);
  assert.deepEqual([status, stderr], [2, 'error: the metadata has no entity set `Project`; the nearest is `Projects`\n']);
});

test('check names each way in which the service no longer fits', async (t) => {
  const [{ url }, copy] = [await startServer(t), join(scratch(t), 'copy.xml')];
  const check = () => command(['check', 'plain', `${url}/odata`, copy]);
  await command(['pull', 'plain', `${url}/odata`, copy, 'Products']);
  assert.equal((await check()).status, 0);
  const older = read(copy)
    .replace('<Property Name="Stock" Type="Edm.Decimal"', '<Property Name="Colour" Type="Edm.String"/><Property Name="Stock" Type="Edm.Int32"')
    .replace(/(Name="Code"[^>]*MaxLength=)"32"/, '$1"40"')
    .replace(/<Member Name="Tools"/, '<Member Name="Toys"');
  writeFileSync(copy, older);
  const { status, stdout } = await check();
  assert.deepEqual([status, stdout.trim().split('\n').slice(1).map((line) => line.trim())], [1, [
    'Products.Code takes fewer characters',
    'Products.Colour is gone',
    'Products.Stock was Integer and is now Decimal',
    'Products.Category has lost the member Toys',
    'Products.Category has gained the member Tools',
  ]]);
});

test('check reads a folder of ERP.net schemas', async (t) => {
  const [{ url }, copy] = [await startServer(t), scratch(t)];
  cpSync(join(EXAMPLE, 'model'), copy, { recursive: true });
  const file = join(copy, 'Crm_Sales_SalesOrders.json');
  writeFileSync(file, read(file).replace('"DocumentNotes"', '"Remarks"').replace('"Recalculate"', '"Refresh"'));
  const { status, stdout } = await command(['check', 'erpnet', `${url}/api/domain/odata`, copy]);
  assert.equal(status, 1);
  assert.match(stdout, /Crm_Sales_SalesOrders.Remarks is gone\n {2}the action Crm_Sales_SalesOrders.Refresh is gone\n$/);
});

for (const [name, protocol, type, set] of [
  ['business-central', 'business-central', 'Batch::business_central', 'nativeInvoicingCustomers'],
  ['sap-cap', 'sap', 'SapDraft', 'SalesOrderManage'],
  ['aspnet', 'asp-net', 'Plain::asp_net', 'Publishers'],
]) {
  test(`${name} is trimmed to one set and what it refers to, and still fits and compiles`, NEEDS_MODEL, async (t) => {
    const [{ url }, home] = [await startServer(t, ['--csdl', serviceFile(name)]), scratch(t)];
    const place = [protocol, `${url}/csdl/`, join(home, 'copy.xml')];
    const { status, stderr } = await command(['pull', ...place, set]);
    assert.deepEqual([status, stderr], [0, '']);
    const [kept, all] = [read(home, 'copy.xml'), read(serviceFile(name))].map(setsIn);
    assert.ok(kept.includes(set) && kept.length < all.length, kept.join());
    const checked = await command(['check', ...place]);
    assert.equal(checked.status, 0, checked.stdout);
    assert.deepEqual((await compile(t, `leptos_dataset_ui::service!(pub mod model: ${type} = "copy.xml");`, { home })).problems, []);
  });
}
