import { mended } from '../vetting.js';

const MOST_LISTED = 40;

export const quoted = (text: string): string => `"${mended(text.length > 80 ? `${text.slice(0, 80)}…` : text)}"`;

export function listed(texts: readonly string[]): string {
  return texts.slice(0, MOST_LISTED).map(quoted).join(', ') + (texts.length > MOST_LISTED ? ' and more' : '');
}
