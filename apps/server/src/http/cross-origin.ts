/** Viewers on other sites use these. A browser sends no key by itself, so no page can act in a visitor's name. */
const OPEN_PATHS = ['/annotations/', '/sparql', '/id/', '/dumps', '/oai', '/reconcile'];

const HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'GET, HEAD, OPTIONS, POST, PUT, DELETE',
  'Access-Control-Allow-Headers': 'Accept, Authorization, Content-Type, Idempotency-Key, If-Match, Prefer, Slug',
  'Access-Control-Expose-Headers': 'Accept-Post, Allow, Content-Location, ETag, Link, Location, Vary',
};

export function crossOriginHeadersFor(url: string): Readonly<Record<string, string>> {
  return OPEN_PATHS.some((path) => url.startsWith(path)) ? HEADERS : {};
}
