import { execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import type { Plugin } from 'graphql-yoga';

/**
 * Executes with graphql-js. Yoga's own executor lists fields in the order in which they finish,
 * and the specification asks for the order of the query.
 */
export function useReferenceExecutor(): Plugin {
  return { onExecute: ({ setExecuteFn }) => setExecuteFn(run) };
}

async function run(args: ExecutionArgs): Promise<ExecutionResult> {
  const result = await execute(args);
  if ('data' in result) return result;
  // Wrong variables: the query never started. `spec` keeps a 200 for plain application/json.
  for (const error of result.errors ?? []) error.extensions.http = { status: 400, spec: true };
  return result;
}
