import { expect } from 'vitest';
import {
  EMPTY_REGISTRY,
  evolveRegistry,
  type Fact,
  objectAfter,
  type ObjectEvent,
  type Registry,
  type RegistryEvent,
} from '#libs/vault';

export function factsOf<Event>(stream: string, events: Event[]) {
  const envelope = {
    stream,
    agent: 'author',
    source: 'api',
    time: '2025-01-01T00:00:00.000Z',
    software: 'test',
    hash: '',
  };
  return events.map(
    (event, revision) =>
      ({ ...envelope, id: `e${revision}`, revision, position: `${revision + 1}`, ...event }) as Fact<Event>,
  );
}

const registryAfter = (events: RegistryEvent[]): Registry =>
  factsOf('registry', events).reduce(evolveRegistry, EMPTY_REGISTRY);

function scenario<State, Event>(state: State) {
  return {
    when: <Command>(decide: (state: NonNullable<State>, command: Command) => Event[], command: Command) => {
      const decision = () => decide(state as NonNullable<State>, command);
      return {
        thenRecords: (...events: Event[]) => expect(decision()).toEqual(events),
        thenRefuses: (code: string) => expect(decision).toThrow(expect.objectContaining({ code })),
      };
    },
  };
}

export const given = (...events: ObjectEvent[]) =>
  scenario<ReturnType<typeof objectAfter>, ObjectEvent>(objectAfter(factsOf('object-1', events)));
export const givenRegistry = (...events: RegistryEvent[]) => scenario<Registry, RegistryEvent>(registryAfter(events));
