import type { Georeferencing } from '../../ifc/elements/georeferencing.js';
import { contentOf } from '../../resolvers/elements.js';
import { addFields, objectType, optional } from '../fields.js';
import { ModelRef } from '../refs.js';

const GeoreferencingRef = objectType<Georeferencing>(
  'Georeferencing',
  'Where a model is on the earth. Lengths are in metres, and are null if their unit is not known. Angles are in degrees.',
);
addFields(GeoreferencingRef, {
  source: optional(
    'String',
    'What holds the conversion: IfcMapConversion, IfcMapConversionScaled, IfcRigidOperation, or a property set. Null if there is none.',
  ),
  crs: optional('String', 'The name of the coordinate reference system: EPSG:2056.'),
  crsDescription: optional('String', 'Its description.'),
  geodeticDatum: optional('String', 'Its geodetic datum.'),
  verticalDatum: optional('String', 'Its vertical datum.'),
  mapProjection: optional('String', 'Its map projection.'),
  mapZone: optional('String', 'Its zone of that projection.'),
  wellKnownText: optional('String', 'Its definition as well-known text.'),
  mapUnit: optional('String', 'The unit in which the file gives the map’s lengths.'),
  eastings: optional('Float', 'The easting of the model’s origin.'),
  northings: optional('Float', 'The northing of the model’s origin.'),
  orthogonalHeight: optional('Float', 'The height of the model’s origin above the vertical datum.'),
  firstCoordinate: optional('Float', 'The first shift of a rigid operation that is by angles.'),
  secondCoordinate: optional('Float', 'The second shift of such an operation.'),
  xAxisAbscissa: optional('Float', 'How far the model’s x axis points east.'),
  xAxisOrdinate: optional('Float', 'How far the model’s x axis points north.'),
  rotation: optional('Float', 'From the map’s east to the model’s x axis, anticlockwise.'),
  scale: optional('Float', 'From the model’s unit to the map’s, as the file has it. Null means 1.'),
  factorX: optional('Float', 'The further scale of the x axis, in a scaled conversion.'),
  factorY: optional('Float', 'That of the y axis.'),
  factorZ: optional('Float', 'That of the z axis.'),
  trueNorth: optional('Float', 'From the model’s y axis to true north, anticlockwise.'),
  latitude: optional('Float', 'The site’s latitude; negative in the south.'),
  longitude: optional('Float', 'The site’s longitude; negative in the west.'),
  elevation: optional('Float', 'The site’s height above sea level.'),
});

addFields(ModelRef, {
  georeferencing: optional(
    GeoreferencingRef,
    'Where it is on the earth; null if it has no map conversion, no reference system and no site with a position.',
  ).from((model, _args, context) => contentOf(context, model, 'georeferencing')),
});
