// OAI-PMH's wrapping. It is known by its shape, since aggregators pass records on in it without its namespace.
import { UnreadableFile } from '../reader.js';
import type { XmlNode } from './node.js';
import type { Finding } from './standard.js';

const isHeader = (node: XmlNode): boolean => node.name === 'header' && node.parent?.name === 'record';

/** The identifier in the header of the OAI-PMH record that an element is the metadata of, or is within. */
export function envelopeIdOf(node: XmlNode): string | undefined {
  const metadata = node.closest(({ name, parent }) => name === 'metadata' && parent?.name === 'record');
  return metadata?.parent?.textAt('header/identifier');
}

/** What stands here describes a record, a repository or a person. The finding aid that a person's record may quote is not its own. */
export function isAside({ name, parent }: XmlNode): boolean {
  return (
    name === 'cpfDescription' ||
    (name === 'about' && parent?.name === 'record') ||
    (parent?.parent?.name === 'OAI-PMH' && NOT_RECORDS.test(parent.name))
  );
}

const NOT_RECORDS = /^(Identify|ListSets|ListMetadataFormats|ListIdentifiers)$/;

export const isDeletion = (node: XmlNode): boolean => isHeader(node) && node.attribute('status') === 'deleted';

/** What an element of the envelope, which has just closed with no record read in it, has to say. */
export function findingOfEnvelope(node: XmlNode): Finding | undefined {
  if (node.name === 'error' && node.parent?.name === 'OAI-PMH') {
    const code = node.attribute('code');
    if (code === 'noRecordsMatch') return { warning: 'this OAI-PMH answer says that no records match.' };
    throw new UnreadableFile(`this is an OAI-PMH error, ${code}: ${node.text.slice(0, 200)}`, node.line);
  }

  if (node.name === 'ListRecords') return { warning: 'this page of OAI-PMH holds no records.' };

  const header = node.name === 'record' ? node.first('header') : undefined;
  const id = header?.textAt('identifier');
  if (!header || !id) return undefined;
  if (isDeletion(header)) return { deleted: id };
  const payload = node.first('metadata/*');
  const what = payload
    ? `holds <${payload.qualifiedName}>, which is not of a standard that is being read`
    : 'has no metadata';
  return { rejection: `the record "${id}" ${what}.` };
}
