import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Projector } from '#libs/projector';
import { type JsonObject, Refusal } from '#libs/vault';
import { ReadAnnotation } from '../../annotations/read-annotation.js';
import { DraftFormat } from '../../formats/draft-format.js';
import { ListHeld } from '../../formats/list-held.js';
import { NewFormat, RegisterFormat } from '../../formats/register-format.js';
import { type DryRun, TryFormat } from '../../formats/try-format.js';
import { Allow } from '../../http/authentication.js';
import { FormatNamePipe, mustBeName } from '../../http/parameters.js';
import { Submission } from '../../http/submission.js';
import { ReplayProjection, ReplayScope } from '../../projections/replay-projection.js';
import { jsonIn } from '../annotations/schema-form.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, SeeOther, Visit } from '../frame/visit.js';
import { digestOfSchemaIn, FormatPage } from './format-page.js';
import { FormatsPage, ReplayPage } from './overview-pages.js';

const BLANK: JsonObject = { type: 'object', properties: { note: { type: 'string', 'x-search': true } } };

@PageController('console/formats')
export class FormatPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly projector: Projector,
  ) {}

  @Get()
  @Allow('admin')
  async list(): Promise<VNode> {
    return <FormatsPage uses={await this.projector.formatUses()} />;
  }

  @Post()
  @Allow('admin')
  begin(@TheVisit() visit: Visit): Promise<Answer> {
    const begin = async (): Promise<SeeOther> => {
      const name = visit.form.text('name')?.trim() ?? '';
      mustBeName(name, 'a format');
      return new SeeOther(`/console/formats/${name}`);
    };
    return visit.attempt(begin, () => this.list());
  }

  @Get(':name')
  @Allow('admin')
  format(@TheVisit() visit: Visit, @Param('name', FormatNamePipe) name: string): Promise<VNode> {
    return this.pageOf(visit, name, { schema: visit.registry.formats.get(name)?.at(-1)?.schema });
  }

  @Post(':name/draft')
  @Allow('admin')
  async draft(@TheVisit() visit: Visit, @Param('name', FormatNamePipe) name: string): Promise<VNode> {
    return this.pageOf(visit, name, { schema: await this.queries.execute(new DraftFormat(visit.registry, name)) });
  }

  @Post(':name')
  @Allow('admin')
  proceed(@TheVisit() visit: Visit, @Param('name', FormatNamePipe) name: string): Promise<Answer> {
    const { caller, form } = visit;
    const proceed = async (): Promise<Answer> => {
      const format = form.submission(NewFormat, { name, schema: jsonIn(form, 'schema') });
      // It registers only what has been previewed.
      if (form.text('register') !== digestOfSchemaIn(form))
        return this.pageOf(visit, name, {
          schema: BLANK,
          trial: await this.queries.execute(new TryFormat(caller.registry, format)),
        });
      await this.commands.execute(new RegisterFormat(caller, format));
      return this.replay(visit, name);
    };
    return visit.attempt(proceed, () => this.pageOf(visit, name, { schema: BLANK }));
  }

  @Get(':name/replay')
  @Allow('admin')
  async progress(@TheVisit() { registry }: Visit, @Param('name', FormatNamePipe) name: string): Promise<VNode> {
    if (!registry.formats.has(name)) throw new Refusal('not-found', `There is no format "${name}".`);
    const [statuses, uses] = await Promise.all([this.projector.statuses(), this.projector.formatUses()]);
    return <ReplayPage name={name} statuses={statuses} use={uses.find(({ format }) => format === name)} />;
  }

  /** As the command does, it leaves a paused view alone. */
  private async replay(visit: Visit, format: string): Promise<SeeOther> {
    const caller = { ...visit.caller, ...(await visit.caller.refreshed()) };
    for (const { name, state } of await this.projector.statuses())
      if (state !== 'paused')
        await this.commands.execute(new ReplayProjection(caller, name, Submission.ofDocument(ReplayScope, { format })));
    return new SeeOther(`/console/formats/${format}/replay`);
  }

  private async pageOf(
    { registry, visitor }: Visit,
    name: string,
    { schema, trial }: { schema?: JsonObject; trial?: DryRun },
  ): Promise<VNode> {
    const held = await this.queries.execute(new ListHeld(registry, name, { limit: 5 }));
    const [first] = held.items;
    const example = first && (await this.queries.execute(new ReadAnnotation(visitor, first.object, first.id)));
    return (
      <FormatPage
        name={name}
        held={held}
        example={example?.body}
        schema={schema ?? (held.total > 0 ? undefined : BLANK)}
        trial={trial}
      />
    );
  }
}
