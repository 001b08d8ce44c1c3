import { ELEMENTS } from '#libs/embedded';
import { type DepositPlan, Refusal } from '#libs/vault';
import type { Order } from '../order.js';
import type { Survey } from '../survey.js';
import { FILES_FORMAT, type Listed } from './listing.js';

const BY_NAME = 'file';

/** Nothing if objects are known by the names of their files. */
function idElementOf({ asked: { idColumn = 'identifier' } }: Order): string | undefined {
  if (idColumn === BY_NAME) return undefined;
  const key = ELEMENTS.find((element) => element.key.toLowerCase() === idColumn.toLowerCase())?.key;
  if (key) return key;
  throw new Refusal(
    'invalid-parameter',
    `For digital files, the ID column must be "${BY_NAME}" or an embedded element, such as identifier or imageNumber.`,
  );
}

export function namingOf(order: Order, fileName: string): Pick<DepositPlan, 'localId' | 'idElement' | 'fallbackId'> {
  const idElement = idElementOf(order);
  return idElement ? { idElement, fallbackId: fileName } : { localId: fileName };
}

export function checkOrderOfFiles(order: Order): void {
  const { map, split, as, sheet, scheme, class: entityClass } = order.asked;
  const { mapping, source } = order;
  const [idle] =
    Object.entries({ map, split, as, sheet, scheme, class: entityClass, mapping, source }).find(([, value]) => value) ??
    [];
  if (idle)
    throw new Refusal(
      'invalid-parameter',
      `${order.fileName}: ${idle} is for records, and this is an import of digital files.`,
    );
  idElementOf(order);
}

export function surveyOfFiles(listing: readonly Listed[], order: Order): Survey {
  const idElement = idElementOf(order);
  const naming = idElement
    ? `its embedded ${idElement}, or else by its name. Files that share one make one object`
    : 'its name';
  return {
    total: listing.filter((each) => 'files' in each || each.note.kind === 'rejected').length,
    options: { ...order.asked, format: FILES_FORMAT },
    choices: [`${order.fileName}: each file makes an object that is known by ${naming}.`],
    formats: [],
    ofFiles: true,
  };
}
