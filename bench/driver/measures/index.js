import { download } from './download.js';
import { edit } from './edit.js';
import { leak } from './leak.js';
import { load } from './load.js';
import { memory } from './memory.js';
import { refresh } from './refresh.js';
import { requests } from './requests.js';
import { scroll } from './scroll.js';

export const MEASURES = [download, load, edit, refresh, scroll, memory, leak, requests];
