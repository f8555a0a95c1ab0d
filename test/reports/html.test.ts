import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VERSION } from '../../src/common/version.js';
import { concept, IS_FIRST, library, project, root, view } from '../checks/support.js';
import { runCli } from '../support/cli.js';
import { folderWith, SAMPLE } from '../support/files.js';
import { startServer } from '../support/server.js';
import { wallsModel } from '../support/walls.js';
import { outcomeOf, sheetsOf, wordsOf } from './support.js';

const { cwd, cli, check, server } = await project();

describe('the top of a report', () => {
  it.each([
    ['--rules Passing', 0, 'PASS', 'Passed', '0 errors, 3 findings passed.'],
    ['--rules Failing', 1, 'FAIL', 'Failed', '2 errors, 4 findings passed.'],
    ['--rules Piles', 2, 'NOTHING_CHECKED', 'Nothing checked', 'This is not a pass'],
    ['--rules Empty', 2, 'NOTHING_CHECKED', 'Nothing checked', 'has no requirements'],
    ['--rules Doubtful', 2, 'INDETERMINATE', 'Undecided', '3 results could not be decided'],
    ['--rules Misspelt', 2, 'INDETERMINATE', 'Undecided', 'IfcWal'],
    ['--rules Passing models/torn.ifc', 2, 'INDETERMINATE', 'Undecided', 'torn cannot be read'],
    ['--rules Passing --rules Failing', 1, 'FAIL', 'Failed', '0 errors'],
    ['--rules Passing --rules Piles', 2, 'NOTHING_CHECKED', 'Not everything was checked', 'Piles'],
    ['--rules Passing --ifc-type IfcWall', 0, 'PASS', 'Passed, on a selection', 'IfcWall'],
    ['--template First', 1, 'FAIL', 'Failed', '2 errors, 1 finding passed.'],
    // The released flags exit with 0 where nothing applies.
    ['--view Piles', 0, 'NOTHING_CHECKED', 'Nothing checked', 'This is not a pass'],
    ['--view Staged', 0, 'NOTHING_CHECKED', 'Nothing checked', 'With no exchange chosen'],
  ])('of %s, which exits with %i, is %s', async (flags, code, kind, headline, words) => {
    const page = await check(...flags.split(' '), '--format', 'html');
    expect(page.code).toBe(code);
    const outcome = outcomeOf(page.stdout);
    expect(outcome).toEqual({ kind, words: expect.stringContaining(words) });
    expect(outcome.words.slice(0, headline.length)).toBe(headline);

    const { Summary } = await sheetsOf(
      (await check(...flags.split(' '), '--format', 'xlsx')).bytes,
    );
    expect(Summary[0][0]).toBe(headline);
    expect(Summary.flat().join(' ')).toContain(words);
  });

  it('says that nothing applied if only an empty count was within its bounds', async () => {
    const rules = library(view('No piles', [root('IfcPile', [], 'maxOccurrence="0"')]));
    const file = join(folderWith({ 'rules.mvdxml': rules }), 'rules.mvdxml');
    const { stdout, code } = await check('--rules', file, '--format', 'html');
    expect([code, outcomeOf(stdout).kind]).toEqual([0, 'NOTHING_APPLIED']);
    expect(stdout).not.toContain('class="mark PASS"');
    expect(wordsOf(stdout)).toContain('nothing applied to 1 of 1 group IfcPile');
  });
});

describe('the HTML report', () => {
  it('has each group, its causes and their elements, and the revisions', async () => {
    const words = wordsOf((await check('--rules', 'Mixed', '--format', 'html')).stdout);
    const { check: result, model } = await server.data(`{
      check(rules: "Mixed", models: ["house"]) { causes { title } }
      model(id: "house") { revision }
    }`);
    expect(result.causes.length).toBeGreaterThan(4);
    for (const { title } of result.causes) expect(words).toContain(title);
    expect(words).toContain('IfcWall Failed 0 3 0');
    expect(words).toContain(`Wall 2 IfcWall #2 ${'2'.padStart(22, '0')}`);
    expect(words).toContain('Odd IfcWallType #4');
    expect(words).toContain('1 model');
    expect(words).toContain(model.revision);
    const { libraries } = server.app.store.current.catalog;
    expect(words).toContain(libraries.find(({ name }) => name === 'views').revision);
    expect(words).toContain(`ifc-graphql ${VERSION}`);
  });

  it('names the elements that are undecided', async () => {
    const words = wordsOf((await check('--rules', 'Doubtful', '--format', 'html')).stdout);
    expect(words).toMatch(/the first undecided findings house: IfcWall #1 "Wall 1".*Nmae/);
  });

  it('is chosen by the extension, and is of Model Basics if no rules are named', async () => {
    await cli('check', 'models/house.ifc', '--output', 'report.HTM');
    const words = wordsOf(readFileSync(join(cwd, 'report.HTM'), 'utf8'));
    expect(words).toContain('Failed Model Basics:');
    expect(words).toContain('What to do:');
  });

  it('draws each cause, and has no picture of elements with no shape', async () => {
    const args = ['check', SAMPLE, '--rules', 'Surface 3D Geometry', '--format', 'html'];
    const { stdout } = await runCli(args);
    const pictures = [...stdout.matchAll(/src="data:image\/png;base64,([^"]+)"/g)];
    expect(pictures).toHaveLength(stdout.match(/<article>/g)!.length);
    for (const [, data] of pictures) expect(Buffer.from(data, 'base64').readUInt32BE(16)).toBe(800);
    expect((await check('--rules', 'Failing', '--format', 'html')).stdout).not.toContain('<img');
  });

  it('takes no picture once the time is up', async () => {
    const { app, data } = await startServer();
    const { elements } = await data(
      '{ elements(where: { ifcTypes: "IfcWall" }) { nodes { expressId } } }',
    );
    const { models, catalog } = app.store.current;
    const subjects = [elements.nodes.map(({ expressId }) => expressId)];
    const take = (deadline: number) =>
      app.store.calls.call({
        revision: models[0].revision,
        operation: 'pictures',
        args: { subjects, deadline },
        catalog,
      });
    expect(await take(0)).toEqual([]);
    expect(await take(Infinity)).toEqual([expect.any(Uint8Array)]);
  });

  it('stays small with hundreds of groups and tens of thousands of failures', async () => {
    const roots = Array.from({ length: 300 }, (_, at) =>
      root('IfcWall', [concept('One', "Name='x'"), concept('Two', "Name='y'")]).replace(
        'name="IfcWall"',
        `name="Group ${at}"`,
      ),
    );
    const folder = folderWith({
      'a.ifc': wallsModel(40),
      'a.mvdxml': library(view('Many', roots)),
    });
    const args = ['check', 'a.ifc', '--rules', 'a.mvdxml', '--format', 'html'];
    const { stdout } = await runCli(args, { cwd: folder });
    expect(outcomeOf(stdout).words).toContain('24000 errors');
    expect(stdout.match(/<h3>Group/g)).toHaveLength(300);
    expect(wordsOf(stdout)).toContain('no room here for 100 of the 600 causes');
    expect(stdout.length).toBeLessThan(400_000);
  });

  it('shares a cause’s elements among the models', async () => {
    const folder = folderWith({ 'a.ifc': wallsModel(20), 'b.ifc': wallsModel(20) });
    const args = [
      'check',
      folder,
      '--templates',
      'rules',
      '--rules',
      'Failing',
      '--format',
      'html',
    ];
    const models = wordsOf((await cli(...args)).stdout).match(/(?<=IfcWall #\d+ )[ab](?= )/g);
    expect(models!.join('')).toBe('aaaaabbbbb');
  });

  it('gives an IDS author’s instructions, and counts no pass of what is not there', async () => {
    const specification = (entity: string) => `<specification name="${entity}" ifcVersion="IFC4">
      <applicability minOccurs="0" maxOccurs="unbounded"><entity><name><simpleValue>${entity}</simpleValue></name></entity></applicability>
      <requirements><attribute instructions="Ask the architect."><name><simpleValue>Description</simpleValue></name></attribute></requirements>
    </specification>`;
    async function reportOf(...entities: string[]) {
      const body = `<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>Client</title></info>
        <specifications>${entities.map(specification).join('')}</specifications></ids>`;
      return (await server.request('report.html?model=house', { method: 'POST', body })).text();
    }
    const words = wordsOf(await reportOf('IFCWALL', 'IFCPILE'));
    expect(words).toContain('Client: 3 errors. ');
    expect(words).toContain('Instructions: Ask the architect.');
    expect(words).toContain('nothing applied to 1 of 2 groups IFCPILE');
    expect(outcomeOf(await reportOf('IFCPILE')).kind).toBe('NOTHING_APPLIED');
  });

  it('caps the elements of a cause, and finds them anywhere in the model', async () => {
    const late = concept('Is not late', "Name='Wall 2500'", 'excluded');
    const rules = library(view('Long', [root('IfcWall', [IS_FIRST, late])]));
    const folder = folderWith({ 'a.ifc': wallsModel(2500), 'a.mvdxml': rules });
    const args = ['check', 'a.ifc', '--rules', 'a.mvdxml', '--format', 'html'];
    const words = wordsOf((await runCli(args, { cwd: folder })).stdout);
    expect(words).toMatch(/2499 elements .* Wall 11 IfcWall #11 .* And 2489 more/);
    expect(words).not.toContain('Wall 12 ');
    expect(words).toContain('Wall 2500 IfcWall #2500');
  });
});
