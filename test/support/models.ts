import { openModel } from '../../src/ifc/open-model.js';

/** A whole file around DATA records. The first record is on line 8. */
export function stepFile(records: string, schema = 'IFC4') {
  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');
FILE_NAME('model.ifc','2024-01-01T00:00:00',(''),(''),'','','');
FILE_SCHEMA(('${schema}'));
ENDSEC;
DATA;
${records.trim()}
ENDSEC;
END-ISO-10303-21;
`;
}

export function modelOf(records: string, schema?: string) {
  return openModel(Buffer.from(stepFile(records, schema)));
}
