import type { Core } from '#libs/vault';
import { describeDublinCore } from '../dublin-core/dublin-core.js';
import { findingOf } from '../marc/finding.js';
import { marcRecordOf } from '../marc/marc-xml.js';
import { describeMods } from '../mods/description.js';
import type { XmlNode } from '../xml/node.js';

export interface Description {
  readonly core: Core;
  readonly identifier?: string;
}

export interface Section extends Description {
  readonly node: XmlNode;
  readonly isDublinCore: boolean;
}

const OUT_OF_DATE = /superseded|deleted/i;
/** Sections that say the same in two standards are named alike, as `MODSMD_TITLE_1` and `DCMD_TITLE_1` are. */
const STANDARD_IN_ID = /mods|marc(xml)?|dc/i;

/** What a dmdSec says, if it is current and in MODS, MARC or Dublin Core. `MDTYPE` is too often `OTHER` to go by. */
export function sectionOf(node: XmlNode): Section | undefined {
  const data = node.first('mdWrap/xmlData');
  if (!data || OUT_OF_DATE.test(node.attribute('STATUS') ?? '')) return undefined;
  const rich = modsIn(data) ?? marcIn(data);
  const description = rich ?? dublinCoreIn(data);
  const isBlank = !description || Object.keys(description.core).length === 0;
  return isBlank
    ? undefined
    : { core: description.core, identifier: description.identifier, node, isDublinCore: !rich };
}

function modsIn(data: XmlNode): Description | undefined {
  const mods = data.first('**/mods') ?? (data.first('titleInfo') && data);
  return mods && describeMods(mods);
}

function marcIn(data: XmlNode): Description | undefined {
  const node = data.first('**/datafield')?.parent;
  const record = node && findingOf(marcRecordOf(node)).record;
  return record && { core: record.core, identifier: record.localId };
}

function dublinCoreIn(data: XmlNode): Description | undefined {
  const isDeclared = /^(q?dc|dim)$/i.test(
    data.parent?.attribute('OTHERMDTYPE') ?? data.parent?.attribute('MDTYPE') ?? '',
  );
  const elements = data.all('**/*');
  const first =
    elements.find(
      ({ name, prefix, namespace }) =>
        name !== 'dublincore' && name !== 'dc' && (prefix.startsWith('dc') || namespace.includes('purl.org/dc/')),
    ) ?? (isDeclared ? elements.find(({ children }) => children.length === 0) : undefined);
  return first?.parent && describeDublinCore(first.parent);
}

/**
 * One description from the sections of one division. MODS and MARC say more, so Dublin Core only fills their gaps. Its
 * titles come first, since it gives a title whole where they give it in pieces.
 */
export function combined(named: readonly Section[], all: Iterable<Section>): Description | undefined {
  const [first] = named;
  if (!first) return undefined;
  const sections = [...named, ...[...all].filter(({ node }) => areTwins(node, first.node))];
  const [rich, plain] = [false, true].map((kind) => sections.find(({ isDublinCore }) => isDublinCore === kind));
  if (!rich || !plain) return first;
  const whole = plain.core.title ?? [];
  const title = [
    ...whole,
    ...(rich.core.title ?? []).filter(({ value }) => !whole.some((each) => each.value.includes(value))),
  ];
  const core = { ...plain.core, ...rich.core, ...(title.length > 0 && { title }) };
  return { core, identifier: rich.identifier ?? plain.identifier };
}

function areTwins(a: XmlNode, b: XmlNode): boolean {
  const [first, second] = [a, b].map(
    (node) => node.attribute('GROUPID') ?? node.attribute('ID')?.replace(STANDARD_IN_ID, ''),
  );
  return first === second;
}
