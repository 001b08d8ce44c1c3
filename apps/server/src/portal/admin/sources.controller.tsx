import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Refusal } from '#libs/vault';
import { Allow } from '../../http/authentication.js';
import { DefineSource, SourceDefinition } from '../../sources/define-source.js';
import { HarvestSource } from '../../sources/harvest-source.js';
import { ReadSources, type SourceJson } from '../../sources/read-sources.js';
import { RemoveSource } from '../../sources/remove-source.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, useVisit, Visit } from '../frame/visit.js';
import { Badge, Time } from '../parts/blocks.js';
import { Action, Field } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { RegisterPage } from './register-page.js';

const PATH = '/console/sources';

@PageController(PATH)
export class SourcePagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get()
  @Allow('admin')
  async list(@TheVisit() { caller }: Visit): Promise<VNode> {
    return <SourcesPage sources={await this.queries.execute(new ReadSources(caller))} />;
  }

  @Post()
  @Allow('admin')
  add(@TheVisit() visit: Visit): Promise<Answer> {
    const { caller, form } = visit;
    const add = async (): Promise<SeeOther> => {
      const name = form.text('name')?.trim() ?? '';
      // The command would replace it, plug-ins and all.
      if (caller.registry.sources.has(name))
        throw new Refusal('already-exists', `There is a source "${name}" already.`);
      await this.commands.execute(
        new DefineSource(
          caller,
          name,
          form.submission(SourceDefinition, { everyMinutes: form.number('everyMinutes') }),
        ),
      );
      return onTo(PATH, 'saved');
    };
    return visit.attempt(add, () => this.list(visit));
  }

  @Post(':name/harvest')
  @Allow('admin')
  async harvest(@TheVisit() { caller }: Visit, @Param('name') name: string): Promise<SeeOther> {
    await this.commands.execute(new HarvestSource(caller, name, { full: false }));
    return onTo(PATH, 'begun');
  }

  @Post(':name/remove')
  @Allow('admin')
  async remove(@TheVisit() { caller }: Visit, @Param('name') name: string): Promise<SeeOther> {
    await this.commands.execute(new RemoveSource(caller, name));
    return onTo(PATH, 'saved');
  }
}

function SourcesPage({ sources }: { sources: readonly SourceJson[] }): VNode {
  const visit = useVisit();
  const { t } = visit;
  const rows = sources.map(({ name, institution, url, lastHarvest: last, nextHarvestAt }) => [
    <>
      <strong>{name}</strong> · {institution}
      <br />
      <span class="quiet small">{url}</span>
    </>,
    last && (
      <>
        <Badge word={last.state} /> <Time of={last.beganAt} />
        <br />
        <span class="quiet small">
          {t.count(last.read ?? 0, '{n} records')} <span lang="en">{last.failure}</span>
        </span>
      </>
    ),
    nextHarvestAt && <Time of={nextHarvestAt} />,
    <>
      {url && last?.state !== 'running' && <Action action={`${PATH}/${name}/harvest`} label={t('Harvest now')} />}
      <Action
        action={`${PATH}/${name}/remove`}
        label={t('Remove')}
        confirm={t('Remove the source {name}? Its objects stay.', { name })}
      />
    </>,
  ]);
  return (
    <RegisterPage
      title={t('Harvest sources')}
      path={PATH}
      columns={[t('Source'), t('Last harvest'), t('Next harvest'), '']}
      rows={rows}
      whenEmpty={t('There are no sources yet')}
      adding={t('Add a source')}
      isBusy={sources.some(({ lastHarvest }) => lastHarvest?.state === 'running')}
    >
      <Field name="name" label={t('Name')} required hint={t('Letters, digits, _ and -')} />
      <Field name="institution" label={t('Institution')} options={institutionOptions(visit, 'write')} />
      <Field name="url" label={t('Address of the repository')} type="url" required />
      <Field name="metadataPrefix" label="metadataPrefix" hint={t('By default it is oai_dc.')} />
      <Field name="set" label={t('Set')} />
      <Field
        name="everyMinutes"
        label={t('Minutes between harvests')}
        type="number"
        hint={t('Leave it empty to harvest by hand.')}
      />
    </RegisterPage>
  );
}
