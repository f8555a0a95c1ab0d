// The stored models of which a dropped file may be the next revision.
import { likelySize, modelIdOf, projectIdOf } from '../dropped-file.js';
import { sharedStart, stemOf } from '../file-names.js';
import type { Model } from './catalog.js';
import { graphql, modelPath, request } from './http.js';

export interface Resemblance {
  readonly id: string;
  /** The one that the file would follow. */
  readonly revision: string;
  readonly hasLikeName: boolean;
  /** Null if either project's GlobalId is not known. */
  readonly hasSameProject: boolean | null;
}

interface Signs {
  readonly project: string | null;
  readonly fileName: string | undefined;
}

const MAX_OFFERS = 3;
/** To learn a model's project opens it. */
const OPENED = { models: 12, bytes: 50e6 };

/** The likeliest first. The models of one project may share its GlobalId, so the name weighs more. */
export async function resemblingModels(
  file: File,
  models: readonly Model[],
): Promise<Resemblance[]> {
  const name = modelIdOf(file);
  const isLike = (other: string): boolean => stemOf(other) === stemOf(name);
  const byName = models.toSorted(
    (a, b) =>
      Number(isLike(b.id)) - Number(isLike(a.id)) ||
      sharedStart(b.id, name) - sharedStart(a.id, name) ||
      b.id.localeCompare(a.id, 'en', { numeric: true }),
  );
  const project = models.length > 0 ? await projectIdOf(file).catch(() => null) : null;
  const found: Omit<Resemblance, 'revision'>[] = [];
  let bytes = 0;
  for (const model of byName.slice(0, OPENED.models)) {
    const isAffordable = bytes + likelySize(model) <= OPENED.bytes;
    if (isAffordable) bytes += likelySize(model);
    const signs = isAffordable ? await loadSigns(model.id).catch(() => null) : null;
    const lastName = signs?.fileName === undefined ? null : modelIdOf({ name: signs.fileName });
    const hasLikeName = isLike(model.id) || (lastName !== null && isLike(lastName));
    const hasSameProject = project && signs?.project ? project === signs.project : null;
    if (hasLikeName || hasSameProject) found.push({ id: model.id, hasLikeName, hasSameProject });
  }
  const weightOf = ({ hasLikeName, hasSameProject }: (typeof found)[number]): number =>
    3 * Number(hasLikeName) + 2 * (hasSameProject === null ? 0.5 : Number(hasSameProject));
  const offers: Resemblance[] = [];
  for (const each of found.sort((a, b) => weightOf(b) - weightOf(a))) {
    if (offers.length === MAX_OFFERS) break;
    const revision = await storedRevision(each.id);
    if (revision !== null) offers.push({ ...each, revision });
  }
  return offers;
}

async function loadSigns(id: string): Promise<Signs> {
  const query = `query ($id: ID!) {
    model(id: $id) {
      revisions { fileName }
      elements(where: { ifcTypes: ["IfcProject"] }, first: 1) { nodes { globalId } }
    }
  }`;
  interface Answer {
    revisions: { fileName: string }[];
    elements: { nodes: { globalId: string | null }[] };
  }
  const { revisions, elements } = (await graphql<{ model: Answer }>(query, { id })).model;
  return { project: elements.nodes[0]?.globalId ?? null, fileName: revisions[0]?.fileName };
}

/** Null for a model that no upload can replace, as one from outside the data folder. */
function storedRevision(id: string): Promise<string | null> {
  return request(modelPath(id)).then(
    async (response) => ((await response.json()) as { revision: string }).revision,
    () => null,
  );
}
