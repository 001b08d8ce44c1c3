/** A proxy that compresses answers makes their ETags weak, so a weak one counts too. */
export function matchesRevision(ifMatch: string, revision: number): boolean {
  const tags = ifMatch.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
  return tags.includes('*') || tags.includes(String(revision));
}
