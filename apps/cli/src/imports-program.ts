import { type Command, Option } from 'commander';
import { collect } from './repeated-option.js';

const ENTITY_CLASSES = 'person, family, body, place, event, work or concept';

export function addImportCommands(program: Command): void {
  const importing = program
    .command('import')
    .description(
      'import tables, JSON, XML, MARC or digital files, also gzipped, zipped or in folders, and return when they are searchable',
    )
    .argument('<file...>')
    .requiredOption('--institution <code>', 'whose objects these are; an admin registers it by naming it')
    .option(
      '--scheme <name>',
      "the vocabulary that entities go to (default: the institution's own); with it, a table's rows are entities",
    )
    .option('--source <name>', 'a stored source, whose settings and plug-ins apply')
    .action(async (files: string[], _, command: Command) =>
      (await import('./commands/import.js')).importFiles(files, command.optsWithGlobals()),
    );
  withIntakeOptions(importing);

  addRunCommands(program.command('imports').description('list, undo and redo imports, and fetch their files'));
  addMappingCommands(
    program.command('mappings').description("draft and store mappings for an institution's own files"),
  );

  program
    .command('quality')
    .description('show completeness by field, unreadable dates and likely duplicates')
    .option('--institution <code>', 'of all its objects')
    .addOption(new Option('--import <id>', 'of the records of one import').conflicts('institution'))
    .action(async (_, command: Command) =>
      (await import('./commands/quality.js')).showQuality(command.optsWithGlobals()),
    );
}

function withReadingOptions(command: Command): Command {
  return command
    .option(
      '--format <name>',
      'the kind of file, such as csv, xlsx, json, marc, ead or lido; "files" makes an object of each (default: told from its content)',
    )
    .option('--encoding <name>', 'for a file whose encoding cannot be told, such as windows-1250')
    .option('--sheet <name>', "a workbook's sheet, by name or number");
}

export function withTableOptions(command: Command): Command {
  return withReadingOptions(command)
    .option('--id-column <name>', 'the column of the local IDs (default: known by its name)')
    .option('--map <field=column>', 'a column that fills a field; may be repeated', collect)
    .option('--split <char>', 'make a list of each cell that holds this character')
    .option('--class <name>', `what a table's rows are, if they are entities: ${ENTITY_CLASSES}`);
}

function withIntakeOptions(command: Command): Command {
  return withTableOptions(command)
    .option(
      '--mapping <name>',
      'a stored mapping, in place of --id-column, --map and --split; name@2 for an earlier version',
    )
    .option(
      '--as <format>',
      "the format in which each whole record is kept (default: the standard's own, or table-<code>)",
    )
    .option('--dataset <name>', "the dataset of the objects (default: the institution's own)")
    .option('--dry-run', 'write nothing, and report what would be created and changed');
}

function addRunCommands(imports: Command): void {
  const commands = (): Promise<typeof import('./commands/imports.js')> => import('./commands/imports.js');
  imports
    .command('list')
    .description('list the imports, newest first')
    .option('--institution <code>')
    .option('--all', 'not only the last 20')
    .action(async (_, command: Command) => (await commands()).listImports(command.optsWithGlobals()));

  imports
    .command('show')
    .description("show an import's counts, trail and warnings")
    .argument('<id>')
    .action(async (id: string, _, command: Command) => (await commands()).showImport(id, command.optsWithGlobals()));

  imports
    .command('undo')
    .description(
      'withdraw or deprecate what imports created and restore what they changed, sparing what others have changed since',
    )
    .argument('<id...>', 'several are undone newest first')
    .action(async (ids: string[], _, command: Command) =>
      (await commands()).undoImports(ids, command.optsWithGlobals()),
    );

  const redo = imports
    .command('redo')
    .description("import a run's stored file again, by the newest version of its mapping or with other options")
    .argument('<id...>', 'several are redone oldest first')
    .action(async (ids: string[], _, command: Command) =>
      (await commands()).redoImports(ids, command.optsWithGlobals()),
    );
  withIntakeOptions(redo);

  for (const [part, description] of [
    ['report', 'write every rejection and warning to standard output, as JSON Lines'],
    ['original', 'write the file, byte for byte as it was delivered, to standard output'],
  ] as const) {
    imports
      .command(part)
      .description(description)
      .argument('<id>')
      .action(async (id: string, _, command: Command) =>
        (await commands()).download(id, part, command.optsWithGlobals()),
      );
  }
}

function addMappingCommands(mappings: Command): void {
  const commands = (): Promise<typeof import('./commands/mappings.js')> => import('./commands/mappings.js');
  const add = (name: string, description: string): Command =>
    mappings.command(name).description(description).requiredOption('--institution <code>');

  withReadingOptions(
    add('suggest', 'print a mapping drafted from a sample, and list the fields that it leaves unmapped'),
  )
    .argument('<file>')
    .option('--mapping <name>', 'list what this stored mapping leaves unmapped')
    .action(async (file: string, _, command: Command) =>
      (await commands()).suggestMapping(file, command.optsWithGlobals()),
    );

  add('add', 'store a mapping, or its next version')
    .argument('<name>')
    .argument('<file>')
    .action(async (name: string, file: string, _, command: Command) =>
      (await commands()).addMapping(name, file, command.optsWithGlobals()),
    );

  add('list', 'list the mappings').action(async (_, command: Command) =>
    (await commands()).listMappings(command.optsWithGlobals()),
  );

  add('show', 'print a mapping')
    .argument('<name>', 'name@2 for an earlier version')
    .action(async (name: string, _, command: Command) =>
      (await commands()).showMapping(name, command.optsWithGlobals()),
    );
}
