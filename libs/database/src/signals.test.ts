import { firstValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { afterThisTest, newDatabase, query } from '#test/scratch';
import { Signals } from './signals.js';

it('says when it has begun to listen, also after a cut, and hears what is sent from then on', async () => {
  const url = await newDatabase();
  const [listener, sender] = [new Signals<string>(url, 'news'), new Signals<string>(url, 'news')];
  afterThisTest(() => Promise.all([listener.close(), sender.close()]));
  const cut = `select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and pid <> pg_backend_pid()`;

  for (const message of ['first', 'after a cut']) {
    const listening = firstValueFrom(listener.listening$);
    if (message !== 'first') await query(url, cut);
    const heard = firstValueFrom(listener.heard$);
    await listening;
    await query(url, `notify news, '${sender.payloadOf(message)}'`);
    expect(await heard).toBe(message);
  }
});

it('is silent for whoever begins to listen after it has closed', async () => {
  const signals = new Signals<string>(await newDatabase(), 'late');
  await signals.close();
  const errors: unknown[] = [];
  signals.heard$.subscribe({ error: (error) => errors.push(error) }).unsubscribe();
  expect(errors).toEqual([]);
});
