// Local IDs. Neither a unit's position nor its `id` attribute goes into one, since exports change both.
import { createHash } from 'node:crypto';
import { select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { datesOf } from './dates.js';

/** What the IDs of a unit's components are made from. */
export interface Scope {
  /** The ID of the nearest unit that has a reference code, or else of the whole. */
  readonly anchor: string;
  /** A digest of the titles of the units below that one. */
  readonly path: string;
}

export interface Name {
  readonly localId: string;
  readonly scope: Scope;
}

/** By their type or label: the code that readers cite, and those that are obsolete or number the units of one export. */
const CITED = /main|call|reference|s[iy]gnatur|cote/i;
const PASSING = /internal|structure|former|previous|obsolete|\b(old|alte?)\b|dawna|ancienne/i;
/** A code such as `3`, `Folder 12a` or `IV` may begin again in each series. */
const RELATIVE = /^((\p{L}+\.? )?\d{1,4}\p{L}?|[IVXL]+|\p{L})\.?$/u;
/** A group that is numbered by what it holds, as `5-15`, changes its code as it grows. */
const RANGE = /^\d+ ?- ?\d+$/;

const LONGEST_ID = 600;
const LONGEST_WORDS = 40;

const digestOf = (...parts: readonly unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts).normalize('NFC')).digest('hex').slice(0, 12);

function referenceCodeOf(unit: XmlNode): string | undefined {
  const kindOf = (node: XmlNode): string => select(node, ['@label', '@localtype', '@type']) ?? '';
  const codes = unit.all('did/unitid').filter((node) => /[\p{L}\p{N}]/u.test(node.text) && !PASSING.test(kindOf(node)));
  return (codes.find((node) => CITED.test(kindOf(node))) ?? codes.find((node) => !kindOf(node)) ?? codes[0])?.text;
}

/** Names the units of one finding aid, each of which is a `published` copy. */
export class Naming {
  readonly top: Name;
  /** How often each ID has been asked for, by its digest as a number. Nothing else is kept of a unit that has closed. */
  private readonly uses = new Map<number, number>();

  /** @param stated what the finding aid or its envelope is called */
  constructor(archdesc: XmlNode, stated: string | undefined) {
    const title = archdesc.textAt('did/unittitle');
    const id = stated ?? referenceCodeOf(archdesc) ?? `${wordsOf(title)}~${digestOf(title ?? archdesc.text)}`;
    const localId = shortened(id);
    this.top = { localId, scope: { anchor: localId, path: '' } };
  }

  /** @param isGroup whether it has components, with which its extent and its boxes change */
  name(unit: XmlNode, within: Scope, isGroup: boolean): Name {
    const code = referenceCodeOf(unit);
    const title = unit.textAt('did/unittitle') ?? datesOf(unit)[0]?.text;
    const plain = code
      ? `${RELATIVE.test(code) ? within.anchor : this.top.localId}/${code.replace(/^\/+/, '')}`
      : `${within.anchor}/${wordsOf(title)}~${digestOf(...marksOf(unit, within, isGroup))}`;
    // Where a reference code recurs in another series, that series tells the units apart, whatever else is edited.
    const apart = [...(code ? [digestOf(within)] : []), digestOf(within, unit.text.replace(/\s/g, ''))];
    const localId = this.unused(shortened(plain.normalize('NFC')), apart);
    const isAnchor = code !== undefined && !RANGE.test(code);
    return {
      localId,
      scope: isAnchor ? { anchor: localId, path: '' } : { ...within, path: digestOf(within.path, title) },
    };
  }

  private unused(plain: string, suffixes: readonly string[]): string {
    let [candidate, uses] = [plain, this.use(plain)];
    for (const suffix of suffixes) {
      if (uses === 1) break;
      candidate = `${plain}~${suffix.slice(0, 8)}`;
      uses = this.use(candidate);
    }
    return uses === 1 ? candidate : `${candidate}~${uses}`;
  }

  private use(id: string): number {
    const key = parseInt(digestOf(id), 16);
    const uses = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, uses);
    return uses;
  }
}

/** What tells a unit without a code from the others. One in a box of its own needs no help from its ancestors' titles. */
function marksOf(unit: XmlNode, { path }: Scope, isGroup: boolean): unknown[] {
  const named = [...unit.texts('did/unittitle'), ...datesOf(unit).map(({ text }) => text)];
  const containers = isGroup ? [] : unit.texts('did/container');
  const physical = isGroup ? [] : [...unit.texts('did/physdesc|physdescstructured'), ...unit.texts('phystech')];
  const own = named.length + containers.length > 0 ? [named, containers, physical] : unit.text;
  return [containers.length > 0 ? '' : path, JSON.stringify(own).replace(/\s/g, '')];
}

function wordsOf(title = ''): string {
  const words = title
    .normalize('NFC')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['untitled'];
  return Array.from(words.join('-')).slice(0, LONGEST_WORDS).join('').replace(/-$/, '');
}

function shortened(id: string): string {
  if (id.length <= LONGEST_ID) return id;
  return `${id.slice(0, LONGEST_ID - 20).replace(/[\uD800-\uDBFF]$/, '')}~${digestOf(id)}`;
}
