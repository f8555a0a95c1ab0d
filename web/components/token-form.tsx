import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { setToken } from '../api/http.js';

interface Props {
  readonly label: string;
  readonly wasRefused: boolean;
  readonly onSubmit: () => void;
}

export function TokenForm({ label, wasRefused, onSubmit }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    setToken(input.current?.value.trim() ?? '');
    onSubmit();
  };
  return (
    <form class="stack" onSubmit={submit}>
      <label class="field">
        {label}
        <input
          ref={input}
          type="password"
          autocomplete="current-password"
          pattern="[ -~]+"
          title="A token holds ASCII characters only."
          required
        />
      </label>
      {wasRefused && <p role="alert">The server did not accept that token.</p>}
      <p class="muted">It is kept in this tab only, and is never part of a link.</p>
      <button class="button primary">Continue</button>
    </form>
  );
}
