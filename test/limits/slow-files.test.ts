import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { EmbeddedReader } from '#libs/embedded';
import { picturesOf } from '#libs/pictures';
import { times } from '#test/events';
import { pictureOf, titled } from '#test/files';
import { afterThisTest, newFolder } from '#test/scratch';

const wordOf = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

function chunkOf(type: string, ...data: Buffer[]) {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([wordOf(body.length - type.length), body, wordOf(crc32(body))]);
}

/** 8 MB that unpack to 7 GB: 30,000 pixels a side, of eight bytes each. */
function vastPng() {
  const side = 30_000;
  const row = chunkOf('IDAT', deflateRawSync(Buffer.alloc(1 + 8 * side), { finishFlush: constants.Z_FULL_FLUSH }));
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunkOf('IHDR', wordOf(side), wordOf(side), Buffer.from([16, 6, 0, 0, 0])),
    chunkOf('IDAT', Buffer.from('7801', 'hex')),
    ...times(side, () => row),
    chunkOf('IEND'),
  ]);
}

it('Limit: Making a preview', async () => {
  const file = join(await newFolder(), 'map.png');
  writeFileSync(file, vastPng());
  await expect(picturesOf(file, 1)).rejects.toThrow('timeout');
});

it("Limit: Reading a file's embedded metadata", async () => {
  const folder = await newFolder();
  const [endless, sound] = [join(folder, 'endless.jpg'), join(folder, 'sound.jpg')];
  execFileSync('mkfifo', [endless]);
  writeFileSync(sound, await pictureOf('sound', { xmp: titled('Wawel') }));
  const reader = new EmbeddedReader(undefined, 5000);
  afterThisTest(() => reader.stop());

  // As many as it has processes, which must make way for the next file.
  await Promise.all(times(2, () => expect(reader.read(endless, 'image/jpeg')).rejects.toThrow('took over 5 seconds')));
  expect(JSON.stringify((await reader.read(sound, 'image/jpeg'))?.elements)).toContain('Wawel');
});
