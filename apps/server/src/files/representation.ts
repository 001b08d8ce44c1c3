import { publicFileOf, type Sight } from '#libs/access';
import {
  type FileFormat,
  type FileUse,
  fileUrlOf,
  type FileVersion,
  type HeritageObject,
  isLink,
  type ObjectFile,
  sidecarNameOf,
  standingFiles,
} from '#libs/vault';

export interface FileJson {
  readonly name: string;
  readonly version: number;
  /** Where the vault gives it, or sends its reader on. */
  readonly url: string;
  /** Only for a file that stays at its institution. Its size, digest and format are then what that has declared. */
  readonly link?: string;
  readonly lastCheck?: ObjectFile['linkCheck'];
  readonly use?: FileUse;
  readonly size?: number;
  readonly sha256?: string;
  readonly format?: FileFormat;
  readonly width?: number;
  readonly height?: number;
  readonly preview?: string;
  readonly thumbnail?: string;
  readonly sidecar?: string;
  readonly warnings?: readonly string[];
  /** What its last fixity check found wrong. */
  readonly damage?: string;
  readonly agent: string;
  readonly storedAt: string;
}

/** @param object today's state or an earlier one, of which the public sees only the files that it can have today */
export function visibleFilesOf(object: HeritageObject, sight: Sight): FileVersion[] {
  return standingFiles(object.files).filter(
    ({ name, version }) => sight.isInsider || publicFileOf(sight.object, name)?.version === version,
  );
}

export function filesJson(object: HeritageObject, sight: Sight): FileJson[] {
  return visibleFilesOf(object, sight).map((file) => fileJson(file, sight));
}

export function fileJson(file: FileVersion, { object: { id, files }, registry, isInsider }: Sight): FileJson {
  const { name, version, bytes: size, sha256, agent, storedAt } = file;
  const known = files.byName.get(name);
  const isCurrent = !known?.removed && version === known?.versions.size;
  const urlOf = (wanted: string, query: Record<string, string> = {}): string => {
    const parameters = new URLSearchParams(isCurrent ? query : { version: String(version), ...query }).toString();
    return fileUrlOf(registry.baseUrl, id, wanted) + (parameters && `?${parameters}`);
  };
  const common = { name, version, url: urlOf(name), size, sha256, agent, storedAt };
  if (isLink(file)) {
    const { url: link, mediaType } = file;
    return {
      ...common,
      link,
      format: mediaType ? { mediaType } : undefined,
      lastCheck: isCurrent ? known.linkCheck : undefined,
    };
  }

  const { use, format, width, height, derivatives, warnings } = file;
  const hasSidecar = derivatives.sidecar ?? (isCurrent && publicFileOf({ files }, sidecarNameOf(name)));
  return {
    ...common,
    use,
    format,
    width,
    height,
    preview: derivatives.preview && urlOf(name, { size: 'preview' }),
    thumbnail: derivatives.thumbnail && urlOf(name, { size: 'thumbnail' }),
    sidecar: hasSidecar ? urlOf(sidecarNameOf(name)) : undefined,
    warnings: isInsider ? warnings : undefined,
    damage: files.damaged.get(file.sha256),
  };
}
