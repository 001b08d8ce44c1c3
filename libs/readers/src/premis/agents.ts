import { withoutEmailAddresses } from '../email-addresses.js';
import type { PremisAgent, PremisEvent } from './entities.js';

/** Archivematica names a user by such pairs. */
const USER_FIELD = /\b(user_?name|first_name|last_name|user|operator)="([^"]*)"/gi;
const WITHHELD = '[name]';
const SHORTEST_NAME = 3;

/** The agents of one file. An act is public for good, so it names software and never a person. */
export class Agents {
  private readonly byId = new Map<string, PremisAgent>();
  private readonly personalNames = new Set<string>();
  private pattern?: RegExp;

  add(agent: PremisAgent): void {
    for (const id of agent.ids) this.byId.set(id, agent);
    if (agent.kind !== 'person') return;
    for (const name of [...agent.names.flatMap(formsOf), ...agent.ids]) {
      if (name.length >= SHORTEST_NAME && /\p{L}/u.test(name)) this.personalNames.add(name);
    }
    this.pattern = undefined;
  }

  softwareOf({ agents }: PremisEvent): string[] {
    return agents.flatMap(({ id, isSoftware }) => {
      const agent = this.byId.get(id);
      if (!agent) return isSoftware && id ? id : [];
      if (agent.kind !== 'software') return [];
      const [name = id] = agent.names;
      return id.startsWith(name) && !agent.version ? id : [name, agent.version ?? []].flat().join(' ');
    });
  }

  withoutPersons(text: string): string {
    const plain = withoutEmailAddresses(text).replace(USER_FIELD, `$1="${WITHHELD}"`);
    if (this.personalNames.size === 0) return plain;
    this.pattern ??= patternOf([...this.personalNames]);
    return plain.replace(this.pattern, WITHHELD);
  }
}

/** A name as it is written, and turned round if it is inverted. */
function formsOf(name: string): string[] {
  const fields = [...name.matchAll(USER_FIELD)].map(([, , value = '']) => value);
  return fields.length > 0 ? fields : [name, name.split(', ').slice(0, 2).reverse().join(' ')];
}

function patternOf(names: readonly string[]): RegExp {
  const escaped = names
    .toSorted((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  return new RegExp(`(?<![\\p{L}\\p{N}])(?:${escaped.join('|')})(?![\\p{L}\\p{N}])`, 'gu');
}
