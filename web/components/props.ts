import type { Catalog } from '../api/catalog.js';
import type { CurrentCheck } from '../api/check.js';
import type { State, Update } from '../state.js';

export interface StateProps {
  readonly state: State;
  readonly update: Update;
}

export interface ViewProps extends StateProps {
  readonly catalog: Catalog;
  readonly epoch: number;
}

export interface PanelProps extends StateProps {
  readonly check: CurrentCheck;
}
