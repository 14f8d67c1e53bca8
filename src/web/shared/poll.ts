const TICK_MS = 250;

/**
 * Calls `refresh` now, then whenever `gapMs` has passed since it last finished, and at once when the user or the network
 * comes back. A hidden page does not poll.
 */
export function pollWhileVisible(refresh: () => Promise<unknown>, gapMs: () => number): void {
  let isPolling = false;
  let polledAtMs = 0;
  const pollNow = async (): Promise<void> => {
    if (isPolling) return;
    isPolling = true;
    try {
      await refresh();
    } finally {
      isPolling = false;
      polledAtMs = performance.now();
    }
  };
  const pollIfVisible = (): void => {
    if (!document.hidden) void pollNow();
  };

  setInterval(() => performance.now() - polledAtMs >= gapMs() && pollIfVisible(), TICK_MS);
  document.addEventListener("visibilitychange", pollIfVisible);
  window.addEventListener("online", pollIfVisible);
  void pollNow();
}
