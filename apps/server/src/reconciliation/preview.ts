import type { PublicEntity } from '#libs/access';
import { entityIriOf, labelOf, preferenceOf, type Registry } from '#libs/vault';
import { escapeAttribute, escapeText } from '#libs/xml';
import { typeOf } from './manifest.js';

export const PREVIEW_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A page for the small frame in which OpenRefine shows a candidate. */
export function previewOf({ id, scheme, description, deprecation }: PublicEntity, registry: Registry): string {
  const label = escapeText(labelOf(description, preferenceOf(registry)));
  const facts = [typeOf(description.class).name, description.dating?.value, scheme, deprecation && 'deprecated'];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${label}</title>
<body style="margin: 8px; font: 14px sans-serif">
<a href="${escapeAttribute(entityIriOf(registry.baseUrl, id))}" target="_blank">${label}</a>
<div>${escapeText(facts.filter(Boolean).join(' · '))}</div>
<p>${escapeText(description.characterisation ?? '')}</p>
</body>
</html>
`;
}
