import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { mustWriteFor } from '#libs/access';
import { type Core, CORE_FIELDS, type CoreField, differencesBetween, hashDiffOf } from '#libs/vault';
import { Allow, Providers } from '../../http/authentication.js';
import { Whole } from '../../http/fields.js';
import { IdPipe } from '../../http/parameters.js';
import { Submission } from '../../http/submission.js';
import { ReadTimeline } from '../../memento/read-timeline.js';
import { DescribeObject, Description } from '../../objects/describe-object.js';
import { ReadObject } from '../../objects/read-object.js';
import type { ObjectJson } from '../../objects/representations.js';
import { ChangeRestriction, Restriction } from '../../objects/restrict-object.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, Visit } from '../frame/visit.js';
import { coreIn } from './core-form.js';
import { type Conflict, EditPage } from './edit-page.js';

class Editing {
  @Whole(0, 2 ** 31 - 1, { description: 'The revision that the form was filled from.' })
  basis = 0;
}

const differsIn = (field: CoreField, one: Core, other: Core): boolean =>
  hashDiffOf(one[field] ?? []) !== hashDiffOf(other[field] ?? []);

const partOf = (fields: readonly CoreField[], core: Core): Core =>
  Object.fromEntries(fields.flatMap((field) => (core[field] ? [[field, core[field]]] : [])));

@PageController('objects/:id')
export class EditingController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('edit')
  @Providers()
  async form(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    return <EditPage object={await this.objectToEdit(visit, id)} />;
  }

  /** Only the fields that the editor changed are laid over what is stored, so two who edit different fields both succeed. */
  @Post('edit')
  @Providers()
  async save(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<Answer> {
    const object = await this.objectToEdit(visit, id);
    const { basis } = visit.parameters(Editing);
    const { core: shown } = await this.queries.execute(new ReadObject(visit.visitor, id, { revision: basis }));
    const typed = coreIn(visit.form, shown);
    const edited = CORE_FIELDS.filter((field) => differsIn(field, typed, shown));
    const core = {
      ...partOf(
        CORE_FIELDS.filter((field) => !edited.includes(field)),
        object.core,
      ),
      ...partOf(edited, typed),
    };

    const contested = edited.filter(
      (field) => differsIn(field, object.core, shown) && differsIn(field, object.core, typed),
    );
    if (contested.length > 0) {
      visit.reply.status(409);
      const changes = differencesBetween(partOf(contested, object.core), partOf(contested, typed), '/core');
      return (
        <EditPage object={object} draft={core} conflict={{ ...(await this.lastEditOf(visit, id, basis)), changes }} />
      );
    }
    const save = async (): Promise<SeeOther> => {
      const [name, ifMatch] = [{ code: object.institution, localId: object.localId }, `"${object.revision}"`];
      const { receipt } = await this.commands.execute(
        new DescribeObject(visit.caller, name, Submission.ofDocument(Description, { core }), { ifMatch }),
      );
      return onTo(`/objects/${id}`, receipt.changed ? 'saved' : 'unchanged');
    };
    return visit.attempt(save, () => <EditPage object={object} draft={core} />);
  }

  @Post('restriction')
  @Allow('admin', 'curator')
  async restrict(@TheVisit() { caller, form }: Visit, @Param('id', IdPipe) id: string): Promise<SeeOther> {
    const change = form.text('lift') ? { lift: {} } : { impose: form.submission(Restriction).accept() };
    await this.commands.execute(new ChangeRestriction(caller, id, change));
    return onTo(`/objects/${id}`, 'saved');
  }

  private async objectToEdit({ caller }: Visit, id: string): Promise<ObjectJson> {
    const object = await this.queries.execute(new ReadObject(caller, id, {}));
    mustWriteFor(caller.agent, object.institution);
    return object;
  }

  private async lastEditOf({ visitor }: Visit, id: string, basis: number): Promise<Omit<Conflict, 'changes'>> {
    const { visibleFacts } = (await this.queries.execute(new ReadTimeline(visitor, id))).past;
    const since = visibleFacts.filter(({ revision }) => revision > basis);
    const { agent = '', time = '' } = since.findLast(({ type }) => type === 'CoreDescribed') ?? since.at(-1) ?? {};
    return { agent, time };
  }
}
