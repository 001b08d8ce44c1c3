import type { JsonObject } from '#libs/vault';
import { compact } from '../compact.js';
import { fileNameOf, sizeOf } from '../premis/entities.js';
import { isWebAddress, select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import type { Provenance } from './provenance.js';
import { idsIn } from './structure.js';

export const MOST_FILES_LISTED = 5000;
const MOST_FORMATS = 100;

/** The files of a package. What the fileSec leaves unsaid is taken from a file's PREMIS object. */
export class Files {
  private count = 0;
  private readonly listed: JsonObject[] = [];
  private readonly formats = new Set<string>();

  constructor(private readonly provenance: Provenance) {}

  add(file: XmlNode): void {
    const sections = idsIn(file, 'ADMID');
    const location = select(file, ['FLocat/@href', 'FLocat/@LOCREF']) ?? '';
    const url = isWebAddress(location) ? location : undefined;
    const name = url ? url.split(/[?#]/)[0]?.split('/').findLast(Boolean) : fileNameOf(location);
    if (name) this.provenance.nameFile(name, sections);

    const { size, formats, checksums } = (this.provenance.objectIn(sections)?.details ?? {}) as Technical;
    const format = file.attribute('MIMETYPE') ?? formats?.[0]?.name;
    if (format && this.formats.size < MOST_FORMATS) this.formats.add(format);
    if (++this.count > MOST_FILES_LISTED) return;
    const digest = file.attribute('CHECKSUM');
    const fixity = digest ? { digest, algorithm: file.attribute('CHECKSUMTYPE') } : checksums?.[0];
    const use = file.closest((node) => !!node.attribute('USE'))?.attribute('USE');
    const technical = {
      size: sizeOf(file.attribute('SIZE')) ?? size,
      checksum: fixity?.digest,
      checksumType: fixity?.algorithm,
    };
    this.listed.push(compact({ name, url, use, format, ...technical }));
  }

  get areAllListed(): boolean {
    return this.count <= MOST_FILES_LISTED;
  }

  get details(): JsonObject {
    return compact({ fileCount: this.count, fileFormats: [...this.formats], files: this.listed });
  }
}

/** Of the properties that `hv-premis` declares. */
interface Technical {
  readonly size?: number;
  readonly formats?: readonly { readonly name?: string }[];
  readonly checksums?: readonly { readonly algorithm?: string; readonly digest?: string }[];
}
