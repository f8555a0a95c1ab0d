import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { whereFilters } from '../api/check.js';
import { loadIds, loadVerdicts } from '../api/elements.js';
import { modelPath, request } from '../api/http.js';
import { formatCount, plural } from '../format.js';
import type { ElementKey } from '../state.js';
import { useLoad } from '../use-load.js';
import type { Verdict } from '../verdicts.js';
import { readGlb } from '../viewer/glb.js';
import { lookOf } from '../viewer/looks.js';
import { Viewer, type DrawnElement } from '../viewer/viewer.js';
import { Empty, Pending } from './feedback.js';
import type { PanelProps } from './props.js';

export interface SceneProps extends PanelProps {
  readonly selected: ElementKey | null;
}

const HELP =
  'Drag to turn, right-drag to pan, scroll to zoom. Arrow keys pan; with Shift they turn.';

export function Scene({ check, state, update, selected }: SceneProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const latestUpdate = useRef(update);
  latestUpdate.current = update;
  const [viewer, setViewer] = useState<Viewer | 'unsupported'>();
  useEffect(() => {
    const created = createViewer(canvas.current, (element) =>
      latestUpdate.current({ selected: element }, 'replace'),
    );
    setViewer(created ?? 'unsupported');
    return () => created?.dispose();
  }, []);
  const scene = viewer instanceof Viewer ? viewer : undefined;

  const { revisions } = check;
  const perModel = async <T,>(load: (id: string) => Promise<T>): Promise<Map<string, T>> => {
    const results = new Map<string, T>();
    for (const id of check.models) results.set(id, await load(id));
    return results;
  };
  const geometry = useLoad([revisions, !scene], async (signal) => {
    if (!scene) return undefined;
    const files = await perModel(async (id) => {
      const response = await request(`${modelPath(id)}/geometry.glb`, { signal });
      return readGlb(await response.arrayBuffer());
    });
    signal.throwIfAborted();
    return scene.load(files);
  });
  const verdicts = useLoad(check, (signal) =>
    perModel((id) => loadVerdicts(id, check.choice, signal)),
  );
  const where = whereFilters(check.choice, { ...state, verdict: null });
  const matches = useLoad([check, where], async (signal) =>
    where ? perModel(async (id) => new Set(await loadIds(id, where, signal))) : null,
  );

  // Record numbers mean something only within a revision, so the three are used together or not at all.
  const pending = [geometry, verdicts, matches].find((each) => each.loading || each.error);
  const drawn = pending ? undefined : geometry.data;
  useEffect(() => {
    if (!drawn) return;
    scene?.paint(({ model, expressId, isVoid }) => {
      const verdict = verdicts.data?.get(model)?.get(expressId) ?? 'notApplicable';
      const isMatch = matches.data?.get(model)?.has(expressId) ?? true;
      return lookOf({ verdict, isVoid, matches: isMatch }, state);
    });
  }, [drawn, verdicts.data, matches.data, state.verdict, state.isolate]);

  const element = geometry.data?.find(
    ({ model, expressId }) => model === selected?.model && expressId === selected.expressId,
  );
  useEffect(() => {
    if (drawn) scene?.select(element);
  }, [element, drawn === undefined]);
  const note = useMemo(
    () => drawn && verdicts.data && meshNote(drawn, verdicts.data),
    [drawn, verdicts.data],
  );
  const approximate = drawn?.filter((each) => each.approximate).length ?? 0;

  if (viewer === 'unsupported') {
    return <Empty title="No 3D view">This browser does not offer WebGL 2.</Empty>;
  }
  return (
    <>
      <canvas
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label={`The building. ${HELP}`}
        aria-busy={!drawn}
      />
      {pending && (pending.error || geometry.loading || !geometry.data) ? (
        <Pending of={pending} label="Building the 3D view" />
      ) : geometry.data?.length === 0 ? (
        <Empty title="Nothing to draw">No element has a shape that can be meshed.</Empty>
      ) : (
        <div class="view-tools">
          <button
            class="button"
            aria-pressed={state.isolate}
            onClick={() => update({ isolate: !state.isolate })}
          >
            Isolate failures
          </button>
          <button class="button" title={HELP} onClick={() => scene?.fit()}>
            Fit
          </button>
          {element && (
            <button class="button" onClick={() => scene?.zoomTo(element)}>
              Zoom to selection
            </button>
          )}
        </div>
      )}
      {note && (
        <p class="view-note" role="status">
          {note}
          {selected && !element && ' The selected element has none.'}
          {approximate > 0 && ` Approximate meshes: ${formatCount(approximate)}.`}
          {element?.approximate && ` The selected element's is one of them. ${element.approximate}`}
        </p>
      )}
    </>
  );
}

function createViewer(
  canvas: HTMLCanvasElement | null,
  onPick: (element: DrawnElement | null) => void,
): Viewer | undefined {
  // Asked first, as three.js would log an error.
  const probe = document.createElement('canvas').getContext('webgl2');
  probe?.getExtension('WEBGL_lose_context')?.loseContext();
  return canvas && probe ? new Viewer(canvas, onPick) : undefined;
}

function meshNote(
  drawn: readonly DrawnElement[],
  verdicts: ReadonlyMap<string, ReadonlyMap<number, Verdict>>,
): string {
  const checked = [...verdicts.values()].reduce((sum, { size }) => sum + size, 0);
  const meshed = drawn.filter(({ model, expressId }) => verdicts.get(model)?.has(expressId));
  const without = checked - meshed.length;
  if (without === 0) return 'Every element has a mesh.';
  return `${formatCount(without)} of ${plural(checked, 'element')} ${without === 1 ? 'has' : 'have'} no mesh.`;
}
