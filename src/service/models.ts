import type { Diagnostic } from '../ifc/model.js';
import type { ServedModel } from '../store/live-models.js';
import { isUnreadable } from '../store/revision.js';
import type { ModelInfo } from '../worker/protocol.js';
import type { Context } from './context.js';

/** The info is null if the file cannot be read; `model.revision.refusal` then says why. */
export async function infoOrNull(context: Context, model: ServedModel): Promise<ModelInfo | null> {
  try {
    return await context.info(model);
  } catch (error) {
    if (isUnreadable(error)) return null;
    throw error;
  }
}

export async function errorOf(context: Context, model: ServedModel): Promise<string | null> {
  await infoOrNull(context, model);
  return model.revision.refusal?.message ?? null;
}

/** The file's own, after what there is to say about the file as a whole. */
export async function diagnosticsOf(
  context: Context,
  model: ServedModel,
): Promise<readonly Diagnostic[]> {
  await infoOrNull(context, model);
  const { refusal } = model.revision;
  if (refusal) return [ofWholeFile(refusal.code, refusal.message)];
  const own = await context.ask(model, 'diagnostics', undefined);
  if (model.updateError === null) return own;
  const message = `The file as it now is cannot be read, so its last good revision answers. ${model.updateError}`;
  return [ofWholeFile('UPDATE_REJECTED', message), ...own];
}

function ofWholeFile(code: string, message: string): Diagnostic {
  return { code, message, line: null, expressId: null, count: 1 };
}
