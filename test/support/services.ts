// The servers of others that the vault calls, on loopback.
import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { afterThisTest } from './scratch.js';

export async function startService(listener: RequestListener, cleanUp = afterThisTest) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUp(async () => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Where `answer` gives nothing, it has dealt with the response itself, or leaves it hanging. */
export async function startPlugin(
  answer: (question: Record<string, never>, response: ServerResponse) => object | void,
) {
  const asked: Record<string, never>[] = [];
  const service = await startService((request, response) => {
    void json(request).then((question) => {
      const body = answer(asked[asked.push(question as never) - 1] as never, response);
      if (body) response.end(JSON.stringify(body));
    });
  });
  return { ...service, asked };
}

export interface OaiRecord {
  id: string;
  /** Without one, it is deleted. */
  title?: string;
  datestamp?: string;
  set?: string;
}

export const oaiRecord = ({ id, title, datestamp = '2025-01-01T10:00:00Z' }: OaiRecord) =>
  `<record><header${title ? '' : ' status="deleted"'}><identifier>${id}</identifier><datestamp>${datestamp}</datestamp></header>${
    title
      ? `<metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>${title}</dc:title></oai_dc:dc></metadata>`
      : ''
  }</record>`;

export const oaiAnswer = (content: string, responseDate = '2025-02-01T12:00:00Z') =>
  `<?xml version="1.0"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>${responseDate}</responseDate>${content}</OAI-PMH>`;

export const oaiPage = (records: OaiRecord[]) =>
  oaiAnswer(`<ListRecords>${records.map(oaiRecord).join('\n')}</ListRecords>`);

/** A strict OAI-PMH repository with two records to a page. A test may change what it returns. */
export async function startRepository(records: OaiRecord[], granularity: 'days' | 'seconds' = 'seconds') {
  const repository = {
    records,
    now: '2025-02-01T12:00:00Z',
    /** Tokens of another generation have expired. */
    generation: 1,
    asked: [] as Record<string, string>[],
    /** Says whether it has answered in the repository's place. */
    intercept: (_given: Record<string, string>, _response: ServerResponse): unknown => false,
  };
  const error = (code: string) => `<error code="${code}">Sorry</error>`;
  const DATE = granularity === 'days' ? /^\d{4}-\d\d-\d\d$/ : /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?$/;

  function answer({ verb, resumptionToken: token, ...given }: Record<string, string>) {
    if (verb === 'Identify')
      return `<Identify><granularity>YYYY-MM-DD${granularity === 'days' ? '' : 'Thh:mm:ssZ'}</granularity></Identify>`;
    if (token && Object.keys(given).length > 0) return error('badArgument');
    const list = token
      ? JSON.parse(token.slice('a+b &'.length))
      : { ...given, start: 0, generation: repository.generation };
    const { metadataPrefix, set, from, until, start } = list;
    if (list.generation !== repository.generation) return error('badResumptionToken');
    if (metadataPrefix !== 'oai_dc') return error('cannotDisseminateFormat');
    if ([from, until].some((date) => date && !DATE.test(date))) return error('badArgument');

    const matching = repository.records.filter(({ set: own, datestamp = '2025-01-01T10:00:00Z' }) => {
      return (
        (!set || set === own) && datestamp >= (from ?? '') && (!until || datestamp.slice(0, until.length) <= until)
      );
    });
    if (matching.length === 0) return error('noRecordsMatch');
    const next = start + 2 < matching.length ? `a+b &amp;${JSON.stringify({ ...list, start: start + 2 })}` : '';
    const page = matching.slice(start, start + 2).map(oaiRecord);
    return `<ListRecords>${page.join('')}<resumptionToken completeListSize="${matching.length}">${next}</resumptionToken></ListRecords>`;
  }

  const { url } = await startService((request, response) => {
    const given = Object.fromEntries(new URL(request.url ?? '', 'http://127.0.0.1').searchParams);
    repository.asked.push(given);
    if (!repository.intercept(given, response)) response.end(oaiAnswer(answer(given), repository.now));
  });
  return Object.assign(repository, { url: `${url}/oai` });
}

export const numbered = (count: number): OaiRecord[] =>
  Array.from({ length: count }, (_, n) => ({ id: `oai:x:${n + 1}`, title: `Work ${n + 1}` }));
