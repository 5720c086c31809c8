import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

const TIMEOUT_MS = 10_000;
const START_TIMEOUT_MS = 30_000;
const WCAG_22_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

const root = resolve(import.meta.dirname, '../..');
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? 'target');
const serverBinary = process.env.E2E_SERVER ?? join(target, 'debug/reference-server');
const dist = process.env.E2E_DIST ?? join(target, 'e2e/dist');

const children = new Set();
let browser;

after(async () => {
  await (await browser)?.close();
});
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

/** Starts a program, and resolves when it has printed the address that it listens on. */
async function listen(program, args) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  children.add(child);
  const closed = new Promise((done) => child.once('close', done));
  const stop = async () => {
    child.kill('SIGKILL');
    await closed;
    children.delete(child);
  };

  let timer;
  try {
    const url = await new Promise((found, reject) => {
      const fail = (reason) => reject(new Error(`${basename(program)} ${args.join(' ')}: ${reason}`));
      timer = setTimeout(fail, START_TIMEOUT_MS, 'printed no address');
      child.once('error', (error) => fail(`${error.message}; \`cargo xtask test e2e\` builds it`));
      closed.then((code) => fail(`exited with ${code} before it listened`));
      createInterface({ input: child.stdout }).on('line', (line) => {
        const address = /^listening on (\S+)/.exec(line)?.[1];
        if (address) found(address);
      });
    });
    return { url, stop };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Starts a reference server that also serves the built demo, until the test ends. */
export async function startServer(t, flags = []) {
  const start = (port) =>
    listen(serverBinary, ['--test-api', '--static', dist, '--port', port, ...flags]);
  let running = await start('0');
  t.after(() => running.stop());

  const { url } = running;
  const call = async (method, path) => {
    const response = await fetch(url + path, { method, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const body = await response.text();
    assert.ok(response.ok, `${method} ${path} answered ${response.status}: ${body}`);
    return body;
  };
  return {
    url,
    state: async () => JSON.parse(await call('GET', '/test/state')),
    async expire() {
      await call('POST', '/test/expire');
    },
    async unlock() {
      await call('POST', '/test/sap/unlock');
    },
    async restart() {
      await running.stop();
      running = await start(new URL(url).port);
    },
  };
}

/** Starts the independent OData server until the test ends, and returns the root of one of its services. */
export async function startPeer(t, service = 'projects') {
  const peer = await listen(process.execPath, [join(root, 'tests/odata-peer/serve.mjs'), '0']);
  t.after(peer.stop);
  return `${peer.url}/${service}/`;
}

async function startPython(t, launcher) {
  const python = process.env.PEERS_PYTHON;
  assert.ok(python, 'PEERS_PYTHON is not set; run `eval "$(cargo xtask env)"`');
  // -B leaves no __pycache__ in the checkout.
  const peer = await listen(python, ['-B', join(root, 'tests/odata-peer/python', launcher), '0']);
  t.after(peer.stop);
  return peer.url;
}

/** As `startPeer`, for odatapy: a strict OData v4 library, and no vendor's product. */
export async function startOdatapy(t) {
  return `${await startPython(t, 'serve_odatapy.py')}/odata/`;
}

/** As `startPeer`, for mock-sap: an imitation of S/4HANA's sales order API, and not SAP's product. */
export async function startMockSap(t) {
  return `${await startPython(t, 'serve_mock_sap.py')}/sap/opu/odata4/sap/api_salesorder/srvd_a2x/sap/api_salesorder/0001/`;
}

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : ['chromium', 'chromium-browser', 'google-chrome'];
  const path = names
    .flatMap((name) => folders.map((folder) => resolve(folder, name)))
    .find((candidate) => existsSync(candidate));
  assert.ok(path, `found no ${names.join(' or ')}; put Chromium on PATH or set CHROMIUM`);
  return path;
}

/** Opens a page in a new browser context. An uncaught error or a Rust panic fails the test. */
export async function openPage(t, url, contextOptions = {}) {
  browser ??= chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
  const context = await (await browser).newContext({ locale: 'en-US', ...contextOptions });
  context.setDefaultTimeout(TIMEOUT_MS);

  const faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().stack || String(fault.error())));
  context.on('console', (message) => {
    if (message.text().includes('panicked at')) faults.push(message.text());
  });
  t.after(async () => {
    await context.close();
    if (faults.length === 0) return;
    // A hook that throws cancels the later ones, which stop servers, so the verdict goes last.
    // Its error is dropped if the test has already failed; the diagnostic is not.
    const report = `the page at ${url} failed:\n${faults.join('\n')}`;
    t.diagnostic(report);
    t.after(() => assert.fail(report));
  });

  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Retries an assertion until it holds, and throws its last error when time runs out. */
export async function eventually(assertion) {
  const deadline = performance.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await assertion();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

/** The page's violations of WCAG 2.2 AA and of axe's best practices, one line for each rule and element. */
export async function axeViolations(page) {
  await page.evaluate(axe.source);
  const violations = await page.evaluate(
    async (tags) => (await window.axe.run({ runOnly: tags })).violations,
    [...WCAG_22_AA, 'best-practice'],
  );
  return violations.flatMap(({ id, help, nodes }) =>
    nodes.map((node) => `${id} at ${node.target.join(' ')}: ${help}`),
  );
}
