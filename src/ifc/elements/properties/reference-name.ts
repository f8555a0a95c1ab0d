import type { RecordReader } from '../../model.js';
import { isList, textOf, type StepId } from '../../values.js';
import { isA, numberAt, recordAt, recordsAt, textAt } from '../records.js';

type Naming = (model: RecordReader, id: StepId) => string | null;

/** How the records that have no `Name`, or may leave it unset, are known to people. */
const NAMINGS: Readonly<Record<string, Naming>> = {
  IfcCalendarDate: dateOf,
  IfcLocalTime: timeOf,
  IfcDateAndTime: (model, id) => {
    const date = dateOf(model, recordAt(model, id, 'DateComponent'));
    return date && joined([date, timeOf(model, recordAt(model, id, 'TimeComponent'))], 'T');
  },
  IfcExternalReference: (model, id) =>
    textAt(model, recordAt(model, id, 'ReferencedDocument'), 'Name') ||
    textsAt(model, id, 'Identification', 'ItemReference', 'Location')[0] ||
    null,
  IfcMaterialLayerSet: (model, id) => textAt(model, id, 'LayerSetName'),
  IfcMaterialDefinition: materialOf,
  // IFC2X3 has no IfcMaterialDefinition.
  IfcMaterialLayer: materialOf,
  IfcMaterialList: (model, id) =>
    joined(recordsAt(model, id, 'Materials').map((material) => textAt(model, material, 'Name'))),
  IfcPerson: personOf,
  IfcPersonAndOrganization: (model, id) =>
    joined([
      personOf(model, recordAt(model, id, 'ThePerson')),
      textAt(model, recordAt(model, id, 'TheOrganization'), 'Name'),
    ]),
  IfcPostalAddress: (model, id) =>
    joined(
      textsAt(
        model,
        id,
        'InternalLocation',
        'AddressLines',
        'PostalBox',
        'PostalCode',
        'Town',
        'Region',
        'Country',
      ),
    ),
  IfcTelecomAddress: (model, id) =>
    joined(
      textsAt(
        model,
        id,
        'TelephoneNumbers',
        'FacsimileNumbers',
        'PagerNumber',
        'ElectronicMailAddresses',
        'WWWHomePageURL',
        'MessagingIDs',
      ),
    ),
};

/** What the record of a reference value is called. Dates and times are in ISO 8601. */
export function referenceNameOf(model: RecordReader, id: StepId): string | null {
  const naming = Object.entries(NAMINGS).find(([entity]) => isA(model, id, entity))?.[1];
  const name = textAt(model, id, 'Name');
  return name || (naming?.(model, id) ?? name);
}

function textsAt(model: RecordReader, id: StepId, ...attributes: string[]): string[] {
  return attributes
    .map((attribute) => model.attribute(id, attribute))
    .flatMap((value) => (isList(value) ? value : [value]))
    .flatMap((value) => textOf(value) || []);
}

function joined(parts: readonly (string | null)[], separator = ', '): string | null {
  return parts.filter((part) => part).join(separator) || null;
}

function materialOf(model: RecordReader, id: StepId): string | null {
  return textAt(model, recordAt(model, id, 'Material'), 'Name');
}

function personOf(model: RecordReader, id: StepId | null): string | null {
  if (id === null) return null;
  const name = joined(textsAt(model, id, 'GivenName', 'MiddleNames', 'FamilyName'), ' ');
  return name ?? joined(textsAt(model, id, 'Identification', 'Id'));
}

function twoDigits(number: number): string {
  return (number < 10 ? '0' : '') + String(number);
}

function dateOf(model: RecordReader, id: StepId | null): string | null {
  const parts = ['Year', 'Month', 'Day'].map((part) => numberAt(model, id, `${part}Component`));
  return parts.every((part) => part !== null) ? parts.map(twoDigits).join('-') : null;
}

function timeOf(model: RecordReader, id: StepId | null): string | null {
  if (numberAt(model, id, 'HourComponent') === null) return null;
  const time = ['Hour', 'Minute', 'Second']
    .map((part) => twoDigits(numberAt(model, id, `${part}Component`) ?? 0))
    .join(':');
  const zone = recordAt(model, id, 'Zone');
  const hours = numberAt(model, zone, 'HourOffset');
  if (hours === null) return time;
  const sense = textAt(model, zone, 'Sense') === 'BEHIND' ? -1 : 1;
  const standard = sense * (60 * hours + (numberAt(model, zone, 'MinuteOffset') ?? 0));
  const offset = standard + 60 * (numberAt(model, id, 'DaylightSavingOffset') ?? 0);
  const parts = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  return time + (offset < 0 ? '-' : '+') + parts.map(twoDigits).join(':');
}
