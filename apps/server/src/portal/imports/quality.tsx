import type { VNode } from 'preact';
import { CORE_FIELDS, objectIdOf, type Quality, type TalliedTexts } from '#libs/vault';
import { ConsolePage } from '../frame/console-page.js';
import { useVisit } from '../frame/visit.js';
import { Bars, Empty, Figures } from '../parts/blocks.js';
import { Filter } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { capitalised } from '../words/words.js';

const MOST_BARS = 10;

export function QualityPage({ institution, quality }: { institution?: string; quality?: Quality }): VNode {
  const visit = useVisit();
  const { t } = visit;
  return (
    <ConsolePage title={t('Quality')}>
      <form class="filters">
        <Filter name="institution" label={t('Institution')} options={institutionOptions(visit, 'read')} />
        <button>{t('Measure')}</button>
      </form>
      {quality?.records ? (
        <QualityCharts quality={quality} institution={institution} />
      ) : (
        <Empty title={t(quality ? 'It has no objects yet' : 'Choose an institution')} />
      )}
    </ConsolePage>
  );
}

/** @param institution if the objects exist, so that the examples can lead to them */
export function QualityCharts({ quality, institution }: { quality: Quality; institution?: string }): VNode {
  const { t } = useVisit();
  const { records, completeness, unreadableDates, unknownTypes, likelyDuplicates } = quality;
  // Never rounded up to the whole, for "100%" must mean that none is missing.
  const shareOf = (count: number): string => `${t.number(Math.floor((1000 * count) / records) / 10)}%`;
  const linkTo = (localId: string, text: string): VNode =>
    institution ? <a href={`/objects/${objectIdOf(institution, localId)}`}>{text}</a> : <>{text}</>;
  const chartOf = (title: string, bars: Parameters<typeof Bars>[0]['bars']): VNode => (
    <div>
      <h3>{title}</h3>
      {bars.length > 0 ? <Bars bars={bars.slice(0, MOST_BARS)} /> : <p class="quiet">{t('None were found.')}</p>}
    </div>
  );
  const barsOf = ({ examples }: TalliedTexts): [VNode, number][] =>
    examples.map(({ text, count, localId }) => [linkTo(localId, text), count]);
  const [dates, types, duplicates] = [
    t('Dates that cannot be read'),
    t('Types without a class'),
    t('Likely duplicates'),
  ];
  return (
    <>
      <Figures
        figures={[
          [t('Records'), records],
          [dates, unreadableDates.count],
          [types, unknownTypes.count],
          [duplicates, likelyDuplicates.count],
        ]}
      />
      <div class="columns wide">
        <div>
          <h3>{t('Records that have each field')}</h3>
          <Bars
            most={records}
            bars={CORE_FIELDS.map((field) => [
              capitalised(t.term(field)),
              completeness[field],
              shareOf(completeness[field]),
            ])}
          />
        </div>
        <div class="fields">
          {chartOf(dates, barsOf(unreadableDates))}
          {chartOf(types, barsOf(unknownTypes))}
          {chartOf(
            duplicates,
            likelyDuplicates.examples
              .toSorted((a, b) => b.localIds.length - a.localIds.length)
              .map(({ title, localIds }) => [linkTo(localIds[0] ?? '', title), localIds.length]),
          )}
        </div>
      </div>
    </>
  );
}
