import { describe, expect, it } from 'vitest';
import type { Fact } from '../fact.js';
import type { Link } from '../link.js';
import { deliverAbsence, deliverEntity, deliverInverseLinks, type EntityDelivery, STATED_BY } from './deliver.js';
import { describeEntity } from './describe.js';
import type { EntityDescription } from './description.js';
import type { EntityEvent } from './events.js';
import { type Entity, entityAfter } from './state.js';
import {
  entityChangesSince,
  type EntityFootprint,
  entityFootprintOf,
  restOfEntityUndoing,
  undoEntityDelivery,
} from './undo.js';

const called = (main: string, rest = {}): EntityDescription => ({
  class: 'concept',
  subclass: 'topic',
  names: [{ main, rules: 'RDA' }],
  ...rest,
});
const broader = (target: string, deliveredAs: string = STATED_BY.source): Link => ({
  type: 'broader',
  target,
  deliveredAs,
});
const NAME = { scheme: 'crafts', localId: 'mill' };

/** One entity's stream. Each step gives the types of the events that it has added. */
function stream() {
  const facts: Fact<EntityEvent>[] = [];
  const undoings = new Map<string, string>();
  const now = () => entityAfter(facts) as Entity;
  const add = (events: EntityEvent[], importRun?: string) => {
    const origin = { stream: 'entity-1', source: importRun ? 'import' : 'api', importRun };
    for (const event of events) facts.push({ ...event, ...origin, revision: facts.length } as Fact<EntityEvent>);
    return events.map(({ type }) => type);
  };
  const footprint = (run: string) => entityFootprintOf(facts, run) as EntityFootprint;
  return {
    now,
    byHand: (event: EntityEvent) => add([event]),
    edit: (main: string) => add(describeEntity(now(), { ...NAME, description: called(main) })),
    deliver: (run: string, rest: Partial<EntityDelivery> = {}) =>
      add(
        deliverEntity(
          now(),
          { ...NAME, description: called('mill'), links: [], isInFile: () => false, ...rest },
          undoings,
        ),
        run,
      ),
    invert: (run: string, target: string, links: Link[]) =>
      add(deliverInverseLinks(now(), { target, links }, undoings), run),
    lack: (run: string) => add(deliverAbsence(now(), 'Gone', undoings), run),
    changesSince: (run: string) => entityChangesSince(now(), footprint(run), undoings),
    undo(run: string, interruptedAfter?: number) {
      const undoing = `undoing ${undoings.size}`;
      undoings.set(undoing, run);
      return add(undoEntityDelivery(now(), footprint(run), undoings).slice(0, interruptedAfter), undoing);
    },
    resume(run: string) {
      const undoing = `undoing ${undoings.size - 1}`;
      return add(restOfEntityUndoing(now(), footprint(run), footprint(undoing), undoings), undoing);
    },
  };
}

describe('an unchanged record', () => {
  it.each<[string, EntityEvent]>([
    ['an edit', { type: 'EntityDescribed', data: { description: called('Mill'), hashDiff: 'edited' } }],
    ['a merger', { type: 'EntityMerged', data: { into: '2' } }],
    ['a deprecation', { type: 'EntityDeprecated', data: {} }],
    ['a new link', { type: 'LinkStated', data: { type: 'related', target: '3' } }],
    ['an ended link', { type: 'LinkEnded', data: { type: 'broader', target: 'a' } }],
  ])('leaves %s alone', (_, event) => {
    const entity = stream();
    expect(entity.deliver('1', { links: [broader('a')] })).toEqual([
      'EntityRegistered',
      'EntityDescribed',
      'LinkStated',
    ]);
    entity.byHand(event);
    expect(entity.deliver('2', { links: [broader('a')] })).toEqual([]);
  });

  it('leaves an edit alone although a curator had once written the same as the source', () => {
    const entity = stream();
    entity.edit('mill');
    entity.deliver('1');
    entity.edit('Mill');
    expect(entity.deliver('2')).toEqual([]);
  });

  it('gains a link once its target is known, and loses the association unless it has been edited', () => {
    const associations = [{ role: 'broader', name: 'buildings' }];
    const [plain, edited] = [stream(), stream()];
    for (const entity of [plain, edited]) entity.deliver('1', { description: called('mill', { associations }) });
    edited.edit('Mill');
    const again = { links: [broader('a')], resolved: associations };
    expect(plain.deliver('2', again)).toEqual(['EntityDescribed', 'LinkStated']);
    expect(edited.deliver('2', again)).toEqual(['LinkStated']);
  });
});

describe('a changed record', () => {
  it('replaces the description and its own links, and no others', () => {
    const entity = stream();
    entity.deliver('1', { links: [broader('a')] });
    entity.invert('2', 'b', [broader('b', STATED_BY.target)]);
    entity.byHand({ type: 'LinkStated', data: { type: 'broader', target: 'c' } });
    entity.edit('Mill');
    expect(entity.deliver('3', { description: called('mills') })).toEqual(['EntityDescribed', 'LinkEnded']);
    expect([...entity.now().links.keys()].sort()).toEqual(['broader b', 'broader c']);
    expect(entity.invert('4', 'b', [])).toEqual(['LinkEnded']);
  });
});

describe('an absent entity', () => {
  it('is deprecated once, and comes back', () => {
    const entity = stream();
    entity.deliver('1');
    expect([entity.lack('2'), entity.lack('3'), entity.deliver('4')]).toEqual([
      ['EntityDeprecated'],
      [],
      ['EntityRestored'],
    ]);
  });

  it('stays in use once a curator has restored it', () => {
    const entity = stream();
    entity.deliver('1');
    entity.lack('2');
    entity.byHand({ type: 'EntityRestored', data: {} });
    expect([entity.lack('3'), entity.deliver('4', { isDeprecated: true })]).toEqual([[], []]);
  });

  it('stays merged when it returns', () => {
    const entity = stream();
    entity.deliver('1');
    entity.lack('2');
    entity.byHand({ type: 'EntityMerged', data: { into: '2' } });
    expect(entity.deliver('3')).toEqual([]);
  });
});

describe('an undoing', () => {
  it('takes runs back one after another, once, and lets them be delivered again', () => {
    const entity = stream();
    entity.deliver('1', { links: [broader('a')] });
    entity.deliver('2', { description: called('mills'), links: [broader('b')] });
    entity.lack('3');
    expect(entity.undo('3')).toEqual(['EntityRestored']);
    expect(entity.undo('2')).toEqual(['EntityDescribed', 'LinkEnded', 'LinkStated']);
    expect(entity.now().description).toEqual(called('mill'));
    expect([entity.undo('1'), entity.undo('1')]).toEqual([['LinkEnded', 'EntityDeprecated'], []]);
    expect(entity.deliver('4', { links: [broader('a')] })).toEqual(['EntityDescribed', 'LinkStated', 'EntityRestored']);
  });

  it('goes on where it was interrupted, unless the entity has been edited since', () => {
    const [left, edited] = [stream(), stream()];
    for (const entity of [left, edited]) {
      entity.deliver('1', { links: [broader('a'), broader('b')] });
      expect(entity.undo('1', 1)).toEqual(['LinkEnded']);
    }
    expect([left.resume('1'), left.resume('1')]).toEqual([['LinkEnded', 'EntityDeprecated'], []]);
    expect(left.now().links.size).toBe(0);
    edited.edit('Mill');
    expect(edited.resume('1')).toEqual([]);
  });

  it('brings back an edit, which the earlier record then leaves alone', () => {
    const entity = stream();
    entity.deliver('1');
    entity.edit('Mill');
    entity.deliver('2', { description: called('mills') });
    entity.undo('2');
    expect(entity.deliver('3')).toEqual([]);
    expect(entity.now().description).toEqual(called('Mill'));
  });

  it('spares what others have changed since', () => {
    const entity = stream();
    entity.deliver('1');
    entity.edit('Mill');
    entity.byHand({ type: 'LinkStated', data: { type: 'related', target: 'c' } });
    expect(entity.changesSince('1')).toEqual(['its description', 'its links']);
    expect(entity.undo('1')).toEqual([]);
  });
});
