import { compareFormats, identify, mediaTypeByName, UNKNOWN_TYPE } from '#libs/file-formats';
import type { ExaminedFile, Fault, FileFormat, FileStep } from '#libs/vault';
import type { Scan } from '#libs/virus-scan';
import { type Arrival, sentenceOf, step } from './arrival.js';

/** Scans a file, or gives the sentence that says why it is let through without. */
export type Scanning = ((localFile: string) => Promise<Scan>) | string;

export interface Examination {
  readonly file: ExaminedFile;
  /** Each points into the file's declaration, and goes on from its name. */
  readonly faults: Fault[];
  readonly warnings: string[];
  readonly isInfected?: boolean;
  /** Why it must wait for a scan. */
  readonly hold?: string;
}

type Finding = Partial<Omit<Examination, 'file'>> & { readonly steps: FileStep[]; readonly format?: FileFormat };

/** Makes every check, whatever the others have found. */
export function examine(arrival: Arrival, scanning: Scanning): Promise<Examination> {
  const { declared, actual, receivedAt: dateTime } = arrival;
  return arrival.open(async (localFile) => {
    const findings: Finding[] = [
      { steps: [step('qua', `${declared.name} received into quarantine`, { dateTime })] },
      checkFixity(arrival),
      ...(localFile
        ? [await checkFormat(arrival, localFile), await checkForViruses(localFile, scanning)]
        : [{ steps: [], faults: [{ pointer: '', detail: 'is no longer in quarantine. Deliver it again' }] }]),
    ];
    const format = findings.find((each) => each.format)?.format ?? { mediaType: UNKNOWN_TYPE };
    return {
      file: { name: declared.name, ...actual, format, steps: findings.flatMap(({ steps }) => steps) },
      faults: findings.flatMap(({ faults = [] }) => faults),
      warnings: findings.flatMap(({ warnings = [] }) => warnings),
      isInfected: findings.some(({ isInfected }) => isInfected),
      hold: findings.find(({ hold }) => hold)?.hold,
    };
  });
}

function verdictOn(faults: readonly Fault[]): Partial<FileStep> {
  return faults.length > 0
    ? { outcome: 'fail', outcomeDetail: `It ${faults.map(({ detail }) => detail).join(', and ')}` }
    : {};
}

function checkFixity({ declared, actual: { bytes, sha256 } }: Arrival): Finding {
  const faults: Fault[] = [];
  if (declared.bytes !== undefined && declared.bytes !== bytes)
    faults.push({ pointer: '/size', detail: `has ${bytes} bytes, but ${declared.bytes} were declared` });
  else if (bytes === 0) faults.push({ pointer: '/size', detail: 'is empty' });
  if (declared.sha256 !== undefined && declared.sha256 !== sha256)
    faults.push({ pointer: '/sha256', detail: `has the SHA-256 ${sha256}, but ${declared.sha256} was declared` });

  const compared = [declared.bytes !== undefined && 'size', declared.sha256 && 'SHA-256'].filter(Boolean).join(' and ');
  const steps = [step('mes', `SHA-256 calculated on arrival: ${sha256}`)];
  if (compared) steps.push(step('fix', `Its ${compared} compared with what was declared`, verdictOn(faults)));
  return { steps, faults };
}

async function checkFormat({ declared: { name, mediaType: given } }: Arrival, localFile: string): Promise<Finding> {
  const [found, declared] = [await identify(localFile), given ?? mediaTypeByName(name)];
  const { verdict, format } = declared ? compareFormats(found, declared) : { verdict: undefined, format: found };
  const isKnown = found.mediaType !== UNKNOWN_TYPE;
  const outcomeDetail = isKnown
    ? [found.mediaType, found.version, found.pronom].filter(Boolean).join(', ')
    : 'It was not recognised';
  const steps = [
    step('for', 'Its format identified from its content', { outcome: isKnown ? 'success' : 'warning', outcomeDetail }),
  ];
  if (!verdict) return { steps, format };

  const claim = given ? `was declared as ${declared}` : `is named like ${declared}`;
  const faults =
    verdict === 'differs'
      ? [{ pointer: '/format', detail: `${claim}, but its content is ${isKnown ? found.mediaType : 'not that'}` }]
      : [];
  const doubt = verdict === 'unverified' ? `It ${claim}, which the vault cannot confirm.` : undefined;
  steps.push(
    step(
      'val',
      `Its format compared with ${declared}`,
      doubt ? { outcome: 'warning', outcomeDetail: doubt } : verdictOn(faults),
    ),
  );
  return { steps, format, faults, warnings: doubt ? [doubt] : [] };
}

/** Only a scan that was made is a virus check. */
async function checkForViruses(localFile: string, scanning: Scanning): Promise<Finding> {
  if (typeof scanning === 'string') return { steps: [] };
  const scan = await scanning(localFile);
  if (scan.verdict === 'unscanned') return { steps: [], hold: sentenceOf(scan.why) };
  const isInfected = scan.verdict === 'infected';
  const faults = isInfected
    ? [{ pointer: '', detail: `is infected with ${scan.signature}, and has been deleted` }]
    : [];
  const found = isInfected ? { outcome: 'fail' as const, outcomeDetail: `Infected with ${scan.signature}` } : {};
  return { steps: [step('vir', `Scanned with ${scan.scanner}`, found)], faults, isInfected };
}
