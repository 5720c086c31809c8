// Production builds. Each function gives the folder that it built below `output`.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';

import { listFiles } from './files.js';

export const BENCH = resolve(import.meta.dirname, '..');
export const EXAMPLE = resolve(BENCH, '../examples/order-form');

/**
 * @param {string} program The program to run to its end.
 * @param {string[]} args Its arguments.
 * @param {string} cwd Its working folder.
 */
async function run(program, args, cwd) {
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', process.stderr, 'inherit'] });
  const [code, signal] = await once(child, 'exit');
  if (code !== 0) throw new Error(`${basename(program)} failed in ${cwd} (${signal ?? code})`);
}

/**
 * @param {string} dist The folder to build.
 * @param {string[]} sources The folders of `bench/` that go into it.
 * @param {unknown} options The build's options.
 * @param {() => Promise<void>} build Runs only if the sources, options or packages have changed.
 * @returns {Promise<string>} The folder.
 */
async function rebuildIfChanged(dist, sources, options, build) {
  const files = await Promise.all(sources.map((folder) => listFiles(join(BENCH, folder))));
  const hash = createHash('sha256').update(JSON.stringify(options));
  for (const file of [join(BENCH, 'package-lock.json'), ...files.flat()]) {
    hash.update(file.slice(BENCH.length)).update(await readFile(file));
  }
  const [stamp, digest] = [`${dist}.sha256`, hash.digest('hex')];
  if (existsSync(dist) && existsSync(stamp) && (await readFile(stamp, 'utf8')) === digest) {
    return dist;
  }
  console.error(`==> Building ${basename(dist)}`);
  for (const path of [stamp, dist]) await rm(path, { recursive: true, force: true });
  await build();
  await writeFile(stamp, digest);
  return dist;
}

/**
 * @param {string} app The folder of a Trunk app.
 * @param {string} output The folder for builds.
 * @returns {Promise<string>} The built site.
 */
export async function buildWithTrunk(app, output) {
  if (!existsSync(app)) throw new Error(`there is no app at ${app}`);
  const dist = join(output, basename(app));
  await mkdir(dist, { recursive: true });
  await run('trunk', ['build', '--release', '--dist', dist], app);
  return dist;
}

/**
 * Builds the released example's source with today's example's manifest, lock file and page, so that
 * the two differ in nothing else.
 * @param {string} output The folder for builds.
 * @returns {Promise<string>} The built site.
 */
export async function buildReleasedExample(output) {
  const app = join(output, 'sources/released-example');
  const quoted = (path) => JSON.stringify(resolve(BENCH, '..', path));
  const read = async (file) =>
    (await readFile(join(EXAMPLE, file), 'utf8')).replace('"order-form"', `"${basename(app)}"`);
  const manifest = [
    (await read('Cargo.toml')).replace('"../../components"', () => quoted('components')),
    `[[bin]]\nname = "${basename(app)}"\npath = ${quoted('tests/released/order-form/main.rs')}\n`,
    // The target folder may lie inside the checkout's workspace.
    '[workspace]\n',
  ];
  await mkdir(app, { recursive: true });
  await writeFile(join(app, 'Cargo.toml'), manifest.join('\n'));
  for (const file of ['Cargo.lock', 'Trunk.toml', 'index.html']) {
    await writeFile(join(app, file), await read(file));
  }
  return buildWithTrunk(app, output);
}

/**
 * @param {string} output The folder for builds.
 * @returns {Promise<string>} The built site.
 */
export function buildWithUi5(output) {
  const dist = join(output, 'ui5');
  const args = ['build', 'self-contained', '--all', '--config', 'ui5/ui5.yaml'];
  return rebuildIfChanged(dist, ['ui5'], args, () =>
    run(join(BENCH, 'node_modules/.bin/ui5'), [...args, '--dest', dist], BENCH),
  );
}

/**
 * @param {string} folder The app's folder in `bench/`.
 * @param {string} entry Its first module.
 * @param {string} output The folder for builds.
 * @returns {Promise<string>} The built site.
 */
export function buildWithEsbuild(folder, entry, output) {
  const dist = join(output, folder);
  const options = {
    bundle: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    format: 'esm',
    jsx: 'automatic',
    minify: true,
  };
  return rebuildIfChanged(dist, [folder, 'common'], options, async () => {
    const { build } = await import('esbuild');
    await build({ ...options, entryPoints: [join(BENCH, folder, entry)], outdir: dist });
    await copyFile(join(BENCH, 'common/index.html'), join(dist, 'index.html'));
  });
}
