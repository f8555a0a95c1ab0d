import { runInNewContext } from 'node:vm';
import { cached } from '../common/cached.js';
import { UserError } from '../common/errors.js';
import { Catalog } from '../engine/catalog.js';
import { withSubTemplates } from '../engine/mvdxml/concept-template.js';
import { isHeading } from '../engine/mvdxml/diagnostics.js';
import type { Library } from '../engine/mvdxml/library.js';
import { readLibrary } from '../engine/mvdxml/reading/read-library.js';

const MAX_CHARACTERS = 1_000_000;
const MAX_PER_REQUEST = 4;
const MAX_SECONDS = 5;

/** A library with the catalog in which its names resolve. */
export interface LibraryNode {
  readonly library: Library;
  readonly catalog: Catalog;
}

/** The mvdXML texts of one request, each read as one more library beside the served ones. */
export class Drafts {
  /** A refusal is kept too, as every row of a list asks again. */
  readonly #byText = new Map<string, LibraryNode | UserError>();
  #millisecondsLeft = MAX_SECONDS * 1000;

  constructor(private readonly served: Catalog) {}

  read(text: string): LibraryNode {
    const draft = cached(this.#byText, text, () => {
      if (text.length > MAX_CHARACTERS)
        throw tooLarge(`is longer than ${MAX_CHARACTERS} characters`);
      if (this.#byText.size >= MAX_PER_REQUEST)
        throw new UserError('DRAFT_TOO_LARGE', `A request may hold ${MAX_PER_REQUEST} drafts.`);
      return this.#inTime(() => read(this.served, text, this.#byText.size));
    });
    if (draft instanceof UserError) throw draft;
    return draft;
  }

  /** The catalog of a rule set, a template or a view: the served one, unless it is from a draft. */
  catalogOf({ library }: { readonly library: string }): Catalog {
    for (const draft of this.#byText.values()) {
      if (!(draft instanceof UserError) && draft.library.name === library) return draft.catalog;
    }
    return this.served;
  }

  /** A draft is read on the main thread, and `vm` is the one way to stop synchronous work there. */
  #inTime(work: () => LibraryNode): LibraryNode | UserError {
    const start = Date.now();
    try {
      return runInNewContext(
        'work()',
        { work },
        { timeout: Math.max(1, this.#millisecondsLeft) },
      ) as LibraryNode;
    } catch (error) {
      if (error instanceof UserError) return error;
      // The error is of the new context, so it is no instance of this one's Error.
      if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      return tooLarge(`took more than ${MAX_SECONDS} s to read`);
    } finally {
      this.#millisecondsLeft -= Date.now() - start;
    }
  }
}

/** A draft's first template that can be checked on its own. */
export function draftTemplateRef({ library, catalog }: LibraryNode): string {
  const all = withSubTemplates(library.templates);
  const checkable = all.filter((each) => !isHeading(each));
  const template = checkable.find(({ isPartial }) => !isPartial) ?? checkable[0] ?? all[0];
  if (!template) throw new UserError('UNKNOWN_TEMPLATE', 'The draft holds no template.');
  return catalog.refOf(template);
}

function read({ libraries }: Catalog, text: string, earlier: number): LibraryNode {
  let name = earlier === 0 ? 'draft' : `draft ${earlier + 1}`;
  while (libraries.some((each) => each.name.toLowerCase() === name)) name += '*';
  const library = readLibrary(name, text);
  const catalog = new Catalog([...libraries, library]);
  // Worked out now and kept, so that all the work on it falls under the time limit.
  catalog.libraryDiagnostics(library);
  return { library, catalog };
}

function tooLarge(cause: string): UserError {
  return new UserError('DRAFT_TOO_LARGE', `The draft ${cause}. Load it with --templates instead.`);
}
