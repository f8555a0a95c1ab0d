import assert from 'node:assert/strict';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../src/common/cached.js';
import { medianCost } from './figures.js';
import { grow } from './grow.js';
import { CLI, peer, timeProcess, type NodeCommand, type Run } from './processes.js';
import { TEMPLATE } from './queries.js';

export interface Counts {
  readonly passed: number;
  readonly missing: number;
  readonly invalid: number;
}

/** The files that the cases run on, and what has been measured on them. */
export class Workload {
  /** The model that the ratios are measured on. */
  readonly model: string;
  readonly #known = new Map<string, unknown>();

  constructor(
    /** A file, or how many copies of the seed to make one of. */
    model: string | number,
    /** A small model, from which those of other sizes are made. */
    readonly seed: string,
    readonly scratch: string,
    readonly runs: number,
    /** An mvdXML file with a model view. */
    readonly view: string,
    readonly ids: string,
  ) {
    this.model = typeof model === 'string' ? model : this.grown(model);
  }

  /** For what several cases need. */
  once<T>(key: unknown, make: () => T): T {
    return cached(this.#known, JSON.stringify(key), make) as T;
  }

  copiesFor(bytes: number): number {
    return Math.max(1, Math.round(bytes / statSync(this.seed).size));
  }

  grown(copies: number): string {
    const path = join(this.scratch, `copies-${copies}.ifc`);
    return existsSync(path) ? path : grow(this.seed, copies, path);
  }

  /**
   * Runs the commands by turns, so that a slow moment of the machine falls on all alike. One that
   * an earlier case has measured is not run again.
   */
  async byTurns(...commands: NodeCommand[]): Promise<Run[]> {
    const runsOf = (command: NodeCommand): Run[] => this.once(command, () => []);
    for (let round = 0; round < this.runs; round++) {
      for (const command of commands) runsOf(command)[round] ??= await timeProcess(command);
    }
    return commands.map(runsOf).map((runs) => {
      const [stdout = '', ...others] = new Set(runs.map((run) => run.stdout));
      assert.deepEqual(others, [], 'The runs of one command differ.');
      return { ...medianCost(runs), stdout };
    });
  }

  async baselineSeconds(): Promise<number> {
    const [run] = await this.byTurns(baselineCommand(this.model));
    return run?.seconds ?? NaN;
  }
}

export function baselineCommand(model: string): NodeCommand {
  return { args: [peer('baseline'), model] };
}

export function checkCommand(model: string): NodeCommand {
  return { args: [CLI, 'check', model, '--template', TEMPLATE] };
}

export function basicsCommand(model: string): NodeCommand {
  return { args: [CLI, 'check', model] };
}

/** How many findings pass, from the text report of Model Basics. */
export function basicsPassed({ stdout }: Run): number {
  return Number(/(\d+) findings? passed/.exec(stdout)?.[1]);
}

/** From the text report of `check`. */
export function countsOf({ stdout }: Run): Counts {
  const [, passed, invalid, missing] =
    /(\d+) passed, \d+ failed \((\d+) invalid, (\d+) missing/.exec(stdout) ?? [];
  return { passed: Number(passed), missing: Number(missing), invalid: Number(invalid) };
}

export function times({ passed, missing, invalid }: Counts, factor: number): Counts {
  return { passed: passed * factor, missing: missing * factor, invalid: invalid * factor };
}
