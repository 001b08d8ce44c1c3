import { Controller, HttpCode, Post, UseGuards } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { Receipt } from '../http/answers.js';
import { type Caller, Insiders, Providers, TheCaller } from '../http/authentication.js';
import { Uuid } from '../http/fields.js';
import { Documented, EXAMPLE, receiptExample } from '../http/openapi.js';
import { type Submission, Submitted } from '../http/submission.js';
import { RUN } from '../imports/examples.js';
import { ReadImport } from '../imports/read-import.js';
import { AnswersJson, checkClientId, ClientGuard, FromClient, TakesClientId } from './protocol.js';
import { Payload, PushPayload } from './push-payload.js';
import { type TaskStatus, taskStatusOf } from './task-status.js';

class Task extends FromClient {
  @Uuid({ example: RUN.id })
  taskId!: string;
}

const STATUS: TaskStatus = {
  taskId: RUN.id,
  sessionId: EXAMPLE.window,
  currentStatus: 'DATA_VALIDATED',
  statusFlow: [{ timestamp: EXAMPLE.time, status: 'DATA_VALIDATED', details: 'It is readable. Records: 1' }],
};

@ApiTags('KRONIK@')
@Controller('api/1.0')
@UseGuards(ClientGuard, AnswersJson)
@TakesClientId()
export class KronikaImportController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('import')
  @HttpCode(202)
  @Providers()
  @Documented('Push signed records through an import window', {
    statuses: { 202: 'They are stored, and being imported.' },
    example: { ...receiptExample(RUN.id), taskId: RUN.id },
  })
  async push(
    @TheCaller() caller: Caller,
    @Submitted(Payload) payload: Submission<Payload>,
  ): Promise<Receipt & { taskId: string }> {
    checkClientId(caller, payload.draft.clientId);
    const receipt = await this.commands.execute(new PushPayload(caller, payload.accept()));
    return { ...receipt, taskId: receipt.id };
  }

  @Post('status')
  @HttpCode(200)
  @Insiders()
  @Documented('Follow pushed records', { example: STATUS })
  async status(@TheCaller() caller: Caller, @Submitted(Task) task: Submission<Task>): Promise<TaskStatus> {
    checkClientId(caller, task.draft.clientId);
    return taskStatusOf(await this.queries.execute(new ReadImport(caller, task.accept().taskId.toLowerCase())));
  }
}
