import { expect, it } from 'vitest';
import type { Candidate, Question } from '#libs/lookup';
import { Answers, bestOf } from './answers.js';

const scheme = { name: 'people', active: true, versions: [] };
const signal = new AbortController().signal;
const candidate = (label: string, score: number, isExact = false): Candidate => ({
  scheme: 'people',
  iri: `urn:${label}`,
  label,
  score,
  reason: '',
  isExact,
});

it.each([
  ['the best alone', [candidate('a', 0.95), candidate('b', 0.89)], ['a']],
  ['those that tie', [candidate('a', 0.8), candidate('b', 0.8), candidate('c', 0.79)], ['a', 'b']],
  ['an exact one without its rivals', [candidate('a', 1), candidate('b', 1, true)], ['b']],
  ['one at the least score', [candidate('a', 0.6)], ['a']],
  ['none below it', [candidate('a', 0.59)], []],
])('chooses %s', (_, candidates, labels) => {
  expect(bestOf(candidates, 0.6).map(({ label }) => label)).toEqual(labels);
});

function answering(failsAfter = Infinity) {
  const asked: string[] = [];
  const find = async (questions: readonly Question[]) => {
    if (asked.length >= failsAfter) {
      failsAfter = Infinity;
      throw new Error('Away');
    }
    asked.push(...questions.map(({ text }) => text));
    return questions.map(({ text }) => (text === 'Nobody' ? [] : [candidate(text, 1)]));
  };
  return { asked, answers: new Answers({ of: () => ({ find }) }, { minScore: 0.6 }) };
}

it('looks a text up once for 39,000 objects, also if nothing is found, until the terms change', async () => {
  const { asked, answers } = answering();
  const batch = Array.from({ length: 100 }, (_, n) => ({ scheme, text: n % 2 ? 'Turner' : 'Nobody' }));
  for (let round = 0; round < 390; round++) await answers.to(batch, signal);
  expect(asked).toEqual(['Nobody', 'Turner']);

  answers.forget();
  await answers.to(batch, signal);
  expect(asked).toHaveLength(4);
});

it('keeps what was answered before a failure', async () => {
  const { asked, answers } = answering(40);
  const batch = Array.from({ length: 100 }, (_, n) => ({ scheme, text: `Name ${n}` }));
  await expect(answers.to(batch, signal)).rejects.toThrow('Away');
  await answers.to(batch, signal);
  expect(asked).toEqual(batch.map(({ text }) => text));
});
