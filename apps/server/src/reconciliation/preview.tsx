import { renderToString } from 'preact-render-to-string';
import type { PublicEntity } from '#libs/access';
import { entityIriOf, labelOf, preferenceOf, type Registry } from '#libs/vault';
import { typeOf } from './manifest.js';

export const PREVIEW_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A page for the small frame in which OpenRefine shows a candidate. */
export function previewOf({ id, scheme, description, deprecation }: PublicEntity, registry: Registry): string {
  const label = labelOf(description, preferenceOf(registry));
  const facts = [typeOf(description.class).name, description.dating?.value, scheme, deprecation && 'deprecated'];
  return `<!doctype html>${renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>{label}</title>
      </head>
      <body style="margin: 8px; font: 14px sans-serif">
        <a href={entityIriOf(registry.baseUrl, id)} target="_blank">
          {label}
        </a>
        <div>{facts.filter(Boolean).join(' · ')}</div>
        <p>{description.characterisation}</p>
      </body>
    </html>,
  )}`;
}
