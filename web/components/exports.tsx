import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { urlParameters } from '../api/check.js';
import { listFields } from '../api/elements.js';
import { download, hasToken } from '../api/http.js';
import { summaryFields } from '../api/summaries.js';
import { asError } from '../use-load.js';
import { VERDICTS } from '../verdicts.js';
import { Dialog } from './dialog.js';
import type { PanelProps } from './props.js';

interface Props extends Omit<PanelProps, 'update'> {
  readonly hasUnreadable: boolean;
  readonly isTemplate: boolean;
}

/** The ways to take what the page shows elsewhere. Each keeps the filters. */
export function Exports({ check, state, hasUnreadable, isTemplate }: Props): JSX.Element {
  const [isExporting, setExporting] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  const [showsTables, setShowsTables] = useState(false);
  const exported = { ...check, models: state.models === 'all' ? null : check.models };
  const query = `{\n${listFields(exported, state)}\n${summaryFields(exported)}\n}\n`;
  const showsFailures =
    state.cause !== null || state.verdict === null || VERDICTS[state.verdict].status === 'FAIL';
  const { rules, exchange } = check.choice;
  const fileName = exchange === undefined ? `${rules}.bcf` : `${rules} - ${exchange}.bcf`;

  const exportBcf = (): void => {
    setExporting(true);
    const parameters = urlParameters(exported, state, isTemplate ? 'template bcf' : 'bcf');
    download(`failures.bcf?${parameters}`, fileName)
      .catch((error) => setFailure(asError(error).message))
      .finally(() => setExporting(false));
  };
  // Like the page, the table leaves out what the page has said cannot be read.
  const skip = hasUnreadable && exported.models === null ? '&skipUnreadable=true' : '';
  const tableParameters = urlParameters(exported, state, 'table') + skip;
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
              Paste an address into Power BI, Excel, Grafana or DuckDB. It gives the findings behind
              the list, from the newest revision on each refresh.
              {hasToken() && ' Give the token as the password, with any user name.'}
            </p>
            {['CSV', 'JSON', 'Parquet'].map((format) => (
              <Address
                key={format}
                label={format}
                url={address(`tables/findings.${format.toLowerCase()}?${tableParameters}`)}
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
