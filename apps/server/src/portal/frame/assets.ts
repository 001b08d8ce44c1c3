// All that a page loads. Each is read once, and its address changes with its content.
import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { shippedFile } from '#libs/release';

export interface Asset {
  readonly mediaType: string;
  readonly bytes: Buffer;
  readonly digest: string;
}

const own = (...path: string[]): string => shippedFile('apps', 'server', 'assets', ...path);

function font(family: string, subset: string): [string, [string, () => string[]]] {
  const path = `@fontsource-variable/${family}/files/${family}-${subset}-wght-normal.woff2`;
  return [`${family}-${subset}.woff2`, ['font/woff2', () => [createRequire(import.meta.url).resolve(path)]]];
}

const SOURCES = new Map<string, [mediaType: string, files: () => string[]]>([
  [
    'portal.css',
    [
      'text/css; charset=utf-8',
      () =>
        readdirSync(own('styles'))
          .sort()
          .map((name) => own('styles', name)),
    ],
  ],
  [
    'portal.js',
    ['text/javascript; charset=utf-8', () => [shippedFile('dist/apps/server/src/portal/browser/portal.js')]],
  ],
  ['icon.svg', ['image/svg+xml', () => [own('icon.svg')]]],
  ...['inter', 'source-serif-4'].flatMap((family) => [font(family, 'latin'), font(family, 'latin-ext')]),
]);

const read = new Map<string, Asset>();

export function assetNamed(name: string): Asset | undefined {
  const [mediaType, files] = SOURCES.get(name) ?? [];
  if (mediaType && files && !read.has(name)) {
    const bytes = Buffer.concat(files().map((file) => readFileSync(file)));
    read.set(name, { mediaType, bytes, digest: hash('sha256', bytes).slice(0, 12) });
  }
  return read.get(name);
}

export const assetUrlOf = (name: string): string => `/assets/${name}?v=${assetNamed(name)?.digest}`;
