import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { errorCodeOf, messageOf } from '#libs/errors';
import { toStorable } from '#libs/vault';

export type ScannerAddress = { readonly path: string } | { readonly host: string; readonly port: number };

/** `unscanned` is never to be taken for `clean`. `scanner` is how the daemon names itself and its signatures. */
export type Scan =
  | { readonly verdict: 'clean'; readonly scanner: string }
  | { readonly verdict: 'infected'; readonly scanner: string; readonly signature: string }
  | { readonly verdict: 'unscanned'; readonly why: string };

const CHUNK = 2 ** 18;
/** How long the daemon may be silent: when it is greeted, and when it has a whole file to work on. */
const [GREETING_MS, SCANNING_MS] = [5000, 600_000];
const TOO_LARGE =
  'the file passes a limit of the virus scanner. Raise StreamMaxLength, MaxFileSize and MaxScanSize in clamd.conf';

/** Takes the path of a socket, or `host:port`. */
export function readScannerAddress(text: string): ScannerAddress {
  const written = text.replace(/^(unix|tcp):(\/\/)?/, '');
  if (/^\.{0,2}\//.test(written)) return { path: written };
  const [, host, port] = /^\[?([\w.:-]+?)\]?:(\d{1,5})$/.exec(written) ?? [];
  if (!host || Number(port) > 65_535)
    throw new Error("must be the path of clamd's socket, or its host and port, such as 127.0.0.1:3310");
  return { host, port: Number(port) };
}

/** A ClamAV daemon. Files are streamed to it, so it need not share a disk with the vault. */
export class VirusScanner {
  constructor(private readonly address: ScannerAddress) {}

  async isUp(): Promise<boolean> {
    return (await this.ask('PING', GREETING_MS).catch(() => undefined)) === 'PONG';
  }

  async scan(localFile: string, signal?: AbortSignal): Promise<Scan> {
    try {
      const scanner = await this.ask('VERSION', GREETING_MS);
      const answer = await this.ask('INSTREAM', SCANNING_MS, framed(localFile), signal);
      const [, signature] = /^stream: (.+) FOUND$/.exec(answer) ?? [];
      if (answer === 'stream: OK') return { verdict: 'clean', scanner };
      if (/size limit exceeded|Heuristics\.Limits\.Exceeded/.test(answer))
        return { verdict: 'unscanned', why: TOO_LARGE };
      return signature
        ? { verdict: 'infected', scanner, signature }
        : { verdict: 'unscanned', why: `the virus scanner answered "${answer}"` };
    } catch (error) {
      signal?.throwIfAborted();
      const code = errorCodeOf(error);
      // At its limit the daemon may hang up before its answer has been read.
      const isCutOff = (code === 'EPIPE' || code === 'ECONNRESET') && (await this.isUp());
      return {
        verdict: 'unscanned',
        why: isCutOff ? TOO_LARGE : `the virus scanner cannot be reached (${code ?? messageOf(error)})`,
      };
    }
  }

  private ask(
    command: string,
    patienceMs: number,
    body: AsyncIterable<Buffer> | Buffer[] = [],
    signal?: AbortSignal,
  ): Promise<string> {
    const socket = connect({ ...this.address, signal });
    socket.setTimeout(patienceMs, () => socket.destroy(new Error(`no answer in ${patienceMs / 1000} s`)));
    return new Promise<string>((resolve, reject) => {
      let answer = '';
      socket.setEncoding('latin1').on('data', (text: string) => {
        const [line = '', rest] = (answer += text).split('\0');
        if (rest !== undefined || answer.length > 1000) resolve(toStorable(line.slice(0, 1000)).trim());
      });
      socket.on('error', reject).once('close', () => reject(new Error('it hung up')));
      socket.write(`z${command}\0`);
      pipeline(body, socket, { end: false }).catch(reject);
    }).finally(() => socket.destroy());
  }
}

/** Each chunk after its length, and an empty one at the end. */
async function* framed(localFile: string): AsyncGenerator<Buffer> {
  for await (const chunk of createReadStream(localFile, { highWaterMark: CHUNK }) as AsyncIterable<Buffer>) {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(chunk.length);
    yield length;
    yield chunk;
  }
  yield Buffer.alloc(4);
}
