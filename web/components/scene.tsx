import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { formatCount } from '../format.js';
import type { ElementKey } from '../state.js';
import type { Section } from '../viewer/sections.js';
import { Viewer, type DrawnElement } from '../viewer/viewer.js';
import { ChangeLegend } from './change-marks.js';
import { Empty, Pending } from './feedback.js';
import type { PanelProps } from './props.js';
import { SceneNote } from './scene-note.js';
import { ModelSwitches, SectionControls, StoreyChooser } from './scene-tools.js';
import { useDrawing } from './use-drawing.js';
import { useStaging } from './use-staging.js';
import { useViewer } from './use-viewer.js';

export interface SceneProps extends PanelProps {
  readonly selected: ElementKey | null;
  /** The parts of the selected element, which are marked with it. */
  readonly partIds: readonly number[] | undefined;
  readonly storeys: readonly string[];
}

const HELP =
  'Drag to turn, right-drag to pan, scroll to zoom. Arrow keys pan; with Shift they turn.';
const FIRST_SECTION: Section = { axis: 'y', share: 0.5, isFlipped: false };

export function Scene(props: SceneProps): JSX.Element {
  const { check, state, update, selected, partIds } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewer = useViewer(canvas, (element) => update({ selected: element }, 'replace'));
  const scene = viewer instanceof Viewer ? viewer : undefined;

  const drawing = useDrawing(scene, check, state);
  const { geometry, pending } = drawing;
  const elements = geometry.data?.elements;
  const drawn = pending ? undefined : elements;
  const [section, setSection] = useState<Section | null>(null);
  const [modelsOff, setModelsOff] = useState<readonly string[]>([]);
  const [hidden, setHidden] = useState<ReadonlySet<DrawnElement>>(new Set());
  useEffect(() => setHidden(new Set()), [elements]);

  const selection = useMemo(() => {
    const ids = new Set([selected?.expressId, ...(partIds ?? [])]);
    return (elements ?? []).filter(
      (each) => each.model === selected?.model && ids.has(each.expressId),
    );
  }, [elements, selected?.model, selected?.expressId, partIds]);
  useStaging(scene, drawing, { state, selection, section, modelsOff, hidden });

  const hideSelection = (): void => {
    setHidden(new Set([...hidden, ...selection]));
    update({ selected: null }, 'replace');
  };

  if (viewer === 'unsupported') {
    return <Empty title="No 3D view">This browser does not offer WebGL 2.</Empty>;
  }
  return (
    <>
      <div class="card-bar view-tools">
        <button
          class="button"
          aria-pressed={state.isolate}
          onClick={() => update({ isolate: !state.isolate })}
        >
          Isolate failures
        </button>
        <button
          class="button"
          title="Cut the building with a plane"
          aria-pressed={section !== null}
          onClick={() => setSection(section ? null : FIRST_SECTION)}
        >
          Section
        </button>
        <StoreyChooser {...props} />
        <button class="button" title={HELP} onClick={() => scene?.fit()}>
          Fit
        </button>
      </div>
      {section && <SectionControls section={section} onChange={setSection} />}
      {check.models.length > 1 && (
        <ModelSwitches models={check.models} off={modelsOff} onChange={setModelsOff} />
      )}
      {state.since !== null && <ChangeLegend />}
      <div class="stage">
        <canvas
          ref={canvas}
          tabIndex={0}
          role="img"
          aria-label={`The building. ${HELP}`}
          aria-busy={!drawn}
        />
        {pending && (pending.error || geometry.loading || !elements) ? (
          <Pending of={pending} label="Building the 3D view" />
        ) : (
          elements?.length === 0 && (
            <Empty title="Nothing to draw">No element has a shape that can be meshed.</Empty>
          )
        )}
        <div class="selection-tools">
          {selection.length > 0 && (
            <>
              <button class="button" onClick={() => scene?.zoomTo(selection)}>
                Zoom to selection
              </button>
              <button class="button" onClick={hideSelection}>
                Hide selection
              </button>
            </>
          )}
          {hidden.size > 0 && (
            <button class="button" onClick={() => setHidden(new Set())}>
              Show {formatCount(hidden.size)} hidden
            </button>
          )}
        </div>
        {drawn && geometry.data && (
          <SceneNote geometry={geometry.data} {...{ selected, selection }} />
        )}
      </div>
    </>
  );
}
