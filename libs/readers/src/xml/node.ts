const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/**
 * An element. Paths and attribute names leave prefixes out, since real files declare their namespaces wrongly or not at
 * all. Where a name alone would mislead, look at `namespace` and `prefix`.
 */
export class XmlNode {
  /** Without the prefix. */
  readonly name: string;
  readonly prefix: string;
  /** Empty if it has none, or its prefix is not declared. */
  readonly namespace: string;
  content: (XmlNode | string)[] = [];
  private readonly namespaces: ReadonlyMap<string, string>;

  /** @param attributes by their names as written */
  constructor(
    readonly qualifiedName: string,
    readonly attributes: Readonly<Record<string, string>>,
    readonly line: number,
    readonly parent?: XmlNode,
  ) {
    const colon = qualifiedName.indexOf(':');
    this.name = qualifiedName.slice(colon + 1);
    this.prefix = qualifiedName.slice(0, Math.max(colon, 0));
    this.namespaces = withDeclared(parent?.namespaces ?? new Map([['xml', XML_NAMESPACE]]), attributes);
    this.namespace = this.namespaces.get(this.prefix) ?? '';
  }

  get children(): XmlNode[] {
    return this.content.filter((part) => typeof part !== 'string');
  }

  /** All the text within, with each run of white space as one space. */
  get text(): string {
    return this.rawText.replace(/[ \t\n\r]+/g, ' ').trim();
  }

  get rawText(): string {
    return this.content.map((part) => (typeof part === 'string' ? part : part.rawText)).join('');
  }

  /** Its `xml:lang`, or that of its nearest ancestor that has one. */
  get lang(): string | undefined {
    return this.attributes['xml:lang'] ?? this.parent?.lang;
  }

  /** The prefixes that are in force here, the default namespace's being empty. */
  get declarations(): ReadonlyMap<string, string> {
    return this.namespaces;
  }

  /** Nothing if it is absent or blank. */
  attribute(name: string): string | undefined {
    const isIt = (written: string): boolean => written.endsWith(`:${name}`) && !written.startsWith('xmlns:');
    const key = Object.hasOwn(this.attributes, name) ? name : Object.keys(this.attributes).find(isIt);
    return (key && this.attributes[key]?.trim()) || undefined;
  }

  /** @param path steps such as `did/unitdate|unitdatestructured/*`, where `**` is any number of steps, or none */
  all(path: string): XmlNode[] {
    let nodes: XmlNode[] = [this];
    for (const step of path.split('/')) {
      const names = step.split('|');
      nodes = nodes.flatMap((node) =>
        step === '**'
          ? withDescendants(node)
          : node.children.filter(({ name }) => step === '*' || names.includes(name)),
      );
    }
    return nodes;
  }

  first(path: string): XmlNode | undefined {
    return this.all(path)[0];
  }

  /** Those that are not empty. */
  texts(path: string): string[] {
    return this.all(path).flatMap(({ text }) => text || []);
  }

  /** The first that is not empty. */
  textAt(path: string): string | undefined {
    return this.texts(path)[0];
  }

  /** Itself, or its nearest ancestor, that passes. */
  closest(passes: (node: XmlNode) => boolean): XmlNode | undefined {
    return passes(this) ? this : this.parent?.closest(passes);
  }
}

function withDescendants(node: XmlNode, found: XmlNode[] = []): XmlNode[] {
  found.push(node);
  for (const child of node.children) withDescendants(child, found);
  return found;
}

function withDeclared(
  inherited: ReadonlyMap<string, string>,
  attributes: XmlNode['attributes'],
): ReadonlyMap<string, string> {
  let own: Map<string, string> | undefined;
  for (const name in attributes) {
    if (name !== 'xmlns' && !name.startsWith('xmlns:')) continue;
    (own ??= new Map(inherited)).set(name.slice('xmlns:'.length), attributes[name]?.trim() ?? '');
  }
  return own ?? inherited;
}
