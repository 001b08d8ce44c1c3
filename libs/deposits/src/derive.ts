import { hash, randomUUID } from 'node:crypto';
import { type Embedded, type EmbeddedReader, sidecarOf } from '#libs/embedded';
import { messageOf } from '#libs/errors';
import { formatOf, withPdfa } from '#libs/file-formats';
import { canPicture, picturesOf } from '#libs/pictures';
import { type AcceptedFile, type Derivative, type FileFormat, type FileStep, toStorable } from '#libs/vault';
import { step } from './arrival.js';

/** A file as it is to be recorded, with the bytes of what has been made from it. */
export interface Derived {
  readonly file: AcceptedFile;
  readonly made: Partial<Record<Derivative, Buffer>>;
}

const FORMATS: Readonly<Record<Derivative, FileFormat>> = {
  preview: formatOf('image/jpeg'),
  thumbnail: formatOf('image/jpeg'),
  sidecar: formatOf('application/xml', '1.0'),
};

/** What cannot be read or made is a warning, for the file itself is sound. */
export async function withEmbedded(
  given: Derived,
  localFile: string,
  reader: EmbeddedReader,
  hasSidecar: boolean,
): Promise<Derived> {
  let found: Embedded | undefined;
  try {
    found = await reader.read(localFile, given.file.format.mediaType);
  } catch (error) {
    return withFailure(given, 'mee', 'Its embedded metadata could not be read', messageOf(error));
  }
  if (!found) return given;

  const { elements, departures, history, pdfa, tool } = found;
  const { file } = given;
  const body = { file: file.name, ...elements };
  const verdict: Partial<FileStep> =
    departures.length > 0 ? { outcome: 'warning', outcomeDetail: departures.join(' ') } : {};
  const read: AcceptedFile = {
    ...file,
    format: withPdfa(file.format, pdfa),
    embedded: Object.keys(elements).length > 0 ? { annotation: randomUUID(), body } : undefined,
    warnings: [...file.warnings, ...departures],
    steps: [
      ...history,
      ...file.steps,
      step('mee', `Its embedded metadata read with ${tool} and compared with the profile`, verdict),
    ],
  };
  return hasSidecar
    ? { ...given, file: read }
    : withDerivative({ ...given, file: read }, 'sidecar', sidecarOf(read, body));
}

export async function withPictures(given: Derived, localFile: string): Promise<Derived> {
  if (!canPicture(given.file.format.mediaType)) return given;
  try {
    const { preview, thumbnail, ...pixels } = await picturesOf(localFile);
    const measured = { ...given, file: { ...given.file, ...pixels } };
    return withDerivative(withDerivative(measured, 'preview', preview), 'thumbnail', thumbnail);
  } catch (error) {
    const [why = ''] = messageOf(error).replaceAll(localFile, 'the file').split('\n');
    return withFailure(given, 'ren', 'No preview could be made of it', toStorable(why.slice(0, 200)));
  }
}

function withDerivative({ file, made }: Derived, derivative: Derivative, bytes: Buffer): Derived {
  const content = { sha256: hash('sha256', bytes), bytes: bytes.length, format: FORMATS[derivative] };
  const steps = [...file.steps, step('cre', `A ${derivative} made of ${file.name}`, { derivative })];
  return {
    file: { ...file, derivatives: { ...file.derivatives, [derivative]: content }, steps },
    made: { ...made, [derivative]: bytes },
  };
}

function withFailure({ file, made }: Derived, type: 'mee' | 'ren', what: string, why: string): Derived {
  const steps = [...file.steps, step(type, what, { outcome: 'fail', outcomeDetail: why })];
  return { made, file: { ...file, steps, warnings: [...file.warnings, `${what}: ${why}.`] } };
}
