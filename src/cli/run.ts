import { resolve } from 'node:path';
import { UserError } from '../common/errors.js';
import { Store, type Snapshot } from '../models/store.js';
import { createContext, type Context } from '../resolvers/context.js';
import type { StoreFlags } from './flags.js';
import { warn } from './output.js';
import { showProgress } from './progress.js';

/** Runs a one-off command over the given files, as a single request. */
export async function withModels<T>(
  paths: readonly string[],
  flags: StoreFlags,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const store = await Store.open({
    models: paths,
    templates: flags.templates ?? [],
    memoryBytes: flags.memory,
    workers: flags.workers,
    workerTimeoutMs: flags.workerTimeout,
  });
  try {
    if (store.current.models.length === 0) {
      throw new UserError(
        'NO_MODELS',
        `There is no IFC file (.ifc, .ifczip, .zip, .gz) in ${paths.join(', ')}.`,
      );
    }
    assertNamedTemplatesLoad(store.current, flags.templates);
    for (const { path, message } of store.current.libraryProblems)
      warn(`${path} is left out: ${message}`);
    showProgress(store.pool);
    return await work(createContext(store, store.current));
  } finally {
    await store.close();
  }
}

/** One stray file in a folder is only reported, but a file that was named must load. */
export function assertNamedTemplatesLoad(
  { libraryProblems }: Snapshot,
  named: readonly string[] = [],
): void {
  const problem = libraryProblems.find(({ path }) => named.some((each) => resolve(each) === path));
  if (problem) throw new UserError('BAD_TEMPLATE_FILE', `${problem.path}: ${problem.message}`);
}
