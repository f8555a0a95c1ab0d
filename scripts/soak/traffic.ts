import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from '../bench/processes.js';
import { SELECTIONS, type Version } from './versions.js';

const MODELS = ['north', 'south', 'east'];
const READERS = 6;
const UPLOAD_PAUSE_MS = 600;
const KILL_EVERY_MS = 4000;
/** The errors that tell a client to send its request again. Any other ends the soak. */
const RETRY = /"code":"(WORKER_FAILED|MODEL_CHANGED)"/;

/** The clients. A wrong answer or a lost upload throws. */
export class Traffic {
  readonly counts = new Map<string, number>();
  /** The last acknowledged upload of each model. */
  readonly stored = new Map<string, Version>();
  #seed = 1;

  constructor(
    private readonly server: Server,
    private readonly versions: readonly Version[],
  ) {}

  async run(milliseconds: number): Promise<void> {
    for (const id of MODELS) await this.#upload(id);
    const end = performance.now() + milliseconds;
    const repeat = async (step: () => Promise<unknown>): Promise<void> => {
      while (performance.now() < end) await step();
    };
    await Promise.all([
      ...Array.from({ length: READERS }, () => repeat(() => this.#read(this.#pick(MODELS)))),
      ...MODELS.map((id) => repeat(() => sleep(UPLOAD_PAUSE_MS).then(() => this.#upload(id)))),
      repeat(() => sleep(KILL_EVERY_MS).then(() => this.server.child.kill('SIGUSR2'))),
    ]);
  }

  /** Gives the version that answered, unless the server asked for the request again. */
  async #read(id: string): Promise<Version | undefined> {
    const selection = this.#pick(SELECTIONS);
    try {
      const { model } = await this.server.query<{ model: { revision: string } }>(
        `{ model(id: "${id}") { revision ${selection} } }`,
      );
      const { revision, ...answer } = model;
      const version = this.versions.find((each) => each.revision === revision);
      assert.deepEqual(
        answer,
        version?.answers[SELECTIONS.indexOf(selection)],
        `${id} answered wrongly.`,
      );
      this.#count('Answers, each checked against its revision');
      return version;
    } catch (error) {
      if (!RETRY.test(String(error))) throw error;
      this.#count('Queries told to try again');
      return undefined;
    }
  }

  async #upload(id: string): Promise<void> {
    const version = this.#pick(this.versions);
    const isBroken = this.stored.has(id) && this.#pick([true, false, false, false]);
    const response = await this.server.send(
      'PUT',
      `models/${id}`,
      isBroken ? version.bytes.subarray(0, -5000) : version.bytes,
    );
    const body = await text(response);
    if (RETRY.test(body)) {
      this.#count('Uploads told to try again');
    } else {
      assert.equal(response.statusCode, isBroken ? 422 : this.stored.has(id) ? 200 : 201, body);
      this.#count(isBroken ? 'Broken uploads, refused' : 'Uploads, each read back');
      if (!isBroken) this.stored.set(id, version);
    }
    const served = await this.#read(id);
    assert(!served || served === this.stored.get(id), `An upload of ${id} was lost.`);
  }

  #count(what: string): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  /** Seeded, by the minimal standard generator. */
  #pick<T>(choices: readonly T[]): T {
    this.#seed = (this.#seed * 48271) % 0x7fffffff;
    return choices[this.#seed % choices.length] as T;
  }
}
