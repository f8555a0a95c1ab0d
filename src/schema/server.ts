import type { Store } from '../store/store.js';
import { builder } from './builder.js';

const ServerRef = builder.objectRef<Store>('Server').implement({
  description: 'What this server offers.',
  fields: (t) => ({
    acceptsUploads: t.exposeBoolean('acceptsUploads', {
      description: 'Whether it has a data folder, and so takes `PUT /models/{id}`.',
    }),
  }),
});

builder.queryField('server', (t) =>
  t.field({
    type: ServerRef,
    description: 'What this server offers.',
    resolve: (_root, _args, { store }) => store,
  }),
);
