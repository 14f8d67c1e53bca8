const GRACE_MS = 2000;

/** Waits for work that is under way at a stop, but not for long: a request that hangs must not keep the bot alive. */
export async function withGrace(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const over = new Promise((resolve) => {
    timer = setTimeout(resolve, GRACE_MS);
  });
  await Promise.race([work, over]).finally(() => clearTimeout(timer));
}
