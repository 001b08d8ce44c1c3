/** A field is written as `245 10$aTitle`, or as `001 value`. */
export function iso(fields: string[], { leader = 'nam a', encoding = 'utf8' as BufferEncoding } = {}) {
  const contents = fields.map((field) => Buffer.from(`${field.slice(4).replaceAll('$', '\x1F')}\x1E`, encoding));
  const pad = (number: number, width: number) => String(number).padStart(width, '0');
  let offset = 0;
  const entries = contents.map(
    ({ length }, n) => fields[n].slice(0, 3) + pad(length, 4) + pad((offset += length) - length, 5),
  );
  const base = 25 + entries.join('').length;
  const head = `${pad(base + offset + 1, 5)}${leader}22${pad(base, 5)} i 4500${entries.join('')}\x1E`;
  return Buffer.concat([Buffer.from(head), ...contents, Buffer.from('\x1D')]);
}

export function xml(fields: string[], leader = '00000nam a2200000 i 4500') {
  const elements = fields.map((field) => {
    const [lead, ...subfields] = field.slice(4).replaceAll('<', '&lt;').split('$');
    if (subfields.length === 0) return `<controlfield tag="${field.slice(0, 3)}">${lead}</controlfield>`;
    const inner = subfields.map((each) => `<subfield code="${each[0]}">${each.slice(1)}</subfield>`).join('\n');
    return `<datafield tag="${field.slice(0, 3)}" ind1="${lead[0]}" ind2="${lead[1]}">${inner}</datafield>`;
  });
  return `<record><leader>${leader}</leader>\n${elements.join('\n')}</record>`;
}
