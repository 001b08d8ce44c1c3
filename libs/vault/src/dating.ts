/** A time in words, with the ISO 8601 bounds that someone has given it. The words are never made from the bounds. */
export type Dating = {
  value: string;
  earliest?: string | number;
  latest?: string | number;
};
