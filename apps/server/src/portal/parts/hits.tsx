import type { VNode } from 'preact';
import type { Hit, Snippet } from '#projections/search';
import { useVisit } from '../frame/visit.js';
import { facetLabelOf } from '../search/facet-names.js';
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
  const visit = useVisit();
  const { id, title, creator, date, institution, localId, thumbnail, snippets = [] } = hit;
  const byline = [...creator.slice(0, 3), ...date.slice(0, 1)];
  // What the hit shows anyway is marked where it stands.
  const marked = (text: string): VNode | string => {
    const snippet = snippets.find((each) => each.text === text);
    return snippet ? <Marked snippet={snippet} /> : text;
  };
  const others = snippets.filter(({ text }) => ![title, localId, ...byline].includes(text));
  return (
    <li class="hit">
      {thumbnail && <img src={thumbnail} alt="" loading="lazy" />}
      <div>
        <a class="title" href={`/objects/${id}`} dir="auto">
          {marked(title || localId)}
        </a>
        <p>{byline.map((text, index) => [index > 0 && ' · ', marked(text)])}</p>
        {[...new Set(others.map(({ field }) => field))].map((field) => (
          <p class="snippet">
            <span class="quiet">{facetLabelOf(visit, field)}:</span>{' '}
            {others
              .filter((each) => each.field === field)
              .map((snippet, index) => [index > 0 && '; ', <Marked snippet={snippet} />])}
          </p>
        ))}
        <p class="quiet small">
          {institutionNameOf(visit.registry, institution)} · {marked(localId)}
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
