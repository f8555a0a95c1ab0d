import {
  GraphQLError,
  locatedError,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type Source,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { unlessAborted } from '../../common/abort.js';
import { createLoad } from '../../resolvers/context.js';
import { draftsIn } from './prechecks.js';
import type { Context } from '../../service/context.js';
import { startQueryTimer } from '../query-timer.js';
import { validateWithinLimits } from './limits/document.js';
import { IntrospectionCache } from './limits/introspection.js';
import { LIMITS } from './limits/limits.js';
import { Meter } from './limits/meter.js';
import { METER, metered } from './limits/metered-schema.js';
import { markAsSmall } from './limits/result-size.js';
import { Stagger } from './limits/stagger.js';
import { checkText, checkVariables } from './limits/text.js';

/** Bounds a query's cost: by its text, then by its shape, and then while it runs. */
export function useQueryLimits(
  { queryTimeoutMs }: { queryTimeoutMs: number },
  execute: (args: ExecutionArgs) => Promise<ExecutionResult>,
): Plugin<Context> {
  const running = new Set<Meter>();
  const stagger = new Stagger();
  const introspection = new IntrospectionCache();

  async function run(args: ExecutionArgs): Promise<ExecutionResult> {
    const context = args.contextValue as Context;
    const { signal } = context;
    const meter = new Meter(context, running);
    const stop = (): void => meter.pacer.stop();
    const timer = startQueryTimer(context, queryTimeoutMs);
    signal.addEventListener('abort', stop);
    running.add(meter);
    try {
      signal.throwIfAborted();
      await context.drafts.prepare(draftsIn(args), signal);
      // The loaders stay out of Yoga's context, which outlives the request.
      const paced = meter.pacer.pace({ ask: context.ask, load: createLoad(context.ask) });
      const contextValue = { [METER]: meter, ...context, ...paced };
      const execution = execute(metered({ ...args, contextValue }));
      const result = await unlessAborted(execution, signal);
      if (result.data && !result.errors && meter.isSmall) markAsSmall(result.data);
      return withFewErrors(result);
    } catch (error) {
      if (!signal.aborted) throw error;
      // What was finished is dropped, as it could be taken for the whole answer.
      const reason: unknown = signal.reason;
      const stopped = reason instanceof GraphQLError ? reason : locatedError(reason, undefined);
      return { data: null, errors: [stopped] };
    } finally {
      // A failed field can end the execution while its siblings are still at work.
      stop();
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      running.delete(meter);
    }
  }

  return {
    onParams: ({ params }) => checkVariables(params.variables),
    onParse({ params, parseFn, setParseFn }) {
      const options = checkText(params.source as string | Source);
      setParseFn((source) => parseFn(source, options) as DocumentNode);
    },
    onValidate({ validateFn, setValidationFn }) {
      setValidationFn((schema, document: DocumentNode, ...rest: unknown[]) =>
        validateWithinLimits(
          document,
          () => validateFn(schema, document, ...rest) as GraphQLError[],
        ),
      );
    },
    onExecute({ setExecuteFn }) {
      setExecuteFn((args: ExecutionArgs) =>
        introspection.answer(args, () => stagger.run(() => run(args))),
      );
    },
  };
}

function withFewErrors(result: ExecutionResult): ExecutionResult {
  const { errors = [] } = result;
  if (errors.length <= LIMITS.errors) return result;
  const rest = new GraphQLError(`${errors.length - LIMITS.errors} more errors are not listed.`, {
    extensions: { code: 'TOO_MANY_ERRORS' },
  });
  return { ...result, errors: [...errors.slice(0, LIMITS.errors), rest] };
}
