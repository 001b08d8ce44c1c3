import type { FileHandle } from 'node:fs/promises';
import { FirstSeen } from '#libs/first-seen';
import type { Originals } from '#libs/originals';
import type { Vault } from '#libs/streams';
import type { HeritageObject, ImportRun, Supplied } from '#libs/vault';
import { hubKeyOf, hubsDeletedBy } from './hub-keys.js';
import { deliveredAtOf, fileOf } from './order.js';
import type { Remark } from './report.js';
import { overlap, type RunIndex, type Scope } from './run-index.js';

interface Around {
  readonly vault: Vault;
  readonly originals: Originals;
  readonly index: RunIndex;
}

/** The files that have come for an institution or a scheme since one that is being redone, which must not be overwritten by it. */
export class LaterRuns {
  private constructor(
    private readonly ids: ReadonlySet<string>,
    private readonly deleted: FirstSeen,
  ) {}

  static async since(deliveredAt: string, scope: Scope, scratch: FileHandle, around: Around): Promise<LaterRuns> {
    const { vault, originals, index } = around;
    const runs = new Map<string, ImportRun>();
    for (const id of await index.idsOf((other) => overlap(scope, other))) {
      const run = await vault.imports.glance(id);
      if (run?.result && !run.undoes && deliveredAtOf(run) > deliveredAt) runs.set(id, run);
    }

    // The deletion of an object that was not there, or was withdrawn already, has left no event. Only its file tells.
    const deleting = [...runs].filter(([, { deletions, trail }]) => deletions && trail.at(-1)?.status !== 'undone');
    const deleted = new FirstSeen(
      scratch,
      deleting.reduce((sum, [, { deletions = 0 }]) => sum + 2 * deletions, 0),
    );
    for (const [id, run] of deleting) {
      if (!(await originals.has(run.original)) || (await vault.isRedacted(run.original.sha256))) continue;
      const content = { source: () => originals.read(run.original), bytes: run.original.bytes };
      for await (const entry of fileOf(content, run, await vault.registry(), originals).entries())
        for (const hub of hubsDeletedBy(entry)) deleted.meet(hubKeyOf(hub, entry.deleted ?? ''), id);
    }
    return new LaterRuns(new Set(runs.keys()), deleted);
  }

  /** One that has spoken of the object, if any has. */
  about(localId: string, object: HeritageObject | undefined, format = ''): string | undefined {
    const spoken = [...(object?.supply.runs ?? []), object?.supply.deliveries.get(format)?.by ?? ''];
    return spoken.find((id) => this.ids.has(id)) ?? this.deleted.meet(hubKeyOf('object', localId));
  }

  /** Likewise of an entity, which a deletion may name by any of these IDs. */
  aboutEntity(ids: readonly string[], { runs }: Supplied): string | undefined {
    const deleting = ids.map((id) => this.deleted.meet(hubKeyOf('entity', id)));
    return [...runs].find((id) => this.ids.has(id)) ?? deleting.find(Boolean);
  }
}

export function sparedFor(laterRun: string, localId: string): Remark {
  const message = `"${localId}" has been delivered or deleted since, by import ${laterRun}, and stays as it is.`;
  return { kind: 'spared', message };
}
