import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newFolder } from '#test/scratch';
import { compareFormats, formatOf, identify } from './index.js';

it.each([
  ['%PDF-1.4\n%%EOF', 'application/pdf', 'fmt/18'],
  ['\r\n%PDF-1.7\n%%EOF', 'application/pdf', 'fmt/276'],
  ['GIF89a\x01\0\x01\0', 'image/gif', 'fmt/4'],
  ['\xFF\xD8\xFF\xE0\0\x10JFIF\0\x01\x01\0\0\x01\0\x01\0\0', 'image/jpeg', 'fmt/43'],
  ['II*\0\x08\0\0\0', 'image/tiff', 'fmt/353'],
  ['\xEF\xBB\xBF<?xml version="1.0"?><a/>', 'application/xml', 'fmt/101'],
  ['BM is how this text begins', 'text/plain', 'x-fmt/111'],
  ['\0\x01\x02\x03\x04', 'application/octet-stream', undefined],
])('identifies %j as %s', async (content, mediaType, pronom) => {
  const path = join(await newFolder(), 'misleading.png');
  await writeFile(path, content, 'latin1');
  expect(await identify(path)).toMatchObject({ mediaType, pronom });
});

it.each([
  ['image/jpeg', 'image/tiff', 'differs'],
  ['text/plain', 'application/pdf', 'differs'],
  ['application/octet-stream', 'text/csv', 'differs'],
  ['text/plain', 'text/csv', 'agrees'],
  ['application/zip', 'application/epub+zip', 'agrees'],
  ['application/octet-stream', 'model/x-own', 'unverified'],
])('finds that content of %s, declared as %s, %s', (found, declared, verdict) => {
  expect(compareFormats(formatOf(found), declared).verdict).toBe(verdict);
});
