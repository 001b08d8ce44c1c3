// Makes the README's pictures from a new demo vault. It needs Chromium on the PATH.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import sharp from 'sharp';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const folder = await mkdtemp(join(tmpdir(), 'hvault-screenshots-'));
const serve = [inProject('bin/hvault.js'), 'serve', '--demo', '--data', folder, '--port', '0', '--json'];
const server = spawn(process.execPath, serve, { stdio: ['ignore', 'pipe', 'ignore'] });
const browser = await chromium.launch({ executablePath });
try {
  const { url, signIn } = JSON.parse((await once(createInterface(server.stdout), 'line'))[0]);
  const page = await browser.newPage({ baseURL: url, viewport: { width: 1200, height: 800 }, locale: 'en-GB' });
  const press = async (role, name) => {
    await Promise.all([page.waitForEvent('load'), page.locator('main').getByRole(role, { name }).first().click()]);
  };
  const save = async (name) => {
    await page.evaluate('document.fonts.ready');
    await sharp(await page.screenshot())
      .png({ palette: true })
      .toFile(inProject(`docs/images/${name}.png`));
  };
  await page.goto(signIn);

  await page.goto('/console/formats/inventory');
  await press('button', 'Infer a schema');
  await press('button', 'Preview its effect');
  await save('format');

  await page.goto('/search?q=harbour+OR+boat+OR+river+OR+factory');
  await save('search');

  await press('link', 'Harbour with Herring Boats');
  await press('link', 'Edit');
  await page.getByRole('textbox', { name: 'Date' }).fill('1871–1873');
  await page.getByRole('textbox', { name: 'Description' }).fill('Six herring boats drawn up beside the Great Granary.');
  await page.getByRole('textbox', { name: 'Rights' }).fill('Public Domain Mark');
  await press('button', 'Save');
  await press('link', 'History');
  await press('link', 'Changes');
  await page.emulateMedia({ colorScheme: 'dark' });
  await save('compare');
} finally {
  await browser.close();
  if (server.kill()) await once(server, 'exit');
  await rm(folder, { recursive: true });
}
