import { builder } from './builder.js';

// No field takes one as an argument, so the builder need not know it by name.
export const LogicalRef = builder.scalarType('Logical' as 'JSON', {
  description: 'An IFC logical: `true`, `false` or `"UNKNOWN"`.',
  serialize: (value) => value,
});
