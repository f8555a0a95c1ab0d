// Reads the declarations of an IFC EXPRESS schema. Rules and functions are of no use to us.
import type { SchemaName } from '../src/ifc/schema/schema.js';
import type { EntityRow, SchemaTable } from '../src/ifc/schema/table.js';

export const EXPRESS_FILES: Record<SchemaName, string> = {
  IFC2X3: 'IFC2X3_TC1.exp',
  IFC4: 'IFC4_ADD2_TC1.exp',
  IFC4X3: 'IFC4X3_ADD2.exp',
};

export function readExpress(source: string): SchemaTable {
  const text = source.replace(/\(\*[\s\S]*?\*\)/g, ' ').replace(/\s+/g, ' ');
  const types: Record<string, string> = {};
  const enumerations: Record<string, string[]> = {};
  const selects: Record<string, string[]> = {};
  const entities: Record<string, EntityRow> = {};

  for (const [, name = '', body = ''] of text.matchAll(/\bTYPE (\w+) = ([^;]+);/g)) {
    const [, kind, members = ''] = /^(ENUMERATION OF|SELECT) ?\((.*)\)$/.exec(body.trim()) ?? [];
    if (kind === undefined) types[name] = declaredType(body);
    else (kind === 'SELECT' ? selects : enumerations)[name] = members.match(/\w+/g) ?? [];
  }
  for (const [, name = '', head = '', body = ''] of text.matchAll(
    /\bENTITY (\w+)([^;]*);(.*?)END_ENTITY;/g,
  )) {
    entities[name] = readEntity(head, body);
  }
  return { types, enumerations, selects, entities };
}

function readEntity(head: string, body: string): EntityRow {
  const attributes: Record<string, string> = {};
  const inverses: Record<string, [string, string]> = {};
  const derives: string[] = [];
  let section = 'EXPLICIT';

  for (const raw of body.split(';')) {
    const [, keyword, statement = ''] =
      /^(?:(DERIVE|INVERSE|UNIQUE|WHERE) )?(.*)$/.exec(raw.trim()) ?? [];
    section = keyword ?? section;
    if (statement === '' || section === 'UNIQUE' || section === 'WHERE') continue;
    const [, name, declaration] = /^([\w\\.]+) ?: ?(.*)$/.exec(statement) ?? [];
    if (name === undefined || declaration === undefined) {
      throw new Error(`Cannot read the declaration "${statement}".`);
    }
    if (section === 'EXPLICIT') attributes[name] = declaredType(declaration);
    if (section === 'DERIVE' && name.startsWith('SELF\\')) derives.push(name.replace(/.*\./, ''));
    if (section === 'INVERSE') {
      const [type = '', attribute = ''] = declaration.split(' FOR ');
      inverses[name] = [declaredType(type), attribute.trim()];
    }
  }
  return {
    supertype: /SUBTYPE OF \( ?(\w+)/.exec(head)?.[1],
    abstract: /\bABSTRACT\b/.test(head) || undefined,
    attributes: unlessEmpty(attributes),
    derives: unlessEmpty(derives),
    inverses: unlessEmpty(inverses),
  };
}

function declaredType(declaration: string): string {
  const type = declaration
    .trim()
    .replace(/^OPTIONAL /, '?')
    .replace(/(LIST|SET|BAG|ARRAY) ?(\[[^\]]*\]) OF (?:UNIQUE )?/g, '$1$2 ')
    .replace(/ ?\(\d+\)(?: FIXED)?$/, '');
  if (!/^\??(\w+\[\d+:(\d+|\?)\] )*\w+$/.test(type)) {
    throw new Error(`Cannot read the type "${declaration}".`);
  }
  return type;
}

function unlessEmpty<T extends object>(value: T): T | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

/** One declaration a line, so that a change of schema reads well as a diff. */
export function formatTable(table: SchemaTable): string {
  const sections = Object.entries(table).map(([section, rows]: [string, object]) => {
    const lines = Object.entries(rows).map(([name, row]) => `"${name}":${JSON.stringify(row)}`);
    return `"${section}":{\n${lines.join(',\n')}\n}`;
  });
  return `{\n${sections.join(',\n')}\n}\n`;
}
