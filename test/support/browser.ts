import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";

export const PHONE = { width: 360, height: 740 };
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

/**
 * A suite that needs Chromium. Without one it is skipped, except under CI, where it fails. `newPage` gives a phone-sized
 * page in a profile of its own. A test fails if its pages throw, break the content security policy or ask another origin.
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
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    });
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(faults.splice(0)).toEqual([]);
    });
    afterAll(() => browser?.close());

    suite(async (options) => {
      const context = await browser.newContext({ viewport: PHONE, ...options });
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
      return context.newPage();
    });
  });
}

/** Waits until the text shows. */
export function sees(place: Page | Locator, text: string | RegExp) {
  return place.getByText(text).filter({ visible: true }).first().waitFor();
}

export function tap(place: Page | Locator, name: string | RegExp) {
  return place.getByRole("button", { name, exact: true }).last().click();
}

/** Checks that nothing sticks out sideways on a phone. With SCREENSHOT_DIR set, it saves the state at both sizes there. */
export async function expectToFit(page: Page, state: string) {
  const { SCREENSHOT_DIR } = process.env;
  const before = page.viewportSize();
  for (const size of SCREENSHOT_DIR ? [DESKTOP, PHONE] : [PHONE]) {
    await page.setViewportSize(size);
    const tooWide = await page.evaluate(() =>
      [...document.querySelectorAll("html, main, nav, section")]
        .filter((node) => node.scrollWidth > node.clientWidth)
        .map((node) => node.tagName),
    );
    expect(tooWide, state).toEqual([]);
    if (SCREENSHOT_DIR) {
      await page.evaluate(() =>
        Promise.allSettled([...document.querySelectorAll(".board img")].map((one) => one.decode())),
      );
      await page.screenshot({ path: join(SCREENSHOT_DIR, `${state}-${size.width}.png`), fullPage: true });
    }
  }
  await page.setViewportSize(before);
}
