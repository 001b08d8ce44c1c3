import type { Command } from 'commander';
import { withTableOptions } from './imports-program.js';

export function addVocabularyCommands(program: Command): void {
  addSchemeCommands(program.command('vocabularies').description('import, list and switch vocabularies'));
  addEntityCommands(program.command('entities').description('search, show and merge people, places and concepts'));
}

function addSchemeCommands(vocabularies: Command): void {
  const commands = (): Promise<typeof import('./commands/vocabularies.js')> => import('./commands/vocabularies.js');
  const importing = vocabularies
    .command('import')
    .description('import SKOS, authority records or a table as the next version, and return when it is searchable')
    .argument('<file>', 'also gzipped, zipped or a folder')
    .requiredOption('--scheme <name>', 'the vocabulary, which is made if it is new')
    .option('--institution <code>', 'who keeps a new vocabulary (default: all curators)')
    .option('--title <text>', "the vocabulary's title (default: the one it has, or else the file's)")
    .option('--supersede', 'deprecate the imported terms that the file lacks (default: for SKOS only)')
    .option('--no-supersede', 'the file is only a part of the vocabulary')
    .action(async (file: string, _, command: Command) =>
      (await commands()).importVocabulary(file, command.optsWithGlobals()),
    );
  withTableOptions(importing).option('--dry-run', 'write nothing, and report what would be created and changed');

  vocabularies
    .command('list')
    .description('list the vocabularies')
    .action(async (_, command: Command) => (await commands()).listVocabularies(command.optsWithGlobals()));

  for (const [name, description] of [
    ['off', 'stop searching, matching and writing to a vocabulary; its entities keep their IRIs'],
    ['on', 'use a vocabulary again'],
  ] as const) {
    vocabularies
      .command(name)
      .description(description)
      .argument('<name>')
      .action(async (scheme: string, _, command: Command) =>
        (await commands()).switchVocabulary(scheme, name === 'on', command.optsWithGlobals()),
      );
  }
}

function addEntityCommands(entities: Command): void {
  const commands = (): Promise<typeof import('./commands/entities.js')> => import('./commands/entities.js');
  entities
    .command('search')
    .description('find entities by any of their names')
    .argument('[words...]')
    .option('--vocabulary <name>')
    .option('--class <name>', 'such as person, place or concept')
    .option('--limit <n>', 'how many to show', '20')
    .action(async (words: string[], _, command: Command) =>
      (await commands()).searchEntities(words, command.optsWithGlobals()),
    );

  entities
    .command('show')
    .description('print an entity')
    .argument('<id>', 'its UUID or IRI or, with --vocabulary, its local ID')
    .option('--vocabulary <name>')
    .action(async (id: string, _, command: Command) => (await commands()).showEntity(id, command.optsWithGlobals()));

  entities
    .command('merge')
    .description('let one entity give way to another, to which its IRI then leads')
    .argument('<id>', 'the one that gives way')
    .argument('<into>', 'the one that stays')
    .option('--vocabulary <name>', 'the two are local IDs in this vocabulary')
    .option('--reason <text>')
    .action(async (id: string, into: string, _, command: Command) =>
      (await commands()).mergeEntity(id, into, command.optsWithGlobals()),
    );
}
