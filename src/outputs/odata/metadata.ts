import type { ColumnType, Table } from '../tables/table.js';
import { TABLES } from '../tables/tables.js';
import { xmlDocument } from '../xml.js';

const NAMESPACE = 'IfcGraphql';

const EDM_TYPES: Record<ColumnType, string> = {
  text: 'Edm.String',
  integer: 'Edm.Int64',
  number: 'Edm.Double',
  boolean: 'Edm.Boolean',
  dateTime: 'Edm.DateTimeOffset',
};

export function serviceDocument(root: string): object {
  return {
    '@odata.context': `${root}$metadata`,
    value: TABLES.map(({ name }) => ({ name, kind: 'EntitySet', url: name })),
  };
}

/** CSDL 4.0. It has no navigation properties: Power Query would follow them row by row. */
export function metadataDocument(): string {
  const sets = TABLES.map(({ name }) => ({
    '@Name': name,
    '@EntityType': `${NAMESPACE}.${name}Row`,
  }));
  return xmlDocument({
    'edmx:Edmx': {
      '@xmlns:edmx': 'http://docs.oasis-open.org/odata/ns/edmx',
      '@Version': '4.0',
      'edmx:DataServices': {
        Schema: {
          '@xmlns': 'http://docs.oasis-open.org/odata/ns/edm',
          '@Namespace': NAMESPACE,
          EntityType: TABLES.map(entityType),
          EntityContainer: { '@Name': 'Tables', EntitySet: sets },
        },
      },
    },
  });
}

function entityType({ name, key, columns }: Table): object {
  return {
    '@Name': `${name}Row`,
    Key: { PropertyRef: key.map((column) => ({ '@Name': column })) },
    Property: columns.map((column) => ({
      '@Name': column.name,
      '@Type': EDM_TYPES[column.type],
      '@Nullable': String(column.nullable),
      ...(column.type === 'dateTime' && { '@Precision': '3' }),
    })),
  };
}
