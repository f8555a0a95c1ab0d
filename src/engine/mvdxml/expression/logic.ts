import type { Connective, Logic } from './syntax.js';

/** Null where it cannot be decided. */
export type Truth = boolean | null;

interface Term {
  readonly kind: 'comparison';
}

export function not(truth: Truth): Truth {
  return truth === null ? null : !truth;
}

/** Asks for no more operands than it needs. Of more than two, `xor` wants exactly one. */
export function combine<T>(
  connective: Connective,
  operands: readonly T[],
  truthOf: (operand: T) => Truth,
): Truth {
  if (connective === 'nand') return not(combine('and', operands, truthOf));
  if (connective === 'nor') return not(combine('or', operands, truthOf));
  if (connective === 'nxor') return not(combine('xor', operands, truthOf));
  let held = 0;
  let undecided = false;
  for (const operand of operands) {
    const truth = truthOf(operand);
    if (truth === null) undecided = true;
    else if (truth && connective === 'or') return true;
    else if (!truth && connective === 'and') return false;
    else if (truth && ++held > 1 && connective === 'xor') return false;
  }
  if (undecided) return null;
  return connective === 'xor' ? held === 1 : connective === 'and';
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
  return [logic.first, ...logic.rest.map(([, operand]) => operand)].flatMap((each) =>
    termsOf(each),
  );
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

/** Whether it is just terms joined by AND. */
export function isConjunction<T extends Term>(logic: Logic<T>): boolean {
  if (logic.kind !== 'chain') return logic.kind === 'comparison';
  return (
    isConjunction(logic.first) &&
    logic.rest.every(([connective, each]) => connective === 'and' && isConjunction(each))
  );
}
