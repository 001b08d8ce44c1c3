import { findInstitution, Refusal } from '#libs/vault';
import type { Criteria, Viewpoint } from '#projections/search';
import { Switch, Text, Texts, Uuid, Whole } from '../http/fields.js';
import { LabelledListParameters } from './viewpoint.js';

export const FARTHEST_YEAR = 2_000_000_000;

/** Which objects a search is about. */
export class CriteriaParameters extends LabelledListParameters {
  @Text({
    optional: true,
    mayBeBlank: true,
    description: 'Words in any form, `"a phrase"`, `part*`, `this OR that`, `-without` and `field:word`.',
    example: 'port',
  })
  q?: string;

  @Texts(/^[^:]+:/, '<facet>:<value>', {
    description:
      '`<facet>:<value>`, or for a range facet `<facet>:<from>..<to>`. Values of one facet are alternatives; different facets must all match.',
  })
  filter: string[] = [];

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The first year that an object's dates may overlap." })
  from?: number;

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The last year that an object's dates may overlap." })
  to?: number;

  @Uuid({ optional: true, description: 'The ID of an object, to find more like it.' })
  like?: string;

  @Switch({ description: "False seeks only the words typed: no concept's other labels, and no entity's names." })
  expand = true;
}

export function refuseIfReversed(from = -Infinity, to = Infinity): void {
  if (from > to) throw new Refusal('invalid-parameter', 'from must not be later than to.');
}

export function criteriaOf(
  { q, filter, from, to, like, expand, minPosition }: CriteriaParameters,
  viewpoint: Viewpoint,
): Criteria {
  refuseIfReversed(from, to);
  const filters = filter.map((text) => {
    const [facet, value] = [text.slice(0, text.indexOf(':')), text.slice(text.indexOf(':') + 1)];
    return { facet, value: (facet === 'institution' && findInstitution(viewpoint.registry, value)?.code) || value };
  });
  return { q, filters, from, to, like, expand, viewpoint, minPosition };
}
