// Static files, and their size on the wire.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress } from 'node:zlib';

/**
 * @param {string} folder A folder.
 * @returns {Promise<string[]>} The paths of all files below it, sorted.
 */
export async function listFiles(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((it) => it.isFile()).map((it) => join(it.parentPath, it.name)).sort();
}

/** Brotli at its highest quality, which is slow enough to be kept between runs. */
export class Compressor {
  #folder;
  #files = new Map();

  /** @param {string} folder Where to keep compressed files. */
  constructor(folder) {
    this.#folder = folder;
  }

  /**
   * @param {string} file A file that does not change during the run.
   * @returns {Promise<Buffer>} Its compressed content.
   */
  read(file) {
    if (!this.#files.has(file)) this.#files.set(file, this.#compress(file));
    return this.#files.get(file);
  }

  /**
   * @param {string} file A file.
   * @returns {Promise<Buffer>} Its compressed content.
   */
  async #compress(file) {
    const content = await readFile(file);
    const kept = join(this.#folder, createHash('sha256').update(content).digest('hex'));
    if (existsSync(kept)) return readFile(kept);
    const compressed = await promisify(brotliCompress)(content);
    const partial = `${kept}.${crypto.randomUUID()}`;
    await mkdir(this.#folder, { recursive: true });
    await writeFile(partial, compressed);
    await rename(partial, kept);
    return compressed;
  }
}
