// What enrichments and aggregations have in common: who may see and steer them, and how their parts are checked.
import { isInsiderOf, isStaffOf } from '#libs/access';
import { strictValidator } from '#libs/formats';
import { faultsOfFields, type Listed, type ListedTask, type Proposers } from '#libs/proposers';
import {
  type Agent,
  type DefinitionKind,
  type Fault,
  faultsUnder,
  findInstitution,
  noSuchDefinition,
  Refusal,
  type Registry,
} from '#libs/vault';
import { Allow } from '../http/authentication.js';
import { InstitutionCode } from '../http/fields.js';

export const Definers = (): MethodDecorator => Allow('admin', 'curator');

export const Whose = (): PropertyDecorator =>
  InstitutionCode({
    optional: true,
    description: "Whose objects are given the proposals. By default a curator's own, and for an admin everybody's.",
  });

export const institutionMeant = (agent: Agent, named?: string): string | undefined =>
  named ?? (agent.role === 'admin' ? undefined : agent.institution);

export function mustSteer(agent: Agent, institution?: string): void {
  if (agent.role === 'admin' || (institution && agent.role === 'curator' && isStaffOf(agent, institution))) return;
  throw new Refusal(
    'forbidden',
    institution
      ? `Only an admin or a curator of ${institution} may decide what is proposed for its objects.`
      : "Only an admin may decide what is proposed for everybody's objects.",
  );
}

/** Staff see the definitions that reach their own objects. */
export const sees = (agent: Agent, { institution }: Listed): boolean => !institution || isInsiderOf(agent, institution);

export async function taskNamed(proposers: Proposers, kind: DefinitionKind, name: string): Promise<ListedTask> {
  const task = (await proposers.listed(kind)).find(({ definition }) => definition.name === name);
  if (!task) throw noSuchDefinition(kind, name);
  return task;
}

/** For a list of different names, which `check` is then given. */
export function namesValidator(
  maxItems: number,
  items: object = { type: 'string', minLength: 1, maxLength: 1000 },
): (list: unknown, check?: (names: readonly string[]) => Fault[]) => Fault[] {
  const faultsOfShape = strictValidator({
    type: 'array',
    minItems: 1,
    maxItems,
    uniqueItems: true,
    items: { ...items },
  });
  return (list, check = () => []) => {
    if (list === undefined) return [];
    const faults = faultsOfShape(list);
    return faults.length > 0 ? faults : check(list as string[]);
  };
}

export function faultsOfScope(
  registry: Registry,
  { institution, fields }: { institution?: string; fields?: unknown },
  faultsOfNames: ReturnType<typeof namesValidator>,
): Fault[] {
  const isUnknown = institution !== undefined && !findInstitution(registry, institution);
  return [
    ...(isUnknown ? [{ pointer: '/institution', detail: `names "${institution}", which is not registered` }] : []),
    ...faultsUnder(
      '/fields',
      faultsOfNames(fields, (names) => faultsOfFields(registry, names)),
    ),
  ];
}
