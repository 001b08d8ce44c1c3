import { type Command, InvalidArgumentError, Option } from 'commander';
import { collect } from './repeated-option.js';

const MINUTES: Readonly<Record<string, number>> = { m: 1, h: 60, d: 1440, w: 10_080 };

function parseInterval(text: string): number {
  const [, count, unit = ''] = /^([1-9]\d{0,4})([mhdw])$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError('Write it as 30m, 6h, 1d or 2w.');
  return Number(count) * (MINUTES[unit] ?? 1);
}

function withListOptions(command: Command): Command {
  return command
    .requiredOption('--institution <code>', 'whose objects these are; an admin registers it by naming it')
    .option('--prefix <name>', 'the metadata format to ask for (default: oai_dc)')
    .option('--set <spec>', 'only this set')
    .option('--mapping <name>', "a stored mapping, for records of the institution's own design")
    .option('--as <format>', 'the format in which each whole record is kept')
    .option('--dataset <name>', 'the dataset of the objects');
}

export function addSourceCommands(program: Command): void {
  withListOptions(program.command('harvest'))
    .description('fetch what is new in an OAI-PMH repository, from this machine, and import it')
    .argument('<url>')
    .option('--source <name>', 'a stored source, whose settings and plug-ins apply')
    .option('--from <date>', 'only records changed on or after this date')
    .option('--until <date>', 'only records changed on or before this date')
    .addOption(new Option('--full', 'all records, however far earlier harvests have come').conflicts(['from', 'until']))
    .action(async (url: string, _, command: Command) =>
      (await import('./commands/harvest.js')).harvestUrl(url, command.optsWithGlobals()),
    );

  const sources = program.command('sources').description('store sources, with their schedules and plug-ins');
  const commands = (): Promise<typeof import('./commands/sources.js')> => import('./commands/sources.js');

  withListOptions(sources.command('add'))
    .description('store a source, or replace its whole definition')
    .argument('<name>')
    .option('--url <url>', 'an OAI-PMH repository for the server to harvest')
    .option('--every <interval>', 'how often, such as 30m, 6h or 1d', parseInterval)
    .option('--plugin <kind=url>', 'an HTTP service to extract, validate, convert or enrich; may be repeated', collect)
    .option('--plugin-timeout <seconds>', 'how long a plug-in may take over one record (default: 10)', Number)
    .action(async (name: string, _, command: Command) => (await commands()).addSource(name, command.optsWithGlobals()));

  sources
    .command('list')
    .description('list the sources, and how their last harvests went')
    .action(async (_, command: Command) => (await commands()).listSources(command.optsWithGlobals()));

  sources
    .command('harvest')
    .description('have the server harvest a source now, and wait for that')
    .argument('<name>')
    .option('--full', 'all records, and not only what has changed')
    .action(async (name: string, _, command: Command) =>
      (await commands()).harvestSource(name, command.optsWithGlobals()),
    );

  sources
    .command('remove')
    .description('remove a source; what it delivered stays')
    .argument('<name>')
    .action(async (name: string, _, command: Command) =>
      (await commands()).removeSource(name, command.optsWithGlobals()),
    );
}
