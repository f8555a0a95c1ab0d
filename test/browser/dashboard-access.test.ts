import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { folderWith, sampleText } from '../support/files.js';
import { serveFiles, startServer, type TestServer } from '../support/server.js';
import { audit, auditDialog } from './audit.js';
import { FAILING, idsOf } from './client-ids.js';
import { openDashboard, SURFACES } from './dashboard-page.js';

const TOKENS = { token: 'reading-token-0123456789', adminToken: 'writing-token-0123456789' };

let [open, guarded]: TestServer[] = [];
beforeAll(async () => {
  const rules = { 'handover.mvdxml': readFileSync('examples/handover.mvdxml', 'utf8') };
  const odd = sampleText().replace('ENDSEC;\nEND', '#9000=IFCNOSUCH();\n$&');
  const models = { 'building.ifc': sampleText(), 'odd.ifc': odd, 'broken.ifc': '' };
  open = await serveFiles(models, { templates: [folderWith(rules)] });
  guarded = await startServer({ data: folderWith(), ...TOKENS });
});

it('has no axe-core violation on the first screen or in its dialogs', async () => {
  const { page, button, card, drop, chooseRules } = await openDashboard(open!.url);
  await card('odd').getByText('Swept solids').waitFor();
  await audit(page, 'models');
  await button(/^Rule set: /).click();
  await auditDialog(page, 'Your rule sets');
  await drop('house.ifc', '');
  await auditDialog(page, 'Uploads are off');
  await drop('torn.ids', '<ids');
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await auditDialog(page, 'torn.ids');
  await chooseRules('Handover');
  await page.getByText('Choose an exchange').waitFor();
  await audit(page, 'exchanges');
});

it('has none on a check, with its tools, details and dialogs', async () => {
  const { page, button, list, details, drop, settled, takeRefusals } = await openDashboard(
    `${open!.url}?model=building&model=odd&model=broken&${SURFACES}&entity=IfcRoof&exclude=IfcDoor`,
  );
  await page.getByText('1 diagnostic in the model files').click();
  await button('Section').click();
  await list.getByText('Made of parts').first().click();
  await details.getByRole('region', { name: 'Parts' }).waitFor();
  await settled();
  await audit(page, 'check');
  await button('Models: 3 models').click();
  await auditDialog(page, 'Choose models');
  await button('Use in BI').click();
  await auditDialog(page, 'Parquet');
  await button('HTML report').click();
  await auditDialog(page, 'could not be written');
  expect(takeRefusals()).toEqual(['422']);

  await page.goto(`${open!.url}?model=building`);
  await drop('client.ids', idsOf(FAILING));
  await page.getByText(/diagnostics? in the rule file/).click();
  await list.getByText('The model as a whole').waitFor();
  await audit(page, 'draft');
});

it('has none while it asks for tokens and takes uploads', async () => {
  const { page, button, drop, takeRefusals } = await openDashboard(guarded!.url);
  await page.getByLabel('Access token').fill(TOKENS.token);
  await audit(page, 'token');
  await button('Continue').click();
  await page.getByText('No models yet').waitFor();
  await audit(page, 'no models');
  await drop('client.ids', idsOf(FAILING));
  await auditDialog(page, 'without keeping it');
  expect(takeRefusals()).toEqual(['401', '401', '403']);
});
