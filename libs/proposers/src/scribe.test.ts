import { expect, it } from 'vitest';
import type { Vault } from '#libs/streams';
import type { HeritageObject, ProposalEvent } from '#libs/vault';
import { Scribe } from './scribe.js';

it('writes the many events of one object in appends that any store takes', async () => {
  const object = { id: 'album' } as HeritageObject;
  const left = Array.from({ length: 450 }, (_, n): ProposalEvent => ({
    type: 'ProposalLapsed',
    data: { proposal: `${n}` },
  }));
  const appends: number[] = [];
  const execute = async (_id: string, _origin: object, decide: (object: HeritageObject) => ProposalEvent[]) => {
    const events = left.splice(0, decide(object).length);
    appends.push(events.length);
    return { events };
  };
  const scribe = new Scribe({ objects: { execute } } as unknown as Vault);
  await scribe.write([object], () => left);
  expect(appends).toEqual([200, 200, 50]);
  expect(scribe.addTo({ proposed: 0, accepted: 0, lapsed: 0 }).lapsed).toBe(450);
});
