import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { expect, type TestContext } from 'vitest';
import { outsideProgram } from './programs.js';
import { afterThisTest } from './scratch.js';

/** Real Chromium. The test fails if a page throws, or breaks its content security policy. */
export async function startBrowser(context: TestContext, baseURL: string) {
  const name = outsideProgram(context, 'chromium');
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  const browser = await chromium.launch({ executablePath });
  const complaints: string[] = [];
  afterThisTest(async () => {
    await browser.close();
    expect(complaints).toEqual([]);
  });

  /** A visitor with cookies of their own, signed in if there is a key. */
  return async (key?: string, options: BrowserContextOptions = {}) => {
    const page = await (await browser.newContext({ baseURL, locale: 'en-GB', ...options })).newPage();
    page.setDefaultTimeout(180_000);
    page.on(
      'dialog',
      (dialog) => void (dialog.type() === 'confirm' ? dialog.accept() : complaints.push(dialog.message())),
    );
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && complaints.push(message.text()),
    );
    if (key) {
      await page.goto('/sign-in');
      await page.locator('[name=key]').fill(key);
      await page.locator('main button').click();
      await page.waitForURL('/console');
    }
    return page;
  };
}

/** Presses a button or follows a link, and waits for the page that it leads to. */
export async function go(page: Page, role: 'button' | 'link', name: string | RegExp) {
  const loaded = page.waitForEvent('load');
  await page.locator('main').getByRole(role, { name, exact: true }).first().click();
  await loaded;
}

export const textOf = async (page: Page, selector = 'main') =>
  (await page.locator(selector).first().innerText()).replace(/\s+/g, ' ');

const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

/** By axe, in the light at the width of a desktop, and in the dark at that of a phone, where nothing may stick out. */
export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['dark', 360],
    ['light', 1280],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const faults = await page.evaluate(async (runOnly) => {
      const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
        runOnly,
        resultTypes: ['violations'],
      });
      const isTooWide = document.documentElement.scrollWidth > innerWidth;
      return [
        ...violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`),
        ...(isTooWide ? ['it is too wide'] : []),
      ];
    }, WCAG);
    expect.soft(faults, `${page.url()} at ${width}`).toEqual([]);
  }
}
