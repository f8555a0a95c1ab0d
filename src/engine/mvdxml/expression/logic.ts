import { combine, not, type Truth } from '../../checks/truth.js';
import type { Logic } from './syntax.js';

interface Term {
  readonly kind: 'comparison';
}

export function evaluate<T extends Term>(logic: Logic<T>, truthOf: (term: T) => Truth): Truth {
  if (logic.kind === 'comparison') return truthOf(logic);
  if (logic.kind === 'not') return not(evaluate(logic.operand, truthOf));
  let result = evaluate(logic.first, truthOf);
  for (const [connective, operand] of logic.rest) {
    const left = result;
    result = combine(connective, [null, operand], (side) =>
      side === null ? left : evaluate(side, truthOf),
    );
  }
  return result;
}

export function termsOf<T extends Term>(logic: Logic<T>): T[] {
  if (logic.kind === 'comparison') return [logic];
  if (logic.kind === 'not') return termsOf(logic.operand);
  return [logic.first, ...logic.rest.map(([, each]) => each)].flatMap((each) => termsOf(each));
}

export function mapTerms<T extends Term, U>(logic: Logic<T>, map: (term: T) => U): Logic<U> {
  if (logic.kind === 'comparison') return map(logic);
  if (logic.kind === 'not') return { kind: 'not', operand: mapTerms(logic.operand, map) };
  return {
    kind: 'chain',
    first: mapTerms(logic.first, map),
    rest: logic.rest.map(([connective, operand]) => [connective, mapTerms(operand, map)]),
  };
}

/** The parts that one connective joins: the expression itself, if it is joined by no such one. */
export function split<T extends Term>(logic: Logic<T>, by: 'and' | 'or'): Logic<T>[] {
  if (logic.kind !== 'chain' || logic.rest.some(([connective]) => connective !== by))
    return [logic];
  return [logic.first, ...logic.rest.map(([, each]) => each)].flatMap((each) => split(each, by));
}
