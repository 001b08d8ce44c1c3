// Each command's code is loaded when it runs, so that help and wrong usage answer at once.
import { Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '#libs/release';
import { addVocabularyCommands } from './vocabularies-program.js';
import { addEnrichmentCommands } from './enrichments-program.js';
import { addReviewCommands } from './review-program.js';
import { addFormatCommands } from './formats-program.js';
import { addImportCommands } from './imports-program.js';
import { collect } from './repeated-option.js';
import { addSourceCommands } from './sources-program.js';

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

export function createProgram(): Command {
  const program = new Command('hvault')
    .description('Heritage Vault: an event-sourced metadata repository for libraries, archives and museums.')
    .version(VERSION)
    .option('--data <dir>', 'the data folder (default: HVAULT_DATA, or ./hvault-data)')
    .option('--json', 'print the result as one JSON value')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();

  program
    .command('serve')
    .description('run the server')
    .option('--port <n>', 'the port to listen on', parsePort, 8080)
    .option('--host <h>', 'the address to listen on', '127.0.0.1')
    .addOption(
      new Option('--role <role>', 'be one of several processes: answer requests, write the views, or both').choices([
        'api',
        'projector',
        'all',
      ]),
    )
    .option('--projection <name>', 'write only this view; may be repeated', collect)
    .option('--demo', 'serve an example vault, kept in ./hvault-demo')
    .action(async (_, command: Command) => (await import('./commands/serve.js')).serve(command.optsWithGlobals()));

  addImportCommands(program);
  addSourceCommands(program);
  addVocabularyCommands(program);
  addEnrichmentCommands(program);
  addReviewCommands(program);

  program
    .command('search')
    .description('search the public objects')
    .argument('[words...]', `words, '"a phrase"', 'part*', this OR that, -word, field:word`)
    .allowUnknownOption()
    .option('--filter <facet:value>', 'only objects with this value; may be repeated', collect)
    .option('--from <year>', 'only objects dated in or after this year')
    .option('--to <year>', 'only objects dated in or before this year')
    .option('--limit <n>', 'how many to show (default: 20)')
    .option('--sort <order>', 'relevance, title, date or changed; a minus reverses it, as in --sort=-date')
    .option('--like <id>', 'only objects that resemble this one, the likest first')
    .addOption(new Option('--export <type>', 'write all that is found to standard output').choices(['csv', 'ndjson']))
    .option('--no-expand', 'seek only the words typed, without other names and narrower concepts')
    .option('--lang <tag>', 'the likeliest language of the words, and that of the labels shown')
    .option('--facets', 'show the commonest values of each facet')
    .action(async (words: string[], _, command: Command) =>
      (await import('./commands/search.js')).search(words, command.optsWithGlobals()),
    );

  addFormatCommands(program.command('formats').description('draft, register and retire formats'));

  program
    .command('replay')
    .description('rebuild views from the log while the old ones answer, and wait for that')
    .argument('[projection...]', 'by default, all')
    .option('--format <name>', 'render only the objects that carry this format')
    .addOption(new Option('--check', 'rebuild aside, and report how the live views differ').conflicts('format'))
    .addOption(new Option('--pause', 'pause the replays under way').conflicts(['format', 'check']))
    .addOption(new Option('--resume', 'resume them, and wait').conflicts(['format', 'check', 'pause']))
    .addOption(new Option('--cancel', 'cancel them').conflicts(['format', 'check', 'pause', 'resume']))
    .action(async (names: string[], _, command: Command) =>
      (await import('./commands/replay.js')).replay(names, command.optsWithGlobals()),
    );

  program
    .command('status')
    .description('show how the views stand')
    .action(async (_, command: Command) => (await import('./commands/status.js')).status(command.optsWithGlobals()));

  program
    .command('verify')
    .description('check the log and the originals for damage and tampering')
    .option('--seal <file>', 'also compare the log with an earlier seal')
    .addOption(new Option('--object <id>', 'only this object, with the imports that wrote to it').conflicts('seal'))
    .action(async (_, command: Command) => (await import('./commands/verify.js')).verify(command.optsWithGlobals()));

  program
    .command('fixity')
    .description("check the objects' stored files against their digests, and record that in their history")
    .option('--object <id>', "only this object's files, and its links too")
    .action(async (_, command: Command) =>
      (await import('./commands/fixity.js')).checkFixity(command.optsWithGlobals()),
    );

  program
    .command('seal')
    .description('print a seal of the log, to be kept elsewhere')
    .action(async (_, command: Command) => (await import('./commands/verify.js')).seal(command.optsWithGlobals()));

  program
    .command('backup')
    .description('write the log and the originals to a BagIt bag, while writes go on')
    .argument('<dir>', 'a new or an empty folder')
    .action(async (dir: string, _, command: Command) =>
      (await import('./commands/backup.js')).backup(dir, command.optsWithGlobals()),
    );

  program
    .command('restore')
    .description('check a backup, load it into an empty data folder, and rebuild the views')
    .argument('<dir>', 'the backup')
    .option('--despite-findings', 'restore a vault that was already damaged when it was backed up')
    .action(async (dir: string, _, command: Command) =>
      (await import('./commands/restore.js')).restore(dir, command.optsWithGlobals()),
    );

  program
    .command('keys')
    .description('recover the admin key')
    .command('recover')
    .description('issue a new admin key and rewrite admin.key')
    .action(async (_, command: Command) => (await import('./commands/store.js')).recoverKey(command.optsWithGlobals()));

  program
    .command('sign-in')
    .description('print a link that signs you in to the portal, once and within an hour')
    .action(async (_, command: Command) =>
      (await import('./commands/sign-in.js')).showSignInLink(command.optsWithGlobals()),
    );

  program
    .command('database-url')
    .description('print the address of the running database, for an SQL client')
    .action(async (_, command: Command) =>
      (await import('./commands/store.js')).showDatabaseUrl(command.optsWithGlobals()),
    );

  return program;
}
