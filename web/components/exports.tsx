import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { listField } from '../api/elements.js';
import { download, hasToken } from '../api/http.js';
import { urlParameters } from '../api/question.js';
import { summaryFields } from '../api/summaries.js';
import { asError } from '../use-load.js';
import { CHECKED, VERDICTS } from '../verdicts.js';
import type { PanelProps } from './check-view.js';
import { Dialog } from './dialog.js';

interface Props extends Omit<PanelProps, 'update'> {
  readonly hasUnreadable: boolean;
}

/** The ways to take what the page shows elsewhere. Each keeps the filters. */
export function Exports({ question, state, hasUnreadable }: Props): JSX.Element {
  const [isExporting, setExporting] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  const [showsTables, setShowsTables] = useState(false);
  const scope = { ...question, models: state.models === 'all' ? null : question.models };
  const parameters = urlParameters(scope, state);
  const query = `{\n${listField(scope, state)}\n${summaryFields(scope)}\n}\n`;
  const statuses = (state.verdict ? [state.verdict] : CHECKED).map((each) => VERDICTS[each].status);
  const showsFailures = statuses.includes('FAIL');

  const exportBcf = (): void => {
    setExporting(true);
    download(`failures.bcf?${parameters}`, `${question.check.template}.bcf`)
      .catch((error) => setFailure(asError(error).message))
      .finally(() => setExporting(false));
  };
  // Like the page, the table leaves out what the page has said cannot be read.
  const skip = hasUnreadable && scope.models === null ? '&skipUnreadable=true' : '';
  const tableParameters = `${parameters}&status=${[...new Set(statuses)].join()}${skip}`;
  const address = (path: string): string => new URL(path, location.origin + location.pathname).href;

  return (
    <div class="actions">
      <a class="button" href={`graphql?query=${encodeURIComponent(query)}`} target="_blank">
        Open in GraphiQL
      </a>
      <button class="button" onClick={() => setShowsTables(true)}>
        Use in BI
      </button>
      <button
        class="button primary"
        title="The failures in the list, as topics for the modeller’s own tool"
        disabled={isExporting || !showsFailures}
        onClick={exportBcf}
      >
        {isExporting ? 'Exporting…' : 'Export BCF'}
      </button>
      {failure !== null && (
        <Dialog title="The export failed" onClose={() => setFailure(null)}>
          <p role="alert">{failure}</p>
        </Dialog>
      )}
      {showsTables && (
        <Dialog title="Use in BI" onClose={() => setShowsTables(false)}>
          <div class="stack">
            <p>
              Paste an address into Power BI, Excel, Grafana or DuckDB. It gives the elements in the
              list, from the newest revision on each refresh.
              {hasToken() && ' Give the token as the password, with any user name.'}
            </p>
            {['CSV', 'JSON', 'Parquet'].map((format) => (
              <Address
                key={format}
                label={format}
                url={address(`tables/conformance.${format.toLowerCase()}?${tableParameters}`)}
              />
            ))}
            <Address label="OData, with all tables and no filter" url={address('odata/')} />
          </div>
        </Dialog>
      )}
    </div>
  );
}

function Address({ label, url }: { label: string; url: string }): JSX.Element {
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="row">
      <label class="field">
        {label}
        <input readOnly value={url} onFocus={(event) => event.currentTarget.select()} />
      </label>
      {/* Browsers offer the clipboard only over HTTPS and on loopback. */}
      {isSecureContext && (
        <button
          class="button"
          onClick={() => void navigator.clipboard.writeText(url).then(() => setCopied(true))}
        >
          {isCopied ? 'Copied' : 'Copy'}
        </button>
      )}
    </div>
  );
}
