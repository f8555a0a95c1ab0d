// The expected bounds were worked out by hand from the EXPRESS schemas, and are model-labelled.
import { describe, expect, it } from 'vitest';
import { Mesher } from '../../src/ifc/geometry/meshes.js';
import { openModel } from '../../src/ifc/open-model.js';
import { writeGlb } from '../../src/worker/glb.js';
import { readGlb } from './read-glb.js';
import {
  axes,
  axes2D,
  BOX,
  converted,
  CORNER,
  direction,
  extrusion,
  fileOf,
  local,
  mapped,
  METRE,
  MILLIMETRE,
  point,
  pointList,
  polyline,
  profile,
  RADIAN,
  reals,
  rectangle,
  shape,
  X,
  Y,
  Z,
  type Subject,
} from './shapes.js';

const open = (subject: Partial<Subject>) =>
  openModel(Buffer.from(fileOf({ items: BOX, ...subject })));

async function draw(subject: Partial<Subject>) {
  const model = await open(subject);
  const { nodes, boundsOf, cornersOf } = await readGlb(await writeGlb(model));
  model.close();
  const node = nodes.find((each) => each.getExtras().expressId === 1)!;
  return {
    bounds: boundsOf(node),
    corners: cornersOf(node),
    approximate: node.getExtras().approximate,
  };
}

/** The bounds are 'x y z to x y z', in metres. */
function drawsRightly(
  cases: [name: string, bounds: string, subject: Partial<Subject>][],
  digits = 3,
) {
  it.each(cases)('%s', async (_, expected, subject) => {
    const { bounds, approximate } = await draw(subject);
    const numbers = expected.split(/(?: to)? /).map((each) => expect.closeTo(Number(each), digits));
    expect([bounds.flat(), approximate]).toEqual([numbers, undefined]);
  });
}

const { PI } = Math;
const [ORIGIN, ORIGIN_2D] = [point(0, 0, 0), point(0, 0)];
const FOOT = converted('foot', 12, converted('inch', 25.4, MILLIMETRE));
const DEGREE = converted('degree', PI / 180, RADIAN);
const parameter = (value: number) => `IfcParameterValue(${reals(value)})`;
const length = (value: number) => `IfcLengthMeasure(${reals(value)})`;
const circle = (radius: number, at = axes2D()) => `IfcCircle(${at},${reals(radius)})`;
const line = (from: number[], ...along: number[]) =>
  `IfcLine(${point(...from)},IfcVector(${direction(...along)},1.))`;
const trimmed = (curve: string, from: string, to: string, sense = '.T.') =>
  `IfcTrimmedCurve(${curve},(${from}),(${to}),${sense},.UNSPECIFIED.)`;
const composite = (...curves: string[]) =>
  `IfcCompositeCurve((${curves.map((each) => `IfcCompositeCurveSegment(.CONTINUOUS.,.T.,${each})`)}),.F.)`;
const indexed = (segments: string, ...points: number[][]) =>
  `IfcIndexedPolyCurve(${pointList(...points)},(${segments}),.F.)`;
const sector = (arc: string, from: number[], to: number[]) =>
  extrusion(profile(composite(polyline([0, 0], from), arc, polyline(to, [0, 0]))));
const quarter = (angle: number) =>
  sector(trimmed(circle(2), parameter(0), parameter(angle)), [2, 0], [0, 2]);
const revolved = (angle: number, entity = 'IfcRevolvedAreaSolid', more = '') =>
  `${entity}(${rectangle(1, 2, axes2D([1.5, 1]))},${axes()},IfcAxis1Placement(${ORIGIN},${Y}),${reals(angle)}${more})`;
const clipped = (depth: number) =>
  `IfcBooleanClippingResult(.DIFFERENCE.,${extrusion(CORNER, depth)},IfcPolygonalBoundedHalfSpace(
    IfcPlane(${axes([0, 0, 1])}),.F.,${axes()},${polyline([-1, -1], [5, -1], [5, 5], [-1, 5], [-1, -1])}))`;
const project = (unit: string) =>
  `IfcProject('0000000000000000000003',$,'Q',$,$,$,$,(#context),IfcUnitAssignment((${unit})))`;
const opening = (items: string, placement = local(), host = '#1') =>
  `IfcRelVoidsElement('0000000000000000000004',$,$,$,${host},
    IfcOpeningElement('0000000000000000000005',$,$,$,$,${placement},${shape(items)},$,$))`;

describe('units', () => {
  const angles: [string, string, number][] = [
    ['degrees', DEGREE, 90],
    ['gons that are defined by degrees', converted('gon', 0.9, DEGREE), 100],
    ['milliradians', RADIAN.replace('$', '.MILLI.'), 500 * PI],
  ];
  drawsRightly([
    [
      'a yard of feet of inches',
      '0 0 0 to 0.9144 1.8288 2.7432',
      { units: converted('yard', 3, FOOT) },
    ],
    [
      'a placement in feet',
      '3.048 0 0 to 3.3528 0.6096 0.9144',
      { units: FOOT, placement: local(axes([10, 0, 0])) },
    ],
    ['a cut in feet', '0 0 0 to 0.3048 0.6096 0.3048', { units: FOOT, items: clipped(30) }],
    ['two projects', '0 0 0 to 0.3048 0.6096 0.9144', { units: FOOT, others: project(FOOT) }],
    [
      'the second of two projects',
      '1 0 0 to 1.001 0.002 0.003',
      {
        placement: local(axes([1000, 0, 0])),
        others: `IfcRelAggregates('0000000000000000000007',$,$,$,${project(MILLIMETRE)},(#1))`,
      },
    ],
    ...angles.flatMap(([name, unit, right]): Parameters<typeof drawsRightly>[0] => [
      [`an arc in ${name}`, '0 0 0 to 2 2 3', { units: `${METRE},${unit}`, items: quarter(right) }],
      [
        `a revolution in ${name}`,
        '0 0 -2 to 2 2 0',
        { units: `${METRE},${unit}`, items: revolved(right) },
      ],
    ]),
    [
      'a full turn in a rounded degree',
      '-2 0 -2 to 2 2 2',
      { units: `${METRE},${converted('degree', 0.0174533, RADIAN)}`, items: revolved(360) },
    ],
  ]);
});

interface Grid {
  u?: string;
  v?: string;
  sense?: string;
  offsets?: number[];
  reference?: string;
  at?: string;
  schema?: Subject['schema'];
}

/** Unless others are given, the axes run along x at y = 8 and along y at x = 6. */
function onGrid({
  u,
  v,
  sense = '.T.',
  offsets = [0, 0],
  reference = '$',
  at = axes(),
  schema = 'IFC4',
}: Grid = {}) {
  const parent = schema === 'IFC4X3' ? '#site,' : '';
  return {
    schema,
    placement: `IfcGridPlacement(${parent}IfcVirtualGridIntersection((#u,#v),(${reals(...offsets)})),${reference})`,
    others: `IfcGrid('0000000000000000000006',$,$,$,$,#site=${local(at)},$,
      (#u=IfcGridAxis('1',${u ?? polyline([0, 8], [20, 8])},${sense})),
      (#v=IfcGridAxis('A',${v ?? polyline([6, 0], [6, 20])},.T.)),$${schema === 'IFC2X3' ? '' : ',$'})`,
  };
}

describe('grid placements', () => {
  const moved = axes([100, 0, 10], Z, Y);
  const grid = onGrid();
  const ray = polyline([0, 0], [0, 20]);
  drawsRightly([
    ['on an intersection', '6 8 0 to 7 10 3', grid],
    [
      'offset to the left of each axis, and upwards',
      '4 9 5 to 5 11 8',
      onGrid({ offsets: [1, 2, 5] }),
    ],
    [
      'on an axis whose sense is reversed',
      '5 5 0 to 6 7 3',
      onGrid({ sense: '.F.', offsets: [1, 0] }),
    ],
    ['with a direction', '4 8 0 to 6 9 3', onGrid({ reference: direction(0, 1) })],
    [
      'facing another intersection',
      '6 7 0 to 8 8 3',
      onGrid({ reference: 'IfcVirtualGridIntersection((#u,#v),(-4.,0.,9.))' }),
    ],
    ...(['IFC2X3', 'IFC4', 'IFC4X3'] as const).map((schema): [string, string, Partial<Subject>] => [
      `on a grid that is moved and turned, in ${schema}`,
      '90 6 10 to 92 7 13',
      onGrid({ at: moved, schema }),
    ]),
    [
      'as the parent of another',
      '7 8 0 to 8 10 3',
      { ...grid, placement: local(axes([1, 0, 0]), grid.placement) },
    ],
    [
      'of an opening',
      '6 8 2 to 7 10 3',
      {
        placement: local(axes([6, 8, 0])),
        others:
          grid.others + opening(extrusion(rectangle(9, 9), 3, axes([0, 0, -1])), grid.placement),
      },
    ],
    ['on axes that are drawn short', '6 8 0 to 7 10 3', onGrid({ u: polyline([0, 8], [1, 8]) })],
    ['on a bent axis', '6 8 0 to 7 10 3', onGrid({ u: polyline([0, 0], [2, 8], [9, 8], [9, 30]) })],
    [
      'on lines',
      '6 8 0 to 7 10 3',
      onGrid({ u: line([0, 8], 1, 0), v: trimmed(line([6, 0], 0, 1), parameter(0), point(6, 20)) }),
    ],
    [
      'on an offset curve',
      '6 8 0 to 7 10 3',
      onGrid({ u: `IfcOffsetCurve2D(${polyline([0, 5], [20, 5])},3.,.F.)` }),
    ],
    [
      'on a circle, offset inwards',
      '-1 7 0 to 0 9 3',
      onGrid({ u: circle(10), v: ray, offsets: [1, 0] }),
    ],
    [
      'on a clockwise arc',
      '0 11 0 to 1 13 3',
      onGrid({
        u: trimmed(circle(10), parameter(PI), parameter(0), '.F.'),
        v: line([0, 0], 0, -1),
        offsets: [1, 0],
      }),
    ],
    [
      'on two arcs',
      '3 4 0 to 4 6 3',
      onGrid({
        u: indexed('IfcArcIndex((1,2,3))', [5, 0], [0, 5], [-5, 0]),
        v: circle(5, axes2D([6, 0])),
        reference: direction(1, 0),
      }),
    ],
  ]);
});

const STRAIGHT = polyline([0, 0, 0], [10, 0, 0]);
const BENT = polyline([0, 0, 0], [10, 0, 0], [10, 10, 0]);
const alignment = (parent: string) =>
  `IfcCompositeCurve((IfcCurveSegment(.CONTINUOUS.,${axes2D()},${length(0)},${length(100)},${parent})),.F.)`;
const along = (curve: string, distance: number, offset = '$') =>
  `IfcAxis2PlacementLinear(IfcPointByDistanceExpression(${length(distance)},${offset},$,$,${curve}),$,$)`;
const linear = (curve: string, parent = '$', cartesian = '$') => ({
  schema: 'IFC4X3' as const,
  placement: `IfcLinearPlacement(${parent},${along(curve, 3)},${cartesian})`,
});

describe('linear placements', () => {
  drawsRightly([
    ['relative to another', '103 0 0 to 104 2 3', linear(STRAIGHT, local(axes([100, 0, 0])))],
    ['on a straight alignment', '3 0 0 to 4 2 3', linear(alignment(line([0, 0], 1, 0)))],
    [
      'on a curve, where the exporter says',
      '3 1 0 to 4 3 3',
      linear(alignment(circle(9)), '$', axes([3, 1, 0])),
    ],
  ]);
});

const FIVE_POINTS = pointList([9, 9, 9], [0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]);

describe('face sets', () => {
  const faces = ['1,3,2', '1,2,4', '2,3,4', '3,1,4'];
  const triangles = `(${faces.map((face) => `(${face})`)})`;
  const polygons = `(${faces.map((face) => `IfcIndexedPolygonalFace((${face}))`)})`;
  drawsRightly([
    [
      'triangles with a PnIndex',
      '0 0 0 to 1 2 3',
      { items: `IfcTriangulatedFaceSet(${FIVE_POINTS},$,.T.,${triangles},(2,3,4,5))` },
    ],
    [
      'polygons with a PnIndex',
      '0 0 0 to 1 2 3',
      { items: `IfcPolygonalFaceSet(${FIVE_POINTS},.T.,${polygons},(2,3,4,5))` },
    ],
    [
      'two that pick from one list',
      '0 0 0 to 1 2 3',
      {
        items: `IfcTriangulatedFaceSet(#list=${FIVE_POINTS},$,$,((1,2,3)),(2,3,4)),IfcTriangulatedFaceSet(#list,$,$,((1,2,3)),(5,3,2))`,
      },
    ],
    [
      'the NormalIndex of early IFC4',
      '0 0 0 to 1 2 0',
      { items: `IfcTriangulatedFaceSet(${FIVE_POINTS},((0.,0.,1.)),$,((2,3,4)),((1,1,1)))` },
    ],
    [
      'a terrain with a hole',
      '0 0 0 to 1 2 0',
      {
        schema: 'IFC4X3',
        items: `IfcTriangulatedIrregularNetwork(${FIVE_POINTS},$,$,((1,2,3),(1,2,4)),(2,3,4,5),(0,-1))`,
      },
    ],
  ]);
});

describe("the schema's defaults", () => {
  const OPERATOR = 'IfcCartesianTransformationOperator';
  const map = (form: string) => ({ items: mapped(OPERATOR + form.replace('O', ORIGIN)) });
  const derive = (form: string) => ({
    items: extrusion(
      `IfcDerivedProfileDef(.AREA.,$,${CORNER},${OPERATOR}${form.replace('O', ORIGIN_2D)},$)`,
    ),
  });
  drawsRightly([
    ['an Axis along x', '0 0 0 to 3 1 2', { items: extrusion(CORNER, 3, axes([0, 0, 0], X)) }],
    [
      'an Axis against x',
      '-3 0 -2 to 0 1 0',
      { placement: local(axes([0, 0, 0], direction(-2, 0, 0))) },
    ],
    ['an Axis along y', '0 0 -2 to 1 3 0', { placement: local(axes([0, 0, 0], Y)) }],
    [
      'a RefDirection that leans',
      '-2 0 0 to 0 1 3',
      { placement: local(axes([0, 0, 0], '$', direction(0, 1, 1))) },
    ],
    ['a 2D placement', '3 5 0 to 5 6 3', { placement: local(axes2D([5, 5], direction(0, 1))) }],
    [
      'the plane of a half space',
      '0 0 0 to 0.5 2 3',
      {
        items: `IfcBooleanClippingResult(.DIFFERENCE.,${BOX},IfcHalfSpaceSolid(IfcPlane(${axes([0.5, 0, 0], X)}),.F.))`,
      },
    ],
    [
      'the origin of a map',
      '0 0 0 to 3 1 2',
      { items: mapped(`${OPERATOR}3D($,$,${ORIGIN},$,$)`, BOX, axes([0, 0, 0], X)) },
    ],
    ['Scale alone', '0 0 0 to 2 4 6', map('3DnonUniform($,$,O,2.,$,$,$)')],
    ['Scale and Scale2', '0 0 0 to 2 6 6', map('3DnonUniform($,$,O,2.,$,3.,$)')],
    ['Scale3 alone', '0 0 0 to 1 2 6', map('3DnonUniform($,$,O,$,$,$,2.)')],
    ['a Scale that is an integer', '0 0 0 to 2 4 6', map('3D($,$,O,2,$)')],
    ['Axis1 alone', '-2 0 0 to 0 1 3', map(`3D(${Y},$,O,$,$)`)],
    ['Axis1 alone, which mirrors', '-1 0 0 to 0 2 3', map(`3D(${direction(-1, 0, 0)},$,O,$,$)`)],
    ['Axis2 alone', '0 -2 0 to 1 0 3', map(`3D($,${direction(1, -1, 0)},O,$,$)`)],
    ['Axis3 alone', '0 0 0 to 3 1 2', map(`3D($,$,O,$,${X})`)],
    [
      'axes that are not at right angles',
      '0 0 0 to 1 2 3',
      map(`3D(${direction(1, 0, 1)},${direction(1, 1, 0)},O,$,${Z})`),
    ],
    ['a 2D operator on a mapped item', '10 0 0 to 12 4 3', map(`2D($,$,${point(10, 0)},2.)`)],
    ['Scale alone in 2D', '0 0 0 to 2 4 3', derive('2DnonUniform($,$,O,2.,$)')],
    ['Axis1 alone in 2D', '-1 -2 0 to 0 0 3', derive(`2D(${direction(-1, 0)},$,O,$)`)],
    ['Axis2 alone in 2D', '0 -1 0 to 2 0 3', derive(`2D($,${direction(1, 0)},O,$)`)],
    [
      'both axes in 2D, which mirror',
      '0 0 0 to 2 1 3',
      derive(`2D(${direction(0, 1)},${direction(1, 0)},O,$)`),
    ],
    [
      'the operator of a mirrored profile',
      '-1 0 0 to 0 2 3',
      { items: extrusion(`IfcMirroredProfileDef(.AREA.,$,${CORNER},*,$)`) },
    ],
  ]);
});

const disk = (directrix: string, limits = '$,$') => ({
  items: `IfcSweptDiskSolid(${directrix},0.1,$,${limits})`,
});
const sweep = (directrix: string, limits: string) => ({
  items: `IfcFixedReferenceSweptAreaSolid(${CORNER},${axes()},${directrix},${limits},${Z})`,
});

describe('curves and sweeps', () => {
  const outline = (...arc: number[][]) => ({
    items: extrusion(
      profile(indexed('IfcArcIndex((1,2,3)),IfcLineIndex((3,4,5,1))', ...arc, [10, 1], [0, 1])),
    ),
  });
  const ellipse = `IfcEllipse(${axes2D([0, 0], direction(0, 1))},2.,1.)`;
  drawsRightly([
    ['an arc in line', '0 0 0 to 10 1 3', outline([0, 0], [5, 0], [10, 0])],
    ['an arc that is all but in line', '0 0 0 to 10 1 3', outline([0, 0], [5, 1e-9], [10, 0])],
    ['an arc that repeats a point', '0 0 0 to 10 1 3', outline([0, 0], [0, 0], [10, 0])],
    [
      'an ellipse that is trimmed by points',
      '-1 0 0 to 0 2 3',
      { items: sector(trimmed(ellipse, point(0, 2), point(-1, 0)), [0, 2], [-1, 0]) },
    ],
    [
      'a boxed half space',
      '0 0 0 to 1 2 1',
      {
        items: `IfcBooleanClippingResult(.DIFFERENCE.,${BOX},IfcBoxedHalfSpace(IfcPlane(${axes([0, 0, 1])}),.F.,IfcBoundingBox(${ORIGIN},5.,5.,5.)))`,
      },
    ],
    ['a sweep along part of a polyline', '3 -2 0 to 6 0 1', sweep(STRAIGHT, '0.3,0.6')],
    ['a sweep along part of a line', '3 -2 0 to 6 0 1', sweep(line([0, 0, 0], 1, 0, 0), '3.,6.')],
    ['a sweep along all of a polyline', '0 -2 0 to 12 10 1', sweep(BENT, '0.,2.')],
    [
      'a sweep on a surface',
      '10 2 0 to 12 10 1',
      {
        items: `IfcSurfaceCurveSweptAreaSolid(${CORNER},${axes()},${BENT},1.2,$,IfcPlane(${axes()}))`,
      },
    ],
    [
      'a sweep along part of a straight alignment',
      '30 -2 0 to 60 0 1',
      { schema: 'IFC4X3', ...sweep(alignment(line([0, 0], 1, 0)), `${length(30)},${length(60)}`) },
    ],
  ]);
  // Round shapes are polygons, which fall a little short.
  drawsRightly(
    [
      [
        'an arc in line beside a true one',
        '0 0 0 to 11 2 3',
        {
          items: extrusion(
            profile(
              indexed(
                'IfcArcIndex((1,2,3)),IfcArcIndex((3,4,5)),IfcLineIndex((5,6,1))',
                [0, 0],
                [5, 0],
                [10, 0],
                [11, 1],
                [10, 2],
                [0, 2],
              ),
            ),
          ),
        },
      ],
      [
        'arcs in 3D, one of them in line',
        '0 -0.1 -0.1 to 11.1 0.1 2.1',
        disk(
          indexed(
            'IfcArcIndex((1,2,3)),IfcArcIndex((3,4,5))',
            [0, 0, 0],
            [5, 0, 0],
            [10, 0, 0],
            [11, 0, 1],
            [10, 0, 2],
          ),
          '0.,2.',
        ),
      ],
      [
        'a disk along part of an arc',
        '0 0 -0.1 to 2.1 2.1 0.1',
        disk(trimmed(circle(2, axes()), parameter(0), parameter(PI)), reals(0, PI / 2)),
      ],
      [
        'a disk that repeats the trims of its arc',
        '-2.1 0 -0.1 to 0 2.1 0.1',
        disk(trimmed(circle(2, axes()), parameter(PI / 2), parameter(PI)), reals(PI / 2, PI)),
      ],
    ],
    1,
  );

  it('rounds the corners of a rounded rectangle', async () => {
    const items = extrusion(`IfcRoundedRectangleProfileDef(.AREA.,$,${axes2D([5, 0])},2.,2.,1.)`);
    const { corners } = await draw({ items, schema: 'IFC2X3' });
    expect(new Set(corners.map(([x, y]) => Math.hypot(x! - 5, y!).toFixed(3)))).toEqual(
      new Set(['1.000']),
    );
  });
});

describe('what stays wrong', () => {
  const tapered = revolved(1, 'IfcRevolvedAreaSolidTapered', `,${CORNER}`);
  const sections = (curve: string, offset?: string) => ({
    schema: 'IFC4X3' as const,
    items: `IfcSectionedSolidHorizontal(#curve=${curve},(${CORNER},${CORNER}),(${along('#curve', 0, offset)},${along('#curve', 10, offset)}))`,
  });
  const lost = onGrid({ v: polyline([0, 9], [20, 9]) });
  const whole = `IfcRelAggregates('0000000000000000000007',$,$,$,#whole=IfcWall('0000000000000000000008',$,$,$,$,$,$,$,$),(#1))`;
  it.each<[string, string, Partial<Subject>]>([
    ['no unit of length', 'metres are assumed', { units: RADIAN }],
    ['projects in different units', 'unit of length is not known', { others: project(MILLIMETRE) }],
    [
      'a shape from a library in other units',
      'library with other units',
      {
        items: '#item',
        others: `IfcRelDeclares('0000000000000000000007',$,$,$,
        IfcProjectLibrary('0000000000000000000008',$,$,$,$,$,$,$,IfcUnitAssignment((${MILLIMETRE}))),
        (IfcTypeProduct('0000000000000000000009',$,$,$,$,$,(#map),$)))
        #item=${mapped(`IfcCartesianTransformationOperator3D($,$,${ORIGIN},$,$)`).replace('IfcRepresentationMap', '#map=$&')}`,
      },
    ],
    ['degrees in a project of radians', 'two full turns', { items: quarter(90) }],
    ['grid axes that never meet', 'place on the grid', lost],
    [
      'a placement relative to such a one',
      'place on the grid',
      { ...lost, placement: local(axes(), lost.placement) },
    ],
    [
      'a grid that is placed on itself',
      'placement is damaged',
      { placement: '#site', others: onGrid().others.replace(local(), onGrid().placement) },
    ],
    [
      'a placement that is relative to itself',
      'placement is damaged',
      { placement: `#self=${local(axes(), '#self')}` },
    ],
    [
      'a placement whose parent is missing',
      'record that is missing',
      { placement: local(axes(), '#999') },
    ],
    ['a place along a curve', 'estimated', linear(alignment(circle(90)))],
    [
      'a RefDirection along the Axis',
      'default is used',
      { placement: local(axes([0, 0, 0], Z, Z)) },
    ],
    [
      'a direction of zero',
      'default is used',
      { items: extrusion(rectangle(1, 2, axes2D([0, 0], direction(0, 0)))) },
    ],
    [
      'a PnIndex beyond the points',
      'PnIndex',
      { items: `IfcTriangulatedFaceSet(${FIVE_POINTS},$,$,((1,2,3)),(3,4,6))` },
    ],
    [
      'an arc that doubles back',
      'give no arc',
      {
        items: extrusion(
          profile(
            indexed('IfcArcIndex((1,2,3)),IfcLineIndex((3,4,1))', [0, 0], [9, 0], [5, 0], [0, 5]),
          ),
        ),
      },
    ],
    ['a sweep from 0 to 1 of a longer curve', 'part of a curve', sweep(BENT, '0.,1.')],
    ['a sweep beyond its curve', 'part of a curve', disk(STRAIGHT, '3.,6.')],
    [
      'a sweep along a curved alignment',
      'follows an alignment',
      { schema: 'IFC4X3', ...sweep(alignment(circle(90)), '$,$') },
    ],
    ['cross sections along a bend', 'only roughly', sections(BENT)],
    ['cross sections with offsets', 'without their offsets', sections(STRAIGHT, '5.')],
    ['a clipping of a tower', '100 m', { items: clipped(300) }],
    [
      'an item that has no mesh',
      'IfcExtrudedAreaSolid',
      { items: `${BOX},${extrusion(profile(polyline([0, 0])))}` },
    ],
    [
      'an operand that has no mesh',
      'IfcRevolvedAreaSolidTapered',
      { items: `IfcBooleanResult(.DIFFERENCE.,${BOX},${tapered})` },
    ],
    ['an opening that has no mesh', 'IfcRevolvedAreaSolidTapered', { others: opening(tapered) }],
    [
      'such an opening in its whole',
      'IfcRevolvedAreaSolidTapered',
      { others: whole + opening(tapered, local(), '#whole') },
    ],
  ])('is marked: %s', async (_, reason, subject) => {
    expect((await draw(subject)).approximate).toContain(reason);
  });
});

it("leaves the file's own values to every reader of the model", async () => {
  const subject = { ...onGrid(), units: FOOT, items: extrusion(CORNER, 3, axes([0, 0, 0], X)) };
  const [meshed, untouched] = [await open(subject), await open(subject)];
  const meshes = [1, 2].map(() => [...new Mesher(meshed).meshesOf([1])]);
  expect(meshes[1]).toEqual(meshes[0]);
  const [read, expected] = [meshed, untouched].map((model) =>
    ['IfcProject', 'IfcObjectPlacement', 'IfcPlacement'].flatMap((entity) =>
      model
        .idsOf(entity)
        .map((id) =>
          [...model.entityOf(id)!.attributes.keys()].map((name) => model.attribute(id, name)),
        ),
    ),
  );
  expect(read).toEqual(expected);
});
