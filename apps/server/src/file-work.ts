import type { Locks } from '#libs/database';
import { Deposits, DepositSteward, Intake } from '#libs/deposits';
import { EmbeddedReader } from '#libs/embedded';
import { Damage, FixityChecker, FixityRounds } from '#libs/fixity';
import { type ScannerAddress, VirusScanner } from '#libs/virus-scan';
import type { Shutdown } from './shutdown.js';
import type { Store, StoreSettings } from './store.js';

export interface FileSettings {
  /** A ClamAV daemon. */
  readonly scanner?: ScannerAddress;
  /** The embedded elements that a file must have, if they are not the profile's. */
  readonly mandatoryElements?: readonly string[];
  /** Between two checks of every file. At 0 there is no schedule. */
  readonly fixityDays?: number;
  /** Where a link may lead, beside public addresses. */
  readonly linkNetworks?: readonly string[];
}

export interface FileWork {
  readonly deposits: Deposits;
  readonly steward: DepositSteward;
  readonly checker: FixityChecker;
  readonly rounds: FixityRounds;
  readonly damage: Damage;
}

const USUAL_FIXITY_DAYS = 90;

/** A server that runs for one command takes up no work but that command's. */
export function startFileWork(
  { vault, originals }: Store,
  settings: FileSettings & StoreSettings & { temporary?: boolean },
  locks: Locks,
  shutdown: Shutdown,
): FileWork {
  const {
    scanner,
    mandatoryElements,
    fixityDays: days = USUAL_FIXITY_DAYS,
    linkNetworks,
    temporary = false,
    warn,
  } = settings;
  const stopping = shutdown.signal;
  const embedded = new EmbeddedReader(mandatoryElements);
  const deposits = new Deposits(
    vault,
    originals,
    new Intake(vault, originals, embedded, scanner && new VirusScanner(scanner)),
    { locks, stopping },
  );
  const steward = new DepositSteward(vault, originals, deposits, { stopping, warn });
  const checker = new FixityChecker(vault, originals, linkNetworks);
  const rounds = new FixityRounds(vault, originals, checker, { days, temporary, locks, stopping, warn });
  for (const service of [embedded, deposits, steward, rounds]) shutdown.defer(() => service.stop());
  if (!temporary) steward.start();
  rounds.start();
  return { deposits, steward, checker, rounds, damage: new Damage(vault) };
}
