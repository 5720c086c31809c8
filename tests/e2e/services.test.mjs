// Real services' metadata, which is not in this repository, with rows that the reference server makes up.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { explore, openEverySet } from './explorer.mjs';
import { startServer } from './harness.mjs';
import { NEEDS_MODEL, serviceFile } from './model.mjs';

for (const name of ['aspnet', 'sap-cap', 'sap-rap', 'business-central']) {
  test(`the list and the form of every set of ${name}.xml open`, NEEDS_MODEL, async (t) => {
    const server = await startServer(t, ['--csdl', serviceFile(name)]);
    const page = await explore(t, { service: '/csdl/', protocol: 'batch' }, { server });
    const sets = [...readFileSync(serviceFile(name), 'utf8').matchAll(/<EntitySet\s[^>]*?\bName="([^"]+)"/g)].map((match) => match[1]);
    const { opened, empty, failed } = await openEverySet(page);
    assert.deepEqual([failed, empty, opened.sort()], [[], [], sets.sort()]);
  });
}
