import type { Store } from '../store/store.js';
import { addFields, addQueries, field, objectType } from './fields.js';

const ServerRef = objectType<Store>('Server', 'What this server offers.');
addFields(ServerRef, {
  acceptsUploads: field(
    'Boolean',
    'Whether it has a data folder, and so takes `PUT /models/{id}`.',
  ),
  keptRevisions: field('Int', 'How many revisions it keeps of each model; 0 with no history.').from(
    ({ history }) => history?.keep ?? 0,
  ),
});

addQueries({
  server: field(ServerRef, 'What this server offers.').from((_root, _args, { store }) => store),
});
