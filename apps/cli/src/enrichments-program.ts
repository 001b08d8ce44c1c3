import type { Command } from 'commander';

export function addEnrichmentCommands(_program: Command): void {}
