import { hubIdOf } from '#libs/vault';

export const institutionIriOf = (baseUrl: string, code: string): string =>
  `${baseUrl}/id/institution/${code.toLowerCase()}`;

/** By a UUID, since a dataset may have a name, such as "..", that no path can hold. */
export const datasetIriOf = (baseUrl: string, code: string, dataset: string): string =>
  `${baseUrl}/id/dataset/${hubIdOf('dataset', code, dataset)}`;

export const catalogueIriOf = (baseUrl: string): string => `${baseUrl}/dumps`;

/** What a dump holds, as its files' paths have it. */
export const DUMP_OF_ALL = 'all';
export const DUMP_OF_VOCABULARIES = 'vocabularies';
export const dumpOfInstitution = (code: string): string => `institution/${code.toLowerCase()}`;
export const dumpOfScheme = (name: string): string => `vocabulary/${name.toLowerCase()}`;
export const dumpIriOf = (baseUrl: string, dump: string): string => `${catalogueIriOf(baseUrl)}#${dump}`;

export const vocabulariesIriOf = (baseUrl: string): string => `${baseUrl}/id/vocabulary`;

/** The IRI of what a fragment or a hub's graph is a part of, or else the IRI itself. */
export const wholeOf = (iri: string): string => iri.replace(/#.*|(?<=\/id\/(?:object|entity)\/[\w-]{36})\/.*/s, '');
