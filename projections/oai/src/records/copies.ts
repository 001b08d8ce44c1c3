import { dataAmong, pictureAmong, type PublicObject } from '#libs/access';
import { fileUrlOf, isLink } from '#libs/vault';

/** The addresses of an object's digital copies, and of a picture to make a thumbnail from. */
export interface Copies {
  readonly files: readonly string[];
  readonly picture?: string;
}

export function copiesOf({ id, files }: PublicObject, baseUrl: string): Copies {
  const picture = pictureAmong(files);
  return {
    files: dataAmong(files).map((file) => (isLink(file) ? file.url : fileUrlOf(baseUrl, id, file.name))),
    picture: picture && `${fileUrlOf(baseUrl, id, picture.name)}?size=preview`,
  };
}
