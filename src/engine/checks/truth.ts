/**
 * Null is "cannot tell": an undecided verdict, or a number in an unknown unit. As in SQL, `not`
 * leaves it null and only true selects, so no negation turns a doubt into an answer.
 */
export type Truth = boolean | null;

export const CONNECTIVES = ['and', 'or', 'xor', 'nand', 'nor', 'nxor'] as const;
export type Connective = (typeof CONNECTIVES)[number];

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
