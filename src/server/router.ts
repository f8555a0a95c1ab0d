import { UserError } from '../common/errors.js';
import type { Route } from './route.js';

export interface Match {
  readonly route: Route;
  /** Still percent-encoded. */
  readonly rawParams: Readonly<Record<string, string>>;
}

/** The routes whose path fits, in the order of the list. */
export function createMatcher(routes: readonly Route[]): (path: string) => Match[] {
  const patterns = routes.map((route) => {
    const source = route.path.replace(/[.$]/g, '\\$&').replace(/\{(\w+)\}/g, '(?<$1>.*)');
    return { route, pattern: new RegExp(`^${source}$`) };
  });
  return (path) =>
    patterns.flatMap(({ route, pattern }) => {
      const found = pattern.exec(path);
      return found ? [{ route, rawParams: found.groups ?? {} }] : [];
    });
}

/** A proxy may or may not have taken the prefix off, so both forms are understood. */
export function splitTarget(target: string, basePath: string): { path: string; search: string } {
  const mark = target.includes('?') ? target.indexOf('?') : target.length;
  const path = target.slice(0, mark);
  const hasPrefix = path === basePath || path.startsWith(`${basePath}/`);
  return { path: hasPrefix ? path.slice(basePath.length) : path, search: target.slice(mark) };
}

export function decodeParams({ rawParams }: Match): Record<string, string> {
  try {
    return Object.fromEntries(
      Object.entries(rawParams).map(([name, raw]) => [name, decodeURIComponent(raw)]),
    );
  } catch {
    throw new UserError('BAD_REQUEST', 'The path holds a "%" that does not start a UTF-8 escape.');
  }
}
