import { describe, it } from 'vitest';
import { given } from '#test/given';
import type { Core } from '../core.js';
import { hashDiffOf, type JsonObject } from '../json.js';
import { postAnnotation, retractAnnotation, reviseAnnotation } from './annotate.js';
import { deliverRecord } from './deliver.js';
import { describeObject, withdrawObject } from './describe.js';
import type { ObjectEvent } from './events.js';

const name = { institution: 'MNK', localId: '1' };
const draft: Core = { title: [{ value: 'Draft' }] };
const corrected: Core = { title: [{ value: 'Corrected' }] };

const registered: ObjectEvent = { type: 'ObjectRegistered', data: { ...name, dataset: 'MNK' } };
const withdrawn: ObjectEvent = { type: 'ObjectWithdrawn', data: {} };
const reinstated: ObjectEvent = { type: 'ObjectReinstated', data: {} };
const retracted: ObjectEvent = { type: 'AnnotationRetracted', data: { annotation: 'a', format: 'note' } };
const described = (core: Core, deliveredAs?: string, rest = {}): ObjectEvent => ({
  type: 'CoreDescribed',
  data: { core, hashDiff: hashDiffOf(core), deliveredAs, ...rest },
});
const retitled = (core: Core, deliveredAs?: string) => described(core, deliveredAs, { changed: ['title'] });
const version = (body: JsonObject, rest = {}) => ({
  annotation: 'a',
  format: 'note',
  body,
  hashDiff: hashDiffOf(body),
  pending: false,
  ...rest,
});
const posted = (body: JsonObject, rest = {}): ObjectEvent => ({ type: 'AnnotationPosted', data: version(body, rest) });
const revised = (body: JsonObject, rest = {}): ObjectEvent => ({
  type: 'AnnotationRevised',
  data: version(body, rest),
});

describe('describing an object', () => {
  it('registers a new one in the default dataset', () => {
    given()
      .when(describeObject, { ...name, core: draft })
      .thenRecords(registered, described(draft));
  });

  it('records nothing for the same description, whatever the order of its fields', () => {
    given(registered, described({ ...draft, type: [{ value: 'print' }] }))
      .when(describeObject, { ...name, core: { type: [{ value: 'print' }], ...draft } })
      .thenRecords();
  });

  it('records a return to an earlier description', () => {
    given(registered, described(draft), described(corrected))
      .when(describeObject, { ...name, core: draft })
      .thenRecords(retitled(draft));
  });

  it('reinstates a withdrawn one', () => {
    given(registered, described(draft), withdrawn)
      .when(describeObject, { ...name, core: draft })
      .thenRecords(reinstated);
  });

  it('withdraws only once', () => {
    given(registered, withdrawn).when(withdrawObject, {}).thenRecords();
  });
});

describe('annotating', () => {
  const post = { annotation: 'b', agent: 'author', format: 'note', body: { n: 2 }, key: 'k', needsReview: false };

  it('revises what the agent posted under the same key', () => {
    given(registered, posted({ n: 1 }, { key: 'k' }))
      .when(postAnnotation, post)
      .thenRecords(revised({ n: 2 }));
  });

  it("leaves another agent's annotation under that key alone", () => {
    given(registered, posted({ n: 1 }, { key: 'k' }))
      .when(postAnnotation, { ...post, agent: 'other' })
      .thenRecords(posted({ n: 2 }, { annotation: 'b', key: 'k' }));
  });

  it('frees a key when its annotation is retracted', () => {
    given(registered, posted({ n: 2 }, { key: 'k' }), retracted)
      .when(postAnnotation, post)
      .thenRecords(posted({ n: 2 }, { annotation: 'b', key: 'k' }));
  });

  it('keeps a pending annotation pending, whoever revises it', () => {
    given(registered, posted({ n: 1 }, { pending: true }))
      .when(reviseAnnotation, { ...post, annotation: 'a' })
      .thenRecords(revised({ n: 2 }, { pending: true }));
  });

  it('refuses to revise a retracted annotation', () => {
    given(registered, posted({ n: 1 }), retracted)
      .when(reviseAnnotation, { ...post, annotation: 'a' })
      .thenRefuses('retracted');
  });

  it('refuses a post to a withdrawn object, but allows a retraction', () => {
    given(registered, withdrawn).when(postAnnotation, post).thenRefuses('withdrawn');
    given(registered, posted({ n: 1 }), withdrawn)
      .when(retractAnnotation, { annotation: 'a' })
      .thenRecords(retracted);
  });
});

describe('delivering a record', () => {
  const delivery = {
    ...name,
    core: draft,
    record: { n: '1' },
    format: 'note',
    kept: 'table',
    annotation: 'a',
  } as const;
  const kept = { kept: 'table', deliveredCore: hashDiffOf(draft) };
  const delivered = [registered, described(draft, 'note'), posted({ n: '1' }, kept)];

  it('makes an object, its core and its kept record', () => {
    given()
      .when(deliverRecord, delivery)
      .thenRecords(...delivered);
  });

  it("undoes neither a curator's edit nor a withdrawal when it is unchanged", () => {
    given(...delivered, described(corrected), withdrawn)
      .when(deliverRecord, delivery)
      .thenRecords();
  });

  it('leaves an edited core alone when only another column has changed', () => {
    given(...delivered, described(corrected))
      .when(deliverRecord, { ...delivery, record: { n: '2' }, annotation: 'unused' })
      .thenRecords(revised({ n: '2' }, kept));
  });

  describe('that a later reader makes more of', () => {
    const source = '<n>1</n>';
    const fromSource = { ...kept, deliveredSource: hashDiffOf([source]) };
    const history = [...delivered.slice(0, 2), posted({ n: '1' }, fromSource)];
    const richer = { ...delivery, source, record: { n: '1', more: 'yes' } };

    it('revises the kept record of a withdrawn object, which stays withdrawn', () => {
      given(...history, withdrawn)
        .when(deliverRecord, richer)
        .thenRecords(revised(richer.record, fromSource));
    });

    it('reinstates the object once the source itself changes', () => {
      given(...history, withdrawn)
        .when(deliverRecord, { ...richer, source: '<n>2</n>' })
        .thenRecords(revised(richer.record, { ...kept, deliveredSource: hashDiffOf(['<n>2</n>']) }), reinstated);
    });

    it('does not bring back a redacted record', () => {
      const delivery = { core: hashDiffOf(draft), record: hashDiffOf({ n: '1' }), source: fromSource.deliveredSource };
      const data = { annotation: 'a', format: 'note', reason: 'asked', revisions: [2], published: true, delivery };
      given(...history, { type: 'AnnotationRedacted', data })
        .when(deliverRecord, richer)
        .thenRecords();
    });
  });

  it('describes the object anew when the same row is mapped differently', () => {
    given(...delivered)
      .when(deliverRecord, { ...delivery, core: corrected })
      .thenRecords(retitled(corrected, 'note'));
  });

  it('leaves an object where a curator has moved it, until the source names another dataset', () => {
    const imported = { ...registered, source: 'import' };
    const moved = (dataset: string): ObjectEvent => ({ type: 'ObjectMoved', data: { dataset } });
    const history = [imported, ...delivered.slice(1), moved('Prints')];
    given(...history)
      .when(deliverRecord, { ...delivery, dataset: 'MNK' })
      .thenRecords();
    given(...history)
      .when(deliverRecord, { ...delivery, dataset: 'Maps' })
      .thenRecords(moved('Maps'));
  });

  it('remembers the last core through a delivery that maps no column', () => {
    given(...delivered)
      .when(deliverRecord, { ...delivery, core: {}, record: { n: '2' } })
      .thenRecords(revised({ n: '2' }, kept));
  });

  it('does not empty the core when no column is mapped', () => {
    given(...delivered)
      .when(deliverRecord, { ...delivery, core: {} })
      .thenRecords();
  });
});
