// Skips the pauses in which a page only waits to ask again.
import type { Page } from "playwright-core";

/** Anything longer is a request's time limit, which must run out only if the request really hangs. */
const LONGEST_PAUSE_MS = 4999;
const SKIP_MS = 1000;

/** Runs in the page before its own scripts. Its timers keep real time too, and `Date` is left alone. */
function install(longestPauseMs: number) {
  const [now, after, every, cancel] = [performance.now.bind(performance), setTimeout, setInterval, clearTimeout];
  const [pauses, beats] = [new Map(), []];
  let skippedMs = 0;
  performance.now = () => now() + skippedMs;
  window.clearTimeout = (id) => {
    pauses.delete(id);
    cancel(id);
  };
  window.setTimeout = (work, delayMs = 0, ...parameters) => {
    const end = () => {
      clearTimeout(id);
      work(...parameters);
    };
    const id = after(end, delayMs);
    if (delayMs <= longestPauseMs) pauses.set(id, { end, dueMs: performance.now() + delayMs });
    return id;
  };
  window.setInterval = (work, gapMs) => {
    beats.push(work);
    return every(work, gapMs);
  };
  window.skipTime = (ms) => {
    skippedMs += ms;
    for (const { end, dueMs } of [...pauses.values()]) if (dueMs <= performance.now()) end();
    for (const beat of beats) beat();
  };
}

export function installClock(page: Page) {
  return page.addInitScript(install, LONGEST_PAUSE_MS);
}

/** Moves the page's clock on by a second. A page that is loading or has closed is left as it is. */
export function skipSecond(page: Page) {
  return page.evaluate((ms) => window.skipTime(ms), SKIP_MS).catch(() => undefined);
}
