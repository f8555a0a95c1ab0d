import { Option, type Command } from 'commander';
import { addStoreFlags, anyCase, collect, once } from './flags.js';
import type { DiffFlags } from './run-diff.js';

export function addDiffCommand(program: Command): void {
  const format = new Option(
    '--format <format>',
    'the form of the output (default: that of the extension of --output, or else text)',
  );
  const command = program
    .command('diff')
    .description('compare two models; exit 0 if no element differs, 1 if one does, 2 on trouble')
    .argument('<old>', 'the earlier IFC file')
    .argument('<new>', 'the later IFC file')
    .option('--verbose', 'list every element and difference, not just a screenful')
    .option(
      '--change <kind>',
      'for JSON and CSV: only ADDED, REMOVED, CHANGED or UNCHANGED elements; repeatable (default: the first three)',
      collect,
    )
    .addOption(anyCase(format, ['text', 'json', 'csv']))
    .option('--output <file>', 'write to a file, not to standard output', once)
    .allowExcessArguments(false);
  addStoreFlags(command).action(async (earlier: string, later: string, flags: DiffFlags) => {
    process.exitCode = await (await import('./run-diff.js')).runDiff(earlier, later, flags);
  });
}
