import { CommanderError } from 'commander';
import { messageOf } from '#libs/errors';
import { exitCodeOf, Refused } from './failures.js';
import { print, tell } from './output.js';
import { createProgram } from './program.js';

const program = createProgram();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const message = messageOf(error);
    tell(message);
    if (program.opts().json)
      print({ json: true }, { error: message, ...(error instanceof Refused && error.problem) }, []);
    process.exitCode = exitCodeOf(error);
  }
}
