import { hashDiffOf, type JsonObject } from '../json.js';
import { Refusal } from '../refusal.js';
import type { RegistryEvent, VersionName } from './events.js';
import { isActive, type RegisteredFormat, type Registry } from './state.js';

/** A schema is the next version under its name unless the newest has it and is active, even if an older one had it. */
export function registerFormat(
  registry: Registry,
  { name, schema, notes }: { name: string; schema: JsonObject; notes?: string },
): RegistryEvent[] {
  const newest = registry.formats.get(name)?.at(-1);
  const hashDiff = hashDiffOf(schema);
  if (newest && isActive(newest) && hashDiff === newest.hashDiff) return amendFormat(registry, { ...newest, notes });

  const version = (newest?.version ?? 0) + 1;
  const registered: RegistryEvent = { type: 'FormatRegistered', data: { name, version, schema, hashDiff } };
  return notes ? [registered, { type: 'FormatNoted', data: { name, version, notes } }] : [registered];
}

/** What is left out stays as it is. */
export function amendFormat(
  registry: Registry,
  { name, version, active, notes }: VersionName & { active?: boolean; notes?: string },
): RegistryEvent[] {
  const current = versionOf(registry, name, version);
  const events: RegistryEvent[] = [];
  if (notes !== undefined && notes !== (current.notes ?? ''))
    events.push({ type: 'FormatNoted', data: { name, version, notes } });
  if (active !== undefined && active !== isActive(current)) {
    events.push({ type: active ? 'FormatReactivated' : 'FormatDeactivated', data: { name, version } });
  }
  return events;
}

/** Without a number, the newest. */
export function versionOf(registry: Registry, name: string, version?: number): RegisteredFormat {
  const found = registry.formats.get(name)?.findLast((each) => each.version === (version ?? each.version));
  if (!found) throw new Refusal('not-found', 'There is no such format, or no such version of it.');
  return found;
}
