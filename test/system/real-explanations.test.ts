import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openModel } from '../../src/ifc/open-model.js';
import { catalogOf, checkOf } from '../engine/support.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';

describeWithReferenceData('every built-in template on every product', () => {
  const catalog = catalogOf();
  const files = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));

  it.each(files)('has an explanation that agrees with its verdict in %s', async (file) => {
    const model = await openModel(referencePath('models', file));
    const products = model.idsOf('IfcProduct');
    const checks = catalog.templates.flatMap(({ uuid }) =>
      [false, true].map((followMappedItems) => ({
        uuid,
        check: checkOf(model, uuid, { catalog, followMappedItems }),
      })),
    );
    const disagreements = [];
    // One product at a time, while the model still has its records in its cache.
    for (const id of products) {
      for (const { uuid, check } of checks) {
        const { status, violations, representations } = check.explain(id);
        const agrees =
          status !== 'INDETERMINATE' &&
          violations.length > 0 === (status === 'FAIL') &&
          representations.length > 0 === (status === 'PASS');
        if (!agrees) disagreements.push([uuid, id]);
      }
    }
    expect(disagreements).toEqual([]);
    model.close();
  });
});
