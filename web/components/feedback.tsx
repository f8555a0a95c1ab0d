import type { ComponentChildren, JSX } from 'preact';
import type { Loaded } from '../use-load.js';

/** Stands in for what has not come: a spinner, or the error with a way to try again. */
export function Pending({ of, label }: { of: Loaded<unknown>; label: string }): JSX.Element {
  if (!of.error) {
    return (
      <div class="placeholder" role="status">
        <span class="spinner" />
        {label}…
      </div>
    );
  }
  return (
    <div class="placeholder" role="alert">
      <strong>This could not be loaded</strong>
      <p>{of.error.message}</p>
      <button class="button" onClick={of.retry}>
        Try again
      </button>
    </div>
  );
}

export function Empty(props: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="placeholder">
      <strong>{props.title}</strong>
      {props.children}
    </div>
  );
}
