import type { XmlNode } from '../xml/node.js';

/** The divisions by which a package of one issue or volume names the serial or the set that it belongs to. */
const STEP_DOWN = /volume|issue|year|month|day/i;
const MOST_LABELS = 1000;

export const idsIn = (node: XmlNode, attribute: string): string[] => node.attribute(attribute)?.split(/\s+/) ?? [];

/** What the structure maps say, gathered from the opening tags of their divisions. */
export class Structure {
  kind?: string;
  readonly labels = new Set<string>();
  private readonly named: { logical?: string[]; other?: string[] } = {};
  /** Outermost divisions, and the steps down from them, with their own such steps. */
  private readonly steps = new Map<XmlNode, XmlNode[]>();

  constructor(private readonly isDescription: (id: string) => boolean) {}

  add(division: XmlNode): void {
    const { parent } = division;
    const [ids, type = '', label] = [idsIn(division, 'DMDID'), division.attribute('TYPE'), division.attribute('LABEL')];
    const isLogical = /logical/i.test(division.closest(({ name }) => name === 'structMap')?.attribute('TYPE') ?? '');
    if (ids.some(this.isDescription)) this.named[isLogical ? 'logical' : 'other'] ??= ids;

    const isContent = isLogical && !/^(directory|item)$/i.test(type);
    if (isContent && label && this.labels.size < MOST_LABELS) this.labels.add(label);
    if (isContent && type) this.kind ??= type;

    const siblings = parent && STEP_DOWN.test(type) ? this.steps.get(parent) : undefined;
    if (parent?.name === 'structMap' || (siblings && siblings.length < 2)) {
      siblings?.push(division);
      this.steps.set(division, []);
    }
  }

  /** The `DMDID`s of the first division that names a description. A logical map counts before the others. */
  get firstNamed(): readonly string[] | undefined {
    return this.named.logical ?? this.named.other;
  }

  /** The `DMDID`s of the divisions that stand for the whole package, the narrowest first: an issue before its serial. */
  ofWhole(): string[][] {
    const down = (division: XmlNode): XmlNode[] => {
      const [only, second] = this.steps.get(division) ?? [];
      return only && !second ? [...down(only), division] : [division];
    };
    const outermost = [...this.steps.keys()].filter(({ parent }) => parent?.name === 'structMap');
    return outermost.flatMap(down).map((division) => idsIn(division, 'DMDID'));
  }
}
