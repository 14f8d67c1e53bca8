const TICK_MS = 250;

/**
 * Calls `look` now, then whenever `gapMs` has passed since it last finished, and at once when the user or the network
 * comes back. A hidden page does not look.
 */
export function poll(look: () => Promise<unknown>, gapMs: () => number): void {
  let isLooking = false;
  let lookedAtMs = 0;
  const lookNow = async (): Promise<void> => {
    if (isLooking) return;
    isLooking = true;
    try {
      await look();
    } finally {
      isLooking = false;
      lookedAtMs = performance.now();
    }
  };
  const lookIfSeen = (): void => {
    if (!document.hidden) void lookNow();
  };

  setInterval(() => performance.now() - lookedAtMs >= gapMs() && lookIfSeen(), TICK_MS);
  document.addEventListener("visibilitychange", lookIfSeen);
  window.addEventListener("online", lookIfSeen);
  void lookNow();
}
