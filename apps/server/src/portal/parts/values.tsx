import type { ComponentChildren, VNode } from 'preact';
import { fieldNameOf, type Shape } from '#libs/formats';
import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { isWebAddress, pageOfIri, searchFor } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Badge, type Fact, Facts } from './blocks.js';
import { labelOf } from './names.js';

const LONG_TEXT = 1500;

/** Users' addresses become links here and nowhere else. One that does not lead to the web stays text. */
export function Address({ to, children = to }: { to: string; children?: ComponentChildren }): VNode {
  const own = pageOfIri(to, useVisit().registry.baseUrl);
  if (own) return <a href={own}>{children}</a>;
  return isWebAddress(to) ? (
    <a href={to} rel="nofollow noreferrer ugc">
      {children}
    </a>
  ) : (
    <>{children}</>
  );
}

export function Text({ text, lang }: { text: string; lang?: string }): VNode {
  if (isWebAddress(text)) return <Address to={text} />;
  const whole = (
    <span class="text" lang={lang} dir="auto">
      {text}
    </span>
  );
  return text.length > LONG_TEXT ? (
    <details>
      <summary>{text.slice(0, 100)}…</summary>
      {whole}
    </details>
  ) : (
    whole
  );
}

interface Place {
  readonly shape: Shape;
  /** If it is given, the values of facets lead to a search. */
  readonly format?: string;
  readonly path?: readonly string[];
  /** Whether what the format does not declare is private too, as it is in a kept record. */
  readonly isKept?: boolean;
}

/** The properties in the order of the schema, under its titles, and after them any others. */
export function Body({ body, ...place }: { body: JsonObject } & Place): VNode {
  const { shape, path = [], isKept, format } = place;
  const names = [...new Set([...shape.names, ...Object.keys(body)])].filter((name) => Object.hasOwn(body, name));
  const facts = names.map((name): Fact => {
    const inner = shape.property(name);
    const isPrivate = inner.hints.private || (!!isKept && !inner.declared);
    return [
      <>
        {labelOf(name, inner)} {isPrivate && <Badge word="private" />}
      </>,
      <Value
        value={body[name] ?? null}
        shape={inner}
        path={[...path, name]}
        format={isPrivate ? undefined : format}
        isKept={isKept && !isPrivate && inner.names.size > 0}
      />,
    ];
  });
  return <Facts facts={facts} />;
}

function Value({ value, ...place }: { value: Json } & Place): VNode {
  const { t } = useVisit();
  const { shape, format, path = [] } = place;
  if (Array.isArray(value)) {
    const isBrief = value.every((item) => typeof item === 'string' && item.length < 40);
    return (
      <ul class={isBrief ? 'inline' : 'stack'}>
        {value.map((item) => (
          <li>
            <Value value={item} {...place} />
          </li>
        ))}
      </ul>
    );
  }
  if (isJsonObject(value)) {
    const { value: text, lang, iri, ...rest } = value;
    if (typeof text !== 'string') return <Body body={value} {...place} />;
    const shown = <Text text={text} lang={typeof lang === 'string' ? lang : undefined} />;
    return (
      <>
        {typeof iri === 'string' && !isWebAddress(text) ? <Address to={iri}>{shown}</Address> : shown}
        {Object.keys(rest).length > 0 && <Body body={rest} {...place} />}
      </>
    );
  }
  if (value === null) return <>–</>;
  const text = typeof value === 'boolean' ? t(value ? 'Yes' : 'No') : String(value);
  if (!format || shape.hints.facet !== true || isWebAddress(text) || text.length > 200) return <Text text={text} />;
  return <a href={searchFor(fieldNameOf(format, { path }), String(value))}>{text}</a>;
}
