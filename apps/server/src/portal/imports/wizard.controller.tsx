import { hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { mustWriteFor } from '#libs/access';
import { Originals } from '#libs/originals';
import type { Suggestion } from '#libs/readers';
import { institutionOf, Refusal } from '#libs/vault';
import { leavingOf } from '../../http/answers.js';
import { Providers } from '../../http/authentication.js';
import { Sha256Pipe } from '../../http/parameters.js';
import { ImportParameters } from '../../imports/parameters.js';
import { StartImport } from '../../imports/start-import.js';
import { SampleParameters, SuggestMapping } from '../../mappings/suggest-mapping.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { urlOf } from '../frame/urls.js';
import { type Answer, SeeOther, Visit } from '../frame/visit.js';
import { choicesIn, MappingPage } from './mapping-page.js';
import { UploadPage } from './upload-page.js';

/** Between its steps the file waits in quarantine, as its sender's own. What is left there goes after a day. */
@PageController('console/imports/new')
export class WizardController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly originals: Originals,
  ) {}

  @Get()
  @Providers()
  form(): VNode {
    return <UploadPage />;
  }

  @Post()
  @Providers()
  upload(@TheVisit() visit: Visit): Promise<Answer> {
    const { caller, form, t } = visit;
    const take = async (): Promise<SeeOther> => {
      const [scheme, entityClass] = [visit.parameter('scheme'), form.text('class')];
      const institution = scheme ? undefined : institutionOf(caller.registry, form.text('institution') ?? '').code;
      if (institution) mustWriteFor(caller.agent, institution);
      if (!form.upload) throw new Refusal('invalid', t('Choose a file.'));
      const { sha256 } = await this.originals.quarantine.take(caller.agent.id, form.upload.content);
      return new SeeOther(
        urlOf(`/console/imports/new/${sha256}`, {
          institution,
          scheme,
          class: entityClass,
          fileName: form.upload.fileName,
        }),
      );
    };
    return visit.attempt(take, () => <UploadPage />);
  }

  @Get(':sha256')
  @Providers()
  async mapping(@TheVisit() visit: Visit, @Param('sha256', Sha256Pipe) sha256: string): Promise<Answer> {
    const suggestion = await this.suggestionFor(visit, sha256);
    // A file that has no mapping to adjust can be tried at once.
    return suggestion ? <MappingPage suggestion={suggestion} /> : this.start(visit, sha256);
  }

  @Post(':sha256')
  @Providers()
  async proceed(@TheVisit() visit: Visit, @Param('sha256', Sha256Pipe) sha256: string): Promise<Answer> {
    return this.start(visit, sha256, await this.suggestionFor(visit, sha256));
  }

  /** It runs only what has been tried: the button carries the digest of that. */
  private start(visit: Visit, sha256: string, suggestion?: Suggestion): Promise<Answer> {
    const { caller, form, reply } = visit;
    const choices = choicesIn(form, suggestion);
    const tried = hash('sha256', JSON.stringify(choices));
    const start = async (): Promise<Answer> => {
      const parameters = visit.parameters(ImportParameters, { ...choices, dryRun: String(form.text('run') !== tried) });
      const outcome = await this.withFile(visit, sha256, (file) =>
        this.commands.execute(new StartImport(caller, parameters, file, leavingOf(reply))),
      );
      if ('dryRun' in outcome) return <MappingPage suggestion={suggestion} trial={{ dryRun: outcome, tried }} />;
      await this.originals.quarantine.remove(caller.agent.id, [{ sha256 }]);
      return new SeeOther(`/console/imports/${outcome.id}`);
    };
    return visit.attempt(start, () => <MappingPage suggestion={suggestion} />);
  }

  /** Nothing for a vocabulary or a file in a known standard, nor for one that cannot be read, of which a dry run says more. */
  private suggestionFor(visit: Visit, sha256: string): Promise<Suggestion | undefined> {
    const [institution, parameters] = [visit.parameter('institution'), visit.parameters(SampleParameters)];
    if (!institution) return Promise.resolve(undefined);
    const suggest = (file: AsyncIterable<Buffer>): Promise<Suggestion | undefined> =>
      this.queries.execute(new SuggestMapping(visit.caller, institution, parameters, file)).then(
        (suggestion) => (suggestion.needsNone ? undefined : suggestion),
        (error: unknown) =>
          error instanceof Refusal && error.code === 'unreadable-file' ? undefined : Promise.reject(error),
      );
    return this.withFile(visit, sha256, suggest);
  }

  private withFile<Result>(
    visit: Visit,
    sha256: string,
    work: (file: AsyncIterable<Buffer>) => Promise<Result>,
  ): Promise<Result> {
    const [{ caller }, institution] = [visit, visit.parameter('institution')];
    if (institution) mustWriteFor(caller.agent, institution);
    return this.originals.quarantine.withFile(caller.agent.id, sha256, async (localFile) => {
      if (!localFile)
        throw new Refusal('not-found', 'This upload has been imported, or is over a day old. Upload the file again.');
      const file = createReadStream(localFile);
      return work(file).finally(() => file.destroy());
    });
  }
}
