import { Get, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { PRESET_NAMES } from '#libs/lookup';
import { findScheme, Refusal } from '#libs/vault';
import { Allow } from '../../http/authentication.js';
import { DefineVocabulary, VocabularyDefinition } from '../../vocabularies/define-vocabulary.js';
import { SwitchVocabulary } from '../../vocabularies/switch-vocabulary.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { urlOf } from '../frame/urls.js';
import { type Answer, type SeeOther, useVisit, Visit } from '../frame/visit.js';
import { Badge } from '../parts/blocks.js';
import { Action, Field, type Option } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { RegisterPage } from './register-page.js';

const PATH = '/console/vocabularies';

@PageController(PATH)
export class VocabularyPagesController {
  constructor(private readonly commands: CommandBus) {}

  @Get()
  @Allow('admin')
  list(): VNode {
    return <VocabulariesPage />;
  }

  @Post()
  @Allow('admin')
  add(@TheVisit() visit: Visit): Promise<Answer> {
    const { caller, form } = visit;
    const add = async (): Promise<SeeOther> => {
      const [name = '', preset] = [form.text('name')?.trim(), form.text('preset')];
      if (findScheme(caller.registry, name))
        throw new Refusal('already-exists', `There is a vocabulary "${name}" already.`);
      await this.commands.execute(
        new DefineVocabulary(caller, name, form.submission(VocabularyDefinition, { service: preset && { preset } })),
      );
      return onTo(PATH, 'saved');
    };
    return visit.attempt(add, () => this.list());
  }

  @Post(':name')
  @Allow('admin')
  async switch(@TheVisit() { caller, form }: Visit, @Param('name') name: string): Promise<SeeOther> {
    await this.commands.execute(new SwitchVocabulary(caller, name, form.text('active') === 'true'));
    return onTo(PATH, 'saved');
  }
}

function VocabulariesPage(): VNode {
  const visit = useVisit();
  const { t, registry } = visit;
  const rows = [...registry.schemes.values()].map(({ name, title, institution, service, active, versions }) => [
    <a href={`/vocabularies/${name}`}>{title ?? name}</a>,
    <code>{name}</code>,
    service ? (service.preset ?? service.kind) : institution,
    <Badge word={active ? 'active' : 'inactive'} />,
    versions.length,
    <>
      {!service && (
        <a class="button small" href={urlOf('/console/imports/new', { scheme: name })}>
          {t('Import a file')}
        </a>
      )}
      <Action
        action={`${PATH}/${name}`}
        hidden={{ active: String(!active) }}
        label={t(active ? 'Switch off' : 'Switch on')}
      />
    </>,
  ]);
  const none: Option = ['', '–'];
  return (
    <RegisterPage
      title={t('Vocabularies')}
      path={PATH}
      columns={[t('Title'), t('Name'), t('Kept by'), t('State'), `#${t('Version')}`, '']}
      rows={rows}
      whenEmpty={t('There are no vocabularies yet')}
      adding={t('Add a vocabulary')}
    >
      <Field name="name" label={t('Name')} required hint={t('Letters, digits, _ and -')} />
      <Field name="title" label={t('Title')} />
      <Field name="institution" label={t('Kept by')} options={[none, ...institutionOptions(visit, 'write')]} />
      <Field
        name="preset"
        label={t('Looked up at an outside service')}
        options={[none, ...PRESET_NAMES.map((name): Option => [name, name])]}
      />
    </RegisterPage>
  );
}
