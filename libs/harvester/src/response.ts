import { setImmediate } from 'node:timers/promises';
import { scanXml, UnreadableFile, type XmlNode } from '#libs/readers';

/** What a harvester needs to know of an answer. Its records are left to the readers. */
export interface Response {
  readonly bytes: Buffer;
  responseDate?: string;
  granularity?: string;
  error?: { readonly code: string; readonly message: string };
  token?: string;
  completeListSize?: number;
  readonly identifiers: string[];
}

/** The paths of the elements that matter, below the root. */
const READ: Readonly<Record<string, (response: Response, text: string, node: XmlNode) => void>> = {
  responseDate: (response, text) => (response.responseDate = text),
  error: (response, message, node) => (response.error ??= { code: node.attribute('code') ?? '', message }),
  'Identify/granularity': (response, text) => (response.granularity = text),
  'ListRecords/record/header/identifier': (response, text) => response.identifiers.push(text),
  'ListRecords/resumptionToken': (response, text, node) => {
    response.token = text || undefined;
    response.completeListSize = Number(node.attribute('completeListSize')) || undefined;
  },
};
const NAMES = new Set(Object.keys(READ).map((path) => path.split('/').at(-1)));

const pathOf = ({ name, parent }: XmlNode): string => (parent?.parent ? `${pathOf(parent)}/${name}` : name);

/** Gives the rest of a sentence about the repository, if the bytes are no whole OAI-PMH answer. */
export async function readResponse(bytes: Buffer): Promise<Response | string> {
  const response: Response = { bytes, identifiers: [] };
  let root: XmlNode | undefined;
  const listener = {
    open: (tag: XmlNode) => void (root ??= tag),
    text(text: string, within: XmlNode): void {
      if (NAMES.has(within.name)) within.content.push(text);
    },
    close(node: XmlNode): void {
      if (NAMES.has(node.name)) READ[pathOf(node)]?.(response, node.rawText.trim(), node);
    },
  };
  try {
    const isWhole = await scanXml(() => inChunks(bytes), listener);
    if (root?.name !== 'OAI-PMH') return `answered with ${root ? `<${root.name}>` : 'no XML'} rather than OAI-PMH`;
    return isWhole ? response : 'gave an answer that is cut short';
  } catch (error) {
    if (error instanceof UnreadableFile)
      return `gave an answer that cannot be read: ${error.message.replace(/\.$/, '')}`;
    throw error;
  }
}

/** A turn of the event loop comes between them, so that a large page does not hold up the server. */
async function* inChunks(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += 65_536) yield await setImmediate(bytes.subarray(at, at + 65_536));
}
