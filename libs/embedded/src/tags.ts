import { isJsonObject, type Json, type JsonObject, toStorable } from '#libs/vault';

const [LONGEST_TEXT, MOST_VALUES] = [20_000, 1000];

export type Text = { value: string; lang?: string };

/** What ExifTool has read of one file, by `group:name`, whatever the case. */
export class Tags {
  /** Whether something had to be left out. */
  isCut = false;
  private readonly all: readonly (readonly [string, Json])[];

  constructor(read: JsonObject) {
    this.all = Object.entries(read);
  }

  /** With those in other languages, which follow the name after a hyphen. */
  texts(tag: string): Text[] {
    const [name = '', field] = tag.toLowerCase().split('/');
    const found = this.all.flatMap(([key, value]) => {
      const lowered = key.toLowerCase();
      const lang = lowered.startsWith(`${name}-`) ? key.slice(name.length + 1) : undefined;
      return lowered === name || lang
        ? this.textsIn(value, field).map((text) => ({ value: text, ...(lang && { lang }) }))
        : [];
    });
    return this.bounded(found);
  }

  /** The tags of this name among a DjVu file's own keys, and then in its XMP. */
  named(name: string): string[] {
    const keys = this.all.map(([key]) => key).filter((key) => key.toLowerCase().endsWith(`:${name.toLowerCase()}`));
    return ['DjVu-Meta:', 'XMP-'].flatMap((group) => keys.filter((key) => key.startsWith(group)));
  }

  /** Each structure of a list, with these of its fields. */
  structures<Field extends string>(tag: string, fields: readonly Field[]): Partial<Record<Field, string>>[] {
    const items = this.all.flatMap(([key, value]) => (key === tag ? [value].flat() : []));
    const fieldsOf = (item: Json): (readonly [Field, string])[] =>
      fields.flatMap((field) =>
        this.textsIn(item, field.toLowerCase())
          .slice(0, 1)
          .map((text) => [field, text] as const),
      );
    return this.bounded(items.filter(isJsonObject)).map(
      (item) => Object.fromEntries(fieldsOf(item)) as Partial<Record<Field, string>>,
    );
  }

  private textsIn(value: Json, field = 'text'): string[] {
    if (Array.isArray(value)) return value.flatMap((item) => this.textsIn(item, field));
    if (isJsonObject(value))
      return Object.entries(value).flatMap(([key, part]) => (key.toLowerCase() === field ? this.textsIn(part) : []));
    const whole = String(value ?? '');
    this.isCut ||= whole.length > LONGEST_TEXT;
    const text = toStorable(whole.slice(0, LONGEST_TEXT)).replaceAll('\uFFFD', ' ').trim();
    return text === '' || text.startsWith('(Binary data ') ? [] : [text];
  }

  private bounded<Item>(items: Item[]): Item[] {
    this.isCut ||= items.length > MOST_VALUES;
    return items.slice(0, MOST_VALUES);
  }
}
