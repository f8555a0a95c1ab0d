import type { Plugin } from 'graphql-yoga';
import type { Context } from '../../resolvers/context.js';

export function useQueryLimits(options: { queryTimeoutMs: number }): Plugin<Context> {
  void options;
  return {};
}
