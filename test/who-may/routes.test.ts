import { subscribe } from 'node:diagnostics_channel';
import type { FastifyInstance } from 'fastify';
import { expect, it } from 'vitest';
import type { Client } from '#test/http';
import { openVault } from '#test/vault';
import { apiTable } from './api-table.js';
import { type Call, EVERYONE, type Who } from './audiences.js';
import { portalTable } from './portal-table.js';
import { pathOf, worldIn } from './world.js';

/** As the router has them, so also those that the OpenAPI description leaves out. HEAD is GET's own. */
const served = new Set<string>();
subscribe('fastify.initialization', (message) =>
  (message as { fastify: FastifyInstance }).fastify.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat()) if (each !== 'HEAD') served.add(`${each} ${url}`);
  }),
);

it('lets each role, and another institution, call just the routes of its table', async () => {
  const vault = await openVault();
  const world = await worldIn(vault);
  const clients: Record<Who, Client> = {
    anonymous: vault.anyone,
    admin: vault.admin,
    archivist: await vault.as('archivist'),
    contributor: await vault.as('contributor'),
    curator: await vault.as('curator', 'MNK'),
    integrator: await vault.as('integrator', 'MNK'),
    'other curator': await vault.as('curator', 'TATE'),
    'other integrator': await vault.as('integrator', 'TATE'),
  };
  const table = { ...apiTable(world), ...portalTable(world, clients) };
  expect(Object.keys(table).sort()).toEqual([...served].sort());

  const wrong: string[] = [];
  await vault.settled();
  for (const [route, [may, given = {}]] of Object.entries(table)) {
    const [method = '', template = ''] = route.split(' ');
    const prepare = async (who: Who) => (typeof given === 'function' ? given(who) : given);
    const check = async (who: Who, call: Call, isRight: (status: number, text: string) => boolean) => {
      const { status, text } = await clients[who].send(
        method,
        pathOf(template, call, world.parameters),
        call.body,
        call.headers,
      );
      if (!isRight(status, text)) wrong.push(`${route} as ${who}: ${status} ${text.slice(0, 300)}`);
    };

    // What is refused must leave the call as good as new for the first who may make it.
    let unused: Call | undefined = await prepare(may[0] as Who);
    for (const who of EVERYONE.filter((each) => !may.includes(each)))
      await check(who, unused, (status) => status === (who === 'anonymous' ? 401 : 403));
    for (const who of may) {
      const call: Call = unused ?? (await prepare(who));
      unused = undefined;
      // A list for staff must hold nothing of another institution.
      const isStranger = who.startsWith('other') && !may.includes('contributor');
      await check(
        who,
        call,
        (status, text) =>
          (call.status ? status === call.status : status < 300) && !(isStranger && text.includes('MNK')),
      );
    }
  }
  expect(wrong).toEqual([]);
});
