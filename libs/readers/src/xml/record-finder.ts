import { LARGEST_RECORD } from '../limits.js';
import { type Entry, isHistoryOnly } from '../reader.js';
import { withWarning } from '../vetting.js';
import { Claim } from './claim.js';
import type { Entities } from './entities.js';
import { envelopeIdOf, findingOfEnvelope, isAside, isDeletion } from './envelope.js';
import type { XmlNode } from './node.js';
import { type Listener, Scanner } from './scanner.js';
import { type Finding, identified, type Standard } from './standard.js';

/** Offers each element to the standards, and holds no more than one record and what leads up to it. */
export class RecordFinder implements Listener {
  readonly scanner: Scanner;
  root?: XmlNode;
  private entries: Entry[] = [];
  private claim?: Claim;
  /** Whether parts of the claimed element have been records themselves. They then keep the IDs that link them. */
  private hasParts = false;
  private mayNest = false;
  /** While it is open, nothing is claimed. */
  private aside?: XmlNode;
  private readonly met = new Set<Standard>();
  /** The open elements within which a record has been read. */
  private readonly served = new WeakSet<XmlNode>();
  private lastForgotten = 0;

  constructor(
    private readonly standards: readonly Standard[],
    private readonly entities: Entities,
  ) {
    this.scanner = new Scanner(this, entities);
  }

  /** What has been found since the last call. */
  take(): Entry[] {
    const { entries } = this;
    this.entries = [];
    return entries;
  }

  /** Where the file breaks off, if it does, and whether a record is lost by that. */
  unfinished(): { node: XmlNode; isRecord: boolean } | undefined {
    const node = this.claim?.node ?? this.scanner.current;
    return node && { node, isRecord: !!this.claim };
  }

  open(tag: XmlNode): void {
    this.root ??= tag;
    if (this.claim && tag.parent === this.claim.node && !this.mayNest && isTwinOfParent(tag))
      this.close(tag.parent, true);
    if (this.claim) return this.claim.open(tag);

    if (this.scanner.offset - this.lastForgotten > LARGEST_RECORD) this.forgetAround(tag);
    tag.parent?.content.push(tag);
    if (isAside(tag)) this.aside ??= tag;
    if (this.aside) return;
    const beginning = this.standards.find((standard) => standard.begins?.(tag));
    if (beginning) return this.begin(beginning, tag);
    const holding = tag.parent && !this.served.has(tag.parent) && this.standards.find((each) => each.holds?.(tag));
    if (holding) this.begin(holding, tag.parent, tag);
  }

  text(text: string, within: XmlNode): void {
    if (this.claim) this.claim.add(text, within);
    else within.content.push(text);
  }

  close(node: XmlNode, isLeftOpen: boolean): void {
    if (this.claim) {
      const findings = this.claim.close(node, isLeftOpen);
      if (findings) this.report(node, findings, node === this.claim.node && !this.hasParts);
      if (node === this.claim.node) this.finish(node);
      else if (findings?.some(({ record }) => record)) this.hasParts = true;
      return;
    }
    if (node === this.aside) this.aside = undefined;
    if (isDeletion(node)) this.aside ??= node.parent;
    const finding = this.served.has(node) ? undefined : findingOfEnvelope(node);
    if (!finding) return;
    this.report(node, [finding], false);
    this.finish(node);
  }

  /** @param child has been opened already */
  private begin(standard: Standard, node: XmlNode, child?: XmlNode): void {
    if (!this.met.has(standard)) this.entries.push({ choice: `read as ${standard.title}.` });
    this.met.add(standard);
    this.entities.unknown.clear();
    this.hasParts = false;
    this.mayNest = !!standard.mayNest;
    this.claim = new Claim(node, standard.open(node));
    if (!child) return;
    node.content.pop();
    this.claim.open(child);
  }

  /** @param isAlone whether it is all that an envelope would hold */
  private report(node: XmlNode, findings: readonly Finding[], isAlone: boolean): void {
    const unknown = [...this.entities.unknown];
    this.entities.unknown.clear();
    const warnings = unknown.map(
      (reference) => `the entity ${reference} is not declared in the file, and stays as written.`,
    );
    // A deleted record is named by nothing but its header, so the header names the object.
    const isOnly =
      isAlone &&
      findings.filter(({ record }) => record).length === 1 &&
      !findings.some(({ record }) => record && isHistoryOnly(record));
    const localId = isOnly ? envelopeIdOf(node) : undefined;
    for (const { record, ...rest } of findings) {
      const entry = identified({
        line: node.line,
        ...rest,
        record: record && localId ? { ...record, localId } : record,
      });
      this.entries.push(record || entry.entity ? withWarning(entry, ...warnings.splice(0)) : entry);
    }
  }

  private finish(node: XmlNode): void {
    this.claim = undefined;
    for (let open: XmlNode | undefined = node; open; open = open.parent) this.served.add(open);
    this.forgetAround(node);
  }

  private forgetAround({ parent }: XmlNode): void {
    for (let open = parent; open; open = open.parent) open.content = [];
    this.lastForgotten = this.scanner.offset;
  }
}

/** No standard puts a record straight into one of its own kind, so the outer one has lost its closing tag. */
function isTwinOfParent({ qualifiedName, namespace, parent }: XmlNode): boolean {
  return parent?.qualifiedName === qualifiedName && parent.namespace === namespace;
}
