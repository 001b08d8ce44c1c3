export interface ListRequest {
  /** The repository's base URL. A prefix and a set in its query count, as when it is copied from a browser. */
  readonly url: string;
  readonly metadataPrefix?: string;
  readonly set?: string;
}

export interface List {
  /** Without the arguments of the protocol. */
  readonly base: URL;
  readonly arguments: Readonly<Record<string, string | undefined>>;
  /** Its first request without dates or credentials, by which the vault knows how far it has been harvested. */
  readonly name: string;
}

const PROTOCOL_ARGUMENTS = ['verb', 'metadataPrefix', 'set', 'from', 'until', 'resumptionToken', 'identifier'];

export function listOf({ url, metadataPrefix, set }: ListRequest): List {
  const base = new URL(url);
  const given = {
    verb: 'ListRecords',
    metadataPrefix: metadataPrefix ?? base.searchParams.get('metadataPrefix') ?? 'oai_dc',
    set: set ?? base.searchParams.get('set') ?? undefined,
  };
  for (const name of PROTOCOL_ARGUMENTS) base.searchParams.delete(name);
  base.hash = '';
  return { base, arguments: given, name: urlOf(base, given).href };
}

/** Without the credentials, which go in a header. */
export function urlOf(base: URL, given: List['arguments']): URL {
  const url = Object.assign(new URL(base), { username: '', password: '' });
  const added = Object.entries(given).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${encodeURIComponent(value)}`,
  );
  url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
  return url;
}
