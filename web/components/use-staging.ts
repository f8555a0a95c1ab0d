import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { State } from '../state.js';
import { lookOf } from '../viewer/looks.js';
import { planeOf, planOf, type Section } from '../viewer/sections.js';
import type { DrawnElement, Viewer } from '../viewer/viewer.js';
import type { Drawing } from './use-drawing.js';

/** What the user has asked of the view. */
interface Wishes {
  readonly state: State;
  readonly selection: readonly DrawnElement[];
  readonly section: Section | null;
  readonly modelsOff: readonly string[];
  readonly hidden: ReadonlySet<DrawnElement>;
}

/** Keeps the viewer's colours, cut and camera in step with the page. */
export function useStaging(scene: Viewer | undefined, drawing: Drawing, wishes: Wishes): void {
  const { geometry, verdicts, changes, matches, onStorey, pending } = drawing;
  const { state, selection, section, modelsOff, hidden } = wishes;
  const elements = geometry.data?.elements;
  const drawn = pending ? undefined : elements;
  const switchedOn = useMemo(
    () => (elements ?? []).filter(({ model }) => !modelsOff.includes(model)),
    [elements, modelsOff],
  );
  const plan = useMemo(
    () =>
      onStorey &&
      planOf(switchedOn.filter((each) => onStorey.get(each.model)?.has(each.expressId))),
    [switchedOn, onStorey],
  );

  // The first colours decide what the camera fits, so they wait for the verdicts.
  const painted = useRef<typeof elements>(undefined);
  useEffect(() => {
    const hasColoursOfOtherRules = !verdicts && elements && painted.current === elements;
    if (!drawn && !hasColoursOfOtherRules) return;
    painted.current = elements;
    const marked = new Set(selection);
    scene?.paint((element) => {
      const { model, expressId, ifcType, isVoid } = element;
      const isOff = modelsOff.includes(model);
      const isOutOfPlan = plan?.shown.has(element) === false;
      const isMatch = matches?.get(model)?.has(expressId) ?? true;
      const standing = {
        verdict: verdicts?.get(model)?.get(expressId) ?? 'notApplicable',
        change: verdicts && changes?.get(model)?.get(expressId),
        isVoid,
        matches: isMatch && model === (state.onlyModel ?? model),
        isHidden: isOff || isOutOfPlan || hidden.has(element) || state.excluded.includes(ifcType),
        isSelected: !isOff && marked.has(element),
      };
      return lookOf(standing, state);
    });
  }, [drawn, verdicts, changes, matches, plan, selection, hidden, modelsOff, state]);

  useEffect(() => {
    const crossed = plan ? [...plan.shown] : switchedOn;
    scene?.cut(section && crossed.length > 0 ? planeOf(section, crossed) : (plan?.plane ?? null));
  }, [section, plan, switchedOn]);

  // The camera moves when the user asks for another view, and not when a model is updated.
  const planKey = JSON.stringify(state.plan ? state.storey : null);
  const shownPlan = useRef('null');
  useEffect(() => {
    if (!drawn || shownPlan.current === planKey) return;
    shownPlan.current = planKey;
    scene?.lookFrom(plan ? 'above' : 'aside');
  }, [drawn, planKey]);
  useEffect(() => scene?.refit(), [modelsOff]);
  useEffect(() => {
    if (drawn) scene?.reveal(selection);
  }, [selection, drawn === undefined]);
}
