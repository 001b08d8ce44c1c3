import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** An IPv4 client of a server that listens on IPv6 counts as IPv4. */
const parsed = (address: string): Range[0] | undefined => (isIP(address) ? ipaddr.process(address) : undefined);

function rangeOf(text: string): Range | undefined {
  const [, address = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const start = parsed(address);
  const bits = start?.kind() === 'ipv4' ? 32 : 128;
  return start && Number(prefix ?? bits) <= bits ? [start, Number(prefix ?? bits)] : undefined;
}

/** Whether it is an IP address or a CIDR range. */
export const isNetwork = (text: string): boolean => !!rangeOf(text);

export function isWithin(address: string, networks: readonly string[]): boolean {
  const own = parsed(address);
  return networks.map(rangeOf).some((range) => !!range && own?.kind() === range[0].kind() && own.match(range));
}

/** Takes a list with commas. */
export function readNetworks(text: string): string[] {
  const networks = text.split(',').map((each) => each.trim());
  if (!networks.every(isNetwork)) throw new Error('must be IP addresses or ranges, such as 192.0.2.7,10.0.0.0/8');
  return networks;
}

export const isLoopback = (address: string): boolean => parsed(address)?.range() === 'loopback';
export const isPublicAddress = (address: string): boolean => parsed(address)?.range() === 'unicast';

/** A subscriber has one IPv4 address, or a whole /64. */
export function subscriberOf(address: string): string {
  const own = parsed(address);
  return own instanceof ipaddr.IPv6 ? own.parts.slice(0, 4).join(':') : (own?.toString() ?? address);
}
