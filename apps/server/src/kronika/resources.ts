import { Injectable } from '@nestjs/common';
import { validate as isUuid } from 'uuid';
import { isKnownTo, mustWriteFor, writesFor } from '#libs/access';
import { Vault } from '#libs/streams';
import { findInstitution, type HeritageObject, objectIdOf, Refusal, type Registry } from '#libs/vault';
import type { Caller, Visitor } from '../http/authentication.js';

export interface DataSet {
  readonly institution: string;
  readonly dataset: string;
}

/** An institution's code names its default dataset, and `CODE/name` any of its others. So does a name alone. */
function dataSetsNamed(registry: Registry, dataSetId: string): DataSet[] {
  const [, code = '', name] = /^([^/]*)(?:\/(.*))?$/s.exec(dataSetId.normalize('NFC')) ?? [];
  const owner = findInstitution(registry, code);
  const [holders, dataset] = owner?.datasets.has(name ?? owner.code)
    ? [[owner], name ?? owner.code]
    : [[...registry.institutions.values()], dataSetId.normalize('NFC')];
  const found = holders
    .filter(({ datasets }) => datasets.has(dataset))
    .map(({ code: institution }) => ({ institution, dataset }));
  if (found.length === 0) throw new Refusal('not-found', `There is no dataset "${dataSetId}".`);
  return found;
}

function onlyOne<Found extends DataSet>([first, second]: readonly Found[]): Found | undefined {
  if (!first || !second) return first;
  throw new Refusal(
    'wrong-state',
    `Several institutions have a dataset "${first.dataset}". Name one, as in ${encodeURIComponent(`${first.institution}/${first.dataset}`)}.`,
  );
}

export function isNamedBy(registry: Registry, dataSetId: string, { institution, dataset }: Partial<DataSet>): boolean {
  return dataSetsNamed(registry, dataSetId).some(
    (each) => each.institution === institution && each.dataset === dataset,
  );
}

export function dataSetToWrite({ agent, registry }: Caller, dataSetId: string): DataSet {
  const named = dataSetsNamed(registry, dataSetId);
  const dataSet = onlyOne(named.filter(({ institution }) => writesFor(agent, institution))) ?? (named[0] as DataSet);
  mustWriteFor(agent, dataSet.institution);
  return dataSet;
}

/** Finds objects by the standard's names for them. */
@Injectable()
export class Resources {
  constructor(private readonly vault: Vault) {}

  async idOf({ viewer, registry }: Visitor, dataSetId: string, resourceId: string): Promise<string> {
    const found: HeritageObject[] = [];
    for (const { institution, dataset } of dataSetsNamed(registry, dataSetId)) {
      const object = await this.find(institution, resourceId);
      if (object?.dataset === dataset && isKnownTo(viewer, object)) found.push(object);
    }
    const object = onlyOne(found);
    if (!object) throw new Refusal('not-found', `The dataset "${dataSetId}" has no such resource.`);
    return object.id;
  }

  /** A local ID that looks like a UUID comes first. */
  async find(institution: string, resourceId: string): Promise<HeritageObject | undefined> {
    const { objects } = this.vault;
    const object =
      (await objects.load(objectIdOf(institution, resourceId))) ??
      (isUuid(resourceId) ? await objects.load(resourceId.toLowerCase()) : undefined);
    return object?.institution === institution ? object : undefined;
  }
}
