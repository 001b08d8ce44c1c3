import { parse } from 'content-disposition';
import { expect, it } from 'vitest';
import { dispositionOf } from './answers.js';

it.each([
  ['scan.tif', 'attachment; filename=scan.tif'],
  ['Łódź.tif', `attachment; filename=__d_.tif; filename*=UTF-8''%C5%81%C3%B3d%C5%BA.tif`],
  ['a%20b.tif', `attachment; filename=a_20b.tif; filename*=UTF-8''a%2520b.tif`],
  ['a\\b\r\n.tif', `attachment; filename=a_b__.tif; filename*=UTF-8''a%5Cb%0D%0A.tif`],
])('names the download %j in ASCII, and exactly', (name, header) => {
  expect(dispositionOf(name)).toBe(header);
  expect(parse(header).parameters.filename).toBe(name);
});
