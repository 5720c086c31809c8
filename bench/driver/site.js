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

/** A look-up of many codes has a long URL. Only the server is to refuse one. */
const MOST_HEADER_BYTES = 2 ** 20;

/** Serves one visit to one page. */
export class Site {
  /** The compressed size of each static file served, by path. */
  served = new Map();
  /** The replies that the page is waiting for, long polls aside. */
  open = new Set();
  /** The method and path of each request that the page has sent to the service. */
  requests = [];
  /** The ERP.net transaction that the page named last. */
  transaction;
  /** The number of writes that the page has sent. */
  writes = 0;
  /** The service's replies are served as this revision. */
  revision = 0;
  /** Whether the service's replies are served in gzip. */
  compressesReplies = false;

  #http = createServer({ maxHeaderSize: MOST_HEADER_BYTES }, (request, response) => {
    this.#answer(request, response).catch((error) => response.destroy(error));
  });
  #heldMethods = [];
  #held = [];
  #sources;

  /**
   * @param {{dist: string, compressor: Compressor, server: string, root?: string}} sources The built
   * page, what compresses it, the reference server's address, and the sandbox that answers `/api/`.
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
    const { pathname } = new URL(request.url, this.url);
    if (!pathname.endsWith('/WaitForChanges')) this.open.add(response);
    response.once('close', () => this.open.delete(response));
    if (pathname.startsWith('/sandbox/')) return this.#proxy(request, response, request.url);
    if (pathname.startsWith('/api/') && this.#sources.root) {
      return this.#proxy(request, response, this.#sources.root + request.url.slice(1));
    }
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
   * @param {string} path Its path and query on the server.
   */
  async #proxy(request, response, path) {
    const { method, headers } = request;
    this.requests.push(`${method} ${path.split('?')[0]}`);
    this.transaction = headers.transactionid ?? this.transaction;
    if (method !== 'GET' && method !== 'HEAD') this.writes++;
    // The server has to see an abort too, or a long poll would stay parked.
    const abort = new AbortController();
    response.once('close', () => response.writableEnded || abort.abort());
    const sent = await buffer(request);
    while (this.#heldMethods.includes(method)) await new Promise((wake) => this.#held.push(wake));

    const upstream = forward(this.#sources.server, { method, headers, path, signal: abort.signal });
    const reply = await new Promise((resolve, reject) => {
      upstream.on('response', resolve).on('error', reject).end(sent);
    });
    const text = revise(String(await buffer(reply)), this.revision);
    const body = this.compressesReplies ? gzipSync(text) : Buffer.from(text);
    if (this.compressesReplies) response.setHeader('Content-Encoding', 'gzip');
    delete reply.headers['transfer-encoding'];
    response.writeHead(reply.statusCode, { ...reply.headers, 'content-length': body.length });
    response.end(body);
  }
}
