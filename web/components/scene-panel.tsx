import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelStatus } from '../api/catalog.js';
import { plural } from '../format.js';
import { Empty } from './feedback.js';
import { Scene, type SceneProps } from './scene.js';

interface Props extends SceneProps {
  readonly models: readonly ModelStatus[];
  readonly productCount: number;
}

const ASK_ABOVE = { products: 20_000, bytes: 100e6, models: 10 };

/** The 3D view, or an offer to load it. */
export function ScenePanel({ models, productCount, ...props }: Props): JSX.Element {
  const [isWanted, setWanted] = useState(false);
  const bytes = models.reduce((sum, { fileSize }) => sum + fileSize, 0);
  const isLarge =
    productCount > ASK_ABOVE.products ||
    bytes > ASK_ABOVE.bytes ||
    models.length > ASK_ABOVE.models;
  return (
    <section class="card view" aria-label="3D view">
      {isLarge && !isWanted ? (
        <Empty title="This is a lot to draw">
          <p>
            {plural(productCount, 'element')} in {plural(models.length, 'model')},{' '}
            {Math.ceil(bytes / 1e6)} MB. The 3D view may take a while to build and be slow to turn.
          </p>
          <button class="button primary" onClick={() => setWanted(true)}>
            Load the 3D view
          </button>
        </Empty>
      ) : (
        <Scene {...props} />
      )}
    </section>
  );
}
