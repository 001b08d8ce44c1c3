import { isJsonObject, type Json, type JsonObject } from '#libs/vault';

/** The IRIs that the annotations of one object refer to. */
export interface Setting {
  readonly object: string;
  /** A format's name follows it. */
  readonly formats: string;
}

/** A part that is undefined is left out. */
export type Loose = Readonly<Record<string, unknown>>;

/** How the body of a format reads as a Web Annotation. `fromWeb` only proposes: `toWeb` must lead back from its result. */
export interface Mapping {
  toWeb(body: JsonObject, setting: Setting): Loose;
  fromWeb(annotation: JsonObject, setting: Setting): Loose;
}

const MEDIA_FRAGMENTS = 'http://www.w3.org/TR/media-frags/';

export const listOf = (value: Json | undefined): Json[] =>
  value === undefined ? [] : Array.isArray(value) ? value : [value];
export const firstOf = (value: Json | undefined): JsonObject => listOf(value).find(isJsonObject) ?? {};

const textual = (value: Json | undefined, language: Json | undefined, purpose?: string): Loose | undefined =>
  value === undefined ? undefined : { type: 'TextualBody', value, language, purpose };

function targetOf({ image, xywh, svg }: JsonObject, { object }: Setting): unknown {
  const fragment = typeof xywh === 'string' && {
    type: 'FragmentSelector',
    conformsTo: MEDIA_FRAGMENTS,
    value: `xywh=${xywh}`,
  };
  const selector = fragment || (svg === undefined ? undefined : { type: 'SvgSelector', value: svg });
  return selector ? { type: 'SpecificResource', source: image, selector } : (image ?? object);
}

function placeOf({ target }: JsonObject, { object }: Setting): Loose {
  const { source, selector } = firstOf(target);
  const { type, value } = firstOf(selector);
  if (source === undefined) return { image: target === object ? undefined : target };
  return type === 'SvgSelector' || typeof value !== 'string'
    ? { image: source, svg: value }
    : { image: source, xywh: value.replace(/^xywh=/, '') };
}

function textOf({ body }: JsonObject): Loose {
  const { value, language } = firstOf(body);
  return { text: value, lang: language };
}

export const MAPPINGS: Readonly<Record<string, Mapping>> = {
  'hv-tags': {
    toWeb: ({ tags, lang }, { object }) => ({
      motivation: 'tagging',
      body: listOf(tags).map((tag) => textual(tag, lang, 'tagging')),
      target: object,
    }),
    fromWeb: ({ body }) => ({ tags: listOf(body).map((each) => firstOf(each).value), lang: firstOf(body).language }),
  },
  // The motivation is that of IIIF, for text that is derived from an image.
  'hv-transcription': {
    toWeb: (body, setting) => ({
      motivation: 'supplementing',
      body: textual(body.text, body.lang),
      target: targetOf(body, setting),
    }),
    fromWeb: (annotation, setting) => ({ ...textOf(annotation), ...placeOf(annotation, setting) }),
  },
  'hv-region': {
    toWeb: (body, setting) => ({
      motivation: body.text === undefined ? 'highlighting' : 'commenting',
      body: textual(body.text, body.lang),
      target: targetOf(body, setting),
    }),
    fromWeb: (annotation, setting) => ({ ...textOf(annotation), ...placeOf(annotation, setting) }),
  },
};
