import { describe, expect, it, vi } from 'vitest';
import { serveFiles } from '../support/server.js';
import { cutShort, wallsModel } from '../support/walls.js';

const server = await serveFiles(
  { 'house.ifc': wallsModel(2), 'torn.ifc': cutShort(wallsModel(2)) },
  { logLevel: 'silent' },
);

describe('an unknown name', () => {
  it.each([
    [
      '{ template(ref: "Surface 3D Geometri") { name } }',
      'UNKNOWN_TEMPLATE',
      'Surface 3D Geometry',
    ],
    [
      '{ elements(models: [], where: { not: { failing: "Surface 3D" } }) { totalCount } }',
      'UNKNOWN_TEMPLATE',
      'Surface 3D Geometry',
    ],
    [
      '{ elements { nodes { conformsTo(template: "Body Geometry Genral") { status } } } }',
      'UNKNOWN_TEMPLATE',
      'Body Geometry General',
    ],
    [
      '{ elements(where: { globalIds: [] }) { nodes { conformsTo(template: "Box Geometri") { status } } } }',
      'UNKNOWN_TEMPLATE',
      'Box Geometry',
    ],
    ['{ elements(where: { ifcTypes: ["IfcWal"] }) { totalCount } }', 'UNKNOWN_ENTITY', 'IfcWall'],
    ['{ model(id: "hause") { id } }', 'UNKNOWN_MODEL', 'house'],
    ['{ elements(models: ["house.ifc"]) { totalCount } }', 'UNKNOWN_MODEL', 'house'],
  ])('is an error with near matches: %s', async (query, code, suggestion) => {
    const error = await server.error(query);
    expect(error).toMatchObject({ code, message: expect.stringContaining(`"${suggestion}"`) });
    expect(error.suggestions).toContain(suggestion);
  });
});

describe('a model that cannot be read', () => {
  const unreadableModels = [{ id: 'torn', error: expect.stringMatching(/cut short/) }];

  it('shows its error and harms no other', async () => {
    const { models } = await server.data('{ models { id error schema elements { totalCount } } }');
    expect(models).toEqual([
      { id: 'house', error: null, schema: 'IFC4', elements: { totalCount: 2 } },
      { ...unreadableModels[0], schema: null, elements: { totalCount: 0 } },
    ]);
  });

  it('is an error where its empty list would otherwise pass for an answer', async () => {
    const { data, errors } = await server.graphql('{ models { elements { totalCount } } }');
    expect(data.models[0].elements.totalCount).toBe(2);
    expect(errors).toMatchObject([{ extensions: { code: 'MODEL_UNREADABLE', model: 'torn' } }]);
  });

  it('is listed when it is left out of all models', async () => {
    expect(await server.graphql('{ elements { totalCount } }')).toEqual({
      data: { elements: { totalCount: 2 } },
      extensions: { unreadableModels },
    });
  });

  it('is an error when it is named', async () => {
    const error = await server.error('{ elements(models: ["house", "torn"]) { totalCount } }');
    expect(error).toMatchObject({ code: 'MODEL_UNREADABLE', model: 'torn' });
    expect(error.message).not.toContain(server.folder);
  });
});

describe('one element', () => {
  const query =
    'query ($g: String, $e: StepId) { model(id: "house") { element(globalId: $g, expressId: $e) { name } } }';
  const find = async (variables: object) => (await server.data(query, variables)).model.element;

  it('is found by GlobalId or record number, and by both only if they agree', async () => {
    const g = '2'.padStart(22, '0');
    expect(await find({ g })).toEqual({ name: 'Wall 2' });
    expect(await find({ e: 1 })).toEqual({ name: 'Wall 1' });
    expect(await find({ g, e: 1 })).toBeNull();
    expect(await find({ e: 2 ** 32 + 1 })).toBeNull();
  });

  it.each([{}, { e: '#1' }, { e: 1.5 }])('is not asked for by %j', async (variables) => {
    expect(await server.error(query, variables)).toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});

it('gives a code to mistakes in the query itself', async () => {
  expect(await server.error('{ models {')).toMatchObject({ code: 'GRAPHQL_PARSE_FAILED' });
  expect(await server.error('{ modles { id } }')).toMatchObject({
    code: 'GRAPHQL_VALIDATION_FAILED',
  });
});

it('masks a bug, and logs it once', async () => {
  const logged = vi.spyOn(server.app.log, 'error');
  vi.spyOn(server.app.store.calls, 'call').mockRejectedValueOnce(
    new TypeError('secret at /srv/x.js'),
  );
  const query =
    '{ model(id: "house") { a: element(expressId: 1) { id } b: element(expressId: 2) { id } } }';
  const { errors } = await server.graphql(query);
  expect(errors?.map(({ message, extensions }) => [message, extensions])).toEqual(
    Array(2).fill(['Unexpected error.', { code: 'INTERNAL_SERVER_ERROR' }]),
  );
  expect(logged).toHaveBeenCalledOnce();
  expect((await server.data(query)).model.a.id).toBe('house#1');
});
