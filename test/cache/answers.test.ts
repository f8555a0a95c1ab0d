// What the cache answers, and what it must not.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { createContext } from '../../src/service/context.js';
import { runCli } from '../support/cli.js';
import { folderWith, SAMPLE, sampleText } from '../support/files.js';
import type { TestServer } from '../support/server.js';
import { cutShort, nameTemplate, wallsModel } from '../support/walls.js';
import { expectEqualAnswers, filesIn, newCache, served, timeless, withOpened } from './support.js';

const IDS = readFileSync(packagePath('examples/riverside.ids'), 'utf8');
const portfolio = () =>
  folderWith({ 'a.ifc': sampleText(), 'b.ifc': wallsModel(2), 'cut.ifc': cutShort(wallsModel(1)) });

it('answers the same cold, warm and after a restart', () => expectEqualAnswers([portfolio()]));

describe('a second command', () => {
  const models = portfolio();

  it.each(['text', 'json', 'csv', 'junit', 'html', 'xlsx', 'bcf'])(
    'opens no model for the same report as %s',
    async (format) => {
      const check = async (...flags: string[]) => {
        const { code, bytes, stderr } = await runCli([
          'check',
          models,
          '--format',
          format,
          ...flags,
        ]);
        return { code, stderr, report: timeless(bytes) };
      };
      const [plain, cache] = [await check(), newCache()];
      expect(await check('--cache', cache)).toEqual(plain);
      expect(await withOpened(() => check('--cache', cache))).toEqual([plain, []]);
    },
  );

  it('opens none for an export, from a copy of the model and of the cache', async () => {
    const [here, there] = [folderWith({ 'a.ifc': sampleText() }), folderWith()];
    const exported = async (cwd: string) => {
      const args = 'export a.ifc --cache c --output out --format parquet --rules';
      expect((await runCli([...args.split(' '), 'Model Basics'], { cwd })).code).toBe(0);
      return filesIn(join(cwd, 'out')).map((path) => timeless(readFileSync(path)));
    };
    const first = await exported(here);
    rmSync(join(here, 'out'), { recursive: true });
    cpSync(here, there, { recursive: true });
    expect(await withOpened(() => exported(there))).toEqual([first, []]);
  });

  it('gives the same bytes under another name, or in another code page, their own answers', async () => {
    const bytes = Buffer.from(wallsModel(1, '\xc0'), 'latin1');
    const cwd = folderWith({ 'a.ifc': bytes, 'b.ifc': bytes });
    const rowOf = async (...args: string[]) => {
      const flags = '--cache c --output out --table elements --format json'.split(' ');
      await runCli(['export', ...args, ...flags], { cwd });
      const [{ model, name }] = JSON.parse(readFileSync(join(cwd, 'out/elements.json'), 'utf8'));
      return `${model} ${name}`;
    };
    expect([
      await rowOf('a.ifc'),
      await rowOf('b.ifc'),
      await rowOf('a.ifc', '--encoding', 'windows-1251'),
    ]).toEqual(['a À 1', 'b À 1', 'a \u0410 1']);
  });
});

describe('after a change to the rules', () => {
  const cwd = folderWith({
    'a.ifc': sampleText(),
    'w.ifc': wallsModel(3),
    'rules/client.ids': IDS,
  });
  const write = (name: string, text: string) => writeFileSync(join(cwd, 'rules', name), text);
  async function run(...args: string[]) {
    const all = [...args, '--templates', 'rules'];
    const [result, opened] = await withOpened(() => runCli([...all, '--cache', 'c'], { cwd }));
    expect(result).toEqual(await runCli(all, { cwd }));
    return { stdout: result.stdout, isKept: opened.length === 0 };
  }

  it('keeps the results of other rule sets, and of those alone', async () => {
    const areKept = async () => [
      (await run('check', 'a.ifc')).isKept,
      (await run('check', 'a.ifc', '--rules', 'client.ids')).isKept,
    ];
    expect(await areKept()).toEqual([false, false]);
    write('other.ids', IDS.replace('Riverside', 'Other'));
    write('named.mvdxml', nameTemplate('Named', 'Wall 1'));
    expect(await areKept()).toEqual([true, true]);
    write('client.ids', IDS.replace('60|90|120', '30'));
    expect(await areKept()).toEqual([true, false]);
  });

  it('follows a template that a filter names, that another file refers to, or that is one of all', async () => {
    write(
      'outer.mvdxml',
      `<mvdXML uuid="99999999-0000-0000-0000-000000000001" name="Outer"><Views>
        <ModelView uuid="99999999-0000-0000-0000-000000000002" name="Outer" applicableSchema="IFC4"><Roots>
          <ConceptRoot uuid="99999999-0000-0000-0000-000000000003" name="Walls" applicableRootEntity="IfcWall"><Concepts>
            <Concept uuid="99999999-0000-0000-0000-000000000004" name="Name">
              <Template ref="11111111-2222-3333-4444-555555555555"/>
            </Concept>
          </Concepts></ConceptRoot>
        </Roots></ModelView>
      </Views></mvdXML>`,
    );
    const queries = [
      '{ elements(where: { not: { or: [{ failing: " named " }] } }) { nodes { name } } }',
      '{ elements { nodes { passedTemplates { name } } } }',
    ];
    const answers = async () => {
      const all: string[] = [];
      for (const query of queries) all.push((await run('query', 'w.ifc', '--query', query)).stdout);
      return [...all, (await run('check', 'w.ifc', '--view', 'Outer', '--format', 'csv')).stdout];
    };
    write('named.mvdxml', nameTemplate('Named', 'Wall 1'));
    const before = await answers();
    write('named.mvdxml', nameTemplate('Named', 'Wall 2'));
    expect((await answers()).map((each, at) => each === before[at])).toEqual([false, false, false]);
  });
});

describe('what is not kept', () => {
  const ask = ({ app: { store } }: TestServer, ...question: [never, never]) =>
    createContext(store, store.current).ask(store.current.models[0], ...question);

  it('is pictures that ran out of time', async () => {
    const options = { models: [SAMPLE], cache: newCache() };
    const pictures = (deadline: number) => async (server: TestServer) => {
      const { elements } = await server.data(
        '{ elements(where: { ifcTypes: ["IfcWall"] }, first: 1) { nodes { expressId } } }',
      );
      const subjects = [[elements.nodes[0].expressId]];
      return ask(server, 'pictures', { subjects, deadline, withMeshes: true });
    };
    expect((await served(options, pictures(0)))[0]).toHaveLength(0);
    expect((await served(options, pictures(Date.now() + 600_000)))[0]).toHaveLength(1);
    expect((await served(options, pictures(0)))[0]).toHaveLength(1);
  });

  it('is the refusal of a file that was being written, which had another hash', async () => {
    const options = {
      models: [folderWith({ 'a.ifc': wallsModel(1), 'b.ifc': '' })],
      cache: newCache(),
    };
    const path = join(options.models[0], 'a.ifc');
    const errorOf = async (server: TestServer) =>
      (await server.data('{ models { error } }')).models[0].error;
    await served(options, async (server) => {
      await server.app.store.current.models[0].revision.likelyHash();
      writeFileSync(path, cutShort(wallsModel(1)));
      expect(await errorOf(server)).toContain('cut short');
    });
    writeFileSync(path, wallsModel(1));
    expect((await served(options, errorOf))[0]).toBeNull();
  });

  it('is a flood of pages of an open model', async () => {
    const cache = newCache();
    await served({ models: [SAMPLE], cache }, async (server) => {
      vi.setSystemTime(Date.now());
      for (let id = 0; id < 300; id++) await ask(server, 'recordLine', { keys: [id] });
      vi.useRealTimers();
    });
    expect(readdirSync(cache).length).toBeGreaterThan(200);
    expect(readdirSync(cache).length).toBeLessThan(210);
  });
});
