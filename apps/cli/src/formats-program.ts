import { type Command, Option } from 'commander';

/** The commands under `hvault formats`. */
export function addFormatCommands(formats: Command): void {
  formats
    .command('add')
    .description('register a JSON Schema as a format, or as its next version')
    .argument('<name>')
    .argument('<schema-file>')
    .option('--notes <text>', 'what this version is for; they are public')
    .option('--replay', 'also show the stored annotations in the views, and wait for that')
    .addOption(new Option('--dry-run', 'write nothing, and report what it would do').conflicts('replay'))
    .action(async (name: string, file: string, _, command: Command) =>
      (await import('./commands/add-format.js')).addFormat(name, file, command.optsWithGlobals()),
    );

  formats
    .command('infer')
    .description('print a schema drafted from the held annotations')
    .argument('<name>')
    .action(async (name: string, _, command: Command) =>
      (await import('./commands/formats.js')).inferFormat(name, command.optsWithGlobals()),
    );

  formats
    .command('list')
    .description('list the formats, or the versions of one')
    .argument('[name]')
    .action(async (name: string | undefined, _, command: Command) =>
      (await import('./commands/formats.js')).listFormats(name, command.optsWithGlobals()),
    );

  formats
    .command('held')
    .description('list the held annotations of a format, with the reasons')
    .argument('<name>')
    .option('--all', 'not only the first 20')
    .action(async (name: string, _, command: Command) =>
      (await import('./commands/formats.js')).listHeld(name, command.optsWithGlobals()),
    );

  for (const [verb, active, description] of [
    ['deactivate', false, 'let a version accept no annotation, new or stored'],
    ['reactivate', true, 'undo a deactivation'],
  ] as const) {
    formats
      .command(verb)
      .description(description)
      .argument('<name>')
      .argument('<version>')
      .action(async (name: string, version: string, _, command: Command) =>
        (await import('./commands/formats.js')).amendFormat(name, version, { active }, command.optsWithGlobals()),
      );
  }

  formats
    .command('note')
    .description("replace a version's notes")
    .argument('<name>')
    .argument('<version>')
    .argument('<text>')
    .action(async (name: string, version: string, notes: string, _, command: Command) =>
      (await import('./commands/formats.js')).amendFormat(name, version, { notes }, command.optsWithGlobals()),
    );
}
