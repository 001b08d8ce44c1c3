/**
 * The entity that stands for this one after any mergers. Two mergers at once can close a ring, since each changes one
 * stream. Then the lowest ID in the ring stands for all.
 */
export async function survivorOf(id: string, mergedInto: (id: string) => Promise<string | undefined>): Promise<string> {
  const chain = [id];
  for (let next = await mergedInto(id); next; next = await mergedInto(next)) {
    if (chain.includes(next)) return chain.slice(chain.indexOf(next)).sort()[0] ?? next;
    chain.push(next);
  }
  return chain.at(-1) ?? id;
}
