import { Get, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Allow } from '../../http/authentication.js';
import { IdPipe } from '../../http/parameters.js';
import { CloseWindow, NewWindow, OpenWindow, windowJson } from '../../trust/windows.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, useVisit, Visit } from '../frame/visit.js';
import { Badge } from '../parts/blocks.js';
import { Action, Field } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { RegisterPage } from './register-page.js';

const PATH = '/console/windows';

@PageController(PATH)
export class WindowPagesController {
  constructor(private readonly commands: CommandBus) {}

  @Get()
  @Allow('admin')
  list(): VNode {
    return <WindowsPage />;
  }

  @Post()
  @Allow('admin')
  open(@TheVisit() visit: Visit): Promise<Answer> {
    const window = visit.form.submission(NewWindow, {
      addresses: visit.form.text('addresses')?.match(/[^\s,]+/g) ?? [],
    });
    const open = (): Promise<SeeOther> =>
      this.commands.execute(new OpenWindow(visit.caller, window)).then(() => onTo(PATH, 'saved'));
    return visit.attempt(open, () => this.list());
  }

  @Post(':id/close')
  @Allow('admin')
  async close(@TheVisit() { caller }: Visit, @Param('id', IdPipe) id: string): Promise<SeeOther> {
    await this.commands.execute(new CloseWindow(caller, id));
    return onTo(PATH, 'saved');
  }
}

function WindowsPage(): VNode {
  const visit = useVisit();
  const { t, registry } = visit;
  const rows = [...registry.windows.values()]
    .reverse()
    .map(windowJson)
    .map(({ id, institution, dataType, from, until, addresses, state }) => [
      <>
        {institution} · {dataType}
        <br />
        <code class="small">{id}</code>
      </>,
      <Badge word={state} />,
      `${from.slice(0, 10)} – ${until.slice(0, 10)}`,
      addresses.join(', '),
      (state === 'open' || state === 'scheduled') && (
        <Action
          action={`${PATH}/${id}/close`}
          label={t('Close')}
          confirm={t('Close this window, and stop its imports?')}
        />
      ),
    ]);
  return (
    <RegisterPage
      title={t('Import windows')}
      path={PATH}
      columns={[t('Window and its sessionId'), t('State'), t('Dates'), t('Addresses'), '']}
      rows={rows}
      whenEmpty={t('No window has been opened yet')}
      adding={t('Open a window')}
    >
      <Field name="institution" label={t('Institution')} options={institutionOptions(visit, 'write')} />
      <Field name="dataType" label={t('Type of data')} required hint={t('Such as lido, marc or csv.')} />
      <Field name="addresses" label={t('Addresses')} required hint={t('Such as 192.0.2.7, 2001:db8::/48')} />
      <Field name="from" label={t('From')} type="date" />
      <Field name="until" label={t('To')} type="date" required />
      <Field name="dataset" label={t('Dataset')} />
    </RegisterPage>
  );
}
