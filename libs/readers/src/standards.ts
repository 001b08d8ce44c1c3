import { cdwaLite } from './cdwa-lite/cdwa-lite.js';
import { cerif } from './cerif/cerif.js';
import { dataCite } from './datacite/datacite.js';
import { dublinCore } from './dublin-core/dublin-core.js';
import { eacCpf } from './eac-cpf/eac-cpf.js';
import { ead } from './ead/ead.js';
import { edm } from './edm/edm.js';
import { lido } from './lido/lido.js';
import { marcXml } from './marc/marc-xml.js';
import { mets } from './mets/mets.js';
import { mods } from './mods/mods.js';
import { premis } from './premis/premis.js';
import type { Standard } from './xml/standard.js';

/** Asked in this order. Dublin Core comes last, for the others borrow its elements. */
export const STANDARDS: readonly Standard[] = [
  eacCpf,
  ead,
  lido,
  cdwaLite,
  marcXml,
  mods,
  edm,
  dataCite,
  cerif,
  mets,
  premis,
  dublinCore,
];
