// The connection of the measures that wait for one.

const BYTES_PER_SECOND = 10e6 / 8;

/** 10 Mbit/s and 40 ms, in the terms of the DevTools protocol. */
export const NETWORK = {
  offline: false,
  latency: 40,
  downloadThroughput: BYTES_PER_SECOND,
  uploadThroughput: BYTES_PER_SECOND,
};
