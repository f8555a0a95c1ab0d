import { expect } from 'vitest';

/* eslint-disable @typescript-eslint/no-explicit-any -- tests read responses as they come */
export interface GraphQLResult {
  data?: any;
  errors?: { message: string; path?: unknown[]; extensions: Record<string, any> }[];
  extensions?: any;
}

/** `url` is the server's root, with its closing slash. */
export function clientOf(url: string, headers: Record<string, string> = {}) {
  const request = (path: string, init: RequestInit = {}) =>
    fetch(new URL(path.replace(/^\//, ''), url), {
      ...init,
      headers: { ...headers, ...init.headers },
    });

  async function graphql(query: string, variables?: object): Promise<GraphQLResult> {
    const response = await request('graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  }

  return {
    url,
    request,
    graphql,
    /** The data of a query that must have no errors. */
    async data(query: string, variables?: object): Promise<any> {
      const { data, errors } = await graphql(query, variables);
      expect(errors).toBeUndefined();
      return data;
    },
    /** The first error of a query that must have one. */
    async error(query: string, variables?: object): Promise<Record<string, any>> {
      const { errors } = await graphql(query, variables);
      expect(errors?.[0]).toBeDefined();
      return { message: errors![0].message, ...errors![0].extensions };
    },
  };
}

/** Subscribes to the changes of models. */
export const subscribe = (server) =>
  server.request('graphql?query=subscription{modelChanged{id change}}', {
    headers: { accept: 'text/event-stream' },
  });
