// An import of digital files keeps only their list as its original. The files wait in quarantine until it has ended.
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { Originals } from '#libs/originals';
import { DeliveredFile, firstBytes, isDigitalFile, isNote, isZip, type Source, UnreadableFile } from '#libs/readers';
import {
  DIGITAL_FILE_NAME,
  isSidecarName,
  normaliseFileName,
  type Original,
  Refusal,
  sidecarNameOf,
  whyNoFileName,
} from '#libs/vault';
import type { Content, Order } from '../order.js';
import { type Note, sentenceOf } from '../report.js';

/** As `format`, it makes an object of every file, whatever its kind. */
export const FILES_FORMAT = 'files';

export interface ListedFile extends Original {
  readonly name: string;
}

/** A file and perhaps its sidecar, or what is to be said of one that was left out. */
export type Listed = { readonly files: readonly ListedFile[] } | { readonly note: Note };

/** What photo editors leave beside images. It is XML, and no record. */
const XMP_PACKET = /\.xmp$/i;

const isDigital = async (name: string, source: Source): Promise<boolean> =>
  DIGITAL_FILE_NAME.test(name) || isDigitalFile(await firstBytes(source));

/** Whether it is a digital file, or an archive that holds some and no record. */
export async function isOfFiles(content: Content, order: Order, originals: Originals): Promise<boolean> {
  const { format, scheme, class: entityClass } = order.asked;
  if (format ?? scheme ?? entityClass ?? order.mapping ?? order.harvest ?? order.window) return format === FILES_FORMAT;
  const head = await firstBytes(content.source);
  if (!isZip(head)) return isDigitalFile(head);

  let hasDigital = false;
  for await (const member of membersOf(content, order, originals)) {
    const { file } = member;
    if (file === undefined) return false;
    if ('fault' in member || isSidecarName(file) || XMP_PACKET.test(file) || isNote(file)) continue;
    if (await isDigital(file, member.source)) hasDigital = true;
    else if (await holdsRecord({ ...content, source: member.source }, order, originals)) return false;
  }
  return hasDigital;
}

async function* membersOf(
  content: Content,
  { fileName }: Order,
  originals: Originals,
): ReturnType<DeliveredFile['files']> {
  try {
    yield* new DeliveredFile(content, {}, () => originals.scratch()).files();
  } catch (error) {
    throw error instanceof UnreadableFile ? new Refusal(error.code, sentenceOf(fileName, error)) : error;
  }
}

async function holdsRecord(content: Content, { asked }: Order, originals: Originals): Promise<boolean> {
  try {
    for await (const { record, entity, deleted } of new DeliveredFile(content, asked, () =>
      originals.scratch(),
    ).entries())
      if (record ?? entity ?? deleted) return true;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
  }
  return false;
}

/** Puts the files into quarantine, as those of the run. */
export async function listFiles(content: Content, order: Order, run: string, originals: Originals): Promise<Listed[]> {
  const [files, notes] = [new Map<string, ListedFile>(), [] as Listed[]];
  for await (const member of membersOf(content, order, originals)) {
    const { file } = member;
    const given = normaliseFileName(file ?? order.fileName);
    const name = isSidecarName(given) ? sidecarNameOf(given.slice(0, -4)) : given;
    const leaveOut = (kind: Note['kind'], message: string): unknown => notes.push({ note: { file, kind, message } });
    const whyNot = files.has(name) ? 'stands in the archive twice' : whyNoFileName(name);
    if ('fault' in member) leaveOut('rejected', member.fault.message);
    else if (order.asked.format !== FILES_FORMAT && !isSidecarName(name) && !(await isDigital(name, member.source)))
      leaveOut(
        'warning',
        `this is no image, PDF or DjVu, so it was passed over. With the format "${FILES_FORMAT}", any file is taken.`,
      );
    else if (whyNot) leaveOut('rejected', `its name ${whyNot}.`);
    else files.set(name, { name, ...(await originals.quarantine.take(run, member.source())) });
  }

  const sidecarOf = ({ name }: ListedFile): ListedFile[] => [files.get(sidecarNameOf(name)) ?? []].flat();
  const isAttached = (name: string): boolean =>
    name.endsWith('.xml') && files.has(name.slice(0, -4)) && !isAttached(name.slice(0, -4));
  const listed = [...files.values()]
    .filter(({ name }) => !isAttached(name))
    .map((file): Listed => ({ files: [file, ...sidecarOf(file)] }));
  return [...notes, ...listed];
}

export const textOfListing = (listing: readonly Listed[]): Buffer[] =>
  listing.map((each) => Buffer.from(`${JSON.stringify(each)}\n`));

export async function* listedIn({ source }: Pick<Content, 'source'>): AsyncGenerator<Listed> {
  for await (const line of createInterface({ input: Readable.from(source()) })) yield JSON.parse(line) as Listed;
}

export async function emptyQuarantine(
  listing: AsyncIterable<Listed> | readonly Listed[],
  run: string,
  { quarantine }: Originals,
): Promise<void> {
  for await (const each of listing) if ('files' in each) await quarantine.remove(run, each.files);
}
