import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { acceptFile } from '../../../src/ifc/intake/accept.js';
import { ChunkScanner, emptyChunk } from '../../../src/ifc/intake/chunk-scan.js';
import { DEFAULT_LIMITS as limits } from '../../../src/ifc/intake/load-options.js';
import { PlainRecordScanner } from '../../../src/ifc/intake/plain-record.js';
import { CHUNK_BYTES, ScanThread } from '../../../src/ifc/intake/scan-thread.js';
import { scanWith } from '../../../src/ifc/intake/scan.js';
import { vocabularyOf } from '../../../src/ifc/intake/vocabulary.js';
import { ifcSchema } from '../../../src/ifc/schema/schema.js';
import { stepFile } from '../../support/models.js';
import { wall } from './support.js';

const scannerOf = (text: Buffer) =>
  new ChunkScanner(text, vocabularyOf(ifcSchema('IFC4')), limits.maxNestingDepth);

/** In chunks of `size`, of which `isReady` tells the ones that were scanned ahead. */
async function outcomeOf(text: Buffer, size: number, isReady: (number: number) => boolean) {
  const file = await acceptFile(text, { limits, onProgress: () => {} });
  const scanner = scannerOf(text);
  const chunks = Array.from({ length: Math.ceil(text.length / size) }, (_, number) => {
    const [start, end] = [number * size, Math.min(text.length, (number + 1) * size)];
    return isReady(number) ? scanner.scan(start, end) : emptyChunk(start, end);
  });
  return () => {
    try {
      const scan = scanWith(file, limits, (position) => chunks[Math.floor(position / size)]);
      // The hash table is random.
      return { ...scan, columns: { ...scan.columns, slots: null, multiplier: null } };
    } catch (error) {
      return String(error);
    }
  };
}

it('finds the same whichever chunks were scanned ahead, though text only looks like a record', async () => {
  const id = fc.integer({ min: 1, max: 30 });
  const record = fc.oneof(
    id.map((n) => wall(n)),
    fc.tuple(id, id, id).map(([a, b, c]) => `#${a}=IFCRELAGGREGATES('a',$,$,$,#${b},\r\n(#${c}));`),
    id.map((n) => `#${n}=IFCPOLYLINE(());`),
  );
  const part = fc.oneof(
    { arbitrary: record, weight: 4 },
    record.map((text) => `/* ${text} */`),
    record.map((text) => text.toLowerCase()),
    fc.tuple(id, id).map(([a, b]) => wall(a, `';#${b}=IFCPOLYLINE((#${a}));'`)),
    fc.tuple(record, fc.nat(40)).map(([text, length]) => text.slice(0, length)),
    fc.constantFrom('\n', '\r', "'", 'ENDSEC;DATA;'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(part, { minLength: 5, maxLength: 40 }),
      fc.integer({ min: 1, max: 400 }),
      fc.integer({ min: 2, max: 9 }),
      async (parts, size, gap) => {
        const text = Buffer.from(stepFile(parts.join(''), 'IFC4'));
        const alone = await outcomeOf(text, text.length, () => false);
        const helped = await outcomeOf(text, size, (number) => number % gap !== 0);
        expect(helped()).toEqual(alone());
      },
    ),
    { seed: 17, numRuns: 300 },
  );
});

it('does not scan a record again that was scanned ahead', async () => {
  const text = Buffer.from(stepFile([1, 2, 3].map((id) => wall(id)).join('\n'), 'IFC4'));
  const run = await outcomeOf(text, 50, () => true);
  const scan = vi.spyOn(PlainRecordScanner.prototype, 'scan');
  onTestFinished(() => scan.mockRestore());
  expect(run()).toMatchObject({ columns: { keys: Uint32Array.of(1, 2, 3) } });
  expect(scan).not.toHaveBeenCalled();
});

it('gets chunks from a real thread, and waits for none', async () => {
  const ended = vi.fn();
  process.once('worker', (worker) => worker.on('exit', ended));
  const text = Buffer.from(new SharedArrayBuffer(8 * CHUNK_BYTES)).fill(`${wall(1)}\n`);
  const thread = new ScanThread(text, 'IFC4', limits.maxNestingDepth);
  onTestFinished(() => thread.stop());
  const { records } = scannerOf(text).scan(7 * CHUNK_BYTES, 8 * CHUNK_BYTES);
  // The thread leaves the first chunks to the scan, which stays there until the thread has ended.
  expect(thread.chunkAt(0).records).toHaveLength(0);
  await vi.waitFor(() => expect(ended).toHaveBeenCalled(), { timeout: 20_000 });
  const received = thread.chunkAt(7 * CHUNK_BYTES + 5).records;
  expect(Buffer.from(received.buffer).equals(Buffer.from(records.buffer))).toBe(true);
});
