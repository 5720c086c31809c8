// A page's origin: its static files in brotli, and a proxy to the reference server.

import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';

import { revise } from './revise.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Compressor } from './files.js' */

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.xml': 'application/xml',
};

/** Serves one visit to one page. */
export class Site {
  /** The compressed size of each static file served, by path. */
  served = new Map();
  /** The replies that the page is waiting for. */
  open = new Set();
  /** The number of writes that the page has sent. */
  writes = 0;
  /** The service's replies are served as this revision. */
  revision = 0;
  /** Whether the service's replies are served in gzip. */
  compressesReplies = false;

  #http = createServer((request, response) => {
    this.#answer(request, response).catch((error) => response.destroy(error));
  });
  #heldMethods = [];
  #held = [];
  #sources;

  /**
   * @param {{dist: string, compressor: Compressor, server: string}} sources The built page, what
   * compresses it, and the reference server's address.
   * @returns {Promise<Site>} A site that listens at `url`.
   */
  static async start(sources) {
    const site = new Site();
    site.#sources = sources;
    await once(site.#http.listen(0, '127.0.0.1'), 'listening');
    site.url = `http://127.0.0.1:${site.#http.address().port}`;
    return site;
  }

  /** @param {...string} methods Requests with these methods wait, and all others go on. */
  hold(...methods) {
    this.#heldMethods = methods;
    for (const wake of this.#held.splice(0)) wake();
  }

  /** Ends the site and its connections. */
  stop() {
    this.#http.close();
    this.#http.closeAllConnections();
  }

  /**
   * @param {IncomingMessage} request Any request.
   * @param {ServerResponse} response Its reply.
   * @returns {Promise<unknown>} Settles when it is answered.
   */
  async #answer(request, response) {
    this.open.add(response);
    response.once('close', () => this.open.delete(response));
    const { pathname } = new URL(request.url, this.url);
    if (pathname.startsWith('/sandbox/')) return this.#proxy(request, response);
    const file = join(this.#sources.dist, pathname === '/' ? 'index.html' : pathname);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    const body = await this.#sources.compressor.read(file);
    this.served.set(file, body.length);
    response.setHeader('Cache-Control', 'max-age=3600');
    response.setHeader('Content-Encoding', 'br');
    response.setHeader('Content-Type', TYPES[extname(file)] ?? 'application/octet-stream');
    return response.end(body);
  }

  /**
   * @param {IncomingMessage} request A request to the service.
   * @param {ServerResponse} response Its reply.
   */
  async #proxy(request, response) {
    const { method, headers, url: path } = request;
    if (method !== 'GET' && method !== 'HEAD') this.writes++;
    const sent = await buffer(request);
    while (this.#heldMethods.includes(method)) await new Promise((wake) => this.#held.push(wake));

    const upstream = forward(this.#sources.server, { method, headers, path }).end(sent);
    const [reply] = await once(upstream, 'response');
    const text = revise(String(await buffer(reply)), this.revision);
    const body = this.compressesReplies ? gzipSync(text) : Buffer.from(text);
    if (this.compressesReplies) response.setHeader('Content-Encoding', 'gzip');
    delete reply.headers['transfer-encoding'];
    response.writeHead(reply.statusCode, { ...reply.headers, 'content-length': body.length });
    response.end(body);
  }
}
