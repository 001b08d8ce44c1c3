import { Subject } from 'rxjs';
import { faultOf, inspectorOf } from '#libs/audit';
import { isPublicAddress, isWithin } from '#libs/networks';
import type { Originals } from '#libs/originals';
import type { Vault } from '#libs/streams';
import {
  contentsOf,
  currentFile,
  existing,
  type FixityResult,
  type HeritageObject,
  isLink,
  type LinkCheck,
  type Origin,
  recordFixity,
  standingFiles,
  storedVersions,
} from '#libs/vault';
import { checkLink } from './check-link.js';

/** An append has a limit of size. */
const RESULTS_AT_ONCE = 200;

/** Compares an object's files with their digests, and records what it finds. */
export class FixityChecker {
  /** Those of this process. */
  readonly results$ = new Subject<FixityResult>();

  /** @param linkNetworks where a link may lead, beside public addresses */
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly linkNetworks: readonly string[] = [],
  ) {}

  /** Every version that is kept, and what was made from it. */
  async checkFiles({ id, files }: HeritageObject, origin: Origin, stopping: AbortSignal): Promise<FixityResult[]> {
    const contents = new Map(
      storedVersions(files)
        .flatMap(contentsOf)
        .map((file) => [`${file.sha256} ${file.name}`, file]),
    );
    const results: FixityResult[] = [];
    for (const file of contents.values()) {
      stopping.throwIfAborted();
      if (await this.vault.isRedacted(file.sha256)) continue;
      results.push({ file, why: (await faultOf(inspectorOf(this.originals), file.sha256))?.why });
    }
    for (let start = 0; start < results.length; start += RESULTS_AT_ONCE)
      await this.vault.objects.execute(id, origin, (object) =>
        recordFixity(existing(object), results.slice(start, start + RESULTS_AT_ONCE)),
      );
    for (const result of results) this.results$.next(result);
    return results;
  }

  /** A link must be no way into the server's own network, unless an admin has made it. */
  async checkLinks({ id, files }: HeritageObject, origin: Origin, stopping: AbortSignal): Promise<LinkCheck[]> {
    const { agents } = await this.vault.registry();
    const checks: LinkCheck[] = [];
    for (const link of standingFiles(files).filter(isLink)) {
      const isAdmins = agents.get(link.agent)?.role === 'admin';
      const data = await checkLink(
        link,
        (address) => isAdmins || isPublicAddress(address) || isWithin(address, this.linkNetworks),
        stopping,
      );
      await this.vault.objects.execute(id, origin, (object) =>
        currentFile(existing(object).files, link.name)?.version === link.version
          ? [{ type: 'FileLinkChecked', data }]
          : [],
      );
      checks.push(data);
    }
    return checks;
  }
}
