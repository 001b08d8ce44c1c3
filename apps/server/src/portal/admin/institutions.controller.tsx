import { Get, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Allow } from '../../http/authentication.js';
import { NewInstitution, RegisterInstitution } from '../../institutions/register-institution.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { searchFor } from '../frame/urls.js';
import { type Answer, type SeeOther, useVisit, Visit } from '../frame/visit.js';
import { Field } from '../parts/form.js';
import { RegisterPage } from './register-page.js';

const PATH = '/console/institutions';

@PageController(PATH)
export class InstitutionPagesController {
  constructor(private readonly commands: CommandBus) {}

  @Get()
  @Allow('admin')
  list(): VNode {
    return <InstitutionsPage />;
  }

  @Post()
  @Allow('admin')
  add(@TheVisit() visit: Visit): Promise<Answer> {
    const add = async (): Promise<SeeOther> => {
      const { receipt } = await this.commands.execute(
        new RegisterInstitution(visit.caller, visit.form.submission(NewInstitution).accept()),
      );
      return onTo(PATH, receipt.changed ? 'saved' : 'unchanged');
    };
    return visit.attempt(add, () => this.list());
  }
}

function InstitutionsPage(): VNode {
  const { t, registry } = useVisit();
  const rows = [...registry.institutions.values()].map(({ code, name, datasets }) => [
    <a href={searchFor('institution', code)}>{name}</a>,
    <code>{code}</code>,
    datasets.join(', '),
  ]);
  return (
    <RegisterPage
      title={t('Institutions')}
      path={PATH}
      columns={[t('Name'), t('Code'), t('Datasets')]}
      rows={rows}
      whenEmpty={t('There are no institutions yet')}
      adding={t('Register an institution')}
    >
      <Field name="name" label={t('Name')} required />
      <Field name="code" label={t('Code')} required hint={t('Such as MNK or PL-WaBN. It can never be changed.')} />
    </RegisterPage>
  );
}
