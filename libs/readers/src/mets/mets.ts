import type { Core, CoreField, CoreValue } from '#libs/vault';
import { compact } from '../compact.js';
import { CoreBuilder } from '../core-builder.js';
import { LARGEST_RECORD, MIB } from '../limits.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { combined, type Description, type Section, sectionOf } from './descriptions.js';
import { Files, MOST_FILES_LISTED } from './files.js';
import { MOST_EVENTS, Provenance } from './provenance.js';
import { Structure } from './structure.js';

const SECTION = /^(metsHdr|dmdSec|amdSec|fileSec|structMap)$/;
const METADATA = /^(dmdSec|techMD|rightsMD|sourceMD|digiprovMD)$/;
/** All that a large document has many of. */
const REPEATED = /^(amdSec|fileGrp|file|div|fptr|smLink|smLinkGrp)$/;

/** Of a document that is kept whole. */
const LARGEST_KEPT = 4 * MIB;

export const mets: Standard = {
  title: 'METS',
  names: ['mets'],
  holds: ({ name, parent }) => parent?.name === 'mets' && SECTION.test(name),
  open: () => new MetsDocument(),
};

/** Reads each part as it closes, and puts it back into the tree for as long as the document is small. */
class MetsDocument implements ElementReader {
  private readonly sections = new Map<string, Section>();
  private readonly structure = new Structure((id) => this.sections.has(id));
  private readonly provenance = new Provenance();
  private readonly files = new Files(this.provenance);
  private readonly measured = new WeakSet<XmlNode>();
  private length = 0;
  private lengthOfSections = 0;
  /** The open section of metadata. What is within belongs to other standards, whatever it is called. */
  private metadata?: XmlNode;

  isPart(tag: XmlNode): boolean {
    if (this.metadata && tag.closest((node) => node === this.metadata)) return false;
    this.metadata = METADATA.test(tag.name) ? tag : undefined;
    if (tag.name === 'div') this.structure.add(tag);
    return !!this.metadata || REPEATED.test(tag.name);
  }

  part(node: XmlNode): Finding[] {
    const length = this.lengthOf(node);
    this.measured.add(node);
    if (node.name === 'file') this.files.add(node);
    if (METADATA.test(node.name)) this.provenance.add(node);
    if (node.name === 'dmdSec' && (this.lengthOfSections += length) <= LARGEST_RECORD) {
      const section = sectionOf(node);
      if (section) this.sections.set(node.attribute('ID') ?? '', section);
    }
    if ((this.length += length) <= LARGEST_KEPT) node.parent?.content.push(node);
    return [];
  }

  end(root: XmlNode): Finding[] {
    const named = this.sectionsAt(this.structure.firstNamed ?? [...this.sections.keys()].slice(0, 1));
    const wholes = this.structure.ofWhole();
    const own = wholes.map((ids) => this.descriptionOf(this.sectionsAt(ids))).find(Boolean);
    const [objectId, label] = [root.attribute('OBJID'), root.attribute('LABEL')];
    const described = this.descriptionOf(named);
    const packageId = objectId ?? this.provenance.objectIn(wholes.flat())?.ids[0];
    const { firstObjectId } = this.provenance;
    const localId = packageId ?? own?.identifier ?? firstObjectId ?? described?.identifier;

    // An issue is told from the others of its serial by its own dates and identifiers.
    const { date, identifier } = own?.core ?? {};
    const builder = new CoreBuilder().add('identifier', packageId);
    addAll(builder, { ...described?.core, ...(date && { date }), ...(identifier && { identifier }) });
    if (!objectId) builder.add('identifier', firstObjectId);
    if (!builder.core.title) builder.add('title', label);

    const isWhole = this.length <= LARGEST_KEPT;
    if (!isWhole) root.content = [...root.all('metsHdr'), ...named.map(({ node }) => node)];
    const { kind, labels } = this.structure;
    const details = compact({
      label,
      kind: root.attribute('TYPE') ?? kind,
      profile: root.attribute('PROFILE'),
      contents: [...labels],
    });
    const record = { ...details, ...this.files.details, xml: xmlOf(root) };
    const { acts, warning: ofActs, eventsLeftOut } = this.provenance.history();
    const warning = [ofActs ?? [], this.omissions(isWhole, eventsLeftOut)].flat().join(' Also, ');
    return [{ record: { localId, core: builder.core, record, format: 'hv-mets', acts }, ...(warning && { warning }) }];
  }

  private omissions(isWhole: boolean, eventsLeftOut: number): string[] {
    const kept = [
      ...(isWhole ? [] : ['of its XML only the header and the description are kept']),
      ...(this.files.areAllListed ? [] : [`only its first ${MOST_FILES_LISTED} files are listed`]),
      ...(eventsLeftOut > 0 ? [`only its first ${MOST_EVENTS} events join the history`] : []),
    ];
    return kept.length > 0 ? [`the document is large, so ${kept.join(', and ')}. The original file has the rest.`] : [];
  }

  private sectionsAt(ids: readonly string[]): Section[] {
    return ids.flatMap((id) => this.sections.get(id) ?? []);
  }

  private descriptionOf(named: readonly Section[]): Description | undefined {
    return combined(named, this.sections.values());
  }

  /** About as many characters as it is written in, without the parts within it that have been counted. */
  private lengthOf(part: XmlNode | string): number {
    if (typeof part === 'string') return part.trim().length;
    if (this.measured.has(part)) return 0;
    const tags = 2 * part.qualifiedName.length + JSON.stringify(part.attributes).length;
    return part.content.reduce((sum: number, each) => sum + this.lengthOf(each), tags);
  }
}

function addAll(builder: CoreBuilder, core: Core): void {
  for (const [field, values] of Object.entries(core) as [CoreField, CoreValue[]][])
    for (const { value, ...about } of values) builder.add(field, value, about);
}
