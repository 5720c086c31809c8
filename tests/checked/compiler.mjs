// Compiles small programs against the library, and runs its command, as `cargo xtask test checked` has built them.

import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const EXAMPLE = join(ROOT, 'examples/order-form');

const built = dirname(process.env.E2E_DIST);
const artifacts = readFileSync(join(built, 'artifacts.jsonl'), 'utf8').trim().split('\n').map((line) => JSON.parse(line));
const fileOf = (crate) => artifacts.find((it) => it.target?.name === crate && it.filenames).filenames[0];

export function run(program, args, env = {}) {
  return new Promise((done) => {
    const options = { env: { ...process.env, ...env }, maxBuffer: 1 << 26 };
    execFile(program, args, options, (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }));
  });
}

export const command = (args, env) => run(readFileSync(join(built, 'command.txt'), 'utf8'), args, env);

/** A folder that goes with the test. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'leptos-dataset-'));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/**
 * Gives each error and warning as its message, the source text that it points at and its hints, and the
 * folder of the output. `home` stands for the folder of the program's Cargo.toml.
 */
export async function compile(t, source, { home = EXAMPLE, flags = ['--crate-type=lib', '--emit=metadata,dep-info'] } = {}) {
  const folder = scratch(t);
  writeFileSync(join(folder, 'app.rs'), source);
  const externs = ['leptos', 'leptos_dataset_ui'].flatMap((crate) => ['--extern', `${crate}=${fileOf(crate)}`]);
  const search = ['leptos', 'leptos_dataset_macros'].flatMap((crate) => ['-L', `dependency=${dirname(fileOf(crate))}`]);
  const linker = process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER;
  const args = ['--edition=2024', '--target=wasm32-unknown-unknown', '--error-format=json', '--out-dir', folder, ...externs, ...search];
  const { status, stderr } = await run('rustc', [...args, ...flags, ...(linker ? [`-Clinker=${linker}`] : []), join(folder, 'app.rs')], { CARGO_MANIFEST_DIR: home });
  const all = stderr.split('\n').filter(Boolean).map((line) => JSON.parse(line));
  const problems = all.filter((it) => it.spans.length > 0).map(({ message, spans, children }) => {
    const { file_name: file, byte_start: start, byte_end: end } = spans.find((span) => span.is_primary);
    const at = file.endsWith('app.rs') ? Buffer.from(source).subarray(start, end).toString() : file;
    return { message, at, hints: children.flatMap((child) => child.spans.map((span) => span.suggested_replacement).filter(Boolean)) };
  });
  if (status !== 0 && problems.length === 0) throw new Error(stderr);
  return { problems, folder };
}
