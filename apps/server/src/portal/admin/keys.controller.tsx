import { Get, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { isInForce } from '#libs/access';
import { ROLES } from '#libs/vault';
import { Allow } from '../../http/authentication.js';
import { IdPipe } from '../../http/parameters.js';
import { IssueKey, NewKey } from '../../keys/issue-key.js';
import { RevokeKey } from '../../keys/revoke-key.js';
import { ConsolePage } from '../frame/console-page.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, useVisit, Visit } from '../frame/visit.js';
import { Badge, Time } from '../parts/blocks.js';
import { Action, Field } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { RegisterPage } from './register-page.js';

const PATH = '/console/keys';

@PageController(PATH)
export class KeyPagesController {
  constructor(private readonly commands: CommandBus) {}

  @Get()
  @Allow('admin')
  list(): VNode {
    return <KeysPage />;
  }

  /** The key is in this one answer, and in no address. */
  @Post()
  @Allow('admin')
  issue(@TheVisit() visit: Visit): Promise<Answer> {
    const issue = async (): Promise<VNode> => {
      const { key } = await this.commands.execute(new IssueKey(visit.caller, visit.form.submission(NewKey)));
      visit.isSecret = true;
      return <IssuedPage secret={key} />;
    };
    return visit.attempt(issue, () => this.list());
  }

  @Post(':id/revoke')
  @Allow('admin')
  revoke(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<Answer> {
    const revoke = (): Promise<SeeOther> =>
      this.commands.execute(new RevokeKey(visit.caller, id)).then(() => onTo(PATH, 'saved'));
    return visit.attempt(revoke, () => this.list());
  }
}

function IssuedPage({ secret }: { secret: string }): VNode {
  const { t } = useVisit();
  return (
    <ConsolePage title={t('Keys')}>
      <section class="card">
        <h2>{t('Copy the key now. It will not be shown again.')}</h2>
        <p>
          <code class="secret">{secret}</code>
        </p>
        <p>
          <a class="button" href={PATH}>
            {t('Back to the keys')}
          </a>
        </p>
      </section>
    </ConsolePage>
  );
}

function KeysPage(): VNode {
  const visit = useVisit();
  const { t, registry } = visit;
  const keys = [...registry.keys.values()].reverse().sort((a, b) => Number(isInForce(b)) - Number(isInForce(a)));
  const rows = keys.map((key) => {
    const { name = key.agent, role = '', institution } = registry.agents.get(key.agent) ?? {};
    return [
      name,
      [t.term(role), institution].filter(Boolean).join(', '),
      <Badge word={key.revoked ? 'revoked' : isInForce(key) ? 'active' : 'expired'} />,
      <Time of={key.issuedAt} />,
      key.expiresAt?.slice(0, 10),
      isInForce(key) && (
        <Action
          action={`${PATH}/${key.id}/revoke`}
          label={t('Revoke')}
          confirm={t('Revoke this key of {name}? That is final.', { name })}
        />
      ),
    ];
  });
  return (
    <RegisterPage
      title={t('Keys')}
      path={PATH}
      columns={[t('Agent'), t('Role'), t('State'), t('Issued'), t('Expires'), '']}
      rows={rows}
      whenEmpty=""
      adding={t('Issue a key')}
    >
      <Field name="name" label={t('Name')} required hint={t('Of the person or the program.')} />
      <Field name="role" label={t('Role')} options={ROLES.toReversed().map((role) => [role, t.term(role)])} />
      <Field
        name="institution"
        label={t('Institution')}
        options={[['', '–'], ...institutionOptions(visit, 'read')]}
        hint={t('A curator or an integrator needs one.')}
      />
      <Field name="expiresAt" label={t('Expires')} type="date" />
    </RegisterPage>
  );
}
