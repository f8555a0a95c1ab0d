import { readFile } from 'node:fs/promises';
import { systemCodeOf, UserError } from '../common/errors.js';
import { systemPath } from '../common/file-names.js';
import { Catalog } from '../engine/catalog.js';
import { builtInLibraries } from '../engine/mvdxml/built-in.js';
import type { Library } from '../engine/mvdxml/library.js';
import { readLibrary } from '../engine/mvdxml/reading/read-library.js';
import type { ScannedFile } from './files/scanner.js';

let builtIn: readonly Library[] | undefined;

/** A template file that cannot be used. */
export interface LibraryProblem {
  readonly library: string;
  readonly path: string;
  readonly message: string;
  /** Its last good content still answers. */
  readonly isServed: boolean;
}

interface Entry {
  readonly signature: string;
  readonly path: string;
  readonly library?: Library;
  readonly error?: string;
  /** The fault is the system's, and may end with no change to the file. */
  readonly isUnread?: boolean;
}

/** Follows the users' template files, and keeps the last good content of each. */
export class LiveLibraries {
  #entries = new Map<string, Entry>();
  /** The catalog is empty until the first `reconcile`. */
  catalog = new Catalog([]);
  problems: readonly LibraryProblem[] = [];

  libraryAt(path: string): Library | undefined {
    return [...this.#entries.values()].find((entry) => entry.path === path)?.library;
  }

  /** Takes up the files, and says whether anything changed. */
  async reconcile(files: readonly ScannedFile[]): Promise<boolean> {
    const entries = new Map<string, Entry>();
    for (const file of files) {
      const known = this.#entries.get(file.id);
      const isDue = known?.signature !== file.signature || known.isUnread || file.unavailable;
      const entry = file.settled && isDue ? await this.#read(file, known) : known;
      if (entry) entries.set(file.id, entry);
    }
    const isSame =
      entries.size === this.#entries.size &&
      [...entries].every(([id, entry]) => this.#entries.get(id) === entry);
    if (isSame && this.catalog.libraries.length > 0) return false;
    this.#entries = entries;
    this.#assemble();
    return true;
  }

  #assemble(): void {
    builtIn ??= builtInLibraries();
    const libraries = new Map(builtIn.map((library) => [library.name.toLowerCase(), library]));
    const problems: LibraryProblem[] = [];
    // Names set the order, so that replicas agree whatever the order in which the files came.
    const entries = [...this.#entries].sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [id, { path, library, error }] of entries) {
      const isTaken = libraries.has(id.toLowerCase());
      const message = isTaken ? 'Another library has this name. Rename the file.' : error;
      if (library && !isTaken) libraries.set(id.toLowerCase(), library);
      if (message !== undefined)
        problems.push({ library: id, path, message, isServed: !isTaken && !!library });
    }
    this.catalog = new Catalog([...libraries.values()]);
    this.problems = problems;
  }

  async #read(file: ScannedFile, known?: Entry): Promise<Entry> {
    const { id, path, signature, fault, unavailable = fault } = file;
    const failed = (error: string, isUnread?: boolean): Entry =>
      known?.signature === signature && known.error === error
        ? known
        : { signature, path, library: known?.library, error, isUnread };
    if (unavailable) return failed(unavailable);
    try {
      return { signature, path, library: readLibrary(id, await readFile(systemPath(path))) };
    } catch (error) {
      if (error instanceof UserError) return failed(error.message);
      const code = systemCodeOf(error);
      if (code === undefined) throw error;
      return failed(`The file cannot be read (${code}).`, true);
    }
  }
}
