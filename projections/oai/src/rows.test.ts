import { describe, expect, it } from 'vitest';
import { PublicPast, RegistryPast } from '#libs/access';
import { type Fact, isObjectFact, type VaultEvent } from '#libs/vault';
import { factsOf } from '#test/given';
import { rowsOf } from './rows.js';

const format = (version: number, schema: object, name = 'card') => ({
  type: 'FormatRegistered',
  data: { name, version, schema, hashDiff: '' },
});
const switched = (type: string) => ({ type, data: { name: 'card', version: 1 } });
const described = (title: string, rest = {}) => ({
  type: 'CoreDescribed',
  data: { core: { title: [{ value: title, ...rest }] } },
});
const posted = (body: object, rest = {}) => ({
  type: 'AnnotationPosted',
  data: { annotation: 'a', format: 'card', body, pending: false, ...rest },
});
const revised = (body: object) => ({ ...posted(body), type: 'AnnotationRevised' });
const redacted = (published: boolean) => ({
  type: 'AnnotationRedacted',
  data: { annotation: 'a', format: 'card', published },
});
const moved = (dataset: string) => ({ type: 'ObjectMoved', data: { dataset } });
const retracted = { type: 'AnnotationRetracted', data: { annotation: 'a', format: 'card' } };
const withdrawn = { type: 'ObjectWithdrawn', data: {} };
const reinstated = { type: 'ObjectReinstated', data: {} };
const rebased = { type: 'BaseUrlSet', data: { baseUrl: 'https://new.example' } };
const card = format(1, { properties: { medium: { 'x-rdf': 'dcterms:medium' }, shelf: { 'x-search': true } } });
const oil = posted({ medium: 'oil' });
const proposed = (field: string, text: string, proposal = 'p') => ({
  type: 'MatchProposed',
  data: { proposal, field, text, scheme: 's', entity: 'e', label: 'L', score: 1, reason: '' },
});
const decided = (verdict: string, proposal = 'p') => ({ type: `Proposal${verdict}`, data: { proposal } });
const matched = (field: string, text: string, proposal = 'p') => [
  proposed(field, text, proposal),
  decided('Accepted', proposal),
];
const by = (...creator: object[]) => ({ type: 'CoreDescribed', data: { core: { creator } } });
const [lis, ewa] = [{ value: 'Lis' }, { value: 'Ewa' }];
const approved = { type: 'AnnotationApproved', data: { annotation: 'a', format: 'card' } };
const erased = posted({}, { redacted: true });

const BEGINNING = [
  format(1, {}, 'hv-core'),
  { type: 'ObjectRegistered', data: { institution: 'MNK', localId: '1', dataset: 'A' } },
  described('Port'),
];

/** The object is described in second 0, and the nth event happens in second n. */
function pastAfter(events: { type: string }[]) {
  const facts = factsOf('object-1', [...BEGINNING, ...events]).map((fact, n) => ({
    ...fact,
    stream: /^(Format|BaseUrl)/.test(fact.type) ? 'registry' : fact.stream,
    time: new Date(1000 * Math.max(0, n - 2)).toISOString(),
  })) as Fact<VaultEvent>[];
  const registry = new RegistryPast((a, b) => Number(a) - Number(b)).after(facts);
  return PublicPast.of(facts.filter(isObjectFact), registry).past;
}

const headersOf = (past: PublicPast) =>
  rowsOf(past).headers.map(({ dataset, deleted, datestamp }) => [dataset, deleted, Date.parse(datestamp) / 1000]);

describe('a datestamp', () => {
  it.each<[string, number, { type: string }[]]>([
    ['moves with the description', 1, [described('Mill')]],
    ['moves with a return to an earlier one', 2, [described('Mill'), described('Port')]],
    ['stays for a detail that no record shows', 0, [described('Port', { role: 'main' })]],
    ['stays for a preservation event', 0, [{ type: 'PreservationRecorded', data: {} } as never]],
    ['stays for a held annotation', 0, [oil]],
    ['stays for a pending one', 0, [card, posted({ medium: 'oil' }, { pending: true })]],
    ['stays for one that the record does not show', 0, [card, posted({ shelf: '7' })]],
    ['moves with one that it shows', 2, [card, oil]],
    ['stays for a revision of what it does not show', 2, [card, oil, revised({ medium: 'oil', shelf: '7' })]],
    ['moves with a retraction', 3, [card, oil, retracted]],
    ['stays for the retraction of a held one', 0, [oil, retracted, card]],
    ['moves with the format that releases one', 2, [oil, card]],
    [
      'stays for a version that changes nothing here',
      2,
      [oil, card, format(2, { properties: { medium: { 'x-rdf': 'dcterms:medium', 'x-facet': true } } })],
    ],
    [
      'moves with one that makes a value private',
      3,
      [oil, card, format(2, { properties: { medium: { 'x-private': true } } })],
    ],
    ['moves with a deactivation', 3, [oil, card, switched('FormatDeactivated')]],
    ['moves with a reactivation', 4, [oil, card, switched('FormatDeactivated'), switched('FormatReactivated')]],
    ['stays for another format', 2, [card, oil, format(1, {}, 'other')]],
    ['moves with the redaction of what was public', 3, [card, erased, redacted(true)]],
    ['stays for the redaction of what never was', 0, [erased, redacted(false)]],
    [
      'does not go back when what was hidden is redacted',
      4,
      [card, erased, switched('FormatDeactivated'), redacted(false)],
    ],
    ['moves with an approval', 3, [card, posted({ medium: 'oil' }, { pending: true }), approved]],
    ['stays for the approval of what it does not show', 0, [card, posted({ shelf: '7' }, { pending: true }), approved]],
    ['stays for a proposal and its rejection', 1, [by(lis), proposed('creator', 'Lis'), decided('Rejected')]],
    ['moves with an accepted match', 3, [by(lis), ...matched('creator', 'Lis')]],
    ['moves with its reversal', 4, [by(lis), ...matched('creator', 'Lis'), decided('Rejected')]],
    ['moves with a match in an annotation', 4, [card, oil, ...matched('card.medium', 'oil')]],
    ['moves with the reversal of that', 5, [card, oil, ...matched('card.medium', 'oil'), decided('Rejected')]],
    [
      'stays for a match in a field that it does not show',
      0,
      [card, posted({ shelf: '7' }), ...matched('card.shelf', '7')],
    ],
    ['stays for a match where EDM allows no IRI', 0, matched('title', 'Port')],
    [
      'stays for a second text with the same term',
      3,
      [by(lis, ewa), ...matched('creator', 'Lis'), ...matched('creator', 'Ewa', 'q')],
    ],
    [
      'stays for a match with the IRI that a value has',
      1,
      [by({ ...lis, iri: 'https://v.test/id/entity/e' }), ...matched('creator', 'Lis')],
    ],
    ['moves with the base URL', 1, [rebased]],
    ['stays at a withdrawal, whatever follows', 2, [oil, withdrawn, card, described('Mill'), moved('B'), rebased]],
    ['moves with a reinstatement', 2, [withdrawn, reinstated]],
  ])('%s', (_, second, events) => {
    expect(headersOf(pastAfter(events))[0]?.[2]).toBe(second);
  });
});

it('leaves a deleted header in each dataset that an object has left, dated when it left', () => {
  expect(headersOf(pastAfter([moved('B'), moved('C'), moved('A'), described('Mill')]))).toEqual([
    ['MNK:A', false, 4],
    ['MNK:B', true, 2],
    ['MNK:C', true, 3],
  ]);
});

it('tells of no dataset that an object was in only while it was away', () => {
  expect(headersOf(pastAfter([withdrawn, moved('B')]))).toEqual([['MNK:A', true, 1]]);
  expect(headersOf(pastAfter([withdrawn, moved('B'), moved('C'), reinstated]))).toEqual([
    ['MNK:C', false, 4],
    ['MNK:A', true, 4],
  ]);
});

it('fails for an object that cannot be rendered, shows it as deleted once parked, and takes it back when mended', () => {
  const broken = { type: 'CoreDescribed', data: { core: { title: 7 } } };
  expect(() => rowsOf(pastAfter([broken]))).toThrow(TypeError);
  expect(headersOf(pastAfter([broken]).asGone())).toEqual([['MNK:A', true, 1]]);
  expect(headersOf(pastAfter([broken, described('Port')]))).toEqual([['MNK:A', false, 2]]);
});
