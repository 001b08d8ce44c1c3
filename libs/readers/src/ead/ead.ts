import { compact } from '../compact.js';
import { select } from '../rules/index.js';
import { envelopeIdOf } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { coreOf, detailsOf, repositoryOf } from './description.js';
import { headerOf } from './header.js';
import { type Name, Naming } from './naming.js';
import { isInternal, published } from './published.js';
import { COMPONENT, isUnit } from './units.js';

const SECTION = /^(eadheader|control|archdesc)$/;
const FINDING_AID_ID = ['eadheader/eadid', 'control/recordid', 'eadheader/eadid/@identifier'];
/** What templates leave where an ID should be. */
const PLACEHOLDER = /^(unknown|none|null|n\/?a|tb[ad]|x+|[^\p{L}\p{N}]*)$/iu;

export const ead: Standard = {
  title: 'EAD',
  names: ['ead', 'ead2002', 'ead3'],
  holds: ({ name, parent }) => parent?.name === 'ead' && SECTION.test(name),
  open: (root) => new FindingAid(root),
};

/** What a unit's components need of it. It is settled when the first of them closes, by when its `did` has been read. */
interface Unit extends Name {
  readonly isInternal: boolean;
  readonly findingAid?: string;
  readonly repository?: string;
}

const unitAround = (node: XmlNode): XmlNode | undefined => node.parent?.closest(isUnit);

class FindingAid implements ElementReader {
  private naming?: Naming;
  private readonly units = new WeakMap<XmlNode, Unit>();
  /** How many components of each unit have begun. So while one is open, it is that one's place. */
  private readonly components = new WeakMap<XmlNode, number>();

  constructor(private readonly root: XmlNode) {}

  isPart(tag: XmlNode): boolean {
    const around = COMPONENT.test(tag.name) ? unitAround(tag) : undefined;
    if (around) this.components.set(around, (this.components.get(around) ?? 0) + 1);
    return !!around;
  }

  part(node: XmlNode): Finding[] {
    return [this.findingOf(node, node)];
  }

  end(root: XmlNode): Finding[] {
    const archdesc = root.first('archdesc');
    return [archdesc ? this.findingOf(archdesc, root) : { rejection: 'the finding aid has no <archdesc>.' }];
  }

  private findingOf(node: XmlNode, kept: XmlNode): Finding {
    const shown = published(node);
    const { localId, isInternal: isWithheld, findingAid, repository } = this.unitOf(node, shown);
    if (isWithheld)
      return {
        deleted: localId,
        deletedHub: 'object',
        warning: `"${localId}" is marked as internal, or is part of what is, so it is not published.`,
      };

    const around = unitAround(node);
    const parent = around && { localId: this.unitOf(around).localId, order: this.components.get(around) ?? 1 };
    const header = around ? undefined : headerOf(this.root);
    const record = { ...compact({ findingAid, repository, header }), ...detailsOf(shown), xml: xmlOf(kept) };
    return { record: { localId, core: coreOf(shown), record, format: 'hv-ead', ...(parent && { parent }) } };
  }

  private unitOf(node: XmlNode, shown?: XmlNode): Unit {
    const unit = this.units.get(node) ?? this.newUnit(node, shown ?? published(node));
    this.units.set(node, unit);
    return unit;
  }

  private newUnit(node: XmlNode, shown: XmlNode): Unit {
    const around = unitAround(node);
    const outer = around && this.unitOf(around);
    this.naming ??= new Naming(shown, this.statedId());
    const header = outer ? undefined : published(this.root);
    return {
      ...(outer ? this.naming.name(shown, outer.scope, this.components.has(node)) : this.naming.top),
      isInternal: !!outer?.isInternal || !!node.closest(isInternal) || isInternal(node.first('did')),
      findingAid: header
        ? select(header, ['archdesc/did/unittitle', '*/filedesc/titlestmt/titleproper'])
        : outer?.findingAid,
      repository: repositoryOf(shown) ?? outer?.repository,
    };
  }

  private statedId(): string | undefined {
    const own = FINDING_AID_ID.map((path) => select(this.root, path) ?? '').find((id) => !PLACEHOLDER.test(id));
    return envelopeIdOf(this.root) ?? own;
  }
}
