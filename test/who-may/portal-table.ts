// Who may call each route of the portal. The calls follow redirects.
import { openWindow } from '#test/certificates';
import { sha256Of } from '#test/files';
import { type Client, ok } from '#test/http';
import {
  ADMIN,
  ANNOTATORS,
  ANY_STAFF,
  ANY_WRITER,
  AUDITORS,
  CURATORS,
  EVERYONE,
  form,
  INSIDERS,
  KEY_HOLDERS,
  type Row,
  type Who,
  WRITERS,
} from './audiences.js';
import { TABLE, type World } from './world.js';

const PUBLIC = `/, /robots.txt, /preferences, /sign-in, /search, /search/export, /query, /vocabularies, /vocabularies/:name, /entities/:id,
  /objects/:id, /objects/:id/history, /objects/:id/compare`;
const FOR_AUDITORS = 'events events/export verify verify/seal projections';
const FOR_ADMINS = 'formats formats/:name formats/:name/replay institutions keys windows sources vocabularies';

const UPLOAD = {
  headers: { 'content-type': 'multipart/form-data; boundary=b' },
  body: `--b\r\nContent-Disposition: form-data; name="institution"\r\n\r\nMNK\r\n--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n${TABLE}\r\n--b--\r\n`,
};

export function portalTable(
  { vault, admin, fresh, object, definitions }: World,
  clients: Record<Who, Client>,
): Record<string, Row> {
  const reading = (paths: string[], may: readonly Who[]) =>
    Object.fromEntries(paths.map((path): [string, Row] => [`GET ${path}`, [may]]));
  const inConsole = (sections: string) => sections.split(' ').map((section) => `/console/${section}`);
  const uploaded = async (who: Who) => {
    await ok(clients[who].post('/console/imports/new', UPLOAD.body, UPLOAD.headers));
    return { at: { sha256: sha256Of(TABLE) }, query: 'institution=MNK&fileName=a.csv' };
  };
  const source = async () => ({ at: { name: await fresh.definition('sources', definitions.sources) } });
  const pending = async () => {
    const id = await fresh.annotation(object, clients.contributor);
    const { items } = await ok(admin.get(`/v1/review?object=${object}&limit=1000`));
    return `${object} ${id} ${items.find((item: { id: string }) => item.id === id).revision}`;
  };

  return {
    ...reading(PUBLIC.split(/,\s+/), EVERYONE),
    ...reading(inConsole(FOR_AUDITORS), AUDITORS),
    ...reading(inConsole(FOR_ADMINS), ADMIN),
    'GET /assets/:name': [EVERYONE, { at: { name: 'portal.css' } }],
    'GET /search/facets/:facet': [EVERYONE, { at: { facet: 'type' } }],
    'POST /sign-in': [EVERYONE, form({ key: clients.contributor.key ?? '', next: '/sign-in' })],
    'POST /sign-out': [EVERYONE],
    'GET /sign-in/link': [EVERYONE, { status: 401 }],
    'GET /sign-in/provider': [EVERYONE, { status: 404 }],
    'GET /sign-in/return': [EVERYONE, { status: 404 }],

    'GET /objects/:id/annotate': [ANNOTATORS],
    'POST /objects/:id/annotate': [ANNOTATORS, { query: 'format=note', ...form('body/text=Typed') }],
    'POST /objects/:id/annotations/:annotationId/retract': [
      CURATORS,
      async () => ({ at: { annotationId: await fresh.annotation(object) } }),
    ],
    'POST /objects/:id/history': [INSIDERS, form('type=fix&dateTime=2024-01-01T10:00&outcome=success')],
    'POST /objects/:id/revert': [WRITERS, form('revision=1')],
    'GET /objects/:id/edit': [WRITERS],
    'POST /objects/:id/edit': [WRITERS, { query: 'basis=1', ...form('core/title/0/value=Edited') }],
    'POST /objects/:id/restriction': [
      CURATORS,
      async () => ({ at: { id: await fresh.object() }, ...form('reason=Claimed') }),
    ],

    'GET /console': [KEY_HOLDERS],
    'GET /console/review': [KEY_HOLDERS],
    'POST /console/review': [CURATORS, async () => form({ decision: 'accept', item: await pending() })],
    'GET /console/quality': [INSIDERS, { query: 'institution=MNK' }],
    'GET /console/imports': [ANY_STAFF],
    'GET /console/imports/:id': [INSIDERS],
    'POST /console/imports/:id/undo': [WRITERS, async () => ({ at: { id: (await fresh.run()).id } })],
    'GET /console/imports/new': [ANY_WRITER],
    'POST /console/imports/new': [WRITERS, UPLOAD],
    'GET /console/imports/new/:sha256': [WRITERS, uploaded],
    'POST /console/imports/new/:sha256': [
      WRITERS,
      async (who) => ({ ...(await uploaded(who)), ...form('idColumn=id') }),
    ],
    'POST /console/verify': [AUDITORS],

    'POST /console/formats': [ADMIN, form('name=fresh')],
    'POST /console/formats/:name': [ADMIN, form('schema={}')],
    'POST /console/formats/:name/draft': [ADMIN, { at: { name: 'held' } }],
    'POST /console/projections/:name': [ADMIN, form('order=resume')],
    'POST /console/institutions': [ADMIN, form('code=TYPED&name=Typed')],
    'POST /console/keys': [ADMIN, form('name=Typed&role=archivist')],
    'POST /console/keys/:id/revoke': [ADMIN, async () => ({ at: { id: (await vault.as('archivist')).keyId } })],
    'POST /console/windows': [ADMIN, form('institution=MNK&dataType=csv&until=2999-01-01&addresses=::1')],
    'POST /console/windows/:id/close': [ADMIN, async () => ({ at: { id: await openWindow(admin) } })],
    'POST /console/sources': [ADMIN, form({ name: 'typed', institution: 'MNK', ...definitions.sources })],
    'POST /console/sources/:name/harvest': [ADMIN, source],
    'POST /console/sources/:name/remove': [ADMIN, source],
    'POST /console/vocabularies': [ADMIN, form('name=typed')],
    'POST /console/vocabularies/:name': [ADMIN, form('active=true')],
  };
}
