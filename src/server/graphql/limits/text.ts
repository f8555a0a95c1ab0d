import { GraphQLError, Lexer, Source, TokenKind, type ParseOptions } from 'graphql';
import { figure, LIMITS, refusal } from './limits.js';

const OPENING = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L]);
const CLOSING = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R]);

// graphql-js scans the text anew for each place that an error names, and there may be thousands.
const LOCATED_UP_TO = { characters: 50_000, lines: 2000 };

/** Refuses a text that the parser, which recurses, should not see. Says how to parse the rest. */
export function checkText(source: string | Source): ParseOptions {
  const text = typeof source === 'string' ? source : source.body;
  if (text.length > LIMITS.characters) throw tooLong(`${figure('characters')} characters`);
  const lexer = new Lexer(new Source(text));
  let nesting = 0;
  let inArguments = false;
  for (let tokens = 1; advance(lexer); tokens++) {
    const { kind } = lexer.token;
    if (tokens > LIMITS.tokens) throw tooLong(`${figure('tokens')} tokens`);
    if (kind === TokenKind.PAREN_L || kind === TokenKind.PAREN_R) {
      inArguments = kind === TokenKind.PAREN_L;
    } else if (CLOSING.has(kind)) {
      nesting--;
    } else if (OPENING.has(kind) && ++nesting > LIMITS.nesting) {
      throw inArguments ? inputTooDeep('An argument') : nestedTooDeep();
    }
  }
  return {
    noLocation: text.length > LOCATED_UP_TO.characters || lexer.line > LOCATED_UP_TO.lines,
  };
}

/** Variables are JSON, so no limit on the query's text applies to them. */
export function checkVariables(variables: unknown): void {
  let count = 0;
  const visit = (value: unknown, nesting: number): void => {
    if (++count > LIMITS.variableValues) {
      throw refusal(
        'QUERY_TOO_LARGE',
        `The variables hold more than the limit of ${figure('variableValues')} values.`,
      );
    }
    if (typeof value !== 'object' || value === null) return;
    if (nesting > LIMITS.nesting) throw inputTooDeep('A variable');
    for (const member of Object.values(value)) visit(member, nesting + 1);
  };
  visit(variables, 0);
}

export function nestedTooDeep(): GraphQLError {
  return refusal(
    'QUERY_TOO_DEEP',
    `The query’s fields and fragments are nested deeper than the limit of ${figure('nesting')}.`,
  );
}

/** False at the end, and at a syntax error, which is the parser's to report. */
function advance(lexer: Lexer): boolean {
  try {
    return lexer.advance().kind !== TokenKind.EOF;
  } catch (error) {
    if (error instanceof GraphQLError) return false;
    throw error;
  }
}

function tooLong(limit: string): GraphQLError {
  return refusal(
    'QUERY_TOO_LARGE',
    `The query is longer than the limit of ${limit}. Split it, or pass long values as variables.`,
  );
}

function inputTooDeep(what: string): GraphQLError {
  return refusal(
    'INPUT_TOO_DEEP',
    `${what} has lists and objects nested deeper than the limit of ${figure('nesting')}.`,
  );
}
