export type Changes = Readonly<Record<string, string | number | boolean | readonly string[] | null | undefined>>;

/** Parameters that are empty are left out. */
export function urlOf(path: string, parameters: Changes = {}): string {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, String(value)]),
  );
  const query = new URLSearchParams(pairs.filter(([, value]) => value !== '')).toString();
  return query ? `${path}?${query}` : path;
}

/** For an address that a request has named as the way back. Whatever leads elsewhere leads home instead. */
export function localPathOf(given = ''): string {
  const url = given.startsWith('/') ? URL.parse(given, 'http://vault') : null;
  return url?.host === 'vault' && !url.pathname.startsWith('//') ? url.pathname + url.search : '/';
}

/** Only such a text may become a link. */
export const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text);

export const searchFor = (facet: string, value: string): string => urlOf('/search', { filter: `${facet}:${value}` });

/** The portal's page for one of the vault's IRIs, if it has one. */
export function pageOfIri(iri: string, baseUrl: string): string | undefined {
  const [, kind, id] =
    (iri.startsWith(baseUrl) && /^\/id\/(object|entity)\/([\da-f-]{36})$/.exec(iri.slice(baseUrl.length))) || [];
  return id && `/${kind === 'object' ? 'objects' : 'entities'}/${id}`;
}
