// One plain page for any resource. It runs no script and loads nothing.
import { hash } from 'node:crypto';
import type { Quad, Term } from 'n3';
import type { ComponentChildren, JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { type Description, named, OWN_PREFIXES, wholeOf } from '#projections/rdf';

const STYLE = `:root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:60rem;margin:auto;padding:1rem;overflow-wrap:anywhere}dt{font-weight:600;margin-top:.5rem}dd{white-space:pre-line}section{border-top:1px solid;margin-top:1.5rem}`;
export const PAGE_POLICY = `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

const NAMING = (['rdfs:label', 'skos:prefLabel', 'dcterms:title', 'foaf:name'] as const).map(
  (name) => named(name).value,
);

const HIDDEN_LABEL = named('skos:hiddenLabel');

export interface PageLinks {
  readonly syntaxes: readonly { readonly name: string; readonly mediaType: string; readonly url: string }[];
  readonly next?: string;
}

export class Page {
  private readonly labels = new Map<string, Term>();

  constructor(
    private readonly description: Description,
    private readonly links: PageLinks,
  ) {
    // The first label of a node is the one that stays.
    for (const { subject, predicate, object } of [...description.quads, ...(description.labels ?? [])].reverse())
      if (object.termType === 'Literal' && NAMING.includes(predicate.value)) this.labels.set(subject.value, object);
  }

  get markup(): string {
    const { iri, quads, references = [] } = this.description;
    const { syntaxes, next } = this.links;
    const subjects = grouped(
      quads.filter(({ predicate }) => !predicate.equals(HIDDEN_LABEL)),
      ({ subject }) => subject.value,
    );
    const others = [...subjects].filter(([subject]) => subject !== iri);
    return `<!doctype html>${renderToString(
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{this.labels.get(iri)?.value ?? iri}</title>
          {syntaxes.map(({ mediaType, url }) => (
            <link rel="alternate" type={mediaType} href={url} />
          ))}
          <style>{STYLE}</style>
        </head>
        <body>
          <main>
            <h1>{this.nameOf(iri)}</h1>
            <p>
              <code>{iri}</code>
            </p>
            {this.list(subjects.get(iri) ?? [], 'object')}
            {others.map(([subject, statements]) => this.section(subject, statements))}
            {references.length > 0 && (
              <section>
                <h2>What refers to it</h2>
                {this.list(references, 'subject')}
              </section>
            )}
            {next && (
              <nav aria-label="Pages">
                <a rel="next" href={next}>
                  Next page
                </a>
              </nav>
            )}
          </main>
          <footer>
            <p>
              As data:
              {syntaxes.map(({ name, url }, index) => (
                <>
                  {index > 0 && ','} <a href={url}>{name}</a>
                </>
              ))}
            </p>
          </footer>
        </body>
      </html>,
    )}`;
  }

  /** A node that is a fragment of this page can be jumped to. */
  private section(subject: string, statements: readonly Quad[]): JSX.Element {
    const fragment = subject.startsWith(`${this.description.iri}#`) ? subject.slice(subject.indexOf('#') + 1) : '';
    return (
      <section id={fragment || undefined}>
        <h2>{this.link(subject)}</h2>
        {this.list(statements, 'object')}
      </section>
    );
  }

  private list(statements: readonly Quad[], end: 'subject' | 'object'): ComponentChildren {
    const entries = [...grouped(statements, ({ predicate }) => predicate.value)].map(([predicate, quads]) => {
      const values = new Map(quads.map((quad) => [quad[end].id, quad[end]]));
      return (
        <>
          <dt>{this.link(predicate)}</dt>
          {[...values.values()].map((term) => (
            <dd>{this.value(term)}</dd>
          ))}
        </>
      );
    });
    return entries.length > 0 && <dl>{entries}</dl>;
  }

  private value(term: Term): ComponentChildren {
    if (term.termType !== 'Literal') return this.link(term.value);
    return term.language ? <span lang={term.language}>{term.value}</span> : term.value;
  }

  private link(iri: string): ComponentChildren {
    const name = this.nameOf(iri);
    return /^https?:\/\//i.test(iri) ? <a href={iri}>{name}</a> : name;
  }

  /** A node without a label goes by that of the object which it is a part of, or by its IRI. */
  private nameOf(iri: string): ComponentChildren {
    const own = this.labels.get(iri);
    if (own) return this.value(own);
    const whole = wholeOf(iri);
    const label = this.labels.get(whole);
    if (label)
      return (
        <>
          {this.value(label)} ({iri.slice(whole.length + 1)})
        </>
      );
    const known = Object.entries(OWN_PREFIXES).find(([, namespace]) => iri.startsWith(namespace));
    return known ? `${known[0]}:${iri.slice(known[1].length)}` : iri;
  }
}

function grouped(quads: readonly Quad[], keyOf: (quad: Quad) => string): Map<string, Quad[]> {
  const groups = new Map<string, Quad[]>();
  for (const quad of quads) {
    const group = groups.get(keyOf(quad));
    if (group) group.push(quad);
    else groups.set(keyOf(quad), [quad]);
  }
  return groups;
}
