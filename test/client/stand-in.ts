import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { startService } from '#test/services';

/** `lose` lets a request through and drops its answer. A status, or the lines of a batch's answer, take the vault's place. */
type Mishap = 'lose' | number | object[];

/** A proxy in front of a vault. It notes each request, and the first ones meet the mishaps. */
export async function standIn(target: string, mishaps: Mishap[] = []) {
  const requests: { method: string; url: URL; headers: IncomingHttpHeaders; body: string }[] = [];
  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    const [{ method = '', headers }, url, body] = [request, new URL(request.url ?? '', target), await text(request)];
    const mishap = mishaps[requests.push({ method, url, headers, body }) - 1];
    const answer = (status: number, type: string, content: string) =>
      response.writeHead(status, { 'content-type': type }).end(content);
    if (mishap === 502) return answer(502, 'text/html', 'Bad Gateway');
    if (typeof mishap === 'number')
      return answer(mishap, 'application/problem+json', JSON.stringify({ status: mishap, detail: 'Not now.' }));
    if (Array.isArray(mishap))
      return answer(200, 'application/x-ndjson', mishap.map((line) => JSON.stringify(line)).join('\n'));

    const passed = await fetch(url, { method, headers: headers as Record<string, string>, body: body || undefined });
    const content = await passed.text();
    return mishap ? response.destroy() : answer(passed.status, passed.headers.get('content-type') ?? '', content);
  };
  return { ...(await startService((request, response) => void handle(request, response))), requests };
}

export async function all<Item>(items: AsyncIterable<Item>) {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}
