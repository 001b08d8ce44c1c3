import { describe, it } from 'vitest';
import { given } from '#test/given';
import { hashDiffOf } from '../json.js';
import { redactAnnotation } from './annotate.js';
import type { ObjectEvent } from './events.js';
import { matchByHand, review } from './review.js';

const about = { annotation: 'a', format: 'note' };
const version = (text: string) => ({ ...about, body: { text }, hashDiff: hashDiffOf({ text }), pending: true });
const match = { annotation: 'a', field: 'note.text', text: 'first', scheme: 'people', entity: 'e', label: 'First' };
const grounds = { proposal: 'p', score: 0.5, reason: 'Alike' };
const link = { type: 'sameAs', target: '2' };

const registered: ObjectEvent = {
  type: 'ObjectRegistered',
  data: { institution: 'MNK', localId: '1', dataset: 'MNK' },
};
const posted: ObjectEvent = { type: 'AnnotationPosted', data: version('first') };
const edited: ObjectEvent = { type: 'AnnotationRevised', data: version('second') };
const approved: ObjectEvent = { type: 'AnnotationApproved', data: about };
const matched: ObjectEvent = { type: 'MatchProposed', data: { ...grounds, ...match } };
const linked: ObjectEvent = { type: 'LinkProposed', data: { ...grounds, ...link } };
const accepted: ObjectEvent = { type: 'ProposalAccepted', data: { proposal: 'p' } };

describe('an approval', () => {
  it('holds for any revision from which the newest version could be read', () => {
    const object = given(registered, posted, edited, matched);
    for (const seen of [2, 3]) object.when(review, { item: 'a', accepts: true, seen }).thenRecords(approved);
    for (const seen of [undefined, 1, 4])
      object.when(review, { item: 'a', accepts: true, seen }).thenRefuses('stale-revision');
  });

  it('is marked when it is reversed, so that reads wait for the views', () => {
    given(registered, posted, approved)
      .when(review, { item: 'a', accepts: false, reason: 'No' })
      .thenRecords({ type: 'AnnotationRejected', data: { ...about, reason: 'No', wasApproved: true } });
  });
});

describe('an accepted link', () => {
  it('is stated unless its other end has it', () => {
    const object = given(registered, linked);
    object.when(review, { item: 'p', accepts: true }).thenRecords(accepted, { type: 'LinkStated', data: link });
    object.when(review, { item: 'p', accepts: true, isLinkedBack: true }).thenRecords(accepted);
  });
});

it('accepts the proposal that there is for a match that is made by hand', () => {
  given(registered, posted, matched).when(matchByHand, { proposal: 'new', match }).thenRecords(accepted);
});

it('redacts a match that quotes the annotation, also one that has lapsed', () => {
  const command = { annotation: 'a', reason: 'Asked', published: false };
  given(registered, posted, approved, matched, { type: 'ProposalLapsed', data: { proposal: 'p' } }, edited)
    .when(redactAnnotation, command)
    .thenRecords({ type: 'AnnotationRedacted', data: { ...command, ...about, revisions: [1, 3, 5], published: true } });
});
