import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import type { Entry } from '../reader.js';
import type { XmlNode } from './node.js';
import { xmlOf } from './serialise.js';
import type { Standard } from './standard.js';
import { xmlReaderOf } from './xml-reader.js';

const described = (node: XmlNode) => [
  {
    record: {
      localId: node.attribute('id'),
      core: {},
      format: 'xml' as const,
      record: { text: node.text, xml: xmlOf(node) },
    },
  },
];
const things: Standard = {
  title: 'things',
  names: ['things'],
  begins: ({ name }) => name === 'thing',
  holds: ({ name }) => name === 'mark',
  open: () => ({ isPart: ({ name }) => name === 'part', part: described, end: described }),
};

async function read(file: string | Buffer, chunkSize = 65_536) {
  const bytes = Buffer.from(file);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, n) =>
    bytes.subarray(n * chunkSize, (n + 1) * chunkSize),
  );
  const entries: Entry[] = [];
  for await (const entry of (await xmlReaderOf([things]).open(() => Readable.from(chunks), {})).entries())
    if (!entry.choice) entries.push(entry);
  return entries;
}

const gist = async (file: string | Buffer, chunkSize?: number) =>
  (await read(file, chunkSize)).map(({ line, record, deleted, rejection }) =>
    [line, record?.localId ?? deleted, (record?.record.text as string | undefined) ?? rejection]
      .filter(Boolean)
      .join(' '),
  );

describe('text', () => {
  const doctype = `<?xml version="1.0"?><!-- it's > -->
<!DOCTYPE all SYSTEM "absent.dtd" [ <!-- don't --> <!ENTITY town "Krak&oacute;w ]>"> <!ENTITY far SYSTEM "file:///etc/hostname">
  <!ENTITY place '<b>&town;</b>'> ]>`;

  it.each([1, 7, 65_536])('has its entities resolved, in chunks of %i bytes', async (size) => {
    const file = `${doctype}\n<all>\n<x:thing id="a&amp;b">&place; &#x141;&#243;d&zacute; R&D <![CDATA[&amp;<i>]]> 1 < 2</x:thing></all>`;
    expect(await gist(file, size)).toEqual(['5 a&b Kraków ]> Łódź R&D &amp;<i> 1 < 2']);
  });

  it('keeps an outside or unknown entity as written, and says so', async () => {
    expect(await read(`${doctype}<thing id="1">&far; &nope;</thing>`)).toMatchObject([
      { record: { record: { text: '&far; &nope;' } }, warning: expect.stringMatching(/&far; is not declared.*&nope;/) },
    ]);
  });

  it('is read in the declared encoding', async () => {
    const file = Buffer.from(
      '<?xml version="1.0" encoding="ISO-8859-2"?><thing id="1">\xA3\xF3d\xBC</thing>',
      'latin1',
    );
    expect(await gist(file)).toEqual(['1 1 Łódź']);
  });
});

it('keeps the same XML however it was indented, quoted or wrapped', async () => {
  const files = [
    '<t:thing xmlns:t="urn:t" id="1" b="&quot;"><t:a>x &lt; y</t:a><t:e></t:e></t:thing>',
    `<all xmlns:t='urn:t' xmlns:unused="urn:u">\r\n <t:thing b='"' id="1">\r\n  <t:a><![CDATA[x < y]]></t:a>\r\n  <t:e/>\r\n </t:thing></all>`,
  ];
  for (const file of files)
    expect((await read(file))[0]?.record?.record.xml).toBe(
      '<t:thing b="&quot;" id="1" xmlns:t="urn:t"><t:a>x &lt; y</t:a><t:e/></t:thing>',
    );
});

it('knows a record by what it holds, with what came before that', async () => {
  expect(
    await gist('<all><any id="1"><b>first </b><mark>second</mark></any>\n<any id="2"><mark/></any></all>'),
  ).toEqual(['1 1 first second', '2 2']);
});

it('hands parts over one by one, and knows one without an ID by its content', async () => {
  const entries = await read('<thing id="1">a<part id="2">b<part>c</part></part>d</thing>');
  expect(entries.map(({ record }) => [record?.localId.slice(0, 7), record?.record.text])).toEqual([
    ['sha256:', 'c'],
    ['2', 'b'],
    ['1', 'ad'],
  ]);
  expect(entries[0]?.warning).toContain('has no ID');
});

it('takes any number of parts, however much they and their indentation come to', async () => {
  const part = `\n${' '.repeat(1000)}<part id="2" note="${'x'.repeat(1000)}"/>`;
  const entries = await read(`<thing id="1">${part.repeat(18_000)}</thing>`);
  expect([entries.length, entries.at(-1)?.record?.localId]).toEqual([18_001, '1']);
});

it('names records by their OAI-PMH headers, and tells of deleted and unreadable ones', async () => {
  const record = (id: string, rest: string, status = '') =>
    `<record><header ${status}><identifier>${id}</identifier></header>${rest}</record>\n`;
  const records = [
    record('oai:1', '<metadata><thing id="own">a</thing></metadata><about><thing id="aside"/></about>'),
    record('oai:2', '', 'status="deleted"'),
    record('oai:3', '<metadata><thing>stale</thing></metadata>', 'status="deleted"'),
    record('oai:4', '<metadata><other/></metadata>'),
    record('oai:5', '<metadata><thing>b</thing></metadata>'),
  ];
  expect(await gist(`<OAI-PMH><ListRecords>${records.join('')}</ListRecords></OAI-PMH>`)).toEqual([
    '1 oai:1 a',
    '2 oai:2',
    '3 oai:3',
    expect.stringContaining('4 the record "oai:4" holds <other>'),
    '5 oai:5 b',
  ]);
});

it('passes over an empty page', async () => {
  expect(await read('<OAI-PMH><ListRecords><resumptionToken>t</resumptionToken></ListRecords></OAI-PMH>')).toEqual([
    { line: 1, warning: expect.stringContaining('holds no records') },
  ]);
});

describe('a fault', () => {
  const between = (middle: string) => `<all><thing id="1">a</thing>\n${middle}\n<thing id="3">c</thing></all>`;

  it.each([
    ['<thing id="2"><b>open</thing>', '2 <b> on line 2 is never closed.'],
    ['<thing id="2"><b>x</c></thing>', '2 <b> on line 2 is never closed.'],
    ['<thing id="2">b', '2 <thing> on line 2 is never closed.'],
    [`<thing id="2">${'<b>1234567890</b>'.repeat(2 ** 20)}</thing>`, '2 the record is longer than 16 MiB.'],
  ])('costs only its own record (%#)', async (middle, rejection) => {
    expect(await gist(between(middle))).toEqual(['1 1 a', rejection, '3 3 c']);
  });

  it('that is a cut is named, wherever it falls, and no half record is taken', async () => {
    const whole = between('<thing id="2"><![CDATA[b]]><!-- b --></thing>');
    for (let length = whole.indexOf('\n'); length < whole.length - 1; length++) {
      const found = await gist(whole.slice(0, length));
      expect(found.pop()).toContain('the file is cut short');
      expect(found).toEqual(
        ['1 1 a', '2 2 b', '3 3 c'].slice(0, whole.slice(0, length).split('</thing').length - 1).slice(0, found.length),
      );
    }
  });

  const laughs = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join('');
  it.each([
    [`<!DOCTYPE a [<!ENTITY e0 "">${laughs}]><thing>&e12;</thing>`, 'expand to far more'],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><thing>&e;</thing>', 'more than 20 deep'],
    ['<a>'.repeat(201), 'nest more than 200 deep'],
    [`<a><!--${' '.repeat(17 * 2 ** 20)}`, 'never closed, or is longer than 16 MiB'],
    [`<!--${' '.repeat(2 * 2 ** 20)}`, 'no element begins'],
    ['<thing id="1">a', 'cut short'],
    ['<shop><item/></shop>', '<shop> holds no record'],
    ['<eac-cpf><cpfDescription><thing id="1"/></cpfDescription></eac-cpf>', 'people and bodies'],
    ['<OAI-PMH><error code="badVerb">No</error></OAI-PMH>', 'badVerb: No'],
  ])('of the whole file is named (%#)', async (file, cause) => {
    await expect(read(file)).rejects.toThrow(cause);
  });
});
