import { hashDiffOf, type JsonObject } from '#libs/vault';
import type { Entry, SourceRecord } from '../reader.js';
import type { XmlNode } from './node.js';

/** A record whose file may not say what it is called. */
export type Described = Omit<SourceRecord, 'localId' | 'kept'> & Partial<Pick<SourceRecord, 'localId' | 'kept'>>;

/** As an entry. Without a `line`, it stands where its element begins. */
export type Finding = Omit<Entry, 'record'> & { readonly record?: Described };

/** Reads one element that a standard has claimed. */
export interface ElementReader {
  /**
   * Whether an element within, of which only the opening tag is known, is handed to `part` as it closes. It then leaves
   * the tree, so a document of any size can be read. Its ancestors have all that came before it.
   */
  isPart?(tag: XmlNode): boolean;
  part?(node: XmlNode): Iterable<Finding>;
  end(node: XmlNode): Iterable<Finding>;
}

/** A way of writing records in XML. It is found at any depth, so whatever is wrapped around the records does no harm. */
export interface Standard {
  /** As a sentence names it. */
  readonly title: string;
  /** What `--format` may call it. */
  readonly names: readonly string[];
  /** Whether it claims an element, of which only the opening tag is known. */
  begins?(tag: XmlNode): boolean;
  /** Whether it claims the parent of such an element, for records that are known only by what they hold. */
  holds?(tag: XmlNode): boolean;
  /** Whether a record may stand straight within another, rather than that one having lost its closing tag. */
  readonly mayNest?: boolean;
  open(tag: XmlNode): ElementReader;
}

/** A record that has no ID is known by its content, which is better than losing it. */
export function idByContent(content: JsonObject, hub: 'object' | 'entity'): { localId: string; warning: string } {
  const localId = `sha256:${hashDiffOf(content).slice(0, 32)}`;
  const warning = `the record has no ID, so it is known by its content, as "${localId}". If it changes, it becomes another ${hub}.`;
  return { localId, warning };
}

export function identified({ record, ...rest }: Finding): Entry {
  if (!record) return rest;
  const { localId, kept = 'document' } = record;
  if (localId) return { ...rest, record: { ...record, localId, kept } };
  const { localId: made, warning } = idByContent(record.record, 'object');
  return {
    ...rest,
    record: { ...record, localId: made, kept },
    warning: [rest.warning ?? [], warning].flat().join(' Also, '),
  };
}
