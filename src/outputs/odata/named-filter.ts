import { UserError } from '../../common/errors.js';
import { unknownName } from '../../common/near-matches.js';
import { distinct } from '../../ifc/elements/records.js';
import type { Cell } from '../../worker/operations/tables.js';
import type { Table } from '../tables/table.js';
import { columnsIn, mayBe, namesIn, respelled } from './analysis.js';
import { columnNamed } from './compile.js';
import type { Expression } from './parse.js';

export interface Vocabulary {
  /** The names that the column holds. */
  readonly names: readonly string[];
  /** What the URL parameter would take another text for. Default: the same in any letter case. */
  readonly spell?: (text: string) => readonly string[];
  /** Its names come and go, so one that is unknown need not be a mistake. */
  readonly changes?: boolean;
  /** The files that do not load, and may hold an unknown name. */
  readonly unread?: readonly string[];
  readonly advice?: string;
}

/** No file can give this name to anything. */
const NO_NAME = '\0';

/** A filter on a table, whose names are read as URL parameters are, column by column. */
export class NamedFilter {
  /** The error of an unknown name that stands beside known ones. It replaces an empty answer. */
  doubt: UserError | undefined;

  constructor(
    public expression: Expression,
    private readonly table: Table,
  ) {}

  mentions(column: string): boolean {
    return columnsIn(this.expression).includes(column);
  }

  namesIn(column: string): string[] {
    return namesIn(this.expression, column);
  }

  /** The test is false only if no row with those cells in these columns is kept. */
  allows(...columns: string[]): (...cells: Cell[]) => boolean {
    const known = columns.map((name) => columnNamed(this.table.columns, name));
    return mayBe(true, this.expression, known);
  }

  /** Whether the filter lists the names that it allows in a column. */
  isClosedOn(column: string): boolean {
    return this.namesIn(column).length > 0 && !this.allows(column)(NO_NAME);
  }

  /**
   * Spells the names for a column as its rows do, and gives those that a kept row may have. A filter
   * that only an unknown name could meet is refused: it would look like a model with no failures.
   */
  resolve(column: string, vocabulary: Vocabulary): string[] {
    const { names, spell, changes, unread = [], advice } = vocabulary;
    const unknown: string[] = [];
    const spelled = new Set(names);
    this.expression = respelled(this.expression, column, (text) => {
      if (spelled.has(text)) return [text];
      const meant =
        spell?.(text) ?? distinct(names.filter((n) => n.toLowerCase() === text.toLowerCase()));
      for (const name of meant) spelled.add(name);
      if (meant.length === 0) unknown.push(text);
      return meant.length > 0 ? meant : [text];
    });
    const allows = this.allows(column);
    const allowed = [...spelled].filter((name) => allows(name));
    const { nullable } = columnNamed(this.table.columns, column);
    const canMatch = allowed.length > 0 || (nullable && allows(null));
    // BI tools ask for a blank as null or ''.
    const wanted = distinct(unknown).find((text) => allows(text) && (text !== '' || !canMatch));
    if (wanted === undefined) return allowed;
    const hint = [advice ?? [], unread].flat().join(' ');
    const error = unknownName('UNKNOWN_VALUE', column, wanted, names, hint);
    if (unread.length > 0)
      throw new UserError(error.code, error.message, { unreadLibraries: unread.length });
    if (!canMatch) throw error;
    if (!changes) this.doubt ??= error;
    return allowed;
  }
}

/** For `spell`: nothing if the name is unknown. Other mistakes, such as an ambiguous name, are thrown. */
export function unlessUnknown(find: () => string[]): string[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof UserError && error.code.startsWith('UNKNOWN_')) return [];
    throw error;
  }
}
