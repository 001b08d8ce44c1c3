import { PassThrough } from 'node:stream';
import { Parser } from 'n3';
import { type Source, UnreadableFile } from '../reader.js';
import { encodingOf, textOf } from '../text.js';
import { type Graph, NO_BASE } from './graph.js';

/** The parser's messages that do not name the cause. */
const PLAINER: readonly [RegExp, string][] = [
  [/\beof$/, 'the file ends within a statement'],
  [/^Unexpected ""$/, 'a no-break space, or the like, stands where only a plain space may'],
];

/** Reads Turtle, N-Triples or their forms with graphs. Gives a warning about the encoding, if there is one. */
export async function readTurtle(source: Source, graph: Graph, chosenEncoding?: string): Promise<string | undefined> {
  const { encoding, warning } = await encodingOf(source, chosenEncoding);
  let line = 1;
  let fault: UnreadableFile | undefined;
  // The parser answers each piece at once, so a statement's line is that of the piece it was last given.
  const input = new PassThrough();
  new Parser({ baseIRI: NO_BASE }).parse(input, (error: Error | null, quad) => {
    if (error) fault ??= faultOf(error, line);
    else if (quad) graph.add(quad, line);
  });

  for await (const chunk of textOf(source, encoding)) {
    graph.countCharacters(chunk.length);
    for (const piece of chunk.split(/(?<=\n)/)) {
      input.emit('data', piece);
      if (fault) throw fault;
      if (piece.endsWith('\n')) line++;
    }
  }
  input.emit('end');
  if (fault) throw fault;
  return warning;
}

function faultOf({ message }: Error, lineReached: number): UnreadableFile {
  const [, what = message, line = lineReached] = /^(.*) on line (\d+)\.$/s.exec(message) ?? [];
  const reason = PLAINER.find(([pattern]) => pattern.test(what))?.[1] ?? what.slice(0, 200);
  return new UnreadableFile(
    `this is not valid Turtle: ${reason.replace(/^./, (first) => first.toLowerCase())}.`,
    Number(line),
  );
}
