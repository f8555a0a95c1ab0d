import { resolve } from 'node:path';
import { UserError } from '../common/errors.js';
import { createContext, type Context } from '../service/context.js';
import { Store, type Snapshot } from '../store/store.js';
import type { StoreFlags } from './flags.js';
import { warn } from './output.js';
import { showProgress } from './progress.js';

const LISTED_DIAGNOSTICS = 25;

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
    warnOfTemplates(store.current);
    showProgress(store.pool);
    return await work(createContext(store, store.current));
  } finally {
    await store.close();
  }
}

/** All at once, so that a template's author need not find them one run at a time. */
function warnOfTemplates({ catalog, libraryProblems }: Snapshot): void {
  for (const { path, message } of libraryProblems) warn(`${path} is left out: ${message}`);
  for (const library of catalog.libraries.filter(({ builtIn }) => !builtIn)) {
    const diagnostics = catalog.libraryDiagnostics(library);
    const errorsFirst = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity));
    for (const { severity, line, message } of errorsFirst.slice(0, LISTED_DIAGNOSTICS)) {
      warn(`${library.name}, line ${line}: ${severity.toLowerCase()}: ${message}`);
    }
    const more = diagnostics.length - LISTED_DIAGNOSTICS;
    if (more > 0) warn(`${library.name}: ${more} more; query "libraries { diagnostics }" for all.`);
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
