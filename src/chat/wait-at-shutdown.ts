const SHUTDOWN_WAIT_MS = 2000;

/** Waits up to two seconds for work that is under way at shutdown: a request that hangs must not keep the bot alive. */
export async function waitAtShutdown(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const over = new Promise((resolve) => {
    timer = setTimeout(resolve, SHUTDOWN_WAIT_MS);
  });
  await Promise.race([work, over]).finally(() => clearTimeout(timer));
}
