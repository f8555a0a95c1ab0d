// @ifc-lite/parser, only parsing. It prints how many records it found.
import { readFileSync } from 'node:fs';
import { IfcParser } from '@ifc-lite/parser';

// It logs its timings, which differ from run to run.
console.log = () => {};

const { buffer, byteOffset, byteLength } = readFileSync(process.argv[2]);
const bytes =
  byteLength === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + byteLength);
const store = await new IfcParser().parseColumnar(bytes);
process.stdout.write(String(store.entityCount));
