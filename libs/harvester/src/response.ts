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

/** The elements that matter, each after its parent's name. In a record that is left open, the rest of the page lies within it. */
const READ: Readonly<Record<string, (response: Response, text: string, node: XmlNode) => void>> = {
  'OAI-PMH/responseDate': (response, text) => (response.responseDate = text),
  'OAI-PMH/error': (response, message, node) => (response.error ??= { code: node.attribute('code') ?? '', message }),
  'Identify/granularity': (response, text) => (response.granularity = text),
  'header/identifier': (response, text) => response.identifiers.push(text),
  'ListRecords/resumptionToken': readToken,
  'record/resumptionToken': readToken,
};

function readToken(response: Response, text: string, node: XmlNode): void {
  response.token = text || undefined;
  response.completeListSize = Number(node.attribute('completeListSize')) || undefined;
}

const NAMES = new Set(Object.keys(READ).map((path) => path.split('/').at(-1)));

/** Gives the rest of a sentence about the repository, if the bytes are no whole OAI-PMH answer. */
export async function readResponse(bytes: Buffer, verb = ''): Promise<Response | string> {
  const response: Response = { bytes, identifiers: [] };
  let root: XmlNode | undefined;
  let isAnswer = false;
  const listener = {
    open(tag: XmlNode): void {
      root ??= tag;
      isAnswer ||= tag.parent === root && [verb, 'error'].includes(tag.name);
    },
    text(text: string, within: XmlNode): void {
      if (NAMES.has(within.name)) within.content.push(text);
    },
    close(node: XmlNode): void {
      if (NAMES.has(node.name)) READ[`${node.parent?.name}/${node.name}`]?.(response, node.rawText.trim(), node);
    },
  };
  try {
    const isWhole = await scanXml(() => inChunks(bytes), listener);
    if (root?.name !== 'OAI-PMH') return `answered with ${root ? `<${root.name}>` : 'no XML'} rather than OAI-PMH`;
    return isWhole && isAnswer ? response : 'gave an answer that is cut short';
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
