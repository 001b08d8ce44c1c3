import type { EntityDescription } from '#libs/vault';

const DECIMAL = /^\d{1,3}(?:\.\d+)?°?$/;
const WITH_EXPONENT = /^[+-]?\d(?:\.\d+)?E[+-]\d+$/;
/** MARC's dddmmss, and its forms with decimal minutes or seconds. */
const PACKED = /^(\d{3})(\d\d(?:\.\d+$)?)(\d\d(?:\.\d+)?)?$/;
const MARKED = /^(\d{1,3})[°º ] *(\d\d?(?:\.\d+)?)['′’ ]? *(?:(\d\d?(?:\.\d+)?)(?:["″”]|'')?)?$/;

/** @param hemispheres the letters of the positive and of the negative one */
function degreesIn(written: string, hemispheres: 'NS' | 'EW'): number {
  const text = written.trim().toUpperCase().replace(',', '.').replace('−', '-');
  if (WITH_EXPONENT.test(text)) return Number(text);
  const [, before = '', angle = '', after = ''] =
    new RegExp(`^([${hemispheres}+-]?) *([^A-Z]*[^A-Z ]) *([${hemispheres}]?)$`).exec(text) ?? [];
  const sign = [before, after].some((mark) => mark === '-' || mark === hemispheres[1]) ? -1 : 1;
  if (DECIMAL.test(angle)) return sign * Number.parseFloat(angle);
  const [, degrees, minutes = '0', seconds = '0'] = PACKED.exec(angle) ?? MARKED.exec(angle) ?? [];
  if (Number(minutes) >= 60 || Number(seconds) >= 60) return Number.NaN;
  return sign * (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600);
}

/** Of a point, or of the middle of a box. Nothing, unless all are angles that the earth has. */
export function coordinatesOf(
  latitudes: readonly string[],
  longitudes: readonly string[],
): EntityDescription['coordinates'] {
  const [north = Number.NaN, south = north] = latitudes.map((text) => degreesIn(text, 'NS'));
  const [west = Number.NaN, east = west] = longitudes.map((text) => degreesIn(text, 'EW'));
  const isOnEarth = Math.max(Math.abs(north), Math.abs(south)) <= 90 && Math.max(Math.abs(west), Math.abs(east)) <= 180;
  if (!isOnEarth) return undefined;
  const middle = (west + east) / 2;
  const crossesDateLine = west - east > 180;
  const rounded = (angle: number): number => Number(angle.toFixed(7));
  return {
    latitude: rounded((north + south) / 2),
    longitude: rounded(crossesDateLine ? middle + (middle > 0 ? -180 : 180) : middle),
  };
}
