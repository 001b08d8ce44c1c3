import { firstBytes, gistOf } from '../content.js';
import { ownXmlOf } from '../own-xml/own-xml.js';
import { type Entry, type Reader, type Source, UnreadableFile } from '../reader.js';
import { openXml } from './document.js';
import type { XmlNode } from './node.js';
import { RecordFinder } from './record-finder.js';
import type { Standard } from './standard.js';

/** Roots of documents that describe no objects. */
const OTHER_ROOTS: readonly [RegExp, string][] = [
  [/^eac(-cpf)?$/, 'this is EAC-CPF, which describes people and bodies rather than objects.'],
  [
    /^searchRetrieveResponse$/,
    'this SRU answer holds no record in a known standard. Ask for XML rather than string packing.',
  ],
  [/^html$/i, 'this is a web page. If it was saved from a server, that may have answered with an error.'],
];

export function xmlReaderOf(standards: readonly Standard[]): Reader {
  return {
    names: ['xml', 'oai-pmh', ...standards.flatMap(({ names }) => names)],
    recognises: (head) => /^<[?!A-Za-z_\xC0-\xFF]/.test(gistOf(head)),

    async open(source, wanted) {
      const own = await ownXmlOf(source, wanted);
      const named = standards.filter(({ names }) => names.includes(wanted.format ?? ''));
      const chosen = own ? [own] : named.length > 0 ? named : standards;
      const { format = 'xml', encoding, idColumn, map, split } = wanted;
      const options = { format, encoding, idColumn, map, split };
      return { options, entries: () => entriesOf(source, encoding, chosen) };
    },
  };
}

async function* entriesOf(
  source: Source,
  encoding: string | undefined,
  standards: readonly Standard[],
): AsyncGenerator<Entry> {
  const { text, entities, warning } = await openXml(source, encoding);
  const finder = new RecordFinder(standards, entities);
  let [hasFound, hasRecords] = [false, false];
  for await (const chunk of text) {
    finder.scanner.write(chunk);
    for (const entry of finder.take()) {
      hasFound = true;
      hasRecords ||= !!(entry.record ?? entry.entity ?? entry.deleted);
      yield entry;
    }
  }

  if (!hasFound && !finder.unfinished()) throw new UnreadableFile(await whyNoRecords(source, finder.root, standards));
  if (warning) yield { warning };
  const cut = finder.unfinished();
  if (!cut) return;
  const { line } = finder.scanner;
  const where = `it ends within <${cut.node.qualifiedName}> of line ${cut.node.line}`;
  if (!hasRecords) throw new UnreadableFile(`the file is cut short: ${where}.`, line);
  const loss = cut.isRecord ? 'What was not complete by then is not imported' : 'Any records after that are missing';
  yield { line, rejection: `the file is cut short: ${where}. ${loss}, so send it again whole.` };
}

async function whyNoRecords(
  source: Source,
  root: XmlNode | undefined,
  standards: readonly Standard[],
): Promise<string> {
  if (!root) return (await firstBytes(source)).length === 0 ? 'the file is empty.' : 'this is not XML.';
  const other = OTHER_ROOTS.find(([name]) => name.test(root.name))?.[1];
  if (other) return other;
  const [only, second] = standards;
  if (!second) return `<${root.qualifiedName}> holds no record that can be read as ${only?.title}.`;
  const advice = 'For XML of your own design, draft a mapping with "hvault mappings suggest".';
  return `<${root.qualifiedName}> holds no record in a known standard. ${advice}`;
}
