import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { type IncomingMessage, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { ImportJson } from '#apps/server';
import { readAdminKey } from '#libs/data-folder';
import type { ProjectionStatus, ReplayReport } from '#libs/projector';
import { shippedFile } from '#libs/release';

const HVAULT = shippedFile('bin', 'hvault.js');
/** The benchmark must never be pointed at somebody's vault. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('HVAULT_')));

export async function hvault(...args: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, [HVAULT, ...args], { env })).stdout;
}

export async function hvaultOn<Result>(folder: string, ...args: string[]): Promise<Result> {
  return JSON.parse(await hvault(...args, '--data', folder, '--json')) as Result;
}

/** `hvault serve` in a process of its own, on an empty folder, with the settings that a user gets. */
export class VaultUnderTest {
  private constructor(
    private server: ChildProcess,
    readonly folder: string,
    public url: string,
    private readonly key: string,
  ) {}

  static async start(): Promise<VaultUnderTest> {
    const folder = await mkdtemp(join(tmpdir(), 'hvault-bench-'));
    const { server, url } = await serve(folder);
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

  /** Returns when the records are in the log. */
  async import(file: string, query: string): Promise<ImportJson> {
    const { id } = JSON.parse(await this.upload(`/v1/imports?${query}`, createReadStream(file))) as ImportJson;
    const run = (): Promise<ImportJson> => this.json('GET', `/v1/imports/${id}`);
    await polled(async () => (await run()).state !== 'running');
    return run();
  }

  async json<Result>(method: string, path: string, body?: object): Promise<Result> {
    return JSON.parse(await this.send(method, path, body && JSON.stringify(body))) as Result;
  }

  async views(): Promise<ProjectionStatus[]> {
    return (await this.json<{ items: ProjectionStatus[] }>('GET', '/v1/projections')).items;
  }

  async pauseViews(but: readonly string[] = []): Promise<void> {
    for (const { name } of await this.views())
      if (!but.includes(name)) await this.json('POST', `/v1/projections/${name}/pause`);
  }

  async resumeViews(): Promise<void> {
    for (const { name } of await this.views()) await this.json('POST', `/v1/projections/${name}/resume`);
  }

  async untilCaughtUp(): Promise<void> {
    await polled(async () => (await this.views()).every(({ lag }) => lag === 0));
  }

  /** Over HTTP, so that no start of a process is counted. */
  async replay(name: string, body: object = {}): Promise<ReplayReport | undefined> {
    const status = (): Promise<ProjectionStatus> => this.json('GET', `/v1/projections/${name}`);
    await this.json('POST', `/v1/projections/${name}/replay`, body);
    await polled(async () => (await status()).state !== 'replaying');
    const { lastReplay, error } = await status();
    if (error) throw new Error(`The replay of ${name} failed: ${error}`);
    return lastReplay;
  }

  /** Ends the server, and keeps its folder. */
  halt(): Promise<void> {
    return end(this.server);
  }

  /** Returns when the server says that it is ready. */
  async startAgain(): Promise<void> {
    ({ server: this.server, url: this.url } = await serve(this.folder));
    await this.send('GET', '/health/ready');
  }

  /** The most that the Node process has ever had resident. Only Linux tells. */
  async peakMegabytes(): Promise<number> {
    const status = await readFile(`/proc/${this.server.pid}/status`, 'utf8').catch(() => '');
    return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
  }

  async stop(): Promise<void> {
    await end(this.server);
    await rm(this.folder, { recursive: true });
  }
}

export async function withNewVault<Result>(work: (vault: VaultUnderTest) => Promise<Result>): Promise<Result> {
  const vault = await VaultUnderTest.start();
  return work(vault).finally(() => vault.stop());
}

async function serve(folder: string): Promise<{ server: ChildProcess; url: string }> {
  const args = [HVAULT, 'serve', '--data', folder, '--port', '0', '--json'];
  const server = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  createInterface(server.stderr).on('line', (said) => said.startsWith('{"level":"info"') || console.error(said));
  const [line] = (await once(createInterface(server.stdout), 'line')) as [string];
  return { server, ...(JSON.parse(line) as { url: string }) };
}

async function end(server: ChildProcess): Promise<void> {
  if (server.kill()) await once(server, 'exit');
}

/** Asks ever more seldom, so that asking neither slows the work nor adds much to its time. */
async function polled(isDone: () => Promise<boolean>): Promise<void> {
  const began = performance.now();
  while (!(await isDone())) await setTimeout(Math.max(50, Math.min(1000, (performance.now() - began) / 50)));
}
