import { Refusal } from '#libs/vault';
import type { Scores, SearchIndex } from './memory/search-index.js';

/** To share only these makes no two objects alike. */
const TOO_BROAD = ['institution', 'dataset', 'language', 'century', 'rights'];
const TELLING_FIELDS = ['title', 'description'];
const MOST_WORDS = 12;
const SHORTEST_WORD = 4;

/** Scores the other objects by the facet values and the words that they share with one, the rare ones most. */
export function similarTo(id: string, index: SearchIndex): Scores {
  const model = index.numberOf(id.toLowerCase());
  if (model === undefined) throw new Refusal('not-found', `like names ${id}, which is no public object.`);
  const { facets, texts, everything } = index;
  const rarityOf = (uses: number): number => Math.round(100 * Math.log(1 + index.size / uses));

  const tooBroad = TOO_BROAD.map((name) => facets.byName.get(name)?.number);
  const valueWeights = new Uint32Array(facets.count);
  for (const value of facets.ofObject.at(model)) {
    if (!tooBroad.includes(facets.facetOfValue.at(value))) valueWeights[value] = rarityOf(facets.uses.at(value));
  }

  const isTelling = (text: number): boolean => TELLING_FIELDS.includes(texts.kinds[text]?.field ?? '');
  const textWeights = new Uint32Array(texts.count);
  for (const { word, frequency } of rarestWordsOf([...texts.ofObject.at(model)].filter(isTelling), index)) {
    let lastText: number | undefined;
    texts.forEachPlace(word, (_, text) => {
      if (text !== lastText && isTelling(text)) textWeights[text] = (textWeights[text] ?? 0) + rarityOf(frequency);
      lastText = text;
    });
  }

  const scores = new Uint32Array(everything.length);
  facets.ofObject.addUp(valueWeights, scores);
  texts.ofObject.addUp(textWeights, scores);
  return scores.map((score, object) => (everything[object] && object !== model ? score : 0));
}

function rarestWordsOf(own: readonly number[], { texts }: SearchIndex): { word: number; frequency: number }[] {
  const words = new Set(own.flatMap((text) => [...texts.words.at(text).subarray(0, 20 * MOST_WORDS)]));
  return [...words]
    .filter((word) => (texts.vocabulary.spellings[word]?.length ?? 0) >= SHORTEST_WORD)
    .map((word) => ({ word, frequency: texts.frequencyOf(word) }))
    .filter(({ frequency }) => frequency > 1)
    .sort((a, b) => a.frequency - b.frequency)
    .slice(0, MOST_WORDS);
}
