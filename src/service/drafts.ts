import { runInNewContext } from 'node:vm';
import { cached } from '../common/cached.js';
import { UserError } from '../common/errors.js';
import { Catalog } from '../engine/catalog.js';
import { withSubTemplates } from '../engine/mvdxml/concept-template.js';
import { isHeading } from '../engine/mvdxml/diagnostics.js';
import type { Library } from '../engine/mvdxml/library.js';
import { readLibrary } from '../engine/mvdxml/reading/read-library.js';
import type { Context } from './context.js';

const MAX_CHARACTERS = 1_000_000;
const MAX_PER_REQUEST = 4;
const MAX_SECONDS = 5;

/** A library with the catalog in which its names resolve. */
export interface LibraryNode {
  readonly library: Library;
  readonly catalog: Catalog;
}

interface Drafts {
  /** A refusal is kept too, as every row of a list asks again. */
  readonly byText: Map<string, LibraryNode | UserError>;
  millisecondsLeft: number;
}

/** They end with their request. */
const drafts = new WeakMap<Context, Drafts>();

/** The text as one more library beside the served ones, for this request alone. */
export function draftOf(context: Context, text: string): LibraryNode {
  const known: Drafts = drafts.get(context) ?? {
    byText: new Map(),
    millisecondsLeft: MAX_SECONDS * 1000,
  };
  drafts.set(context, known);
  const draft = cached(known.byText, text, () => {
    if (text.length > MAX_CHARACTERS) throw tooLarge(`is longer than ${MAX_CHARACTERS} characters`);
    if (known.byText.size >= MAX_PER_REQUEST) {
      throw new UserError('DRAFT_TOO_LARGE', `A request may hold ${MAX_PER_REQUEST} drafts.`);
    }
    return inTime(known, () => read(context, text, known.byText.size));
  });
  if (draft instanceof UserError) throw draft;
  return draft;
}

/** The catalog of a template or view: the served one, unless it is from a draft. */
export function catalogOf(context: Context, { library }: { readonly library: string }): Catalog {
  for (const draft of drafts.get(context)?.byText.values() ?? []) {
    if (!(draft instanceof UserError) && draft.library.name === library) return draft.catalog;
  }
  return context.catalog;
}

/** The named template of a draft, or else its first that can be checked on its own. */
export function draftTemplateRef({ library, catalog }: LibraryNode, ref?: string | null): string {
  if (ref != null) return `${library.name}:${ref}`;
  const all = withSubTemplates(library.templates);
  const checkable = all.filter((each) => !isHeading(each));
  const template = checkable.find(({ isPartial }) => !isPartial) ?? checkable[0] ?? all[0];
  if (!template) throw new UserError('UNKNOWN_TEMPLATE', 'The draft holds no template.');
  return catalog.refOf(template);
}

function read(context: Context, text: string, earlier: number): LibraryNode {
  const { libraries } = context.catalog;
  let name = earlier === 0 ? 'draft' : `draft ${earlier + 1}`;
  while (libraries.some((each) => each.name.toLowerCase() === name)) name += '*';
  const library = readLibrary(name, text);
  const catalog = new Catalog([...libraries, library]);
  // Worked out now and kept, so that all the work on it falls under the time limit.
  catalog.libraryDiagnostics(library);
  return { library, catalog };
}

/** A draft is read on the main thread, and `vm` is the one way to stop synchronous work there. */
function inTime(known: Drafts, work: () => LibraryNode): LibraryNode | UserError {
  const start = Date.now();
  try {
    return runInNewContext(
      'work()',
      { work },
      { timeout: Math.max(1, known.millisecondsLeft) },
    ) as LibraryNode;
  } catch (error) {
    if (error instanceof UserError) return error;
    // The error is of the new context, so it is no instance of this one's Error.
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return tooLarge(`took more than ${MAX_SECONDS} s to read`);
  } finally {
    known.millisecondsLeft -= Date.now() - start;
  }
}

function tooLarge(cause: string): UserError {
  return new UserError('DRAFT_TOO_LARGE', `The draft ${cause}. Load it with --templates instead.`);
}
