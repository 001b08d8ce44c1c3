import type { XmlNode } from '../xml/node.js';

const ACCESS_POINT =
  /^(persname|corpname|famname|name|geogname|subject|occupation|function|genreform|title|unitdate|date|part)$/;

/**
 * Keeps access points that follow one another from running together. In a title they get a semicolon, unless the
 * cataloguer has punctuated them, or joined them into a phrase by a space.
 */
export function separateAccessPoints(node: XmlNode): void {
  let previous: XmlNode | undefined;
  let gap = '';
  const separators = new Map<XmlNode | string, string>();
  for (const part of node.content) {
    if (typeof part === 'string') {
      gap += part;
      continue;
    }
    const isAccessPoint = ACCESS_POINT.test(part.name);
    if (isAccessPoint && part.text === '') continue;
    if (previous && isAccessPoint && gap.trim() === '' && !/^[.,;:]/.test(part.text)) {
      const isListed = node.name === 'unittitle' && !/^ +$/.test(gap) && !isPunctuated(previous, part);
      if (isListed) trimEnd(previous);
      separators.set(previous, isListed ? '; ' : ' ');
    }
    [previous, gap] = [isAccessPoint ? part : undefined, ''];
  }
  if (separators.size > 0) node.content = node.content.flatMap((part) => [part, separators.get(part) ?? []].flat());
}

const isPunctuated = (previous: XmlNode, next: XmlNode): boolean =>
  /[.,;:/–—-]$/.test(previous.text) || /^[([/–—-]/.test(next.text);

function trimEnd({ content }: XmlNode): void {
  const isBlank = (part: XmlNode | string): boolean => (typeof part === 'string' ? part.trim() : part.text) === '';
  content.length = content.findLastIndex((part) => !isBlank(part)) + 1;
  const last = content.at(-1);
  if (typeof last === 'string') content[content.length - 1] = last.trimEnd();
  else if (last) trimEnd(last);
}
