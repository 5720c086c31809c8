import { Clerk } from '../clerk.js';
import { raised } from '../items.js';
import { Screen, until } from '../screen.js';

const EDITS = 10_000;
const BURST = 'gatehouse';
const WARM_UP = 6;
const SAMPLES = 8;

/**
 * @param {Screen} screen The page.
 * @param {string} text What to look for.
 * @returns {Promise<number>} How often it occurs in what recovery has stored.
 */
function countStored(screen, text) {
  return screen.page.evaluate((it) => Object.values(localStorage).join().split(it).length - 1, text);
}

/** @param {Screen} screen A page that gets an unsaved edit in every line. */
async function editEveryLine(screen) {
  const { order } = screen;
  const clerk = new Clerk(screen);
  await clerk.copyQuantities(raised(await order.items()));
  await clerk.paste(EDITS);
  const { lines } = await order.read();
  await screen.check({ lines: lines.map(({ LineNo, Quantity }) => ({ LineNo, Quantity: Quantity + 1 })) });
  await until(async () => {
    const count = await countStored(screen, '"op":"set"');
    return count < EDITS && `recovery holds ${count} edits, not ${EDITS}`;
  });
}

/**
 * Types into a line's notes, and takes the text back.
 * @param {Screen} screen The page.
 * @param {number} lineNo The line's number.
 * @returns {Promise<{task: number, script: number}>} The mean cost of a keystroke, in milliseconds.
 */
async function type(screen, lineNo) {
  const { keyboard } = screen.page;
  await screen.focus(lineNo, 'Notes');
  await screen.nextPaint();
  const before = await screen.metrics();
  for (const key of BURST) {
    await keyboard.press(key);
    await screen.nextPaint();
  }
  const after = await screen.metrics();

  await until(() => screen.fault({ lines: [{ LineNo: lineNo, Notes: BURST }] }));
  await until(async () => (await countStored(screen, BURST)) === 0 && 'recovery lacks the typed text');
  await keyboard.press('Escape');
  await until(() => screen.fault({ lines: [{ LineNo: lineNo, Notes: null }] }));
  const mean = (counter) => ((after[counter] - before[counter]) * 1000) / BURST.length;
  return { task: mean('TaskDuration'), script: mean('ScriptDuration') };
}

/**
 * The two pages take turns, so that neither gains from coming later.
 * @param {Screen} clean A page that stays without edits.
 * @param {Screen} dirty A page that gets them.
 * @returns {Promise<Record<string, number[]>>} Samples of the figures.
 */
async function compare(clean, dirty) {
  await editEveryLine(dirty);
  const [{ LineNo }] = (await clean.order.read()).lines;
  const turns = [];
  while (turns.length < WARM_UP + SAMPLES) {
    turns.push({ clean: await type(clean, LineNo), dirty: await type(dirty, LineNo) });
  }
  await clean.check();
  const samples = (page, cost) => turns.slice(WARM_UP).map((turn) => turn[page][cost]);
  return {
    keyClean: samples('clean', 'task'),
    keyDirty: samples('dirty', 'task'),
    scriptClean: samples('clean', 'script'),
    scriptDirty: samples('dirty', 'script'),
  };
}

/** @type {import('../results.js').Measure} */
export const keystroke = {
  name: 'keystroke',
  sizes: [EDITS],
  uncapped: true,
  figures: {
    keyClean: { label: 'Main-thread time of a keystroke, with no unsaved edit', unit: 'ms' },
    scriptClean: { label: 'Of that, script', unit: 'ms' },
    keyDirty: { label: 'Main-thread time of a keystroke, with an unsaved edit in every line', unit: 'ms' },
    scriptDirty: { label: 'Of that, script', unit: 'ms' },
  },

  run: (trial) => Screen.visit(trial, (clean) => Screen.visit(trial, (dirty) => compare(clean, dirty))),

  targets: [
    {
      label: 'Keystroke, 10,000 unsaved edits ÷ none',
      of: ['keyDirty', EDITS, 'ours-batch'],
      over: ['keyClean', EDITS, 'ours-batch'],
      atMost: 1.2,
    },
  ],
};
