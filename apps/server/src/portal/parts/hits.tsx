import type { VNode } from 'preact';
import type { Hit, Snippet } from '#projections/search';
import { useVisit } from '../frame/visit.js';
import { institutionNameOf } from './names.js';

type Found = Hit & { readonly snippets?: readonly Snippet[] };

/** From the offsets of its marks, so that its text is escaped like any other. */
function Marked({ snippet: { text, marks } }: { snippet: Snippet }): VNode {
  const pieces = marks.map(([start, end], index) => (
    <>
      {text.slice(marks[index - 1]?.[1] ?? 0, start)}
      <mark>{text.slice(start, end)}</mark>
    </>
  ));
  return (
    <>
      {pieces}
      {text.slice(marks.at(-1)?.[1] ?? 0)}
    </>
  );
}

function HitItem({ hit }: { hit: Found }): VNode {
  const { t, registry } = useVisit();
  const { id, title, creator, date, institution, localId, thumbnail, snippets = [] } = hit;
  const inTitle = snippets.find(({ field, text }) => field === 'title' && text === title);
  return (
    <li class="hit">
      {thumbnail && <img src={thumbnail} alt="" loading="lazy" />}
      <div>
        <a class="title" href={`/objects/${id}`} dir="auto">
          {inTitle ? <Marked snippet={inTitle} /> : title || localId}
        </a>
        <p>{[...creator.slice(0, 3), ...date.slice(0, 1)].join(' · ')}</p>
        {snippets.map(
          (snippet) =>
            snippet !== inTitle && (
              <p class="snippet">
                <span class="quiet">{t.term(snippet.field)}:</span> <Marked snippet={snippet} />
              </p>
            ),
        )}
        <p class="quiet small">
          {institutionNameOf(registry, institution)} · {localId}
        </p>
      </div>
    </li>
  );
}

export function Hits({ hits, as = 'list' }: { hits: readonly Found[]; as?: 'list' | 'cards' }): VNode {
  return (
    <ul class={`hits ${as}`}>
      {hits.map((hit) => (
        <HitItem hit={hit} />
      ))}
    </ul>
  );
}
