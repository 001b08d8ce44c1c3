import { expect, it } from 'vitest';
import { type Agent, existing, objectAfter } from '#libs/vault';
import { factsOf } from '#test/given';
import { mustDecide } from './reviewing.js';

const object = existing(
  objectAfter(
    factsOf('object-1', [
      { type: 'ObjectRegistered', data: { institution: 'MNK', localId: '1', dataset: 'MNK' } },
      { type: 'AnnotationPosted', data: { annotation: 'a', format: 'note', body: {}, hashDiff: '', pending: true } },
    ]),
  ),
);

it.each(['curator', 'admin'] as const)('does not let the author decide as %s', (role) => {
  const agent = (id: string): Agent => ({ id, role, type: 'person', institution: 'MNK' });
  expect(() => mustDecide(agent('author'), object, 'a')).toThrow('your own contribution');
  expect(() => mustDecide(agent('another'), object, 'a')).not.toThrow();
});
