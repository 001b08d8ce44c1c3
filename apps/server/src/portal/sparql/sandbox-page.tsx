import { readdirSync, readFileSync } from 'node:fs';
import type { VNode } from 'preact';
import { shippedFile } from '#libs/release';
import type { SparqlResult } from '#projections/rdf';
import { Page } from '../frame/page.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Empty, Table } from '../parts/blocks.js';
import { Filter } from '../parts/form.js';
import { Address, Text } from '../parts/values.js';

const [MOST_ROWS, MOST_BYTES] = [500, 4 * 2 ** 20];
const MOST_CHARACTERS = 100_000;

const FOLDER = shippedFile('examples', 'sparql');
/** Each begins with its question, as a comment. */
const EXAMPLES = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'));

interface Solutions {
  readonly head: { readonly vars?: readonly string[] };
  readonly boolean?: boolean;
  readonly results?: {
    readonly bindings: readonly Readonly<Record<string, { type: string; value: string; 'xml:lang'?: string }>>[];
  };
}

export function SandboxPage({ result }: { result?: SparqlResult }): VNode {
  const { t } = useVisit();
  return (
    <Page title="SPARQL">
      <h1>{t('Ask the graph')}</h1>
      <p class="lead">{t('All public objects are in one CIDOC CRM graph. The usual prefixes are known.')}</p>
      <div class="sandbox">
        <div>
          <form class="fields">
            <Filter name="query" label={t('Query')} rows={16} class="code" value={EXAMPLES[0]} required />
            <p>
              <button class="primary">{t('Run the query')}</button>
            </p>
          </form>
        </div>
        <section aria-label={t('Results')}>
          {result ? <Result result={result} /> : <Empty title={t('The results will stand here')} />}
        </section>
        <div>
          <h2>{t('Examples')}</h2>
          <ul class="stack">
            {EXAMPLES.map((query) => (
              <li>
                <a href={urlOf('/query', { query })} rel="nofollow">
                  {t.term(/^# (.*)/.exec(query)?.[1] ?? '')}
                </a>
              </li>
            ))}
          </ul>
        </div>
      </div>
    </Page>
  );
}

function Result({ result: { mediaType, body, cutAt } }: { result: SparqlResult }): VNode {
  const visit = useVisit();
  const [{ t }, isGraph] = [visit, mediaType === 'text/turtle'];
  const download = (
    <a href={urlOf('/sparql', { query: visit.parameter('query'), spreadsheet: !isGraph || undefined })}>
      {t('Download')}
    </a>
  );
  if (body.length > MOST_BYTES) return <Empty title={t('The results are too large to show')}>{download}</Empty>;
  if (isGraph)
    return (
      <>
        <p>{download}</p>
        <pre tabindex={0}>
          {body.toString().slice(0, MOST_CHARACTERS)}
          {body.length > MOST_CHARACTERS && '…'}
        </pre>
      </>
    );

  const {
    head: { vars = [] },
    boolean,
    results,
  } = JSON.parse(body.toString()) as Solutions;
  if (!results) return <Empty title={t(boolean ? 'Yes' : 'No')} />;
  if (results.bindings.length === 0) return <Empty title={t('Nothing was found')} />;
  const rows = results.bindings.slice(0, MOST_ROWS).map((solution) =>
    vars.map((name) => {
      const term = Object.hasOwn(solution, name) ? solution[name] : undefined;
      return (
        term && (term.type === 'uri' ? <Address to={term.value} /> : <Text text={term.value} lang={term['xml:lang']} />)
      );
    }),
  );
  return (
    <>
      <p>
        <strong>
          {t.count(results.bindings.length, '{n} rows')}
          {cutAt && '+'}
        </strong>{' '}
        · {download}
        {rows.length < results.bindings.length && (
          <span class="quiet"> · {t('The first {n} are shown.', { n: rows.length })}</span>
        )}
      </p>
      <Table label={t('Solutions')} columns={vars} rows={rows} />
    </>
  );
}
