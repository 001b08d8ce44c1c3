import { hashDiffOf, type JsonObject } from '../json.js';
import type { ObjectEvent, PluginAnswer } from './events.js';
import { annotationIn, type HeritageObject, slotOf, standingAnnotations } from './state.js';

export interface Answer extends PluginAnswer {
  /** At most one in each format, with the ID that it gets if the plug-in has none in that format yet. */
  readonly annotations: readonly { readonly annotation: string; readonly format: string; readonly body: JsonObject }[];
}

/** Whether each of these plug-ins has answered this very question already. */
export function isAnswered(object: HeritageObject | undefined, plugins: readonly string[], asked: string): boolean {
  return plugins.every((plugin) => object?.supply.asked.get(plugin) === asked);
}

/** A plug-in's annotations take the place of those that it gave last time. */
export function recordAnswers(object: HeritageObject | undefined, answers: readonly Answer[]): ObjectEvent[] {
  return answers.flatMap(({ annotations, ...answer }): ObjectEvent[] => {
    const { plugin } = answer;
    const dropped = (object ? standingAnnotations(object) : []).filter(
      (earlier) => earlier.plugin === plugin && !annotations.some(({ format }) => format === earlier.format),
    );
    const versions = annotations.flatMap(({ annotation, format, body }): ObjectEvent[] => {
      const earlier = object && annotationIn(object, slotOf.answer(plugin, format));
      const data = {
        annotation: earlier?.id ?? annotation,
        format,
        body,
        hashDiff: hashDiffOf(body),
        pending: false,
        plugin,
      };
      return data.hashDiff === earlier?.hashDiff
        ? []
        : [{ type: earlier ? 'AnnotationRevised' : 'AnnotationPosted', data }];
    });
    return [
      { type: 'PluginAnswered', data: answer },
      ...dropped.map(({ id, format }) => ({ type: 'AnnotationRetracted', data: { annotation: id, format } }) as const),
      ...versions,
    ];
  });
}
