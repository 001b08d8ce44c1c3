import { Parser } from 'htmlparser2';

/** A browser without a script: it keeps cookies, and follows no redirect. */
export function visitorOf(url: () => string) {
  const cookies = new Map<string, string>();
  const send = async (
    path: string,
    { headers, ...init }: { method?: string; body?: URLSearchParams; headers?: object } = {},
  ) => {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(new URL(path, url()), {
      ...init,
      redirect: 'manual',
      headers: { cookie, ...headers },
    });
    for (const [, name = '', value = ''] of response.headers
      .getSetCookie()
      .map((line) => /^(\w+)=([^;]*)/.exec(line) ?? []))
      cookies.set(name, value);
    const html = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      location: response.headers.get('location') ?? '',
      html,
      ...contentOf(html),
    };
  };
  const post = (path: string, fields: Record<string, string>, headers?: object) =>
    send(path, { method: 'POST', body: new URLSearchParams(fields), headers });
  return {
    cookies,
    get: send,
    post,
    signIn: (key = '') => post('/sign-in', { key }),
    /** Sends the page's form whose action holds the text, as it is filled in, apart from the changes. */
    submit({ forms }: ReturnType<typeof contentOf>, action: string, changes: Record<string, string> = {}) {
      const form = forms.find((each) => each.action.includes(action));
      if (!form) throw new Error(`The page has no form for ${action}.`);
      return post(form.action, { ...form.fields, ...changes });
    },
  };
}

function contentOf(html: string) {
  const forms: { action: string; fields: Record<string, string> }[] = [];
  let [text, open] = ['', { tag: '', name: '' }];
  const fields = () => forms.at(-1)?.fields ?? {};
  new Parser({
    onopentag(tag, { action = '', name = '', value = '', selected }) {
      if (tag === 'form') forms.push({ action, fields: {} });
      if (tag === 'input' || tag === 'textarea') fields()[name] = value;
      if (tag === 'option' && (selected !== undefined || !(open.name in fields()))) fields()[open.name] = value;
      if (tag !== 'option') open = { tag, name };
    },
    ontext(piece) {
      if (open.tag === 'textarea') fields()[open.name] += piece.replace(/\r?\n/g, '\r\n');
      text += piece;
    },
    onclosetag(tag) {
      if (tag === 'textarea') open = { tag: '', name: '' };
      text += ' ';
    },
  }).end(html);
  return { forms, text: text.replace(/\s+/g, ' ') };
}
