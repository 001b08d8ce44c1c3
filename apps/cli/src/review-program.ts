import { type Command, InvalidArgumentError, Option } from 'commander';

function parseScore(text: string): number {
  if (!/^(0?\.\d+|0|1(\.0+)?)$/.test(text)) throw new InvalidArgumentError('It must be a number from 0 to 1.');
  return Number(text);
}

function parseLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

function withFilters(command: Command): Command {
  const statuses = ['pending', 'accepted', 'rejected', 'retracted', 'all'];
  return command
    .option('--institution <code>', 'only items of its objects')
    .addOption(new Option('--kind <kind>', 'only this kind').choices(['annotation', 'match', 'link']))
    .addOption(new Option('--status <status>', 'only items in this state (default: pending)').choices(statuses))
    .option('--definition <name>', 'only what this enrichment or aggregation proposed')
    .option('--object <id>', 'only items of this object')
    .option('--format <name>', 'only contributions in this format')
    .option('--field <name>', 'only matches of this field')
    .option('--vocabulary <name>', 'only matches in this vocabulary')
    .option('--min-score <score>', 'only proposals that score this or more', parseScore)
    .option('--max-score <score>', 'only proposals that score this or less', parseScore)
    .option('--text <words>', 'only items that hold all these words');
}

export function addReviewCommands(program: Command): void {
  const review = program.command('review').description('decide on contributions, and on proposed matches and links');
  const commands = (): Promise<typeof import('./commands/review.js')> => import('./commands/review.js');

  withFilters(review.command('list'))
    .description('list what awaits review, oldest first')
    .option('--limit <count>', 'how many items to show', parseLimit, 20)
    .action(async (_, command: Command) => (await commands()).listQueue(command.optsWithGlobals()));

  for (const decision of ['accept', 'reject'] as const) {
    const reason = new Option('--reason <text>', 'for insiders and the author to read');
    withFilters(review.command(decision))
      .description(`${decision} the items that are named, or all that the filters find`)
      .argument('[items...]', 'as "hvault review list" names them')
      .addOption(reason.makeOptionMandatory(decision === 'reject'))
      .option('--all', 'all that is pending, without any filter')
      .option('--position <position>', 'that of the list that you read; what came or changed later is not decided')
      .action(async (items: string[], _, command: Command) =>
        (await commands()).decide(decision, items, command.optsWithGlobals()),
      );
  }
}
