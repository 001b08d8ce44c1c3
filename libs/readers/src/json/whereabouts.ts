import { isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { fieldOf, idAmong } from '../mapping/usual-fields.js';
import { parseRecord } from './parse-record.js';
import { leavesOf, pointerIn } from './pointer.js';
import { BrokenWrapper, CutShort, Splitter } from './splitter.js';

const USUAL_LIST =
  /^(@graph|_?(items?|records?|results?|docs|documents|objects|data|hits|rows|entries|features|members?|value))$/i;
const DEEPEST_WRAPPER = 4;
const [ITEMS_KEPT, CHARACTERS_KEPT] = [20, 2 ** 20];
/** A list or an object with this many members is no part of one record, so nothing after it is looked at. */
const PLENTY = 5000;

/** Somewhere that the records may be. */
interface Candidate {
  readonly path: readonly string[];
  readonly items: JsonObject[];
  count: number;
}

type HasId = (record: JsonObject) => boolean;

const hasUsualId: HasId = (record) => idAmong(leavesOf(record)) !== undefined;
const hasTitle = (record: JsonObject): boolean => leavesOf(record).some((leaf) => fieldOf(leaf) === 'title');
const isUsual = ({ path }: Candidate): boolean => USUAL_LIST.test(path.at(-1) ?? '');

/** A record of MARC-in-JSON, whose `fields` are no records. */
export const isMarc = (record: JsonObject): boolean => typeof record.leader === 'string' && 'fields' in record;

/** The pointer to the records, judged by the first value of the file. It is empty if nothing is wrapped around them. */
export async function whereaboutsOf(text: AsyncIterable<string>, id?: string): Promise<string> {
  const hasId: HasId = id === undefined ? hasUsualId : (record) => pointerIn(record, id) !== undefined;
  const outline = new Outline(new Splitter(text));
  const { top, isAlone } = await outline.read();
  if (isMarc(top)) return '';
  const lists = outline.lists.filter((list) => list.items.length > 0 || (isUsual(list) && list.count === 0));
  const merits = (list: Candidate): number[] => [
    Number(list.count > 0),
    Number(list.items.some(hasId)),
    Number(isUsual(list)),
    Number(list.items.some(hasTitle)),
    list.count,
  ];
  const ranked = lists.map((list) => ({ list, merits: merits(list) }));
  ranked.sort((a, b) => b.merits.map((merit, n) => merit - (a.merits[n] ?? 0)).find(Boolean) ?? 0);
  const best = ranked[0]?.list;

  if (hasId(top)) {
    const wraps =
      best && isAlone && isUsual(best) && best.items.some(hasId) && (!hasTitle(top) || best.count >= PLENTY);
    return wraps ? pointerTo(...best.path) : '';
  }
  const keyed = isAlone ? keyedPathIn(top, hasId) : undefined;
  if (keyed && !(best && isUsual(best))) return pointerTo(...keyed);
  const wraps = best && (isUsual(best) || (isAlone && !fieldOf({ selector: '', names: best.path })));
  return wraps ? pointerTo(...best.path) : '';
}

/** Records may also be the members of an object, each under its number. */
function keyedPathIn(object: JsonObject, hasId: HasId): string[] | undefined {
  const members = Object.entries(object);
  if (members.length > 0 && members.every(([, member]) => isJsonObject(member) && hasId(member))) return ['*'];
  for (const [key, member] of members) {
    const path = USUAL_LIST.test(key) && isJsonObject(member) ? keyedPathIn(member, hasId) : undefined;
    if (path) return [key, ...path];
  }
  return undefined;
}

/** The first object of a file without its lists, and a little of each list. */
class Outline {
  readonly lists: Candidate[] = [];
  private members = 0;
  private characters = 0;
  private isEnough = false;

  constructor(private readonly splitter: Splitter) {}

  /** A fault only ends the outline. It is told when the records are read. */
  async read(): Promise<{ top: JsonObject; isAlone: boolean }> {
    const { cursor } = this.splitter;
    const top = Object.create(null) as JsonObject;
    try {
      if ((await this.splitter.nextTopLevel()) === '{') await this.fill(top, []);
      return { top, isAlone: this.isEnough || (await this.splitter.nextTopLevel()) !== '{' };
    } catch (error) {
      if (error instanceof CutShort || error instanceof BrokenWrapper)
        return { top, isAlone: error instanceof CutShort };
      throw error;
    } finally {
      await cursor.close();
    }
  }

  private async fill(object: JsonObject, path: readonly string[]): Promise<void> {
    for await (const key of this.splitter.members()) {
      const first = this.splitter.cursor.text[0];
      const value: Json = first === '{' ? (Object.create(null) as JsonObject) : 'a value';
      object[key] = value;
      if (first === '[') await this.sample([...path, key]);
      else if (isJsonObject(value) && path.length < DEEPEST_WRAPPER) await this.fill(value, [...path, key]);
      else await this.splitter.skip();
      if ((this.isEnough ||= ++this.members > 10 * PLENTY)) return;
    }
  }

  private async sample(path: readonly string[]): Promise<void> {
    const list: Candidate = { path, items: [], count: 0 };
    this.lists.push(list);
    for await (const _ of this.splitter.members()) {
      const piece = await this.splitter.piece();
      const hasRoom = list.items.length < ITEMS_KEPT && this.characters < (list.count === 0 ? 16 : 1) * CHARACTERS_KEPT;
      if ('text' in piece && hasRoom) {
        const parsed = parseRecord(piece.text, piece.line);
        this.characters += piece.text.length;
        if ('kept' in parsed) list.items.push(parsed.kept);
      }
      if ((this.isEnough = ++list.count >= PLENTY && list.items.length > 0)) return;
    }
  }
}
