import { idsOf, type Resource } from './graph.js';
import { RELATIONS } from './properties.js';

/** The broader concepts of each concept, whichever of the two says so. */
export function broaderOf(concepts: ReadonlyMap<string, Resource>): Map<string, string[]> {
  const broader = new Map([...concepts].map(([id, concept]) => [id, idsOf(concept, ...RELATIONS.broader)]));
  for (const [id, concept] of concepts)
    for (const narrower of idsOf(concept, ...RELATIONS.narrower)) broader.get(narrower)?.push(id);
  return broader;
}

/** For each concept whose link closes a circle, the broader one that leads back to it. */
export function circlesIn(broader: ReadonlyMap<string, readonly string[]>): Map<string, string> {
  const circles = new Map<string, string>();
  const states = new Map<string, 'on the path' | 'done'>();
  // A hierarchy may be deeper than the call stack.
  const path: { id: string; untried: string[] }[] = [];
  const enter = (id: string): void => {
    states.set(id, 'on the path');
    path.push({ id, untried: (broader.get(id) ?? []).filter((each) => each !== id) });
  };
  for (const start of broader.keys()) {
    if (!states.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.untried.pop();
      if (next === undefined) {
        states.set(step.id, 'done');
        path.pop();
      } else if (!states.has(next)) enter(next);
      else if (states.get(next) === 'on the path') circles.set(step.id, next);
    }
  }
  return circles;
}
