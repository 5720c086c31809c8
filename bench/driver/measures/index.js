import { download } from './download.js';
import { edit } from './edit.js';
import { keystroke } from './keystroke.js';
import { leak } from './leak.js';
import { load } from './load.js';
import { memory } from './memory.js';
import { paste } from './paste.js';
import { refresh } from './refresh.js';
import { replay } from './replay.js';
import { requests } from './requests.js';
import { sap } from './sap.js';
import { scroll } from './scroll.js';

export const MEASURES = [
  download,
  load,
  edit,
  refresh,
  scroll,
  memory,
  leak,
  requests,
  paste,
  replay,
  keystroke,
  sap,
];
