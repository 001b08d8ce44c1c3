import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import type { ImportWindow, Registry } from './state.js';

export type WindowState = 'scheduled' | 'open' | 'over' | 'closed';

export function windowStateAt({ closedAt, from, until }: ImportWindow, time: string): WindowState {
  if (closedAt) return 'closed';
  return time < from ? 'scheduled' : time > until ? 'over' : 'open';
}

export function windowOf({ windows }: Registry, id: string): ImportWindow {
  const window = windows.get(id);
  if (!window) throw new Refusal('not-found', 'There is no such import window.');
  return window;
}

export function closeWindow(registry: Registry, id: string): RegistryEvent[] {
  return windowOf(registry, id).closedAt ? [] : [{ type: 'ImportWindowClosed', data: { id } }];
}
