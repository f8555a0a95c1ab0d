import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { loadCatalog } from '../api/catalog.js';
import { watchChanges } from '../api/changes.js';
import { hasToken, HttpError } from '../api/http.js';
import { NO_FILTERS, useUrlState } from '../state.js';
import { useLoad } from '../use-load.js';
import { CheckView } from './check-view.js';
import { Empty, Pending } from './feedback.js';
import { Header } from './header.js';
import { RuleFileNotices } from './notices.js';
import { Overview } from './overview.js';
import { TokenForm } from './token-form.js';
import { Upload } from './upload.js';

export function App(): JSX.Element {
  const [state, update] = useUrlState();
  const [changes, setChanges] = useState(0);
  const [isLive, setLive] = useState<boolean | null>(null);
  const refresh = (): void => setChanges((count) => count + 1);
  // The views get the count with the list that it belongs to, and so never ask for a model that is gone.
  const loaded = useLoad(changes, async (signal) => ({
    catalog: await loadCatalog(signal),
    epoch: changes,
  }));
  const catalog = loaded.data?.catalog;
  const isAdmitted = catalog !== undefined;

  useEffect(() => (isAdmitted ? watchChanges(refresh, setLive) : undefined), [isAdmitted]);

  const isPortfolio = (catalog?.models.length ?? 0) > 1 && state.models === null;
  const view = state.view ?? (isPortfolio ? 'overview' : 'check');
  const View = view === 'check' ? CheckView : Overview;
  const showUploaded = (id: string): void => {
    update({ ...NO_FILTERS, view: 'check', models: [id], selected: null });
    refresh();
  };

  return (
    <>
      <Header view={catalog ? view : null} isLive={isLive} update={update}>
        {catalog?.server.acceptsUploads && (
          <Upload models={catalog.models} onStored={showUploaded} />
        )}
      </Header>
      <main>
        <RuleFileNotices libraries={catalog?.libraries ?? []} />
        {loaded.error instanceof HttpError && loaded.error.status === 401 ? (
          <div class="card sign-in">
            <h2>This server needs a token</h2>
            <TokenForm label="Access token" wasRefused={hasToken()} onSubmit={refresh} />
          </div>
        ) : !loaded.data ? (
          <Pending of={loaded} label="Connecting" />
        ) : loaded.data.catalog.models.length === 0 ? (
          <Empty title="No models yet">
            {catalog?.server.acceptsUploads
              ? 'Drop an IFC file on this page to check it.'
              : 'Put an IFC file in the folder that the server was started with, and it shows here.'}
          </Empty>
        ) : (
          <View {...loaded.data} state={state} update={update} />
        )}
      </main>
    </>
  );
}
