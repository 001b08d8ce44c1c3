import type { VNode } from 'preact';
import type { FileJson } from '../../files/representation.js';
import type { ObjectJson } from '../../objects/representations.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Section } from '../parts/blocks.js';
import type { Words } from '../words/words.js';

const MOST_FILES = 60;
const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

/** A page loads only from the address by which it was reached, and that need not be the base URL. */
const pathOf = (url: string): string => url.slice(url.lastIndexOf('/v1/objects/'));

function sizeOf(bytes: number, { language }: Words): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), UNITS.length - 1);
  return new Intl.NumberFormat(language, { style: 'unit', unit: UNITS[power], maximumSignificantDigits: 3 }).format(
    bytes / 1000 ** power,
  );
}

export const pictureOf = ({ files }: ObjectJson): FileJson | undefined =>
  files.find(({ preview, use }) => preview && use === 'data') ?? files.find(({ preview }) => preview);

export function Picture({ object }: { object: ObjectJson }): VNode | undefined {
  const { t } = useVisit();
  const { preview, name, width, height } = pictureOf(object) ?? {};
  if (!preview) return undefined;
  return (
    <a class="picture" href={pathOf(preview)}>
      <img src={pathOf(preview)} alt={t('A preview of {name}', { name })} width={width} height={height} />
    </a>
  );
}

export function Files({ files }: { files: readonly FileJson[] }): VNode | false {
  const visit = useVisit();
  const { t } = visit;
  const shown = visit.parameter('files') === 'all' ? files : files.slice(0, MOST_FILES);
  const more = shown.length < files.length && <a href={visit.urlWith({ files: 'all' })}>{t('See all')}</a>;
  return (
    files.length > 0 && (
      <Section title={t('Files')} aside={more}>
        <ul class="files">
          {shown.map(({ name, url, link, thumbnail, format, size, sidecar, damage }) => (
            <li>
              {thumbnail ? (
                <img src={pathOf(thumbnail)} alt="" loading="lazy" />
              ) : (
                <span class="kind" aria-hidden="true">
                  {/\.(\w{1,4})$/.exec(name)?.[1]}
                </span>
              )}
              <div>
                <a href={pathOf(url)} rel={link && 'nofollow noreferrer'}>
                  {name}
                </a>{' '}
                {damage && <Badge word="damaged" />}
                <p class="quiet small">
                  {[format?.name ?? format?.mediaType, size && sizeOf(size, t), link && t('kept at the institution')]
                    .filter(Boolean)
                    .join(' · ')}
                  {sidecar && (
                    <>
                      {' '}
                      · <a href={pathOf(sidecar)}>{t('metadata')}</a>
                    </>
                  )}
                </p>
              </div>
            </li>
          ))}
        </ul>
      </Section>
    )
  );
}
