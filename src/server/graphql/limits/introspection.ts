import { getOperationAST, Kind, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';

const KEPT_CHARACTERS = 32_000_000;

/** The schema never changes, and describing it is slow. Every GraphiQL page asks anew. */
export class IntrospectionCache {
  // As text, which takes a fraction of the memory of the objects.
  readonly #answers = new LRUCache<string, string>({
    maxSize: KEPT_CHARACTERS,
    sizeCalculation: (answer, key) => answer.length + key.length,
  });

  async answer(args: ExecutionArgs, run: () => Promise<ExecutionResult>): Promise<ExecutionResult> {
    const key = keyOf(args);
    if (key === undefined) return run();
    const known = this.#answers.get(key);
    if (known) return JSON.parse(known) as ExecutionResult;
    const result = await run();
    if (!result.errors) this.#answers.set(key, JSON.stringify(result));
    return result;
  }
}

/** Undefined unless the query asks for the schema and nothing else. */
function keyOf({ document, operationName, variableValues }: ExecutionArgs): string | undefined {
  const isIntrospection = getOperationAST(document, operationName)?.selectionSet.selections.every(
    (each) => each.kind === Kind.FIELD && each.name.value === '__schema',
  );
  return isIntrospection && document.loc
    ? JSON.stringify([document.loc.source.body, operationName, variableValues])
    : undefined;
}
