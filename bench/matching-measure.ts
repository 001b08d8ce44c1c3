import { createReadStream, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { parse } from 'csv-parse';
import { scratchFile } from '#libs/files';
import { termOfEntity } from '#libs/lookup';
import { CONFIDENT, type Finding, type Term, TermIndex } from '#libs/matching';
import { DeliveredFile } from '#libs/readers';
import { loadInflector } from '#libs/words';
import { type Credit, type Spelling, SPELLINGS } from './spellings.js';
import type { Row } from './tate.js';

interface Artist extends Credit {
  readonly id: string;
  readonly artworks: number;
}

interface Outcome extends Artist {
  /** Whether the vocabulary has the artist. */
  readonly isKnown: boolean;
  readonly isConfident: boolean;
  readonly isFirst: boolean;
}

export interface Figures {
  readonly precision: number;
  readonly recall: number;
}

/** `tuning` and `heldOut` count each artist once. `artworks` counts all artists, each by their artworks. */
export type Condition = Record<'tuning' | 'heldOut' | 'artworks', Figures> & {
  /** The share of the known artists whose first candidate is right, confident or not. */
  readonly first: number;
  readonly absent: number;
  readonly absentMatched: number;
};

export interface Measure {
  readonly spelling: Spelling;
  readonly whole: Condition;
  readonly thinned: Condition;
}

export const meetsTarget = ({ precision, recall }: Figures): boolean => precision >= 0.99 && recall >= 0.95;

const isTuning = ({ id }: Artist): boolean => Number(id) % 2 === 0;
/** A fifth of each half. */
const isRemoved = (id: string): boolean => Number(id) % 10 < 2;

export async function measureMatching(artistsFile: string, artworksFile: string): Promise<Measure[]> {
  const terms = await termsIn(artistsFile);
  const artists = await artistsIn(artworksFile, artistsFile);
  const inflector = await loadInflector();
  const judgeAmong = (known: readonly Term[]): ((spelling: Spelling) => Condition) => {
    const [index, ids] = [new TermIndex(inflector, known), new Set(known.map(({ id }) => id))];
    // Many a name comes out the same in several spellings.
    const found = new Map<string, Finding[]>();
    return (spelling) =>
      conditionOf(
        artists.map((artist) => {
          const text = spelling.of(artist);
          if (!found.has(text)) found.set(text, index.find({ text }).slice(0, 1));
          const [best] = found.get(text) ?? [];
          const isConfident = best !== undefined && best.score >= CONFIDENT;
          return { ...artist, isKnown: ids.has(artist.id), isConfident, isFirst: best?.id === artist.id };
        }),
      );
  };
  const [whole, thinned] = [judgeAmong(terms), judgeAmong(terms.filter(({ id }) => !isRemoved(id)))];
  return SPELLINGS.map((spelling) => ({ spelling, whole: whole(spelling), thinned: thinned(spelling) }));
}

function conditionOf(outcomes: readonly Outcome[]): Condition {
  const figuresOf = (some: readonly Outcome[], weightOf: (outcome: Outcome) => number = () => 1): Figures => {
    const sum = (counts: (outcome: Outcome) => boolean): number =>
      some.filter(counts).reduce((total, outcome) => total + weightOf(outcome), 0);
    const right = sum(({ isConfident, isFirst }) => isConfident && isFirst);
    return { precision: right / sum(({ isConfident }) => isConfident), recall: right / sum(({ isKnown }) => isKnown) };
  };
  const absent = outcomes.filter(({ isKnown }) => !isKnown);
  return {
    tuning: figuresOf(outcomes.filter(isTuning)),
    heldOut: figuresOf(outcomes.filter((outcome) => !isTuning(outcome))),
    artworks: figuresOf(outcomes, ({ artworks }) => artworks),
    first: outcomes.filter(({ isFirst }) => isFirst).length / (outcomes.length - absent.length),
    absent: absent.length,
    absentMatched: absent.filter(({ isConfident }) => isConfident).length,
  };
}

/** As an import reads them and a look-up indexes them. */
async function termsIn(file: string): Promise<Term[]> {
  const bytes = readFileSync(file);
  const content = { source: () => Readable.from([bytes]), bytes: bytes.length };
  const terms: Term[] = [];
  for await (const { entity } of new DeliveredFile(content, { scheme: 'artists' }, () =>
    scratchFile(tmpdir()),
  ).entries())
    if (entity) terms.push({ ...termOfEntity(entity.localId, entity.description), keys: [] });
  return terms;
}

/** An artwork with several artists counts for each. */
async function artistsIn(artworksFile: string, artistsFile: string): Promise<Artist[]> {
  const dates = new Map<string | undefined, string | undefined>();
  for await (const row of rowsOf(createReadStream(artistsFile))) dates.set(row.id, row.dates);

  const artists = new Map<string, Artist>();
  for await (const { artist = '', artistId = '' } of rowsOf(createReadStream(artworksFile).pipe(createGunzip()))) {
    const ids = artistId.split('|');
    for (const [id, name] of new Map(artist.split('|').map((each, place) => [ids[place] ?? '', each])))
      artists.set(id, { id, name, dates: dates.get(id), artworks: (artists.get(id)?.artworks ?? 0) + 1 });
  }
  return [...artists.values()];
}

const rowsOf = (bytes: Readable): AsyncIterable<Row> => bytes.pipe(parse({ columns: true, bom: true }));
