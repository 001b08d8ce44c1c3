import type { VNode } from 'preact';
import { EVENT_TYPES, type EventType } from '#libs/preservation-terms';
import type { PremisEvent } from '#projections/premis';
import { useVisit } from '../frame/visit.js';
import { Badge, Time } from '../parts/blocks.js';
import { Filter, type Option } from '../parts/form.js';
import { AgentName } from '../parts/names.js';
import { capitalised, type Words } from '../words/words.js';

export const OUTCOMES = ['success', 'warning', 'fail'];

export const optionsOfTypes = (t: Words, types: readonly EventType[] = EVENT_TYPES): Option[] =>
  types
    .map(({ code, label }): Option => [code, capitalised(t.term(label))])
    .sort((a, b) => a[1].localeCompare(b[1], t.language));

/** Named as the API's filters are. */
export function EventFilters({ types, agents }: { types?: readonly EventType[]; agents: readonly Option[] }): VNode {
  const { t } = useVisit();
  const any: Option = ['', t('Any')];
  return (
    <>
      <Filter name="type" label={t('Type')} options={[any, ...optionsOfTypes(t, types)]} />
      <Filter
        name="outcome"
        label={t('Outcome')}
        options={[any, ...OUTCOMES.map((each): Option => [each, t.term(each)])]}
      />
      {agents.length > 0 && <Filter name="agent" label={t('Agent')} options={[any, ...agents]} />}
      <Filter name="from" label={t('From')} type="date" />
      <Filter name="to" label={t('To')} type="date" />
      <button>{t('Filter')}</button>
    </>
  );
}

/** As a commit is known by the start of its hash. */
const withShortIds = (text: string): (VNode | string)[] =>
  text
    .split(/([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})/)
    .map((piece, index) => (index % 2 ? <code title={piece}>{piece.slice(0, 8)}</code> : piece));

export function Timeline({
  events,
  linksOf,
}: {
  events: readonly PremisEvent[];
  linksOf: (event: PremisEvent) => VNode | false | undefined;
}): VNode {
  const { t } = useVisit();
  return (
    <ol class="timeline">
      {events.map((event) => {
        const { type, dateTime, outcome, detail, outcomeDetail, agent, institution, posted, recordedAt, file } = event;
        return (
          <li class={outcome}>
            <div>
              <p>
                <strong>{capitalised(t.term(type.label))}</strong> {outcome !== 'success' && <Badge word={outcome} />}{' '}
                {posted && <Badge word="reported" />} {file?.name && <code>{file.name}</code>}
              </p>
              {[detail, outcomeDetail].map(
                (text) =>
                  text && (
                    <p class="text" lang={posted ? undefined : 'en'}>
                      {withShortIds(text)}
                    </p>
                  ),
              )}
              <p class="quiet small">
                <AgentName id={agent} institution={institution} /> · <Time of={dateTime} />
                {posted && (
                  <>
                    {' '}
                    · {t('recorded')} <Time of={recordedAt} />
                  </>
                )}
              </p>
            </div>
            <div class="actions">{linksOf(event)}</div>
          </li>
        );
      })}
    </ol>
  );
}
