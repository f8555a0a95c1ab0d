import type { Bounds } from '../../ifc/geometry/bounds.js';
import { add, cross, normalize, scale, subtract, type Vector } from '../../ifc/geometry/vectors.js';
import type { FailureView } from '../../worker/operations/failures.js';
import { xmlDocument } from '../xml.js';
import { ifcGuid } from './guid.js';

const FIELD_OF_VIEW = 60;
// From the south-east and above.
const DIRECTION = normalize([-0.6, 1, -0.6]);
const UP = normalize(cross(cross(DIRECTION, [0, 0, 1]), DIRECTION));
/** In metres. Even a screw is shown with what is around it. */
const MIN_RADIUS = 2;
const NOWHERE: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };

/** A `.bcfv` file: the elements selected, with the camera on them. */
export function viewpointFile(guid: string, view: FailureView): string {
  return xmlDocument({
    VisualizationInfo: {
      '@Guid': guid,
      Components: {
        ViewSetupHints: {
          '@SpacesVisible': view.hasSpaces,
          '@SpaceBoundariesVisible': false,
          '@OpeningsVisible': view.hasOpenings,
        },
        Selection: {
          Component: view.elements.map(({ globalId, tag, expressId }) => ({
            '@IfcGuid': ifcGuid(globalId),
            // Authoring tools write their own id of an element as its tag.
            AuthoringToolId: ifcGuid(globalId) ? undefined : (tag ?? globalId ?? `#${expressId}`),
          })),
        },
        Visibility: { '@DefaultVisibility': true },
      },
      PerspectiveCamera: {
        CameraViewPoint: coordinates(eyeFor(view.bounds ?? NOWHERE)),
        CameraDirection: coordinates(DIRECTION),
        CameraUpVector: coordinates(UP),
        FieldOfView: FIELD_OF_VIEW,
      },
    },
  });
}

/** As near as shows the whole sphere around the bounds. */
function eyeFor({ min, max }: Bounds): Vector {
  const radius = Math.max(MIN_RADIUS, Math.hypot(...subtract(max, min)) / 2);
  const distance = radius / Math.sin((FIELD_OF_VIEW / 2) * (Math.PI / 180));
  return subtract(scale(add(min, max), 0.5), scale(DIRECTION, distance));
}

function coordinates(vector: Vector): object {
  const [X, Y, Z] = vector.map((value) => Number(value.toFixed(6)));
  return { X, Y, Z };
}
