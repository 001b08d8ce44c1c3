import { CommanderError } from 'commander';
import { Refused } from '#libs/client';
import { messageOf } from '#libs/errors';
import { exitCodeOf, PartlyDone } from './failures.js';
import { print, tell } from './output.js';
import { createProgram } from './program.js';

const program = createProgram();
try {
  await program.parseAsync();
} catch (error) {
  // Commander ends help in this way too, and has printed its own message.
  const isCommanders = error instanceof CommanderError;
  if (!isCommanders) tell(messageOf(error));
  process.exitCode = isCommanders ? error.exitCode && 2 : exitCodeOf(error);

  const details = error instanceof Refused ? error.problem : error instanceof PartlyDone && error.result;
  if (process.exitCode && program.opts().json) print({ json: true }, { ...details, error: messageOf(error) }, []);
}
