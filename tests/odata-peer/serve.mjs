// An OData v4 server with an independent implementation of the protocol. Each sub-folder that holds
// a metadata.xml is a service at /<folder>/, with its data in memory.
// Usage: node serve.mjs [port]   (port 0 picks a free one; the address is printed when ready)
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import mockserver from '@sap-ux/fe-mockserver-core';

const here = import.meta.dirname;
const services = readdirSync(here)
  .filter((name) => existsSync(join(here, name, 'metadata.xml')))
  .map((name) => ({
    urlPath: `/${name}`,
    metadataPath: join(here, name, 'metadata.xml'),
    mockdataPath: join(here, name),
    generateMockData: false,
    // The check refuses `If-Match: *`, and the drafts' model has no ETags.
    validateETag: name !== 'trips',
  }));

const odata = new mockserver.default({ services, annotations: [] });
await odata.isReady;

const server = createServer((request, response) => {
  response.setHeader('Access-Control-Allow-Origin', '*');
  response.setHeader('Access-Control-Allow-Headers', '*, Authorization');
  response.setHeader('Access-Control-Allow-Methods', '*');
  response.setHeader('Access-Control-Expose-Headers', '*');
  if (request.method === 'OPTIONS') response.writeHead(204).end();
  else odata.getRouter()(request, response, () => response.writeHead(404).end());
});
server.listen(Number(process.argv[2] ?? 4004), '127.0.0.1', () =>
  console.log(`listening on http://127.0.0.1:${server.address().port}`),
);
