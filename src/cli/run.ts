import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../common/errors.js';
import { shownPath, systemPath } from '../common/file-names.js';
import { createContext, type Context } from '../service/context.js';
import { expandWildcards } from '../store/files/wildcards.js';
import { Store, type Snapshot } from '../store/store.js';
import type { StoreFlags } from './flags.js';
import { warn } from './output.js';
import { showProgress } from './progress.js';

const LISTED_DIAGNOSTICS = 25;

/** Runs a one-off command over the given files, as a single request. It is given the refs of `--rules`. */
export async function withModels<T>(
  paths: readonly string[],
  flags: StoreFlags,
  work: (context: Context, rules: string[]) => Promise<T>,
): Promise<T> {
  const files: string[] = [];
  const refs: string[] = [];
  for (const given of flags.rules ?? []) {
    const matches = isRulesFile(given) ? await expandWildcards([given]) : undefined;
    files.push(...(matches ?? []));
    refs.push(...(matches ?? [given]));
  }
  const templates = [...files, ...(await expandWildcards(flags.templates ?? []))];
  const store = await Store.open({ ...flags, models: await expandWildcards(paths), templates });
  try {
    for (const [path, reason] of store.places('passedOver'))
      warn(`${path} is passed over: ${reason}.`);
    if (store.current.models.length === 0 && paths.length > 0) {
      throw new UserError(
        'NO_MODELS',
        `There is no IFC file (.ifc, .ifczip, .zip, .gz) in ${paths.join(', ')}.`,
      );
    }
    assertNamedTemplatesLoad(store.current, templates);
    warnOfTemplates(store.current);
    showProgress(store.pool);
    const rules = refs.map((given) => {
      if (!files.includes(given)) return given;
      // Of two paths to one file, the store has the first.
      const same = files.filter((each) => realPathOf(each) === realPathOf(given));
      const library = same.map((each) => store.libraryAt(resolve(each))).find(Boolean);
      return library ? store.current.catalog.soleRuleSetOf(library) : given;
    });
    return await work(createContext(store, store.current), rules);
  } finally {
    await store.close();
  }
}

function realPathOf(path: string): string {
  return realpathSync.native(systemPath(path), 'latin1');
}

/** What looks like a path is one, so that a mistyped path is not called an unknown name. */
function isRulesFile(given: string): boolean {
  if (!existsSync(given)) return /\.(mvdxml|xml|ids)$/i.test(given) && !/^[^\\/]{2,}:/.test(given);
  return statSync(given).isFile();
}

/** The problems come all at once, so that a template's author need not find them one run at a time. */
function warnOfTemplates({ catalog, libraryProblems }: Snapshot): void {
  for (const { path, message } of libraryProblems)
    warn(`${shownPath(path)} is left out: ${message}`);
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
