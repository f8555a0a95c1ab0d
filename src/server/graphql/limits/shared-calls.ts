import type { Ask } from '../../../service/context.js';

/** Every row of `nodes { model { elements { … } } }` asks the same. The worker is asked once. */
export function shared(invoke: Ask): Ask {
  const answers = new Map<string, Promise<unknown>>();
  return (model, operation, args, catalog) => {
    const key = JSON.stringify([model.revision.key, operation, catalog?.revision, args]);
    const answer = answers.get(key) ?? invoke(model, operation, args, catalog);
    answers.set(key, answer);
    return answer as ReturnType<typeof invoke<typeof operation>>;
  };
}
