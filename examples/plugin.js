// A plug-in of each kind, as docs/plugins.md describes them. Run it with: node examples/plugin.js [PORT]
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const KINDS = {
  /** Reads the place out of a caption such as "Harbour at dawn (Gdynia)". */
  extract({ core }) {
    const [, title, place] = /^(.+) \((.+)\)$/.exec(core.title?.[0].value ?? '') ?? [];
    return place ? { core: { title, place } } : {};
  },

  validate({ core }) {
    return { errors: core.title ? [] : ['it has no title'], warnings: core.date ? [] : ['it has no date'] };
  },

  /** A JSON string is a Turtle string too, so the title cannot break out of its quotes. */
  convert({ core }) {
    const names = (core.title ?? []).map(({ value }) => `<> <https://schema.org/name> ${JSON.stringify(value)} .`);
    return { turtle: names.join('\n') };
  },

  enrich({ core }) {
    const words = core.title?.[0].value.toLowerCase().match(/\p{L}{5,200}/gu) ?? [];
    return { annotations: words.length > 0 ? { 'hv-tags': { tags: [...new Set(words)] } } : {} };
  },
};

const server = createServer((request, response) => {
  json(request)
    .then((question) => JSON.stringify(KINDS[question.kind](question)))
    .then(
      (answer) => response.writeHead(200, { 'content-type': 'application/json' }).end(answer),
      (error) => response.writeHead(400).end(error.message),
    );
});

server.listen(Number(process.argv[2] ?? 8090), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);
