import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';

/** Answers two requests of Apollo Client that are not served, in a way that it can act on. */
export function useApolloRefusals(): Plugin {
  // With another status, a client shows that in place of the message.
  const refusal = (code: string, message: string): GraphQLError =>
    new GraphQLError(message, { extensions: { code, http: { status: 200 } } });
  return {
    onParams({ params }) {
      if (params.query != null || !params.extensions?.persistedQuery) return;
      // On these very words, Apollo and urql send the query's text, from then on.
      throw refusal('PERSISTED_QUERY_NOT_SUPPORTED', 'PersistedQueryNotSupported');
    },
    onSubscribe({ args, setResultAndStopExecution }) {
      const accept = args.contextValue.request.headers.get('accept') ?? '';
      if (!/multipart\/mixed/i.test(accept) || /text\/event-stream|\*\/\*/i.test(accept)) return;
      const message =
        'Subscriptions come as server-sent events, not as multipart. Send "Accept: text/event-stream"; in Apollo Client, use a link made with the package graphql-sse.';
      setResultAndStopExecution({ errors: [refusal('SUBSCRIPTION_NEEDS_SSE', message)] });
    },
  };
}
