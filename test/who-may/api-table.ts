// Who may call each route of the API, on things that belong to MNK.
import { certify, newCertificate, openWindow } from '#test/certificates';
import { putFile } from '#test/files';
import { ok } from '#test/http';
import { note, NOTE_SCHEMA, until } from '#test/vault';
import {
  ADMIN,
  ANNOTATORS,
  ANY_STAFF,
  AUDITORS,
  CURATORS,
  EVERYONE,
  form,
  INSIDERS,
  KEY_HOLDERS,
  type Row,
  WRITERS,
} from './audiences.js';
import { PART, TABLE, type World } from './world.js';

const PUBLIC = `
  /docs, /docs/, /docs/index.html, /docs/swagger-ui-init.js, /docs/docs/swagger-ui-init.js,
  /openapi.json, /health/live, /health/ready, /metrics,
  /v1/institutions, /v1/institutions/:code, /v1/institutions/:code/objects/:localId, /v1/institutions/:code/naming-rules,
  /v1/objects, /v1/objects/:id, /v1/objects/:id/annotations/:annotationId, /v1/objects/:id/history, /v1/objects/:id/diff,
  /v1/objects/:id/links, /v1/objects/:id/files, /v1/objects/:id/files/:name, /v1/objects/:id/premis, /v1/objects/:id/mets,
  /v1/objects/:id/rdf, /v1/events, /v1/premis/event-types, /v1/search, /v1/naming-rules,
  /v1/formats, /v1/formats/:name, /v1/formats/:name/versions, /v1/projections, /v1/projections/:name,
  /v1/entities, /v1/entities/:id, /v1/entities/:id/history, /v1/entities/:id/links, /v1/entities/:id/objects,
  /v1/entities/:id/rdf, /v1/entities/:id/marc, /v1/vocabularies, /v1/vocabularies/:name, /v1/vocabularies/:name/rdf,
  /v1/vocabularies/:name/marc, /v1/vocabularies/:name/entities/:localId,
  /id/object/:id, /id/object/:id/timemap, /id/object/:id/memento/:revision, /id/object/:id/annotation/:annotationId,
  /id/entity/:id, /id/entity/:id/description, /dumps, /annotations/:id, /annotations/:id/:annotationId,
  /reconcile, /reconcile/:vocabulary, /reconcile/:vocabulary/suggest/entity, /reconcile/:vocabulary/suggest/type,
  /reconcile/:vocabulary/suggest/property, /reconcile/:vocabulary/properties,
  /api/record/:dataSetId/:resourceId, /api/data/:dataSetId/:resourceId`;

const ASK = { body: 'ASK {}', headers: { 'content-type': 'application/sparql-query' } };
const REASON = { reason: 'A reason' };

export function apiTable(world: World): Record<string, Row> {
  return {
    ...Object.fromEntries(PUBLIC.split(',').map((path): [string, Row] => [`GET ${path.trim()}`, [EVERYONE]])),
    ...publishing(world),
    ...objects(world),
    ...files(world),
    ...imports(world),
    ...entities(world),
    ...review(world),
    ...administration(world),
  };
}

const publishing = ({ vault, entity }: World): Record<string, Row> => ({
  'GET /docs/*': [EVERYONE, { at: { '*': 'swagger-ui.css' } }],
  'GET /docs/LICENSE': [EVERYONE, { status: 404 }],
  'GET /v1/search/facets/:facet': [EVERYONE, { at: { facet: 'type' } }],
  'GET /v1/search/completions': [EVERYONE, { query: 'q=wo' }],
  'GET /v1/vocabularies/:name/lookup': [EVERYONE, { query: 'q=Matejko' }],
  'GET /id/object/:id/:graph': [EVERYONE, { at: { graph: 'core' } }],
  'GET /id/:kind/:key': [EVERYONE, { at: { kind: 'vocabulary', key: 'note' } }],
  'GET /id/*': [EVERYONE, { at: { '*': 'property/note/text' } }],
  'GET /dumps/:file': [EVERYONE, { at: { file: 'vocabularies.nq.gz' } }],
  'GET /dumps/institution/:file': [EVERYONE, { at: { file: 'mnk.nq.gz' } }],
  'GET /dumps/vocabulary/:file': [EVERYONE, { at: { file: 'people.nq.gz' } }],
  'GET /oai': [EVERYONE, { query: 'verb=Identify' }],
  'POST /oai': [EVERYONE, form('verb=Identify')],
  'GET /sparql': [EVERYONE, { query: 'query=ASK%7B%7D' }],
  'POST /sparql': [EVERYONE, ASK],
  'POST /api/sparql': [EVERYONE, ASK],
  'GET /api/sparql/:queryId': [
    EVERYONE,
    async () => {
      const answer = await fetch(`${vault.url()}/api/sparql`, { method: 'POST', redirect: 'manual', ...ASK });
      return { at: (await answer.json()) as { queryId: string } };
    },
  ],
  'POST /reconcile': [EVERYONE, form('queries={"q":{"query":"Matejko"}}')],
  'POST /reconcile/:vocabulary': [EVERYONE, form('queries={"q":{"query":"Matejko"}}')],
  'GET /reconcile/:vocabulary/preview': [EVERYONE, { query: `id=${entity}` }],
  'OPTIONS /sparql': [EVERYONE],
  'OPTIONS /reconcile': [EVERYONE],
  'OPTIONS /reconcile/*': [EVERYONE, { at: { '*': 'people' } }],
  'OPTIONS /annotations/:id': [EVERYONE],
  'OPTIONS /annotations/:id/:annotationId': [EVERYONE],
});

function objects({ admin, fresh, object }: World): Record<string, Row> {
  const comment = {
    '@context': 'http://www.w3.org/ns/anno.jsonld',
    type: 'Annotation',
    motivation: 'commenting',
    body: { type: 'TextualBody', value: 'A comment' },
  };
  const posted = async () => {
    const body = { ...comment, target: (await ok(admin.get(`/v1/objects/${object}`))).iri };
    const { headers } = await admin.post(`/annotations/${object}/`, body);
    const [annotationId = ''] = headers.get('location')?.split('/').slice(-1) ?? [];
    return { at: { annotationId }, body, headers: { 'if-match': headers.get('etag') ?? '' } };
  };
  const ofAdmin = async () => ({ annotationId: await fresh.annotation(object) });
  const link = async () => {
    const at = { id: await fresh.object(), type: 'partOf', target: object };
    await ok(admin.put(`/v1/objects/${at.id}/links/partOf/${object}`, {}));
    return { at };
  };
  return {
    'PUT /v1/institutions/:code/objects/:localId': [WRITERS, { at: { localId: 'put' }, body: { core: {} } }],
    'POST /v1/institutions/:code/datasets': [WRITERS, () => ({ body: { name: fresh.name() } })],
    'DELETE /v1/objects/:id': [WRITERS, async () => ({ at: { id: await fresh.object() } })],
    'POST /v1/objects/:id/revert': [WRITERS, { body: { revision: 1 } }],
    'PUT /v1/objects/:id/links/:type/:target': [WRITERS, async () => ({ ...(await link()), body: { order: 1 } })],
    'DELETE /v1/objects/:id/links/:type/:target': [WRITERS, link],
    'PUT /v1/objects/:id/restriction': [CURATORS, async () => ({ at: { id: await fresh.object() }, body: REASON })],
    'DELETE /v1/objects/:id/restriction': [CURATORS],
    'POST /v1/objects/:id/premis/events': [
      INSIDERS,
      { body: { type: 'fix', dateTime: '2024-01-01', outcome: 'success' } },
    ],
    'POST /v1/objects/:id/annotations': [ANNOTATORS, { body: note('Posted') }],
    'POST /v1/annotations/batch': [ANNOTATORS, { body: JSON.stringify({ object, ...note('In a batch') }) }],
    'POST /annotations/:id': [ANNOTATORS, async () => ({ body: (await posted()).body })],
    // These four are called on somebody else's annotation.
    'PUT /v1/objects/:id/annotations/:annotationId': [
      CURATORS,
      async () => ({ at: await ofAdmin(), body: { body: { text: 'New' } } }),
    ],
    'DELETE /v1/objects/:id/annotations/:annotationId': [CURATORS, async () => ({ at: await ofAdmin() })],
    'PUT /annotations/:id/:annotationId': [CURATORS, posted],
    'DELETE /annotations/:id/:annotationId': [CURATORS, async () => ({ ...(await posted()), body: undefined })],
    'POST /v1/objects/:id/annotations/:annotationId/redact': [
      ADMIN,
      async () => ({ at: await ofAdmin(), body: REASON }),
    ],
  };
}

function files({ vault, admin, fresh, object }: World): Record<string, Row> {
  const path = `/v1/objects/${object}`;
  const text = { body: 'part', headers: { 'content-type': 'text/plain' } };
  const deposit = async () => ({ at: { id: await fresh.deposit() } });
  return {
    'PUT /v1/objects/:id/files/:name': [WRITERS, { at: { name: 'b.txt' }, ...text }],
    'PUT /v1/objects/:id/files/:name/link': [
      WRITERS,
      { at: { name: 'away' }, body: { url: `${vault.url()}/health/live` } },
    ],
    'DELETE /v1/objects/:id/files/:name': [
      WRITERS,
      async () => (await ok(putFile(admin, path, 'gone.txt', 'gone')), { at: { name: 'gone.txt' } }),
    ],
    'POST /v1/objects/:id/fixity': [INSIDERS],
    'POST /v1/fixity': [AUDITORS],
    'GET /v1/fixity': [AUDITORS],
    'POST /v1/deposits': [WRITERS, { body: { institution: 'MNK', files: [{ name: 'c.txt' }] } }],
    'GET /v1/deposits': [ANY_STAFF],
    'GET /v1/deposits/:id': [INSIDERS],
    'PUT /v1/deposits/:id/parts/:part': [WRITERS, text],
    'POST /v1/deposits/:id/submit': [WRITERS, deposit],
    'POST /v1/deposits/:id/release': [ADMIN, { body: REASON, status: 409 }],
    'DELETE /v1/deposits/:id': [WRITERS, deposit],
    'POST /api/ingest/:dataSetId': [WRITERS, { body: { resourceType: 'text', contents: [PART] } }],
    'POST /api/ingest/:dataSetId/upload/:requestId/:partId': [WRITERS, text],
    'GET /api/ingest/:dataSetId/:requestId': [INSIDERS],
    'POST /api/ingest/:dataSetId/:requestId': [WRITERS, { body: { uploadStatus: 'DONE' } }],
  };
}

function imports({ admin, fresh, idOf, payload, definitions: { sources } }: World): Record<string, Row> {
  const run = async () => ({ at: { id: (await fresh.run()).id } });
  const source = async () => ({ at: { name: await fresh.definition('sources', sources) } });
  return {
    'POST /v1/imports': [WRITERS, { query: 'institution=MNK', body: TABLE }],
    'GET /v1/imports': [ANY_STAFF],
    'GET /v1/imports/:id': [INSIDERS],
    'GET /v1/imports/:id/original': [INSIDERS],
    'GET /v1/imports/:id/report': [INSIDERS],
    'POST /v1/imports/:id/undo': [WRITERS, run],
    'POST /v1/imports/:id/redo': [WRITERS, run],
    'GET /v1/institutions/:code/quality': [INSIDERS],
    'PUT /v1/institutions/:code/mappings/:name': [
      WRITERS,
      { body: { mapping: { kind: 'table', id: 'id', fields: [] } } },
    ],
    'GET /v1/institutions/:code/mappings': [INSIDERS],
    'GET /v1/institutions/:code/mappings/:name': [INSIDERS],
    'POST /v1/institutions/:code/mappings/suggestions': [WRITERS, { body: TABLE }],
    'PUT /v1/sources/:name': [ADMIN, { body: { institution: 'MNK', ...sources } }],
    'GET /v1/sources': [ANY_STAFF],
    'GET /v1/sources/:name': [INSIDERS],
    'DELETE /v1/sources/:name': [ADMIN, source],
    'POST /v1/sources/:name/harvests': [WRITERS, source],
    'GET /v1/institutions/:code/harvest-mark': [INSIDERS, { query: `list=${'0'.repeat(64)}` }],
    'POST /api/1.0/import': [WRITERS, { body: payload }],
    'POST /api/1.0/status': [
      INSIDERS,
      async () => ({ body: { taskId: await idOf(admin.post('/api/1.0/import', payload)) } }),
    ],
  };
}

function entities({ admin, fresh, person, entity }: World): Record<string, Row> {
  const another = (body: object) => async () => ({ at: { id: await fresh.entity() }, body });
  const link = async () => {
    const at = { id: await fresh.entity(), type: 'related', target: entity };
    await ok(admin.put(`/v1/entities/${at.id}/links/related/${entity}`, {}));
    return { at };
  };
  return {
    'PUT /v1/vocabularies/:name': [WRITERS, { body: { institution: 'MNK', title: 'People' } }],
    'PATCH /v1/vocabularies/:name': [WRITERS, { body: { active: true } }],
    'DELETE /v1/vocabularies/:name': [EVERYONE, { status: 409 }],
    'PUT /v1/vocabularies/:name/entities/:localId': [WRITERS, { body: person }],
    'PUT /v1/entities/:id/links/:type/:target': [
      WRITERS,
      async () => ({ ...(await link()), body: { note: 'A note' } }),
    ],
    'DELETE /v1/entities/:id/links/:type/:target': [WRITERS, link],
    'POST /v1/entities/:id/merge': [WRITERS, another({ into: entity })],
    'POST /v1/entities/:id/deprecate': [WRITERS, another(REASON)],
    'POST /v1/entities/:id/restore': [WRITERS, another(REASON)],
    'PUT /v1/naming-rules': [ADMIN, { body: { rules: ['RDA'] } }],
    'PUT /v1/institutions/:code/naming-rules': [CURATORS, { body: { rules: ['RDA'] } }],
  };
}

function review({ vault, admin, fresh, idOf, object, entity, definitions }: World): Record<string, Row> {
  const pending = async () => fresh.annotation(object, await vault.as('contributor'));
  const match = { field: 'creator', text: 'Jan Matejko', entity };
  const ofDefinitions = (kind: 'enrichments' | 'aggregations'): Record<string, Row> => ({
    [`PUT /v1/${kind}/:name`]: [CURATORS, { body: { institution: 'MNK', ...definitions[kind] } }],
    [`GET /v1/${kind}`]: [ANY_STAFF],
    [`GET /v1/${kind}/:name`]: [INSIDERS],
    [`POST /v1/${kind}/:name/runs`]: [CURATORS],
    [`DELETE /v1/${kind}/:name`]: [
      CURATORS,
      async () => ({ at: { name: await fresh.definition(kind, definitions[kind]) } }),
    ],
  });
  return {
    'GET /v1/review': [KEY_HOLDERS],
    'POST /v1/review': [CURATORS, { body: { decision: 'accept', filter: { institution: 'MNK' } } }],
    'POST /v1/review/:objectId/:item': [
      CURATORS,
      async () => ({ at: { objectId: object, item: await pending() }, body: { decision: 'accept' } }),
    ],
    'POST /v1/objects/:id/matches': [CURATORS, async () => ({ at: { id: await fresh.object() }, body: match })],
    'DELETE /v1/objects/:id/matches/:matchId': [
      CURATORS,
      async () => {
        const id = await fresh.object();
        return {
          at: { id, matchId: await idOf(admin.post(`/v1/objects/${id}/matches`, match)) },
          query: 'reason=Wrong',
        };
      },
    ],
    ...ofDefinitions('enrichments'),
    ...ofDefinitions('aggregations'),
  };
}

function administration({ vault, admin, fresh }: World): Record<string, Row> {
  const window = { institution: 'MNK', dataType: 'csv', until: '2999-01-01', addresses: ['127.0.0.1'] };
  const withoutReplay = async () => {
    await until(async () => (await vault.projection('premis')).state !== 'replaying');
    return { status: 409 };
  };
  return {
    'POST /v1/institutions': [ADMIN, { body: { code: 'NEW', name: 'New' } }],
    'POST /v1/keys': [ADMIN, { body: { name: 'New', role: 'integrator', institution: 'MNK' } }],
    'GET /v1/keys': [AUDITORS],
    'DELETE /v1/keys/:id': [ADMIN, async () => ({ at: { id: (await vault.as('integrator', 'MNK')).keyId } })],
    'POST /v1/sign-in-links': [KEY_HOLDERS],
    'GET /v1/agents': [AUDITORS],
    'POST /v1/agents/:id/redact': [
      ADMIN,
      async () => ({ at: { id: (await vault.as('integrator', 'MNK')).agent }, body: REASON }),
    ],
    'POST /v1/certificates': [
      ADMIN,
      async () => ({ body: { institution: 'MNK', certificate: (await newCertificate('New')).cert } }),
    ],
    'GET /v1/certificates': [ANY_STAFF],
    'DELETE /v1/certificates/:fingerprint': [
      ADMIN,
      async () => ({ at: { fingerprint: (await certify(admin, 'MNK')).id } }),
    ],
    'POST /v1/import-windows': [ADMIN, { body: window }],
    'GET /v1/import-windows': [ANY_STAFF],
    'DELETE /v1/import-windows/:id': [ADMIN, async () => ({ at: { id: await openWindow(admin) } })],
    'POST /v1/formats': [ADMIN, { body: { name: 'other', schema: NOTE_SCHEMA } }],
    'PATCH /v1/formats/:name/versions/:version': [ADMIN, { body: { notes: 'Notes' } }],
    'GET /v1/formats/:name/held': [AUDITORS, { at: { name: 'held' } }],
    'GET /v1/formats/:name/draft': [ADMIN, { at: { name: 'held' } }],
    'POST /v1/projections/:name/replay': [ADMIN],
    'POST /v1/projections/:name/replay/pause': [ADMIN, withoutReplay],
    'POST /v1/projections/:name/replay/resume': [ADMIN, withoutReplay],
    'POST /v1/projections/:name/replay/cancel': [ADMIN, withoutReplay],
    'POST /v1/projections/:name/pause': [ADMIN],
    'POST /v1/projections/:name/resume': [ADMIN],
    'GET /v1/premis/events': [AUDITORS],
    'POST /v1/verify': [AUDITORS],
    'GET /v1/objects/:id/verify': [AUDITORS],
    'GET /v1/seal': [AUDITORS],
    'GET /v1/log': [AUDITORS],
    'GET /v1/originals/:sha256': [AUDITORS],
    'POST /v1/originals/:sha256/redact': [ADMIN, async () => ({ at: (await fresh.run()).original, body: REASON })],
  };
}
