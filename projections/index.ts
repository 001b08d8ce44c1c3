import type { Projection } from '#libs/projector';
import { oaiProjection } from '#projections/oai';
import { premisProjection } from '#projections/premis';
import { rdfProjection } from '#projections/rdf';
import { reviewProjection } from '#projections/review';
import { searchProjection } from '#projections/search';
import { vaultProjection } from '#projections/vault';

export const PROJECTIONS: readonly Projection[] = [
  vaultProjection,
  searchProjection,
  rdfProjection,
  premisProjection,
  oaiProjection,
  reviewProjection,
];
