import type { Dating } from '#libs/vault';
import { datingOf, type Life, lifeIn } from '../../entity/life.js';
import type { Cell, Cells } from './cells.js';

/** What collection systems write in a column of years where they know none. */
const NO_DATE = /^(0+|9999|0000-00-00)$/;
/** A year to which a spreadsheet has given the looks of a number: "1930.0", "1,930", "1.930E+03". */
const YEAR_AS_NUMBER = /^(\d{3,4})[.,]0+$|^([12])[\s.,](\d{3})(?:0*E\+0?3)?$/i;

function datingIn({ value }: Cell): Dating | undefined {
  const year = /^-\d+$/.test(value) ? value : undefined;
  return datingOf(value.replace(YEAR_AS_NUMBER, '$1$2$3'), { earliest: year, latest: year });
}

const isBounded = (dating: Dating | undefined): boolean => (dating?.earliest ?? dating?.latest) !== undefined;

/**
 * A column of its own counts before the text of both dates, unless that gives a day in the same year. Words such as
 * "living" or "n/a" tell of no event, and are `undated`.
 */
export function lifeOfRow(cells: Cells): { life: Life; undated: Cell[]; warnings: string[] } {
  const written = lifeIn(cells('dates')[0]?.value);
  const undated: Cell[] = [];
  const warnings: string[] = [];

  function dateIn(field: 'born' | 'died', told: Dating | undefined): Dating | undefined {
    const dates = cells(field)
      .filter(({ value }) => !NO_DATE.test(value))
      .map((cell) => ({ cell, dating: datingIn(cell) }));
    const own = dates.find(({ dating }) => isBounded(dating))?.dating;
    for (const { cell } of dates.filter(({ dating }) => !isBounded(dating))) {
      undated.push(cell);
      if (/\d/.test(cell.value))
        warnings.push(
          `"${cell.column}" holds "${cell.value}", which is not understood as a date. It is kept as a private note.`,
        );
    }
    return !own || String(told?.earliest).startsWith(String(own.earliest ?? own.value)) ? told : own;
  }

  const life = {
    ...written,
    beginning: dateIn('born', written.beginning),
    end: dateIn('died', written.end),
    beginningPlace: cells('birthPlace')[0]?.value,
    endPlace: cells('deathPlace')[0]?.value,
  };
  return { life, undated, warnings };
}
