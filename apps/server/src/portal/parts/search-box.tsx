import type { ComponentChildren, VNode } from 'preact';
import { useWords } from '../frame/visit.js';

/** The script fills its list of completions. */
export function SearchBox({
  q,
  isLarge,
  children,
}: {
  q?: string;
  isLarge?: boolean;
  children?: ComponentChildren;
}): VNode {
  const t = useWords();
  const label = t('Search the collections');
  return (
    <form class={isLarge ? 'search-box large' : 'search-box'} action="/search" role="search">
      <input
        type="search"
        name="q"
        value={q}
        placeholder={label}
        aria-label={label}
        list="completions"
        autocomplete="off"
      />
      <datalist id="completions" />
      {children}
      <button class={isLarge ? 'primary' : undefined}>{t('Search')}</button>
    </form>
  );
}
