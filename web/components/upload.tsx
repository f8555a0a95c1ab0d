import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Model } from '../api/catalog.js';
import { HttpError, isDenied, modelPath, request } from '../api/http.js';
import { asError } from '../use-load.js';
import { Dialog } from './dialog.js';
import { TokenForm } from './token-form.js';

interface Props {
  readonly models: readonly Model[];
  readonly onStored: (id: string) => void;
}

type Step = { readonly file: File } & (
  | { readonly kind: 'confirm' | 'sending' }
  | { readonly kind: 'token'; readonly wasRefused: boolean; readonly mayReplace: boolean }
  | { readonly kind: 'failed'; readonly message: string }
);

const idOf = (file: File): string => file.name.replace(/(\.ifc)?\.(ifc|ifczip|zip|gz)$/i, '');

/** A button, and the whole page as a place to drop a file. */
export function Upload({ models, onStored }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [step, setStep] = useState<Step | null>(null);

  async function send(file: File, mayReplace: boolean, withNewToken = false): Promise<void> {
    setStep({ kind: 'sending', file });
    try {
      // Someone else may have stored that id since the page last heard from the server.
      const headers = mayReplace ? undefined : { 'If-None-Match': '*' };
      await request(modelPath(idOf(file)), { method: 'PUT', body: file, headers });
      setStep(null);
      onStored(idOf(file));
    } catch (error) {
      if (isDenied(error)) setStep({ kind: 'token', file, mayReplace, wasRefused: withNewToken });
      else if (error instanceof HttpError && error.status === 412)
        setStep({ kind: 'confirm', file });
      else setStep({ kind: 'failed', file, message: asError(error).message });
    }
  }
  function take(files: FileList | null | undefined): void {
    const file = files?.[0];
    if (!file) return;
    if (files.length > 1) setStep({ kind: 'failed', file, message: 'Drop one file at a time.' });
    else if (models.some(({ id }) => id === idOf(file))) setStep({ kind: 'confirm', file });
    else void send(file, false);
  }
  const isDragging = useDrop(take);

  return (
    <>
      <button class="button" onClick={() => input.current?.click()}>
        Upload IFC
      </button>
      <input
        ref={input}
        type="file"
        accept=".ifc,.ifczip,.zip,.gz"
        hidden
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          currentTarget.value = '';
        }}
      />
      {isDragging && <div class="drop-zone">Drop an IFC file to check it</div>}
      {step && (
        <Dialog title={`Upload ${step.file.name}`} onClose={() => setStep(null)}>
          {step.kind === 'sending' && <p role="status">Sending and reading the file…</p>}
          {step.kind === 'failed' && <p role="alert">{step.message}</p>}
          {step.kind === 'token' && (
            <TokenForm
              label="Admin token"
              wasRefused={step.wasRefused}
              onSubmit={() => void send(step.file, step.mayReplace, true)}
            />
          )}
          {step.kind === 'confirm' && (
            <div class="stack">
              <p>The server already has a model “{idOf(step.file)}”.</p>
              <button class="button primary" onClick={() => void send(step.file, true)}>
                Replace it
              </button>
            </div>
          )}
        </Dialog>
      )}
    </>
  );
}

/** True while files are held over the page. */
function useDrop(onDrop: (files: FileList) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // A drag that leaves one part of the page for another names that other.
      setDragging(event.type === 'dragover' || (event.type !== 'drop' && !!event.relatedTarget));
      if (event.type === 'drop') onDrop(event.dataTransfer.files);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, handle);
    return () => types.forEach((type) => removeEventListener(type, handle));
  }, [onDrop]);
  return isDragging;
}
