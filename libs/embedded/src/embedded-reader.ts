import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { ExifTool } from 'exiftool-vendored';
import type { FileStep, JsonObject } from '#libs/vault';
import { conflictsIn, gapsIn } from './departures.js';
import { elementsOf } from './elements.js';
import { stepsOfHistory } from './history.js';
import { PROFILED_TYPES } from './profile.js';
import { Tags } from './tags.js';

export interface Embedded {
  /** Valid in the format `hv-embedded`, once the file's name is added. */
  readonly elements: JsonObject;
  readonly departures: readonly string[];
  readonly history: readonly FileStep[];
  /** The part and the level of PDF/A that it claims. */
  readonly pdfa?: string;
  readonly tool: string;
}

/** Every value as text and as it is stored, by the group that it was found in. */
const ARGUMENTS = [
  '-G1',
  '-struct',
  '-n',
  '-a',
  '-e',
  '-api',
  'StructFormat=JSONQ',
  '-api',
  'LargeFileSupport=1',
  '-api',
  'IgnoreGroups=MakerNotes',
];
const PATIENCE_MS = 120_000;

/** ExifTool runs in processes of its own, which begin with the first file. */
export class EmbeddedReader {
  private tool?: Promise<ExifTool>;

  /** @param mandatory the names of the elements that a file must have, if they are not the profile's */
  constructor(
    private readonly mandatory?: readonly string[],
    private readonly patienceMs = PATIENCE_MS,
  ) {}

  /** Nothing for a format that the profile does not cover. It throws if the file cannot be read. */
  async read(localFile: string, mediaType: string): Promise<Embedded | undefined> {
    const carrier = Object.entries(PROFILED_TYPES).find(([type]) => type === mediaType)?.[1];
    if (!carrier) return undefined;
    const tool = await (this.tool ??= start(this.patienceMs));
    // Its complaints name the file's place on this machine.
    const read = await tool.readRaw(localFile, { readArgs: ARGUMENTS, useMWG: false }).catch((cause: unknown) => {
      throw new Error(`ExifTool failed on it, or took over ${this.patienceMs / 1000} seconds`, { cause });
    });
    const tags = new Tags(read as JsonObject);
    const [version, error, part, level] = [
      'ExifTool:ExifToolVersion',
      'ExifTool:Error',
      'XMP-pdfaid:Part',
      'XMP-pdfaid:Conformance',
    ].map((tag) => tags.texts(tag)[0]?.value);
    if (error) throw new Error(`ExifTool says "${error}"`);

    const found = elementsOf(tags, carrier);
    const { values, history } = found;
    const departures = [
      ...tags.texts('ExifTool:Warning').map(({ value }) => `ExifTool warns: ${value.slice(0, 200)}.`),
      ...gapsIn(found, carrier, mediaType, this.mandatory),
      ...found.departures,
      ...conflictsIn(found, mediaType),
      ...(tags.isCut
        ? ['A text of over 20,000 characters or a list of over 1,000 values is cut short. The file keeps it whole.']
        : []),
    ];
    return {
      elements: { ...values, ...(history.length > 0 && { history: [...history] }) },
      departures,
      history: stepsOfHistory(history, new Date().toISOString()),
      pdfa: part && `${part}${level ?? ''}`.toLowerCase(),
      tool: `ExifTool ${version}`,
    };
  }

  async stop(): Promise<void> {
    await (await this.tool?.catch(() => undefined))?.end();
  }
}

async function start(patienceMs: number): Promise<ExifTool> {
  await promisify(execFile)('perl', ['-v']).catch((cause: unknown) => {
    throw new Error('ExifTool needs Perl, which is not installed on the server', { cause });
  });
  const { ExifTool } = await import('exiftool-vendored');
  return new ExifTool({
    maxProcs: 2,
    taskTimeoutMillis: patienceMs,
    spawnTimeoutMillis: PATIENCE_MS,
    taskRetries: 0,
    checkPerl: false,
  });
}
