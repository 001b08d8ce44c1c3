type Headers = Record<string, string>;

/** A client with one key, or none. A body that is text or bytes is sent as it is, and any other as JSON. */
export function clientOf(url: () => string, key?: string) {
  const send = async (method: string, path: string, body?: unknown, headers: Headers = {}) => {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(url() + path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: {
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(key && { authorization: `Bearer ${key}` }),
        ...headers,
      },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const isJson = /^application\/(problem\+|ld\+)?json/.test(response.headers.get('content-type') ?? '');
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      text,
      body: isJson && text ? JSON.parse(text) : undefined,
    };
  };
  return {
    key,
    send,
    get: (path: string, headers?: Headers) => send('GET', path, undefined, headers),
    post: (path: string, body?: unknown, headers?: Headers) => send('POST', path, body, headers),
    put: (path: string, body?: unknown, headers?: Headers) => send('PUT', path, body, headers),
    patch: (path: string, body?: unknown) => send('PATCH', path, body),
    delete: (path: string, headers?: Headers) => send('DELETE', path, undefined, headers),
  };
}

export type Client = ReturnType<typeof clientOf>;
export type Answer = Awaited<ReturnType<Client['get']>>;

/** The body of an answer that a test's set-up relies on. */
export async function ok(request: Promise<Answer>) {
  const { status, body, text } = await request;
  if (status >= 300) throw new Error(`${status}: ${text}`);
  return body;
}

export const pointersOf = ({ body }: Answer): string[] =>
  body.errors.map(({ pointer }: { pointer: string }) => pointer).sort();

/** One property of each item. */
export const pluck = (items: readonly object[], name: string): unknown[] =>
  items.map((item) => Reflect.get(item, name));

export const ndjson = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export async function metricsOf(client: Client) {
  const samples = (await client.get('/metrics')).text.split('\n').map((line) => /^(hvault_.*) (\S+)$/.exec(line));
  return Object.fromEntries(samples.flatMap((sample) => (sample ? [[sample[1], Number(sample[2])]] : [])));
}
