import type { ComponentChildren, VNode } from 'preact';
import { writesFor } from '#libs/access';
import type { ObjectJson } from '../../objects/representations.js';
import { Page } from '../frame/page.js';
import { searchFor } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Tabs } from '../parts/blocks.js';
import { institutionNameOf } from '../parts/names.js';
import type { Phrase } from '../words/words.js';

type Tab = Extract<Phrase, 'Description' | 'History' | 'Annotate' | 'Edit'>;

interface ObjectFrameProps {
  readonly object: ObjectJson;
  readonly tab: Tab;
  readonly head?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** The title in the reader's language, if it has one. */
function titleOf({ core: { title = [] }, localId }: ObjectJson, language: string): { value: string; lang?: string } {
  const main = title.filter(({ qualifier }) => qualifier === title[0]?.qualifier);
  return main.find(({ lang }) => lang?.split('-')[0] === language) ?? title[0] ?? { value: localId };
}

/** What all the pages of one object share. */
export function ObjectFrame({ object, tab, head, children }: ObjectFrameProps): VNode {
  const { t, viewer, registry } = useVisit();
  const { id, institution, localId, core, withdrawn, restriction } = object;
  const title = titleOf(object, t.language);
  const offered: readonly (readonly [Tab, path: string, isOffered: boolean])[] = [
    ['Description', '', !withdrawn],
    ['History', '/history', true],
    ['Annotate', '/annotate', !withdrawn && viewer?.role !== 'archivist'],
    ['Edit', '/edit', !withdrawn && !!viewer && writesFor(viewer, institution)],
  ];
  const byline = [...(core.creator ?? []).slice(0, 3), ...(core.date ?? []).slice(0, 1)].map(({ value }) => value);
  return (
    <Page title={tab === 'Description' ? title.value : `${t(tab)} · ${title.value}`} head={head}>
      <header class="object-heading">
        <p class="eyebrow">
          <a href={searchFor('institution', institution)}>{institutionNameOf(registry, institution)}</a> · {localId}{' '}
          {withdrawn && <Badge word="withdrawn" />} {restriction && <Badge word="restricted" />}
        </p>
        <h1 lang={title.lang} dir="auto" class={title.value.length > 120 ? 'long' : undefined}>
          {title.value}
        </h1>
        {byline.length > 0 && <p class="lead">{byline.join(' · ')}</p>}
      </header>
      <Tabs
        label={t('This object')}
        tabs={offered.flatMap(([name, path, isOffered]) =>
          isOffered ? [[`/objects/${id}${path}`, t(name), name === tab] as const] : [],
        )}
      />
      {children}
    </Page>
  );
}
