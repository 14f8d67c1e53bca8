/**
 * Gives a switch that keeps the screen on, where the browser allows it. A phone that locks itself stops asking for its
 * turn, and loses its place in the queue.
 */
export function createWakeLock(): (isWanted: boolean) => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  return (isWanted) => {
    // The browser takes the lock from a hidden page, so it is asked for anew when the page is back.
    if (isWanted && !document.hidden) lock ??= navigator.wakeLock?.request("screen").catch(() => undefined);
    else {
      void lock?.then((held) => held?.release());
      lock = undefined;
    }
  };
}
