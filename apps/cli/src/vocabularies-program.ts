import type { Command } from 'commander';

export function addVocabularyCommands(_program: Command): void {}
