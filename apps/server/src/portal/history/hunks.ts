import { type Change, diffArrays, diffWordsWithSpace } from 'diff';

/** One row of a comparison. It has `words` if both sides have changed, and are alike enough to be matched. */
export type Hunk =
  | { readonly before: string; readonly after: string; readonly words?: readonly Change[] }
  | { readonly skipped: number };

/** What differs by more is shown whole, for finding the least difference takes quadratic time. */
const LIMIT = { maxEditLength: 400 };
const CONTEXT = 2;

export function hunksOf(before: string[], after: string[]): Hunk[] {
  const runs = diffArrays(before, after, LIMIT);
  if (!runs) return [changeOf(before, after)];
  return runs.flatMap(({ value: lines, added, removed }, index): Hunk | Hunk[] => {
    const next = runs[index + 1];
    if (removed) return changeOf(lines, next?.added ? next.value : []);
    if (added) return runs[index - 1]?.removed ? [] : changeOf([], lines);

    const [leading, trailing] = [index > 0 ? CONTEXT : 0, next ? CONTEXT : 0];
    const skipped = lines.length - leading - trailing;
    return skipped > 1
      ? [...same(lines.slice(0, leading)), { skipped }, ...same(lines.slice(leading + skipped))]
      : same(lines);
  });
}

const same = (lines: readonly string[]): Hunk[] => lines.map((line) => ({ before: line, after: line }));

function changeOf(removed: readonly string[], added: readonly string[]): Hunk {
  const [before, after] = [removed.join('\n'), added.join('\n')];
  return { before, after, words: before && after ? diffWordsWithSpace(before, after, LIMIT) : undefined };
}
