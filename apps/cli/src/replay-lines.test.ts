import { expect, it } from 'vitest';
import type { ProjectionStatus } from '#libs/projector';
import { reportLines } from './replay-lines.js';

const linesWith = (unseen: number) =>
  reportLines({
    name: 'rdf',
    lastReplay: { outcome: 'replayed', rendered: 5, seconds: 1, released: 3, held: 2, unseen, parked: 0 },
  } as ProjectionStatus);

it('doubts the counts of a replay only where the view lagged', () => {
  const counts = 'rdf: 5 objects rendered in 1.0 s, 3 annotations released, 2 still held, 0 parked.';
  expect(linesWith(0)).toEqual([counts]);
  expect(linesWith(1200)).toEqual([counts, '  It had yet to see 1,200 annotations, so these counts may be too low.']);
});
