import { type Command, InvalidArgumentError } from 'commander';
import type { DefinitionKind } from '#libs/vault';
import { collect } from './repeated-option.js';

const commands = (): Promise<typeof import('./commands/enrichments.js')> => import('./commands/enrichments.js');

function parseNumber(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function addEnrichmentCommands(program: Command): void {
  addGroup(program, 'enrichments', 'match fields against vocabularies, and propose the matches for review')
    .requiredOption('--vocabulary <name>', 'where to look the values up; may be repeated', collect)
    .option('--class <class>', 'only entities of this class, such as person or place; may be repeated', collect)
    .option('--min-score <number>', 'propose no match below this, from 0 to 1 (default: 0.6)', parseNumber)
    .action(async (name: string, _, command: Command) =>
      (await commands()).addEnrichment(name, command.optsWithGlobals()),
    );

  addGroup(program, 'aggregations', 'compare objects by their fields, and propose links for review')
    .option('--link <type>', 'related, sameAs, versionOf or partOf (default: related)')
    .option('--within', 'also link two objects of one institution')
    .option('--max-shared <count>', 'values that more objects share link none (default: 20)', parseNumber)
    .action(async (name: string, _, command: Command) =>
      (await commands()).addAggregation(name, command.optsWithGlobals()),
    );
}

/** Returns its `add`, which is the one command that differs between the kinds. */
function addGroup(program: Command, kind: DefinitionKind, description: string): Command {
  const group = program.command(kind).description(description);
  const add = group
    .command('add')
    .description('store a definition or replace it, and wait until it has gone over all objects')
    .argument('<name>')
    .requiredOption('--field <name>', 'a core field, or FORMAT.PROPERTY; may be repeated', collect)
    .option('--institution <code>', "only for its objects (default: a curator's own; for an admin, all)");

  group
    .command('list')
    .description('list the definitions, and how far each has come')
    .action(async (_, command: Command) => (await commands()).listDefinitions(kind, command.optsWithGlobals()));

  group
    .command('run')
    .description('go over all objects again, and wait for that')
    .argument('<name>')
    .action(async (name: string, _, command: Command) =>
      (await commands()).runDefinition(kind, name, command.optsWithGlobals()),
    );

  group
    .command('remove')
    .description('remove a definition; its pending proposals lapse, and what has been decided stays')
    .argument('<name>')
    .action(async (name: string, _, command: Command) =>
      (await commands()).removeDefinition(kind, name, command.optsWithGlobals()),
    );
  return add;
}
