import type { Reference } from '../../src/ifc/values.js';
import { typed, type StepWriter } from './step-writer.js';

export type Point2 = readonly [x: number, y: number];
export type Point3 = readonly [x: number, y: number, z: number];

export const ORIGIN: Point3 = [0, 0, 0];

export function rectangle([x0, y0]: Point2, [x1, y1]: Point2): Point2[] {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

export function areaOf(outline: readonly Point2[]): number {
  const twice = outline.reduce((sum, [x0, y0], index) => {
    const [x1, y1] = outline[(index + 1) % outline.length] ?? [x0, y0];
    return sum + x0 * y1 - x1 * y0;
  }, 0);
  return Math.abs(twice) / 2;
}

/** Geometric items, in millimetres. */
export class Shapes {
  constructor(private readonly step: StepWriter) {}

  point(coordinates: Point2 | Point3): Reference {
    return this.step.share('IfcCartesianPoint', { Coordinates: coordinates });
  }

  direction(ratios: Point2 | Point3): Reference {
    return this.step.share('IfcDirection', { DirectionRatios: ratios });
  }

  axes(location = ORIGIN, z: Point3 = [0, 0, 1], x: Point3 = [1, 0, 0]): Reference {
    return this.step.share('IfcAxis2Placement3D', {
      Location: this.point(location),
      Axis: this.direction(z),
      RefDirection: this.direction(x),
    });
  }

  /** Stands a profile upright: its x stays x, its y becomes z, and it extrudes towards -y. */
  upright(y: number): Reference {
    return this.axes([0, y, 0], [0, -1, 0]);
  }

  line(points: readonly Point2[] | readonly Point3[]): Reference {
    const list = `IfcCartesianPointList${points[0]?.length}D`;
    return this.step.add('IfcIndexedPolyCurve', {
      Points: this.step.share(list, { CoordList: points }),
    });
  }

  loop(outline: readonly Point2[]): Reference {
    const indices = [...outline.map((_, index) => index + 1), 1];
    return this.step.share('IfcIndexedPolyCurve', {
      Points: this.step.share('IfcCartesianPointList2D', { CoordList: outline }),
      Segments: [typed('IfcLineIndex', indices)],
    });
  }

  profile(outline: readonly Point2[], voids: readonly (readonly Point2[])[] = []): Reference {
    const closed = { ProfileType: 'AREA', OuterCurve: this.loop(outline) };
    if (voids.length === 0) return this.step.share('IfcArbitraryClosedProfileDef', closed);
    return this.step.share('IfcArbitraryProfileDefWithVoids', {
      ...closed,
      InnerCurves: voids.map((inner) => this.loop(inner)),
    });
  }

  extrusion(profile: Reference, depth: number, position = this.axes()): Reference {
    return this.step.add('IfcExtrudedAreaSolid', {
      SweptArea: profile,
      Position: position,
      ExtrudedDirection: this.direction([0, 0, 1]),
      Depth: depth,
    });
  }

  box([x0, y0, z0]: Point3, [x1, y1, z1]: Point3): Reference {
    const profile = this.profile(rectangle([x0, y0], [x1, y1]));
    return this.extrusion(profile, z1 - z0, this.axes([0, 0, z0]));
  }

  tube(path: readonly Point3[], radius: number): Reference {
    return this.step.add('IfcSweptDiskSolid', { Directrix: this.line(path), Radius: radius });
  }

  plane(position: Reference): Reference {
    return this.step.add('IfcPlane', { Position: position });
  }

  boundedPlane(outline: readonly Point2[], position = this.axes()): Reference {
    return this.step.add('IfcCurveBoundedPlane', {
      BasisSurface: this.plane(position),
      OuterBoundary: this.loop(outline),
      InnerBoundaries: [],
    });
  }

  /** Two triangles between four corners. */
  quadrilateral(corners: readonly Point3[]): Reference {
    return this.step.add('IfcTriangulatedFaceSet', {
      Coordinates: this.step.share('IfcCartesianPointList3D', { CoordList: corners }),
      Closed: false,
      CoordIndex: [
        [1, 2, 3],
        [1, 3, 4],
      ],
    });
  }

  mapped(source: Reference): Reference {
    return this.step.add('IfcMappedItem', {
      MappingSource: source,
      MappingTarget: this.step.share('IfcCartesianTransformationOperator3D', {
        LocalOrigin: this.point(ORIGIN),
      }),
    });
  }
}
