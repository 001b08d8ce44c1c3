import { randomUUID } from 'node:crypto';
import { openEventStoreLog, PostgresEventLog } from '#libs/event-log';
import { Vault } from '#libs/streams';
import { type FieldText, type LinkName, type ProposalEvent, SYSTEM_AGENT } from '#libs/vault';
import { type Client, ok } from './http.js';
import { note, NOTE_SCHEMA, sharedVault, type TestVault } from './vault.js';

type Proposed = ({ match: FieldText } | { link: LinkName }) & { score?: number; definition?: string };
type People = Record<'author' | 'curator' | 'integrator' | 'foreignCurator', Awaited<ReturnType<TestVault['as']>>>;

export const TERM = { scheme: 'Outside', iri: 'https://terms.example/1', label: 'The term' };

export const idOf = (path: string) => path.split('/').at(-1) ?? '';

function eventOf({ score = 0.9, definition, ...claim }: Proposed): ProposalEvent {
  const grounds = { proposal: randomUUID(), score, definition, reason: 'They look alike' };
  return 'match' in claim
    ? { type: 'MatchProposed', data: { ...grounds, ...claim.match, ...TERM } }
    : { type: 'LinkProposed', data: { ...grounds, ...claim.link } };
}

/** A shared vault with the format `note`, a contributor, MNK's curator and integrator, and TATE's curator. */
export function reviewVault() {
  const people = {} as People;
  const vault = sharedVault(async (opened) => {
    await opened.addFormat('note', NOTE_SCHEMA);
    Object.assign(people, {
      author: await opened.as('contributor'),
      curator: await opened.as('curator', 'MNK'),
      integrator: await opened.as('integrator', 'MNK'),
      foreignCurator: await opened.as('curator', 'TATE'),
    });
  });

  return {
    vault,
    people,
    queue: (parameters = '') => ok(people.curator.get(`/v1/review?${parameters}`)),
    contribute: (path: string, text: string) => ok(people.author.post(`${path}/annotations`, note(text))),
    decide: (path: string, item: string, verdict: object = {}, client: Client = people.curator) =>
      client.post(`/v1/review/${idOf(path)}/${item}`, { decision: 'accept', ...verdict }),

    /** Writes proposals as an enrichment or an aggregation would, with scores of the test's choice. Gives their IDs. */
    proposeOn: async (path: string, proposed: readonly Proposed[]) => {
      const { eventStore, databaseUrl } = vault.settings;
      const log = await (eventStore ? openEventStoreLog(eventStore) : PostgresEventLog.open(databaseUrl));
      const events = proposed.map(eventOf);
      await new Vault(log).objects
        .execute(idOf(path), { agent: SYSTEM_AGENT, source: 'system' }, () => events)
        .finally(() => log.close());
      return events.map(({ data }) => data.proposal);
    },
  };
}
