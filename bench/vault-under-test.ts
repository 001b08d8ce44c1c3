import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { type IncomingMessage, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { readAdminKey } from '#libs/data-folder';
import type { ProjectionStatus } from '#libs/projector';
import { shippedFile } from '#libs/release';

const HVAULT = shippedFile('bin', 'hvault.js');
/** The benchmark must never be pointed at somebody's vault. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('HVAULT_')));

export async function hvaultOn<Result>(folder: string, ...args: string[]): Promise<Result> {
  const { stdout } = await promisify(execFile)(process.execPath, [HVAULT, ...args, '--data', folder, '--json'], {
    env,
  });
  return JSON.parse(stdout) as Result;
}

/** `hvault serve` in a process of its own, on an empty folder, with the settings that a user gets. */
export class VaultUnderTest {
  private constructor(
    private readonly server: ChildProcess,
    readonly folder: string,
    readonly url: string,
    private readonly key: string,
  ) {}

  static async start(): Promise<VaultUnderTest> {
    const folder = await mkdtemp(join(tmpdir(), 'hvault-bench-'));
    const args = [HVAULT, 'serve', '--data', folder, '--port', '0', '--json'];
    const server = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    createInterface(server.stderr).on('line', (said) => said.startsWith('{"level":"info"') || console.error(said));
    const [line] = (await once(createInterface(server.stdout), 'line')) as [string];
    const { url } = JSON.parse(line) as { url: string };
    return new VaultUnderTest(server, folder, url, (await readAdminKey(folder)) ?? '');
  }

  hvault<Result>(...args: string[]): Promise<Result> {
    return hvaultOn(this.folder, ...args);
  }

  async send(method: string, path: string, body?: string): Promise<string> {
    const response = await fetch(this.url + path, { method, body, headers: { authorization: `Bearer ${this.key}` } });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    return text;
  }

  /** On node:http, for fetch gives up on an answer after five minutes. */
  async upload(path: string, file: Readable, method = 'POST'): Promise<string> {
    const sending = request(this.url + path, { method, headers: { authorization: `Bearer ${this.key}` } });
    const [response] = (await once(file.pipe(sending), 'response')) as [IncomingMessage];
    const answer = await textOf(response);
    if ((response.statusCode ?? 500) >= 300)
      throw new Error(`${method} ${path} gave ${response.statusCode}: ${answer}`);
    return answer;
  }

  async json<Result>(method: string, path: string, body?: object): Promise<Result> {
    return JSON.parse(await this.send(method, path, body && JSON.stringify(body))) as Result;
  }

  async views(): Promise<ProjectionStatus[]> {
    return (await this.json<{ items: ProjectionStatus[] }>('GET', '/v1/projections')).items;
  }

  async untilCaughtUp(): Promise<void> {
    while ((await this.views()).some(({ lag }) => lag > 0)) await setTimeout(500);
  }

  /** The most that the Node process has ever had resident. Only Linux tells. */
  async peakMegabytes(): Promise<number> {
    const status = await readFile(`/proc/${this.server.pid}/status`, 'utf8').catch(() => '');
    return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
  }

  async stop(): Promise<void> {
    if (this.server.kill()) await once(this.server, 'exit');
    await rm(this.folder, { recursive: true });
  }
}
