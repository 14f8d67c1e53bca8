import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { installClock, skipSecond } from "../web/page-clock.js";

const PHONE = { width: 360, height: 740 };
export const DESKTOP = { width: 1280, height: 860 };

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"];
const MAC_APPS = ["Chromium", "Google Chrome", "Microsoft Edge"];
const WINDOWS_APPS = [
  "Chromium/Application/chrome.exe",
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];
/** Generous, because it only catches a hang. */
const WAIT_MS = 30_000;
const LOOK_EVERY_MS = 40;

/**
 * Chromium otherwise renders its address bar's pop-ups for every profile, which costs more than most tests. This list
 * replaces Playwright's, so the rest of it repeats what matters of that.
 */
const UNWANTED_FEATURES = [
  ...["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "SpareRendererForSitePerProcess"],
  ...["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding", "HttpsUpgrades"],
  ...["AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "Translate"],
];

function findChromium() {
  const { CHROMIUM_PATH, PATH = "", HOME = "", LOCALAPPDATA, PROGRAMFILES } = process.env;
  if (CHROMIUM_PATH) {
    if (!existsSync(CHROMIUM_PATH)) throw new Error(`CHROMIUM_PATH is ${CHROMIUM_PATH}, and there is no such file.`);
    return CHROMIUM_PATH;
  }
  const suffix = process.platform === "win32" ? ".exe" : "";
  const windowsFolders = [LOCALAPPDATA, PROGRAMFILES, process.env["PROGRAMFILES(X86)"]].filter(Boolean);
  return [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name + suffix))),
    ...MAC_APPS.flatMap((app) => ["", HOME].map((root) => `${root}/Applications/${app}.app/Contents/MacOS/${app}`)),
    ...WINDOWS_APPS.flatMap((app) => windowsFolders.map((folder) => join(folder, app))),
  ].find((path) => existsSync(path));
}

interface Profile {
  readonly page: Page;
  readonly options: BrowserContextOptions;
}

/**
 * Undoes what a test did to a page, so that the next is spared a new profile and its process, which cost more than most
 * tests. Gives whether that worked. One that cannot be wiped, as when its bot has stopped, is closed.
 */
async function wipe({ page, options }: Profile): Promise<boolean> {
  const context = page.context();
  try {
    await page.unrouteAll({ behavior: "ignoreErrors" });
    page.removeAllListeners("request");
    await Promise.all([context.setOffline(false), context.clearPermissions(), page.setViewportSize(options.viewport)]);
    if (options.permissions) await context.grantPermissions(options.permissions);
    for (const other of context.pages()) if (other !== page) await other.close();
    // A file of the same origin ends the page's scripts, keeps its process, and reaches its storage.
    await page.goto(new URL("/static/base.css", page.url()).href);
    await page.evaluate(() => [localStorage.clear(), sessionStorage.clear()]);
    return true;
  } catch {
    await context.close();
    return false;
  }
}

/**
 * A suite that needs Chromium. Without one it is skipped, except under CI, where it fails. `newPage` gives a phone-sized
 * page in an empty profile of its own, with reduced motion, since a spinner keeps a processor busy.
 * A test fails if its pages throw, break the content security policy or ask another origin.
 */
export function describeInBrowser(
  name: string,
  suite: (newPage: (options?: BrowserContextOptions) => Promise<Page>) => void,
) {
  const executablePath = findChromium();
  if (!executablePath) {
    const reason = "No Chromium, Chrome or Edge was found. Install one, or set CHROMIUM_PATH.";
    if (process.env.CI) throw new Error(reason);
    // Not through `console`, whose output vitest drops for a file that it skips.
    process.stderr.write(`Skipping the browser tests of ${name}. ${reason}\n`);
  }

  describe.skipIf(!executablePath)(name, () => {
    let browser: Browser;
    const faults: string[] = [];
    const [taken, spare]: Profile[][] = [[], []];
    beforeAll(async () => {
      const args = ["--disable-gpu", "--disable-quic", `--disable-features=${UNWANTED_FEATURES}`];
      browser = await chromium.launch({ executablePath, args });
    });
    afterEach(async () => {
      await Promise.all(taken.splice(0).map(async (one) => (await wipe(one)) && spare.push(one)));
      expect(faults.splice(0)).toEqual([]);
    });
    afterAll(() => browser?.close());

    async function open(options: BrowserContextOptions): Promise<Profile> {
      const context = await browser.newContext(options);
      context.setDefaultTimeout(WAIT_MS);
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on(
        "console",
        (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
      );
      context.on("request", (request) => {
        if (request.isNavigationRequest() || request.url().startsWith("data:")) return;
        if (new URL(request.url()).origin !== new URL(request.frame().url()).origin) faults.push(request.url());
      });
      const page = await context.newPage();
      await installClock(page);
      return { page, options };
    }

    suite(async (wishes) => {
      const options = { viewport: PHONE, reducedMotion: "reduce", ...wishes } as const;
      const index = spare.findIndex((one) => isDeepStrictEqual(one.options, options));
      const profile = index >= 0 ? spare.splice(index, 1)[0] : await open(options);
      taken.push(profile);
      return profile.page;
    });
  });
}

/** Like `expect.poll`, but each time that it has to look again, a second has passed for the page. */
export function eventually<Value>(page: Page, read: () => Value | Promise<Value>, message?: string) {
  let looks = 0;
  const look = async () => {
    if (looks++ > 0) await skipSecond(page);
    return read();
  };
  return expect.poll(look, { interval: LOOK_EVERY_MS, message });
}

/** Waits until the text shows. */
export function sees(place: Page | Locator, text: string | RegExp) {
  const shown = place.getByText(text).filter({ visible: true });
  return eventually(shown.page(), () => shown.count(), `Looking for ${text}`).toBeGreaterThan(0);
}

export function tap(place: Page | Locator, name: string | RegExp) {
  return place.getByRole("button", { name, exact: true }).last().click();
}

async function atSizes(page: Page, sizes: readonly (typeof PHONE)[], check: (width: number) => Promise<void>) {
  const before = page.viewportSize();
  const resize = (size) => size.width === page.viewportSize().width || page.setViewportSize(size);
  for (const size of sizes) {
    await resize(size);
    await check(size.width);
  }
  await resize(before);
}

async function checkFit(page: Page, state: string, width: number) {
  const tooWide = await page.evaluate(() =>
    [...document.querySelectorAll("html, main, nav, section")]
      .filter((node) => node.scrollWidth > node.clientWidth)
      .map((node) => node.tagName),
  );
  expect(tooWide, `${state} at ${width} px`).toEqual([]);
  const { SCREENSHOT_DIR } = process.env;
  if (!SCREENSHOT_DIR) return;
  await page.evaluate(() =>
    Promise.allSettled([...document.querySelectorAll(".board img")].map((one) => one.decode())),
  );
  await page.screenshot({ path: join(SCREENSHOT_DIR, `${state}-${width}.png`), fullPage: true });
}

/** Axe goes in through the debugger, which a content security policy does not bind, so the page's own stays as it is. */
async function checkAccess(page: Page, state: string, width: number) {
  if (await page.evaluate(() => window.axe === undefined)) {
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  }
  const findings = await page.evaluate(async () => {
    const rules = { "target-size": { enabled: true } };
    const { violations } = await window.axe.run({ preload: false, resultTypes: ["violations"], rules });
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
  });
  expect(findings, `${state} at ${width} px`).toEqual([]);
}

/** For a page's main states: at both sizes nothing sticks out sideways, and axe finds nothing serious or critical. */
export function expectAccessible(page: Page, state: string) {
  return atSizes(
    page,
    page.viewportSize().width === PHONE.width ? [PHONE, DESKTOP] : [DESKTOP, PHONE],
    async (width) => {
      await checkFit(page, state, width);
      await checkAccess(page, state, width);
    },
  );
}

/** Checks that nothing sticks out sideways on a phone. With SCREENSHOT_DIR set, it checks and saves all of the above. */
export function expectToFit(page: Page, state: string) {
  if (process.env.SCREENSHOT_DIR) return expectAccessible(page, state);
  return atSizes(page, [PHONE], (width) => checkFit(page, state, width));
}
