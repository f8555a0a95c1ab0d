import {
  GraphQLError,
  Kind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type SelectionSetNode,
} from 'graphql';
import { figure, LIMITS, refusal } from './limits.js';
import { nestedTooDeep } from './text.js';

/** Validates a document only if its shape is within the limits. */
export function validateWithinLimits(
  document: DocumentNode,
  validate: () => readonly GraphQLError[],
): GraphQLError[] {
  try {
    new Walk(document).all();
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
  // graphql-js bounds its own comparison of overlapping fields, but says no more than this.
  return validate().map((error) =>
    error.message === 'Validation aborted.'
      ? refusal(
          'QUERY_TOO_COMPLEX',
          'The query repeats the same fields or fragments too often to be validated. Select a shared field once, in a fragment on the supertype.',
        )
      : error,
  );
}

/** Walks a document with its fragments written out, and throws at the first limit that it passes. */
class Walk {
  readonly #fragments = new Map<string, FragmentDefinitionNode>();
  readonly #reached = new Set<FragmentDefinitionNode>();
  readonly #within = new Set<FragmentDefinitionNode>();
  #selections = 0;
  #aliases = 0;

  constructor(private readonly document: DocumentNode) {
    for (const each of document.definitions) {
      if (each.kind === Kind.FRAGMENT_DEFINITION) this.#fragments.set(each.name.value, each);
    }
  }

  all(): void {
    const { definitions } = this.document;
    for (const each of definitions) {
      if (each.kind === Kind.OPERATION_DEFINITION) this.#from(each.selectionSet);
    }
    // An unused fragment is invalid, but is validated like any other.
    for (const each of definitions) {
      if (each.kind === Kind.FRAGMENT_DEFINITION && !this.#reached.has(each)) {
        this.#from(each.selectionSet);
      }
    }
  }

  #from(set: SelectionSetNode): void {
    this.#aliases = 0;
    this.#set(set, 1, 1);
  }

  /** `depth` counts fields, and `nesting` fragments too. */
  #set({ selections }: SelectionSetNode, depth: number, nesting: number): void {
    if (nesting > LIMITS.nesting) throw nestedTooDeep();
    this.#selections += selections.length;
    if (this.#selections > LIMITS.selections) {
      throw refusal(
        'QUERY_TOO_COMPLEX',
        `With its fragments written out, the query has more than the limit of ${figure('selections')} selections.`,
      );
    }
    for (const each of selections) {
      if (each.kind === Kind.FIELD) this.#field(each, depth, nesting);
      else if (each.kind === Kind.FRAGMENT_SPREAD) this.#spread(each, depth, nesting);
      else this.#set(each.selectionSet, depth, nesting + 1);
    }
  }

  #field(field: FieldNode, depth: number, nesting: number): void {
    if (depth > LIMITS.depth) {
      const message = `The query is deeper than the limit of ${figure('depth')} fields.`;
      throw refusal('QUERY_TOO_DEEP', message, field);
    }
    if (field.alias && ++this.#aliases > LIMITS.aliases) {
      const message = `The query has more than the limit of ${figure('aliases')} aliases.`;
      throw refusal('TOO_MANY_ALIASES', message, field);
    }
    if (field.selectionSet) this.#set(field.selectionSet, depth + 1, nesting + 1);
  }

  /** An unknown fragment and a cycle are validation's to report. */
  #spread({ name }: FragmentSpreadNode, depth: number, nesting: number): void {
    const fragment = this.#fragments.get(name.value);
    if (!fragment || this.#within.has(fragment)) return;
    this.#reached.add(fragment);
    this.#within.add(fragment);
    this.#set(fragment.selectionSet, depth, nesting + 1);
    this.#within.delete(fragment);
  }
}
